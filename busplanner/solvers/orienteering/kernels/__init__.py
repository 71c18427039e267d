"""The compiled loops of orienteering."""
