"""How two nearby orbits differ, in elements that stay still as they go round, and all in metres.

They are equinoctial elements in the axes of a reference's own plane, so no inclination is singular.
"""

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, cross, unit, wrap

# The parts of a deviation, and their columns.
PARTS = {"along_track": slice(0, 1), "semi_major_axis": slice(1, 2), "eccentricity": slice(2, 4), "plane": slice(4, 6)}
_STEPS = np.diag([1.0] * 3 + [1e-3] * 3)
_INCLINED = 0.1


def plane_axes(states: Floats) -> Floats:
    """[row, 3, 3]. The first axis is towards the node or, near the equator, towards the equinox."""
    pole = unit(elements.angular_momentum(states))
    inclined = np.hypot(*pole[0, :2]) > _INCLINED
    first = unit(cross(np.array([0.0, 0.0, 1.0]), pole) if inclined else cross(np.array([0.0, 1.0, 0.0]), pole))
    return np.stack([first, cross(pole, first), pole], axis=-2)


def deviation(states: Floats, reference: Floats) -> Floats:
    """[row, 6]: the states less the reference, in the order of PARTS."""
    axes = plane_axes(reference)
    one, other = (elements.to_equinoctial((s.reshape(-1, 2, 3) @ axes.mT).reshape(-1, 6)) for s in (states, reference))
    angles = [wrap(one.mean_longitude - other.mean_longitude), one.a / other.a - 1, one.ex - other.ex]
    angles += [one.ey - other.ey, 2 * (one.hx - other.hx), 2 * (one.hy - other.hy)]
    return np.column_stack(angles) * other.a[:, None]


def slopes(states: Floats, reference: Floats | None = None) -> Floats:
    """[row, 6, 6]: the deviation by the state."""
    about = states if reference is None else reference
    return np.stack(
        [(deviation(states + step, about) - deviation(states - step, about)) / (2 * step.max()) for step in _STEPS], -1
    )


def sigmas_m(state: Floats, covariance: Floats) -> dict[str, float]:
    """Of each part, along its least-known direction."""
    slope = slopes(state[None])[0]
    spread = slope @ covariance @ slope.T
    return {name: float(np.sqrt(max(np.linalg.eigvalsh(spread[at, at])[-1], 0.0))) for name, at in PARTS.items()}


def covariance_of(state: Floats, sigmas: Floats) -> Floats:
    """Of a state whose six deviations are independent."""
    root = np.linalg.inv(slopes(state[None])[0]) * sigmas
    return np.asarray(root @ root.T)
