"""The compiled loops of the exact methods."""
