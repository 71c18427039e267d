"""Speeds, driven times and roadworks in the window."""
