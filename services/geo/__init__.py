"""Geostationary planners."""
