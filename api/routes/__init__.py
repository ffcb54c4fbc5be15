"""Routes: thin, over services.operations."""
