"""Formation geometries and planners."""
