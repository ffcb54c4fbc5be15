"""Time, frames, elements, environment and propagation. SI and radians throughout."""
