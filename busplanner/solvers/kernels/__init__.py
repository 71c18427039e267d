"""The compiled loops behind the quick bounds."""
