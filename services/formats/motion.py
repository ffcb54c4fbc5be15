"""Whether fixes move as an orbit does in the frame and the units that were declared for them.

Three positions give a velocity (Herrick-Gibbs) and an acceleration (Numerov). Medians over the
file are compared with the stated velocities and with gravity, so outliers do not count.
"""

from dataclasses import dataclass

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, norm
from services.astro.constants import EARTH_RATE, MU_EARTH
from services.astro.state import State
from services.astro.time import NS, Epoch
from services.formats.telemetry import Block

_SAMPLES, _FEWEST = 60, 3
_USUAL_ANGLE, _WIDEST_ANGLE = 0.25, 1.1
# Oblateness and truncation stay under this share of gravity; the Earth's rotation is 6% or more.
_FORCE_SHARE, _SPEED_SHARE, _NOISE_M = 0.015, 0.004, 300.0
_SPIN = np.array([0, 0, EARTH_RATE])


@dataclass(frozen=True)
class Finding:
    """`certain` where another declaration explains the data, which the message then names."""

    message: str
    certain: bool


@dataclass(frozen=True, eq=False)
class _Triples:
    epochs: np.ndarray
    states: Floats
    before_s: Floats
    after_s: Floats

    @classmethod
    def of(cls, block: Block) -> "_Triples | None":
        usable = np.flatnonzero((np.abs(block.states[:, :3]) < 1e10).all(axis=1) & block.states[:, :3].any(axis=1))
        epochs, first = np.unique(block.epochs[usable], return_index=True)
        if len(epochs) < 3:
            return None
        states, times = block.states[usable[first]], (epochs - epochs[0]) / NS
        middle = np.unique(np.linspace(1, len(times) - 2, _SAMPLES).astype(int))
        rate = elements.mean_motion(np.maximum(norm(states[middle, :3]), 1.0))
        reach = np.minimum(_USUAL_ANGLE / rate, np.minimum(times[middle], times[-1] - times[middle]))
        before = np.clip(np.searchsorted(times, times[middle] - reach), 0, middle - 1)
        after = np.clip(np.searchsorted(times, times[middle] + reach, "right") - 1, middle + 1, len(times) - 1)
        back, ahead = times[middle] - times[before], times[after] - times[middle]
        keep = (np.maximum(back, ahead) * rate < _WIDEST_ANGLE) & (
            np.maximum(back, ahead) < 4 * np.minimum(back, ahead)
        )
        picks = np.column_stack([before, middle, after])[keep]
        return cls(epochs[middle[keep]], states[picks], back[keep, None], ahead[keep, None]) if keep.any() else None

    def motion(self, rotating: bool) -> tuple[Floats, float]:
        """Inertial velocities along the middle fixes' axes, and the share of gravity that is not explained."""
        h, k = self.before_s, self.after_s
        first, middle, last = (
            _turned(self.states[:, j, :3], rotating * EARTH_RATE * t[:, 0]) for j, t in enumerate((-h, 0 * h, k))
        )
        a, b, c = (-MU_EARTH * r / norm(r)[:, None] ** 3 for r in (first, middle, last))
        behind, ahead = (middle - first) / h, (last - middle) / k
        velocity = (k * behind + h * ahead) / (h + k) + (k * a - (k - h) * b - h * c) / 12
        pull = (h * h + h * k - k * k) / h * a + (h + k) * (h * h + 3 * h * k + k * k) / (h * k) * b
        pull += (k * k + h * k - h * h) / k * c
        return velocity, float(np.median(norm(ahead - behind - pull / 12) / norm(pull / 12)))

    def own_velocities(self, rotating: bool) -> Floats:
        return self.motion(rotating)[0] - rotating * np.cross(_SPIN, self.states[:, 1, :3])


def _turned(vectors: Floats, angles: Floats) -> Floats:
    cos, sin = np.cos(angles), np.sin(angles)
    x, y, z = vectors.T
    return np.column_stack([cos * x - sin * y, sin * x + cos * y, z])


