"""The closest approach of two spacecraft."""

from dataclasses import dataclass

import numpy as np

from services.astro import elements
from services.astro.arrays import dot, norm
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory

_SAMPLES_AN_ORBIT = 48
_SECANT_STEPS = 6


@dataclass(frozen=True)
class Approach:
    epoch: Epoch
    distance_m: float
    speed_m_s: float


def sampling_step(trajectory: Trajectory, samples_an_orbit: int = _SAMPLES_AN_ORBIT) -> float:
    """A step that gives so many samples a turn at the rate of perigee."""
    state = trajectory.state(trajectory.start).array
    rate = norm(elements.angular_momentum(state)) / elements.perigee_radius(state) ** 2
    return float(2 * np.pi / rate / samples_an_orbit)


def closest_approach(one: Trajectory, other: Trajectory, start: Epoch, end: Epoch) -> Approach:
    """Every minimum between the samples is refined, so a fast pass is not missed."""
    epochs = spaced(start, end, min(sampling_step(one), sampling_step(other)))
    apart = one.states(epochs) - other.states(epochs)
    closing = dot(apart[:, :3], apart[:, 3:])
    turns = np.flatnonzero((closing[:-1] < 0) & (closing[1:] >= 0))
    low, high = start.until(epochs[turns]), start.until(epochs[turns + 1])
    at_low, at_high = closing[turns], closing[turns + 1]
    for _ in range(_SECANT_STEPS):
        time = low - at_low * (high - low) / (at_high - at_low)
        inner = np.clip(start.plus(time), start.ns, end.ns)
        there = one.states(inner) - other.states(inner)
        rate = dot(there[:, :3], there[:, 3:])
        before = rate < 0
        low, at_low = np.where(before, time, low), np.where(before, rate, at_low)
        high, at_high = np.where(before, high, time), np.where(before, at_high, rate)
    epochs, apart = np.append(epochs, inner), np.vstack([apart, there])
    best = int(np.argmin(norm(apart[:, :3])))
    return Approach(Epoch(int(epochs[best])), float(norm(apart[best, :3])), float(norm(apart[best, 3:])))
