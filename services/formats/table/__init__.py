"""Fixes in CSV, TSV and spaced tables."""
