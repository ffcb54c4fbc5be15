"""Tools for maintainers; not part of the installed service."""
