"""Drawing a network on the map."""
