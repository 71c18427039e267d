"""What the rows of a table stand for: stops, schools, pupils, buses or travel times."""
