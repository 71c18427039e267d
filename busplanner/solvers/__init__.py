"""The algorithms. `catalogue` lists them; each family has a folder."""
