"""Flight dynamics and the use cases built on it."""
