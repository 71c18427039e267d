"""Files of points. Each reader gives a sheet with a row for each place."""
