"""Paper and pictures."""
