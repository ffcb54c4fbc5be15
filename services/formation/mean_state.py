"""The mean relative state of a deputy: what is left when J2's short-period motion is averaged out.

Differences of osculating elements stay linear at any distance along the orbit. They are taken as
vectors, so nothing is singular at zero eccentricity or inclination, and are then averaged numerically.
"""

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, dot, unit, wrap
from services.astro.frames import rotate, rtn_axes
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.formation.relative_motion import ALONG, RelativeMotion

WINDOW_ORBITS = 2
_SAMPLES = 64
_SHARES = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
# A Hann window removes every harmonic of the orbit, even with the period slightly off.
_WEIGHTS = np.sin(np.pi * _SHARES) ** 2 / (_SAMPLES / 2)


def osculating_modes(chief: Floats, deputy: Floats, a: float) -> Floats:
    """Rows of the modes of RelativeMotion, from rows of inertial states."""
    axes, chief_pole = rtn_axes(deputy), unit(elements.angular_momentum(chief))
    e = rotate(axes, elements.eccentricity_vector(deputy) - elements.eccentricity_vector(chief))
    tilt = rotate(axes, chief_pole)
    ahead = np.arctan2(
        dot(np.cross(chief[:, :3], deputy[:, :3]), unit(chief_pole + axes[:, 2])),
        dot(chief[:, :3], deputy[:, :3]),
    )
    ahead += elements.equation_of_centre(chief) - elements.equation_of_centre(deputy)
    raised = elements.semi_major_axis(deputy) - elements.semi_major_axis(chief)
    return np.column_stack([raised, a * np.unwrap(ahead), -a * e[:, :2], a * tilt[:, :2]])


def mean_error(chief: Trajectory, deputy: Trajectory, motion: RelativeMotion, target: Floats, at: Epoch) -> Floats:
    """Mean modes less the target's, from the coast over the WINDOW_ORBITS that follow the epoch."""
    elapsed = _SHARES * WINDOW_ORBITS * motion.period_s
    epochs = at.plus(elapsed)
    modes = osculating_modes(chief.states(epochs), deputy.states(epochs), motion.a)
    error = _WEIGHTS @ rotate(motion.transition(-elapsed), modes) - target
    error[ALONG] = motion.a * wrap(error[ALONG] / motion.a)
    return error
