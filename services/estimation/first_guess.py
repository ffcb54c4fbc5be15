"""First guesses from fixes alone, without trusting any single one of them.

Candidates are two-body orbits through pairs of fixes all along the arc, and the fixes' own
velocities. Each is scored by its median miss at the neighbouring fixes.
"""

from dataclasses import dataclass

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, Ints, cross, dot, norm, unit
from services.astro.constants import DAY, MU_EARTH, R_EARTH
from services.astro.dynamics import Dynamics
from services.astro.environment import Environment
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.errors import EstimationError
from services.estimation.measurements import Fixes

_ANCHORS = 9
_NEIGHBOURS = 15
_PAIR_ANGLE = 0.4
_TRUSTED_ANGLE = 1.5
_ENOUGH_TO_START, _OLDEST_GIVEN_DAYS = 40, 60


@dataclass(frozen=True)
class Guess:
    """A state, and for how many seconds either side of it a fit can start from it."""

    state: State
    reach_s: float


def first_guesses(fixes: Fixes) -> list[Guess]:
    """Candidates, the best first."""
    times, positions = Epoch(int(fixes.epochs[0])).until(fixes.epochs), fixes.states[:, :3]
    anchors = np.unique(np.linspace(0, len(times) - 1, 2 * _ANCHORS + 1)[1::2].round().astype(int))
    rate = elements.mean_motion(norm(positions[anchors]))
    apart = np.abs(times - times[anchors, None])
    with np.errstate(all="ignore"):
        partners = np.argmin(np.abs(np.log(apart * rate[:, None] / _PAIR_ANGLE)), axis=1)
        ends = positions[anchors], positions[partners], times[partners] - times[anchors]
        candidates = np.vstack([_through(*ends, 1.0), _through(*ends, -1.0), fixes.states[anchors]])

        reach = np.maximum(_TRUSTED_ANGLE / rate, np.sort(apart, axis=1)[:, min(5, len(times) - 1)])
        near = np.array([_spread(np.flatnonzero(row <= most)) for row, most in zip(apart, reach, strict=True)])
        near, anchors, reach = np.tile(near, (3, 1)), np.tile(anchors, 3), np.tile(reach, 3)
        reached = elements.two_body_positions(candidates[:, None], times[near] - times[anchors, None])
        # The two fixes that a candidate passes through say nothing for it.
        others = (near != anchors[:, None]) & (near != np.tile(partners, 3)[:, None])
        misses = np.ma.median(np.ma.array(norm(reached - positions[near]), mask=~others), axis=1)
        scores = np.where(elements.perigee_radius(candidates) > R_EARTH, misses.filled(np.nan) / reach, np.nan)
    return [
        Guess(State.from_array(Epoch(int(fixes.epochs[anchors[k]])), candidates[k]), float(reach[k]))
        for k in np.argsort(scores)
        if np.isfinite(scores[k])
    ]


def from_state(state: State, epochs: Ints, dynamics: Dynamics, environment: Environment) -> Guess:
    """A given orbit, carried to the nearest measurement, with a reach that takes in enough of them."""
    nearest = Epoch(int(epochs[np.argmin(np.abs(epochs - state.epoch.ns))]))
    if abs(nearest - state.epoch) > _OLDEST_GIVEN_DAYS * DAY:
        raise EstimationError(f"the first guess is over {_OLDEST_GIVEN_DAYS} days from the measurements")
    there = propagate(state, dynamics, environment, nearest).state(nearest)
    enough = np.sort(np.abs(nearest.until(epochs)))[:_ENOUGH_TO_START][-1]
    return Guess(there, max(float(enough), elements.period(there.array) / 4))


def _spread(indices: np.ndarray) -> np.ndarray:
    return indices[np.linspace(0, len(indices) - 1, _NEIGHBOURS).round().astype(int)]


def _through(first: Floats, second: Floats, elapsed: Floats, sense: float) -> Floats:
    """States at `first` that reach `second`, by Newton's method from the nearest circular orbit."""
    normal = sense * unit(cross(first, second))
    angle = sense * np.arccos(np.clip(dot(unit(first), unit(second)), -1, 1))
    radius, other = norm(first), norm(second)
    circular = elements.mean_motion((radius + other) / 2) * elapsed
    angle += 2 * np.pi * np.round((circular - angle) / (2 * np.pi))
    forward = cross(normal, unit(first))
    velocity = forward * (np.sqrt(radius * other) * angle / elapsed)[:, None]
    velocity += unit(first) * ((other - radius) / elapsed)[:, None]
    limit = 1.4 * np.sqrt(MU_EARTH / radius)
    nudges = np.vstack([np.zeros(3), 1e-3 * np.eye(3)])
    for _ in range(8):
        velocity *= np.minimum(1, limit / norm(velocity))[:, None]
        states = np.concatenate(np.broadcast_arrays(first[:, None], velocity[:, None] + nudges), axis=-1)
        reached = np.nan_to_num(elements.two_body_positions(states, elapsed[:, None]))
        slope = (reached[:, 1:] - reached[:, :1]).mT / 1e-3
        velocity += (np.linalg.pinv(slope) @ (second - reached[:, 0])[..., None])[..., 0]
    return np.hstack([first, velocity])
