"""The use cases, in rooms by subject. Only here are there a database and a clock."""
