"""The thesis's dynamic programs: on trees, on small treewidth, and in the plane."""
