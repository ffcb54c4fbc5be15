"""Orbits from measurements."""
