"""Events along a trajectory: eclipses, nodes, apsides and station passes."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from services.astro import frames
from services.astro.approach import sampling_step
from services.astro.arrays import Bools, Floats, Ints, dot, norm
from services.astro.kernel import shadow
from services.astro.station import Site
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory

Function = Callable[[Ints], Floats]
Window = tuple[Epoch, Epoch]

_TICK_NS = 10**6
_LONGEST_STEP_S = 1800.0


@dataclass(frozen=True)
class Event:
    kind: str
    epoch: Epoch
    details: dict[str, float | str] = field(default_factory=dict)


def _bisected(function: Function, epochs: Ints) -> tuple[Ints, Bools]:
    """Where the function changes sign between these epochs, to a millisecond, and whether it rises there."""
    positive = function(epochs) > 0
    changes = np.flatnonzero(positive[:-1] != positive[1:])
    low, high, rising = epochs[changes], epochs[changes + 1], positive[changes + 1]
    while len(low) and (high - low).max() > _TICK_NS:
        middle = low + (high - low) // 2
        past = (function(middle) > 0) == rising
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return np.clip(high // _TICK_NS * _TICK_NS, epochs[0], epochs[-1]), rising


def _samples(flown: Trajectory, start: Epoch, end: Epoch) -> Ints:
    return spaced(start, end, min(sampling_step(flown, 24), _LONGEST_STEP_S))


def _turning_points(function: Function, epochs: Ints) -> tuple[Ints, Bools]:
    """The function's extremes, and whether each is a minimum."""

    def slope(at: Ints) -> Floats:
        after, before = (np.clip(at + side * 100 * _TICK_NS, epochs[0], epochs[-1]) for side in (1, -1))
        return function(after) - function(before)

    return _bisected(slope, epochs)


def crossings(function: Function, epochs: Ints) -> tuple[Ints, Bools]:
    """Every change of sign. The extremes join the samples, so a graze between two of them is found."""
    return _bisected(function, np.union1d(epochs, _turning_points(function, epochs)[0]))


def _named(found: tuple[Ints, Bools], falling: str, rising: str, **details: str) -> list[Event]:
    return [
        Event(rising if up else falling, Epoch(ns), {**details})
        for ns, up in zip(*(x.tolist() for x in found), strict=True)
    ]


def _clear_of_shadow(flown: Trajectory, side: float) -> Function:
    """Positive outside the penumbra (side 1) or the umbra (side -1)."""

    def clearance(epochs: Ints) -> Floats:
        sun, earth, apart = shadow.all_discs(np.hstack([flown.states(epochs)[:, :3], flown.sky.sun(epochs)]))
        return apart - earth - side * sun

    return clearance


def eclipses(flown: Trajectory, start: Epoch, end: Epoch) -> list[Event]:
    epochs = _samples(flown, start, end)
    return [
        event
        for name, side in (("penumbra", 1.0), ("umbra", -1.0))
        for event in _named(crossings(_clear_of_shadow(flown, side), epochs), f"{name}_entry", f"{name}_exit")
    ]


def nodes(flown: Trajectory, start: Epoch, end: Epoch) -> list[Event]:
    """On the true equator of date."""

    def height(epochs: Ints) -> Floats:
        return frames.rotate(frames.rotations("TOD", epochs, flown.sky), flown.states(epochs)[:, :3])[:, 2]

    return _named(_bisected(height, _samples(flown, start, end)), "descending_node", "ascending_node")


def apsides(flown: Trajectory, start: Epoch, end: Epoch) -> list[Event]:
    def climb(epochs: Ints) -> Floats:
        states = flown.states(epochs)
        return dot(states[:, :3], states[:, 3:])

    found = _bisected(climb, _samples(flown, start, end))
    radii = norm(flown.states(found[0])[:, :3]).tolist()
    named = _named(found, "apogee", "perigee")
    return [Event(event.kind, event.epoch, {"radius_m": radius}) for event, radius in zip(named, radii, strict=True)]


def _over_mask(flown: Trajectory, site: Site) -> Function:
    return lambda epochs: site.look_angles(flown.positions(epochs, "ITRF"))[1] - site.min_elevation_deg


def passes(flown: Trajectory, start: Epoch, end: Epoch, name: str, site: Site) -> list[Event]:
    over, epochs = _over_mask(flown, site), _samples(flown, start, end)
    turns, lowest = _turning_points(over, epochs)
    peaks = turns[~lowest]
    return _named(_bisected(over, np.union1d(epochs, turns)), "pass_end", "pass_start", station=name) + [
        Event("pass_peak", Epoch(ns), {"station": name, "elevation_deg": height + site.min_elevation_deg})
        for ns, height in zip(peaks.tolist(), over(peaks).tolist(), strict=True)
        if height > 0
    ]


def _windows(function: Function, epochs: Ints) -> list[Window]:
    """The stretches where the function is positive."""
    first, last = function(epochs[[0, -1]]) > 0
    edges = [*epochs[:1][[first]], *crossings(function, epochs)[0], *epochs[-1:][[last]]]
    return [(Epoch(int(a)), Epoch(int(b))) for a, b in zip(edges[::2], edges[1::2], strict=True)]


def shadow_windows(flown: Trajectory, start: Epoch, end: Epoch) -> list[Window]:
    clearance = _clear_of_shadow(flown, 1.0)
    return _windows(lambda epochs: -clearance(epochs), _samples(flown, start, end))


def pass_windows(flown: Trajectory, start: Epoch, end: Epoch, site: Site) -> list[Window]:
    return _windows(_over_mask(flown, site), _samples(flown, start, end))
