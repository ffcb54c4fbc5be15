"""Two spacecraft kept apart, as half-planes.

At each sample the pair must stay beyond a plane that touches the keep-out zone, which the pair's errors stretch. The
planes face the way that the flown pair already lies, so each plan is a step from the last.
"""

from collections.abc import Mapping

import numpy as np

from services.astro import elements
from services.astro.approach import sampling_step
from services.astro.arrays import Floats, Ints, cross, dot, norm, unit
from services.astro.frames import rotate, rtn_axes
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.planning import Situation
from services.commands.uncertainty import own_covariance, shared_covariance
from services.control.limits import Rank, Rows, by_position

Pair = tuple[str, str]

# Pairs are watched within so many separations, and this share of the orbit's radius.
_WATCHED, _WATCHED_RAD = 3.0, 0.005
_SPARE_SHARE = 0.03
# Gives a way out to two that are in the very same place.
_OFF_CENTRE_M = np.array([1e-6, 0.0, 0.0])


def pair_covariance(
    situation: Situation, flown: Mapping[str, Trajectory], pair: Pair, uncorrected_until: Epoch, epochs: Ints
) -> Floats:
    """Of the offset, in RTN."""
    flights = [(situation.everyone[id], flown[id]) for id in pair]
    own = sum(own_covariance(*flight, uncorrected_until, epochs) for flight in flights)
    return shared_covariance(flights, uncorrected_until, epochs) + own


def kept_apart(
    situation: Situation,
    flown: Mapping[str, Trajectory],
    pair: Pair,
    until: Epoch,
    least_m: float,
    rank: Rank,
    sigmas: float,
    uncorrected_until: Epoch,
) -> Rows:
    """By `least_m` and so many deviations of the errors, which drift as if nobody acted until the given time."""
    one, other = (flown[id] for id in pair)
    step_s = min(sampling_step(one), sampling_step(other))

    def sampled(epochs: Ints) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """In the first one's RTN: the axes, the offset, its rate, its covariance and the zone's metric."""
        states = one.states(epochs)
        axes, apart = rtn_axes(states), states - other.states(epochs)
        turning = elements.angular_momentum(states) / norm(states[:, :3])[:, None] ** 2
        spread = pair_covariance(situation, flown, pair, uncorrected_until, epochs)
        variances, principal = np.linalg.eigh(spread)
        widths = max(least_m, 1e-3) + sigmas * np.sqrt(np.maximum(variances, 0.0))
        offsets, rates = (
            rotate(axes, apart[:, :3]) + _OFF_CENTRE_M,
            rotate(axes, apart[:, 3:] - cross(turning, apart[:, :3])),
        )
        return axes, offsets, rates, spread, principal / widths[:, None] ** 2 @ principal.mT

    grid = spaced(situation.start, until, step_s)
    _, offsets, rates, _, metric = sampled(grid)
    depths = np.pad(dot(offsets, rotate(metric, offsets)), 1, constant_values=np.inf)
    nearest = (depths[1:-1] <= depths[:-2]) & (depths[1:-1] <= depths[2:])
    closing = dot(offsets, rotate(metric, rates)) / np.maximum(dot(rates, rotate(metric, rates)), 1e-30)
    moved = np.clip(grid - (np.clip(closing, -step_s, step_s) * nearest * 1e9).astype(np.int64), grid[0], grid[-1])
    # Inside the zone, the planes on the way in and on the way out would oppose each other.
    epochs = moved[nearest | (depths[1:-1] > 1)]

    axes, offsets, _, spread, metric = sampled(epochs)
    normals = unit(rotate(metric, offsets))
    excess = least_m + sigmas * np.sqrt(np.maximum(dot(normals, rotate(spread, normals)), 0.0)) - dot(normals, offsets)
    watched = -excess < _WATCHED * least_m + _WATCHED_RAD * norm(one.state(situation.start).position_m)
    spare = _SPARE_SHARE * max(least_m, 1.0)
    away = by_position(rotate(axes.mT, normals))[watched]
    return Rows("separation", rank, epochs[watched], excess[watched] + spare, {pair[0]: -away, pair[1]: away}, spare)
