"""Measurements of one spacecraft from another, in the observer's RTN axes (Rausch, section 3.1).

Azimuth runs from the transverse axis towards the radial one; elevation is towards the orbit normal.
The observed orbit is fitted against the observer's estimated one, so the two share its error and
their difference is as good as the measurements.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, Ints, norm
from services.astro.frames import rotate, rtn_axes
from services.astro.trajectory import Trajectory
from services.estimation.measurements import Fixes, Nuisance, StateSeries, differenced
from services.estimation.solution import RelativeState, Solution

KINDS = ("relative_range", "relative_azimuth", "relative_elevation", "relative_position", "relative_curvilinear")


@dataclass(frozen=True, eq=False)
class Sighting:
    """One kind of measurement by one observer, in m or degrees."""

    kind: str
    source: str
    epochs: Ints
    numbers: Floats
    sigmas: Floats


def observable(kind: str, observer: Floats, positions: Floats) -> Floats:
    """[row, k]. Curvilinear coordinates are the difference of radii, and two arcs at the observer's radius."""
    axes, radius = rtn_axes(observer), norm(observer[:, :3])
    offset = rotate(axes, positions - observer[:, :3])
    r, t, n = offset.T
    forms: dict[str, Callable[[], list[Floats]]] = {
        "relative_position": lambda: [r, t, n],
        "relative_range": lambda: [norm(offset)],
        "relative_azimuth": lambda: [np.degrees(np.arctan2(r, t))],
        "relative_elevation": lambda: [np.degrees(np.arctan2(n, np.hypot(r, t)))],
        "relative_curvilinear": lambda: [
            norm(positions) - radius, radius * np.arctan2(t, radius + r), radius * np.arcsin(n / norm(positions)),
        ],
    }  # fmt: skip
    return np.column_stack(forms[kind]())


@dataclass(frozen=True, eq=False)
class RelativeSeries(Sighting):
    observer: Trajectory
    nuisance: Nuisance | None = None

    @property
    def model_error(self) -> float:
        return 1e-3 if self.kind in ("relative_azimuth", "relative_elevation") else 1.0

    @cached_property
    def observer_states(self) -> Floats:
        return self.observer.states(self.epochs)

    def compare(self, states: Floats, rows: Ints) -> tuple[Floats, Floats]:
        def excess(trial: Floats) -> Floats:
            difference = observable(self.kind, self.observer_states[rows], trial[:, :3]) - self.numbers[rows]
            return (difference + 180) % 360 - 180 if self.kind == "relative_azimuth" else difference

        return -excess(states), differenced(excess, states, 3)


def against(sighting: Sighting, observer: Trajectory) -> RelativeSeries:
    return RelativeSeries(sighting.kind, sighting.source, sighting.epochs, sighting.numbers, sighting.sigmas, observer)


def with_observers_error(positions: StateSeries, observer: Trajectory, covariance: Floats) -> StateSeries:
    """The spacecraft's own fixes do not share the observer's error, so it is estimated beside them."""
    variances, axes = np.linalg.eigh(covariance)
    slopes = observer.partials(positions.epochs)[:, :3, :6]
    return replace(positions, nuisance=Nuisance(slopes, axes * np.sqrt(np.maximum(variances, 0))))


def rough_fixes(series: list[RelativeSeries]) -> Fixes:
    """Positions where the measurements give all three coordinates."""
    by_kind = {one.kind: one for one in series}
    if full := by_kind.get("relative_position") or by_kind.get("relative_curvilinear"):
        epochs, observer, offset = full.epochs, full.observer_states, full.numbers
        if full.kind == "relative_curvilinear":
            radius = norm(observer[:, :3])
            offset = _direction(offset[:, 1] / radius, offset[:, 2] / radius) * (radius + offset[:, 0])[:, None]
            offset[:, 0] -= radius
    elif len(parts := [by_kind[kind] for kind in KINDS[:3] if kind in by_kind]) == 3:
        epochs = np.intersect1d(np.intersect1d(parts[0].epochs, parts[1].epochs), parts[2].epochs)
        distance, azimuth, elevation = (part.numbers[np.isin(part.epochs, epochs), 0] for part in parts)
        observer = parts[0].observer.states(epochs)
        offset = distance[:, None] * _direction(np.radians(90 - azimuth), np.radians(elevation))
    else:
        return Fixes.of(np.empty(0, np.int64), np.empty((0, 3)))
    return Fixes.of(epochs, observer[:, :3] + rotate(rtn_axes(observer).mT, offset))


def _direction(around: Floats, up: Floats) -> Floats:
    return np.column_stack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)])


def relative_state(solution: Solution, name: str, observer: Trajectory) -> RelativeState:
    own = observer.state(solution.state.epoch).array
    axes, rate = rtn_axes(own), float(norm(elements.angular_momentum(own)) / norm(own[:3]) ** 2)
    turning = np.array([[0, rate, 0], [-rate, 0, 0], [0, 0, 0]])
    matrix = np.block([[axes, np.zeros((3, 3))], [turning @ axes, axes]])
    return RelativeState(name, matrix @ (solution.state.array - own), matrix @ solution.covariance @ matrix.T)
