"""Scenarios and fleet files, shipped with the service."""
