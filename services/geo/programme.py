"""The convex programme of the optimal planner: a whole slot, many cycles ahead, in mean elements.

In each cycle a member changes its eccentricity vector and its drift with E-W burns, which cost the larger
of the two changes, and its inclination vector with one N-S burn. Its free motion comes from the full force
model. The box bounds the mean longitude plus twice the eccentricity. A pair's least radial-normal distance
over a day is the smallest singular value of the matrix of its eccentricity and inclination differences;
the smallest eigenvalue of that matrix's symmetric part is a concave bound on it, and is what is constrained.

Velocities are in m/s. Eccentricities, inclinations and longitudes are in units of SCALE.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse

from services.astro.arrays import Floats, norm
from services.astro.constants import EARTH_RATE, R_GEO
from services.errors import PlanningError
from services.geo.track import SPEED

SCALE = 1e-4
_KICK = 1 / (SPEED * SCALE)
# What it costs, in m/s, to be one unit outside a limit. The limits give way only where nothing meets them.
_PRICE_OF_A_BREACH = 30.0
_PATIENCE = 1e-3
# The margin is at least the drift from this share of a cycle's E-W delta-v: 3.5 deviations of two 1% burns.
_BURN_ERROR = 0.025


@dataclass(frozen=True, eq=False)
class FreeMotion:
    """Free motion [member, sample] at times in seconds, and when each cycle's burns act."""

    times: Floats
    east_west_times: Floats
    north_south_times: Floats
    longitude: Floats
    eccentricity: Floats
    inclination: Floats


@dataclass(frozen=True, eq=False)
class Limits:
    """`largest_tilt` is of one N-S burn in each cycle; a latitude of None is not kept."""

    longitude: float
    longitude_margin: float
    latitude: float | None
    separation_m: float
    largest_tilt: Floats
    directions: Floats


@dataclass(frozen=True, eq=False)
class Answer:
    """The first cycle's changes [member], and the least delta-v of the whole look-ahead."""

    drift_m_s: Floats
    eccentricity: Floats
    inclination: Floats
    lower_bound_m_s: float
    breach: float


