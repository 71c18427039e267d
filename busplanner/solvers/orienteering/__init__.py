"""Orienteering and round trips: routes with two given ends, and their practical solvers."""