def speed_factor(block: Block) -> float | None:
    """What the stated velocities must be multiplied by to be in m/s, if the positions show it."""
    triples, rotating = _Triples.of(block), block.frame == "ITRF"
    with np.errstate(all="ignore"):
        if triples:
            seen, stated = norm(triples.own_velocities(rotating)), norm(triples.states[:, 1, 3:])
            clear = seen * triples.before_s[:, 0] > _NOISE_M
        else:
            radius = norm(block.states[:, :3])
            seen, stated = np.sqrt(MU_EARTH / radius), norm(block.states[:, 3:])
            clear = radius < (1.5e7 if rotating else np.inf)
        ratios = (seen / stated)[clear & (stated > 0)]
    return float(np.median(ratios)) if len(ratios) else None


def rough_state(block: Block, near: Epoch) -> State | None:
    """A typical one of the states that the positions alone give near this epoch, good to some m/s."""
    if not (triples := _Triples.of(block)):
        return None
    nearest = np.argsort(np.abs(triples.epochs - near.ns))[:9]
    position, velocity = triples.states[nearest, 1, :3], triples.motion(block.frame == "ITRF")[0][nearest]
    k = nearest[np.argsort(elements.semi_major_axis(np.hstack([position, velocity])))[len(nearest) // 2]]
    state = np.append(triples.states[k, 1, :3], triples.own_velocities(block.frame == "ITRF")[k])
    return State.from_array(Epoch(int(triples.epochs[k])), state, block.frame)


def cross_check(block: Block) -> Finding | None:
    triples, rotating = _Triples.of(block), block.frame == "ITRF"
    if not triples:
        return None
    (inertial, share), other_share = triples.motion(rotating), triples.motion(not rotating)[1]
    if share > _FORCE_SHARE and other_share < min(share / 4, 2 * _FORCE_SHARE):
        kind = (
            "an inertial frame; give the frame= that they are in" if rotating else "an Earth-fixed frame (frame=ITRF)"
        )
        return Finding(
            f"the frame is given as {block.frame}, but the positions move as in {kind}", len(inertial) >= _FEWEST
        )
    span = float(np.median(triples.before_s))
    gravity = MU_EARTH / float(np.median(norm(triples.states[:, 1, :3]))) ** 2
    if share > 0.3 + 10 * _NOISE_M / span**2 / gravity:
        return Finding("the positions do not move as an orbit does: check their columns, unit, frame and times", False)

    moving = ~np.isnan(triples.states[:, 1, 3])
    if not moving.any():
        return None
    stated, own = triples.states[moving, 1, 3:], triples.own_velocities(rotating)[moving]
    miss = float(np.median(norm(stated - own)))
    speed = float(np.median(norm(inertial)))
    truncation = 0.03 * (span * gravity / speed) ** 4
    allowed = (_SPEED_SHARE + share + truncation) * speed + _NOISE_M / span
    spin = np.cross(_SPIN, triples.states[moving, 1, :3])
    others = {
        "are inertial, though the frame is Earth-fixed" if rotating else "are Earth-fixed, though the frame is not": (
            stated + (-spin if rotating else spin)
        ),
        **{f"seem to be in {name}; check velocity_unit=": stated * f for name, f in (("km/s", 1e3), ("dm/s", 0.1))},
        "are a thousand times too large; check velocity_unit=": stated * 1e-3,
    }
    said = f"the velocities do not fit the positions, by {miss:.4g} m/s"
    for reason, velocities in others.items():
        left = float(np.median(norm(velocities - own)))
        if left < min(allowed, miss / 5) and miss > _NOISE_M / span + (1e-4 + truncation) * speed:
            return Finding(f"{said}: they {reason}. use_velocity=false leaves them out", True)
    advice = "check their unit and frame; use_velocity=false leaves them out"
    return Finding(f"{said}: {advice}", False) if miss > allowed else None
