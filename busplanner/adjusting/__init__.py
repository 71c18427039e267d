"""Changing a plan through the year, without solving it anew."""