def solve(free: FreeMotion, limits: Limits) -> Answer:
    members, cycles = len(free.longitude), len(free.east_west_times)
    # But for the E-W effort, the unknowns are the sums of all changes so far, which keeps the programme sparse.
    drift, shift, ex, ey, ix, iy, effort = (cp.Variable((members, cycles)) for _ in range(7))
    step = scipy.sparse.eye(cycles) - scipy.sparse.eye(cycles, k=1)
    east_west = cp.vec(effort, order="C")
    north_south = _length(ix @ step, iy @ step) / _KICK

    def pick(acting: Floats) -> tuple[Any, Any]:
        """For each sample, the last cycle whose burn has acted, as a matrix; and the time since."""
        last = np.searchsorted(acting, free.times, side="right") - 1
        samples = np.flatnonzero(last >= 0)
        where, shape = (last[samples], samples), (cycles, len(last))
        since = free.times[samples] - acting[last[samples]]
        return scipy.sparse.csc_array((np.ones(len(samples)), where), shape), scipy.sparse.csc_array(
            (since, where), shape
        )

    (after, since), (after_tilt, _) = pick(free.east_west_times), pick(free.north_south_times)
    rate = -3 * EARTH_RATE * _KICK
    longitude = free.longitude + shift @ after + rate * (drift @ since)
    e = [free.eccentricity[..., k] + total @ after for k, total in enumerate((ex, ey))]
    i = [free.inclination[..., k] + total @ after_tilt for k, total in enumerate((ix, iy))]

    doubt = cp.maximum(cp.vec(effort @ since, order="C") * (_BURN_ERROR * abs(rate)), limits.longitude_margin)
    breach = cp.Variable(len(free.times), nonneg=True)
    each_member = cp.hstack([breach] * members)
    constraints = [
        east_west >= _length(ex @ step, ey @ step) / (2 * _KICK),
        east_west >= cp.abs(cp.vec(drift @ step, order="C")),
        shift[:, 0] == 0,
        shift[:, 1:] == shift[:, :-1] + rate * cp.multiply(drift[:, :-1], np.diff(free.east_west_times)[None]),
        cp.abs(cp.vec(longitude, order="C")) + 2 * _length(*e) + doubt <= limits.longitude + each_member,
        north_south * _KICK <= np.tile(limits.largest_tilt, members),
    ]
    tilt_breach = cp.Variable(len(free.times), nonneg=True)
    if limits.latitude is not None:
        constraints.append(_length(*i) <= limits.latitude + cp.hstack([tilt_breach] * members))
        # Left free, every plan would end at the box's edge and put off what it can; half way is allowed.
        heading = (free.inclination[:, -1] - free.inclination[:, 0]).mean(axis=0)
        ahead = sum(cp.sum(i[k][:, -1]) * heading[k] for k in (0, 1)) / (members * float(norm(heading)))
        constraints.append(ahead <= limits.latitude / 2 + tilt_breach[-1])
    pair_breach = cp.Variable(len(free.times), nonneg=True)
    if members > 1:
        constraints.append(_apart(e, i, limits, pair_breach))

    # Of equally cheap plans, the one that burns latest is taken.
    prices = np.tile(1 - _PATIENCE * np.arange(cycles), members)
    fuel, breaches = prices @ (east_west + north_south), cp.sum(breach + tilt_breach + pair_breach)
    problem = cp.Problem(cp.Minimize(fuel + _PRICE_OF_A_BREACH * breaches), constraints)
    try:
        problem.solve(
            cp.CLARABEL, canon_backend=cp.SCIPY_CANON_BACKEND, tol_gap_rel=1e-6, tol_gap_abs=1e-5, tol_feas=1e-6
        )
    except cp.SolverError:
        raise PlanningError("the slot's convex programme could not be solved") from None
    if problem.status not in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
        raise PlanningError(f"the slot's convex programme is {problem.status}")
    first = [np.asarray(variable.value)[:, 0] for variable in (drift, ex, ey, ix, iy)]
    vectors = (SCALE * np.column_stack(first[k : k + 2]) for k in (1, 3))
    return Answer(first[0], next(vectors), next(vectors), float(fuel.value), float(breaches.value))


def _length(x: Any, y: Any) -> Any:
    return cp.norm(cp.vstack([cp.vec(x, order="C"), cp.vec(y, order="C")]), axis=0)


def _apart(e: list[Any], i: list[Any], limits: Limits, breach: Any) -> Any:
    """`directions` [pair, 2, 2] are the unit vectors along which each pair's e and i are to differ."""
    pairs = np.array(list(combinations(range(e[0].shape[0]), 2)))
    difference = np.eye(e[0].shape[0])[pairs[:, 1]] - np.eye(e[0].shape[0])[pairs[:, 0]]

    def parts(vector: list[Any], along: Floats) -> tuple[Any, Any]:
        x, y = (scipy.sparse.csr_array(along[:, k, None] * difference) for k in (0, 1))
        return x @ vector[0] + y @ vector[1], x @ vector[1] - y @ vector[0]

    (e_along, e_across), (i_along, i_across) = parts(e, limits.directions[:, 0]), parts(i, limits.directions[:, 1])
    least = cp.vec(e_along + i_along, order="C") / 2 - _length(e_along - i_along, e_across - i_across) / 2
    return least >= limits.separation_m / R_GEO / SCALE - cp.hstack([breach] * len(pairs))


def pair_directions(eccentricities: Floats, inclinations: Floats) -> Floats:
    """From each pair's present differences: one line for both, with the inclination's sign kept."""
    directions = []
    for a, b in combinations(range(len(eccentricities)), 2):
        e, i = eccentricities[b] - eccentricities[a], inclinations[b] - inclinations[a]
        sign = 1.0 if e @ i >= 0 else -1.0
        line = e / max(float(norm(e)), 1e-12) + sign * i / max(float(norm(i)), 1e-12)
        line = line / norm(line) if norm(line) > 0 else np.array([1.0, 0.0])
        directions.append([line, sign * line])
    return np.array(directions).reshape(-1, 2, 2)
