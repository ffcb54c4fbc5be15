"""Simulated spacecraft and their telemetry."""
