"""The compiled loops behind travel times."""
