"""The mean relative state of a deputy: what is left when J2's short-period motion is averaged out.

Differences of osculating elements stay linear at any distance along the orbit. They are taken as
vectors, so nothing is singular at zero eccentricity or inclination, and are then averaged numerically.
"""

from collections.abc import Sequence

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, cross, dot, unit, wrap
from services.astro.frames import rotate, rtn_axes
from services.astro.mean_elements import SHARES, WEIGHTS
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.formation.geometry import Shape
from services.formation.relative_motion import ALONG, CROSS, RADIUS, SWING, RelativeMotion

WINDOW_ORBITS = 2


def osculating_modes(chief: Floats, deputy: Floats, a: float) -> Floats:
    """Rows of the modes of RelativeMotion, from rows of inertial states."""
    axes, chief_pole = rtn_axes(deputy), unit(elements.angular_momentum(chief))
    e = rotate(axes, elements.eccentricity_vector(deputy) - elements.eccentricity_vector(chief))
    tilt = rotate(axes, chief_pole)
    ahead = np.arctan2(
        dot(cross(chief[:, :3], deputy[:, :3]), unit(chief_pole + axes[:, 2])),
        dot(chief[:, :3], deputy[:, :3]),
    )
    ahead += elements.equation_of_centre(chief) - elements.equation_of_centre(deputy)
    raised = elements.semi_major_axis(deputy) - elements.semi_major_axis(chief)
    return np.column_stack([raised, a * np.unwrap(ahead), -a * e[:, :2], a * tilt[:, :2]])


def mean_error(chief: Trajectory, deputy: Trajectory, motion: RelativeMotion, shape: Shape, at: Epoch) -> Floats:
    """Mean modes less the target's, from the coast over the WINDOW_ORBITS that follow the epoch."""
    elapsed = SHARES * WINDOW_ORBITS * motion.period_s
    epochs = at.plus(elapsed)
    chiefs = chief.states(epochs)
    modes = osculating_modes(chiefs, deputy.states(epochs), motion.a)
    modes -= shape.modes(
        motion.latitude_argument(chiefs, epochs) + modes[:, ALONG] / motion.a, motion.matched_radius(shape)
    )
    # A deputy that drifts along the orbit turns that much faster or slower than the chief.
    back = motion.transition(-elapsed * (1 + motion.drift_rate * (WEIGHTS @ modes[:, RADIUS]) / (motion.a * motion.n)))
    back[:, ALONG, RADIUS] = -motion.drift_rate * elapsed
    error = WEIGHTS @ rotate(back, modes)
    error[ALONG] = motion.a * wrap(error[ALONG] / motion.a)
    return error


def in_phase_with(
    motion: RelativeMotion, chief: Trajectory, deputies: Sequence[tuple[Trajectory, Shape]], at: Epoch
) -> RelativeMotion:
    """Near the equator no direction is special, so the origin of the phases is put where the deputies have it.

    J2 turns the two oscillations opposite ways. The origin follows the one that is dearer to turn.
    """
    across = sum(np.hypot(s.ix, s.iy) for _, s in deputies) >= sum(np.hypot(s.ex, s.ey) for _, s in deputies) / 2
    first, rate = (CROSS, motion.cross_rate) if across else (SWING, motion.swing_rate)
    motion, epochs, agreement = motion.turned(0.0, rate), np.array([at.ns]), 0j
    for flown, shape in deputies:
        error = mean_error(chief, flown, motion, shape, at)
        u = motion.latitude_argument(chief.states(epochs), epochs)[0] + (shape.along + error[ALONG]) / motion.a
        wanted = complex(*shape.modes(u)[first : first + 2])
        agreement += (wanted + complex(*error[first : first + 2])) * wanted.conjugate()
    return motion.turned(float(np.angle(agreement)), rate)


def gain_within_window(motion: RelativeMotion, rate: Floats, turned_s: float = 0.0) -> Floats:
    """What a mean error shows too early, if the modes gain at this rate beyond the linear model.

    The rate's oscillations are first turned on by `turned_s`.
    """
    elapsed = SHARES * WINDOW_ORBITS * motion.period_s
    turn = motion.transition(turned_s) * (WEIGHTS @ elapsed)
    turn[ALONG, RADIUS] = -motion.drift_rate * (WEIGHTS @ elapsed**2) / 2
    return turn @ rate
