"""A group, the strategies that it can have, and its cycle as a pure function."""
