"""The covering LP of the thesis's Chapter 4: bounds from its duals, plans from its columns."""
