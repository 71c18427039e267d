"""Drawn networks: editing, classifying, laying out and generating them."""
