"""The map. The same drawing code serves the screen, paper and pictures."""
