"""Use cases. The only part of services that touches the database or the clock."""
