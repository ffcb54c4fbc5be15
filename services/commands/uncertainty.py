"""How far a spacecraft may be from its predicted path, for the errors of its orbit and of its burns.

The errors are small and the orbits of a group nearly circular, so Hill's equations carry them. A burn's error
makes the spacecraft drift along its orbit. That drift is counted until REACTION_ORBITS after the burn, or after
the present if that is later: by then telemetry has shown it, and the outlook has asked for a new plan.
"""

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, Ints, dot, norm, unit
from services.astro.constants import MU_EARTH
from services.astro.frames import rtn_axes
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.planning import Member
from services.commands.spacecraft import BurnErrors

# The allowance, in standard deviations: a limit that is only just met breaks one time in 44.
SIGMAS = 2.0
REACTION_ORBITS = 3.0
_SAMPLES_AN_ORBIT = 24
_WEIGHTS = np.logspace(-2, 4, 13)


def position_covariance(member: Member, flown: Trajectory, present: Epoch, epochs: Ints) -> Floats:
    """[epoch, 3, 3], in the spacecraft's RTN axes. `flown` has the burns."""
    orbit, origin = member.state.array, member.state.epoch
    rate, period = float(elements.mean_motion(elements.semi_major_axis(orbit))), float(elements.period(orbit))
    elapsed = origin.until(epochs)
    steps, places = np.unique(np.ceil(elapsed * _SAMPLES_AN_ORBIT / period), return_inverse=True)
    times, covariance = steps * period / _SAMPLES_AN_ORBIT, np.zeros((len(steps), 3, 3))
    if member.covariance is not None:
        moved = _hill(rate, times, times) @ _to_hill(orbit, rate)
        covariance += moved @ member.covariance @ moved.mT
    errors = member.spacecraft.burn_errors or BurnErrors()
    for burn in (burn for burn in flown.dynamics.burns if burn.end > origin):
        size, along = float(norm(burn.delta_v_rtn(flown.dynamics.mass_at(burn.start)))), np.array(burn.direction_rtn)
        lengthwise = np.outer(along, along)
        root = errors.sigma_magnitude * lengthwise + np.radians(errors.sigma_pointing_deg) * (np.eye(3) - lengthwise)
        since = np.maximum(times - (burn.start - origin) - burn.duration_s / 2, 0.0)
        drifting = np.minimum(since, max(present - burn.start, 0.0) + REACTION_ORBITS * period)
        moved = _hill(rate, since, drifting)[..., 3:] @ (size * root)
        covariance += moved @ moved.mT
    return covariance[places]


def _hill(rate: float, elapsed: Floats, drifting: Floats) -> Floats:
    """[epoch, 3, 6]: position by the first state. The along-track drift runs only for `drifting` seconds."""
    cos, sin, drift, zero = np.cos(rate * elapsed), np.sin(rate * elapsed), rate * drifting, np.zeros_like(elapsed)
    rows = [
        [4 - 3 * cos, zero, zero, sin / rate, 2 * (1 - cos) / rate, zero],
        [6 * (sin - drift), zero + 1, zero, -2 * (1 - cos) / rate, (4 * sin - 3 * drift) / rate, zero],
        [zero, zero, cos, zero, zero, sin / rate],
    ]
    return np.moveaxis(np.array(rows), -1, 0)


def _to_hill(orbit: Floats, rate: float) -> Floats:
    """From an inertial error to Hill's coordinates. The along-track rate is set to give the true change of period."""
    axes, a, radius = rtn_axes(orbit), float(elements.semi_major_axis(orbit)), float(norm(orbit[:3]))
    matrix = np.kron(np.eye(2), axes)
    matrix[3] += rate * matrix[1]
    raised = 2 * a**2 * np.append(orbit[:3] / radius**3, orbit[3:] / MU_EARTH)
    matrix[4] = (raised - 4 * matrix[0]) * rate / 2
    return np.asarray(matrix, float)


def least_distances(apart: Floats, covariance: Floats) -> Floats:
    """How near each offset [epoch, 3] may come to zero within its ellipsoid of errors.

    The distance along any direction, less the ellipsoid's reach that way, is a lower bound. The line of sight gives
    a first one. Where that matters, better directions are tried, so that a pair which is apart in radius and normal
    is not failed for an error along the track.
    """

    def bound(directions: Floats, offsets: Floats, spread: Floats) -> Floats:
        reach = np.sqrt(np.maximum(np.einsum("...i,...ij,...j->...", directions, spread, directions), 0.0))
        return dot(directions, offsets) - SIGMAS * reach

    distances = np.maximum(norm(apart), 1e-9)
    least = bound(apart / distances[:, None], apart, covariance)
    near = np.flatnonzero((least < distances.min()) & (distances > 1e-9))
    spread, offsets = covariance[near], apart[near]
    scaled = spread / np.maximum(np.trace(spread, axis1=1, axis2=2), 1e-30)[:, None, None]
    directions = unit(np.linalg.solve(np.eye(3) + _WEIGHTS[:, None, None, None] * scaled, offsets[..., None])[..., 0])
    least[near] = np.maximum(least[near], bound(directions, offsets, spread).max(axis=0))
    return np.maximum(least, 0.0)
