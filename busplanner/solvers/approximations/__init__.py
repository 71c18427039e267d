"""The thesis's algorithms that rest on a routine for orienteering."""
