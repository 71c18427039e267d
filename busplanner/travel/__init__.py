"""A network becomes travel times and driven paths."""
