"""What the planners share: one way from limits to burns."""
