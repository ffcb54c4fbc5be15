"""Measurements as the estimators see them: series that can be compared with a trajectory."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from services.astro.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Nuisance:
    """Unknowns that shift a series without moving the orbit: slopes [row, k, q], and a root of their prior."""

    slopes: Floats
    root: Floats

    @classmethod
    def bias(cls, rows: int, sigma: float) -> "Nuisance | None":
        return cls(np.ones((rows, 1, 1)), np.array([[sigma]])) if sigma else None


class Series(Protocol):
    """Measurements of one kind from one source, in order of time, which share a noise level."""

    @property
    def kind(self) -> str: ...
    @property
    def source(self) -> str: ...
    @property
    def epochs(self) -> Ints: ...
    @property
    def sigmas(self) -> Floats:
        """Standard deviation of each row's components; NaN where none was stated."""

    @property
    def nuisance(self) -> Nuisance | None: ...

    @property
    def model_error(self) -> float:
        """A residual this small can be the force model's fault, so it is never an outlier."""

    def compare(self, states: Floats, rows: Ints) -> tuple[Floats, Floats]:
        """For these rows: observed less computed [row, k], and the computed by the GCRF state [row, k, 6]."""


@dataclass(frozen=True, eq=False)
class StateSeries:
    """The positions, or the velocities, of GCRF fixes."""

    kind: str
    epochs: Ints
    values: Floats
    sigmas: Floats
    model_error: float
    source: str = "telemetry"
    nuisance: Nuisance | None = None

    def compare(self, states: Floats, rows: Ints) -> tuple[Floats, Floats]:
        part = slice(0, 3) if self.kind == "position" else slice(3, 6)
        return self.values[rows] - states[:, part], np.broadcast_to(np.eye(6)[part], (len(states), 3, 6))


@dataclass(frozen=True, eq=False)
class Fixes:
    """GCRF fixes in order of time. A velocity or a deviation that was not given is NaN."""

    epochs: Ints
    states: Floats
    sigma_position_m: Floats
    sigma_velocity_m_s: Floats

    @classmethod
    def of(
        cls, epochs: Ints, states: Floats, sigma_position_m: float = np.nan, sigma_velocity_m_s: float = np.nan
    ) -> "Fixes":
        """From rows of positions, or of positions and velocities, that share their deviations."""
        padded = np.full((len(epochs), 6), np.nan)
        padded[:, : states.shape[1]] = states
        ones = np.ones(len(epochs))
        return cls(epochs, padded, sigma_position_m * ones, sigma_velocity_m_s * ones)

    def thinned(self, most: int) -> "Fixes":
        kept = slice(None, None, max(-(-len(self.epochs) // most), 1))
        return Fixes(self.epochs[kept], self.states[kept], self.sigma_position_m[kept], self.sigma_velocity_m_s[kept])

    def series(self) -> list[StateSeries]:
        moving = ~np.isnan(self.states[:, 3])
        both = (
            StateSeries("position", self.epochs, self.states[:, :3], self.sigma_position_m, 10.0),
            StateSeries(
                "velocity", self.epochs[moving], self.states[moving, 3:], self.sigma_velocity_m_s[moving], 0.01
            ),
        )
        return [series for series in both if len(series.epochs)]


def differenced(compute: Callable[[Floats], Floats], states: Floats, columns: int = 6, step_m: float = 0.25) -> Floats:
    """The slopes [row, k, 6] of a measurement by the first few state components, from central differences."""
    slopes = []
    for step in np.diag([step_m] * 3 + [1.0] * 3)[:columns]:
        slopes.append((compute(states + step) - compute(states - step)) / (2 * step.max()))
    return np.stack(slopes + [np.zeros_like(slopes[0])] * (6 - columns), axis=-1)
