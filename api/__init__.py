"""The HTTP interface: routes, request and response models, authentication."""
