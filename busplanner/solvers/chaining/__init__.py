"""Trips for several schools, chained onto the fewest vehicles."""
