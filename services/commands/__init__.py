"""From wanted velocity changes to verified thruster commands."""
