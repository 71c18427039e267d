"""Road maps: OpenStreetMap extracts and OSMnx graphs, and how a map is stored."""
