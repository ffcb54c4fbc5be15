"""The vector that is estimated: the state, cd, cr, each push's size, and each series' nuisances."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Literal

import numpy as np
import scipy.linalg
from pydantic import Field

from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import DAY
from services.astro.dynamics import Burn, Dynamics, Push, Shape
from services.astro.time import Epoch
from services.astro.trajectory import CD_COLUMN, CR_COLUMN, FIRST_PUSH_COLUMN
from services.estimation.measurements import Series
from services.shapes import Number, Request, about

# Prior deviations. A burn's are shares of its delta-v, the second being about one degree.
BURN_SIZE_SIGMA, BURN_POINTING_SIGMA = 0.05, 0.02
_CD_SIGMA, _CR_SIGMA = 1.0, 0.5
_UNKNOWN_BURN_M_S = 10.0
# About the latest estimate, not the first guess: it only damps steps that the data leaves open.
_FREE_POSITION_M, _FREE_VELOCITY_M_S = 1e5, 100.0
_EMPIRICAL_LIFE_S = 1000 * DAY
_SHAPES: dict[str, tuple[Shape, ...]] = {
    "constant": ("constant",),
    "linear": ("linear",),
    "once_per_revolution": ("cosine", "sine"),
}


class Empirical(Request):
    """Accelerations to estimate. They go on acting in predictions."""

    term: Annotated[Literal["constant", "linear", "once_per_revolution"], about("linear is for each day")]
    axes: Annotated[str, about("Of RTN, or of GCRF", pattern="^(r?t?n?|x?y?z?)$", min_length=1)] = "rtn"
    sigma_m_s2: Annotated[Number, Field(ge=1e-15, le=1e-2)] = 1e-7


@dataclass(frozen=True)
class Impulse:
    """A burn of which only the time is known. `sigma_m_s` is how large it may be, on each axis."""

    start: Epoch
    duration_s: float
    detected: bool = False
    sigma_m_s: float = _UNKNOWN_BURN_M_S

    @property
    def end(self) -> Epoch:
        return self.start + self.duration_s


@dataclass(frozen=True, eq=False)
class _Block:
    key: Hashable
    root: Floats
    pushes: tuple[Push, ...] = ()


def _three_pushes(burn: Burn | Impulse, root_m_s: Floats) -> _Block:
    return _Block(burn, root_m_s / burn.duration_s, tuple(Push(burn.start, burn.end, axis) for axis in range(3)))


@dataclass(frozen=True, eq=False)
class Parameters:
    """What is estimated over a span. `loose` burns have no trusted size; `held` columns stay nominal."""

    known: Dynamics
    series: Sequence[Series]
    start: Epoch
    end: Epoch
    empirical: tuple[Empirical, ...] = ()
    impulses: tuple[Impulse, ...] = ()
    loose: frozenset[Burn] = frozenset()
    held: frozenset[int] = frozenset()

    @cached_property
    def _blocks(self) -> list[_Block]:
        body = self.known.body
        sigmas = [*[_FREE_POSITION_M] * 3, *[_FREE_VELOCITY_M_S] * 3, _CD_SIGMA * body.cd, _CR_SIGMA * body.cr]
        blocks = [_Block("orbit", np.diag([0.0 if k in self.held else sigma for k, sigma in enumerate(sigmas)]))]
        for burn in self.burns:
            along, size = np.outer(burn.direction_rtn, burn.direction_rtn), norm(self.reported(burn))
            shares = BURN_SIZE_SIGMA * along + BURN_POINTING_SIGMA * (np.eye(3) - along)
            blocks.append(_three_pushes(burn, size * shares / (BURN_SIZE_SIGMA / 2 if burn in self.loose else 1.0)))
        blocks += [_three_pushes(impulse, impulse.sigma_m_s * np.eye(3)) for impulse in self.impulses]
        for one in self.empirical:
            for axis, shape in ((axis, shape) for axis in one.axes for shape in _SHAPES[one.term]):
                push = Push(self.start, self.start + _EMPIRICAL_LIFE_S, "rtnxyz".index(axis), 0.0, shape)
                blocks.append(_Block(f"{shape}_{axis}_m_s2", np.array([[one.sigma_m_s2]]), (push,)))
        return blocks + [_Block(k, one.nuisance.root) for k, one in enumerate(self.series) if one.nuisance]

    @cached_property
    def burns(self) -> list[Burn]:
        """Each of these gets three pushes, which carry its error."""
        return [burn for burn in dict.fromkeys(self.known.burns) if burn.end > self.start and burn.start < self.end]

    def reported(self, burn: Burn) -> Floats:
        return burn.delta_v_rtn(self.known.mass_at(burn.start))

    @cached_property
    def columns(self) -> dict[Hashable, slice]:
        """By burn, by impulse, by the name of an empirical term, and by the index of a series."""
        ends = np.cumsum([len(block.root) for block in self._blocks]).tolist()
        return {block.key: slice(end - len(block.root), end) for block, end in zip(self._blocks, ends, strict=True)}

    @cached_property
    def root(self) -> Floats:
        """A square root of the prior covariance."""
        return scipy.linalg.block_diag(*(block.root for block in self._blocks))

    @cached_property
    def nominal(self) -> Floats:
        values = np.zeros(len(self.root))
        values[CD_COLUMN], values[CR_COLUMN] = self.known.body.cd, self.known.body.cr
        return values

    def carried_over(self, old: "Parameters", values: Floats) -> Floats:
        new = self.nominal.copy()
        for key in self.columns.keys() & old.columns.keys():
            new[self.columns[key]] = values[old.columns[key]]
        return new

    def applied(self, values: Floats) -> Dynamics:
        body = replace(self.known.body, cd=float(values[CD_COLUMN]), cr=float(values[CR_COLUMN]))
        sized = zip(
            (push for b in self._blocks for push in b.pushes), values[FIRST_PUSH_COLUMN:].tolist(), strict=False
        )
        return replace(self.known, body=body, pushes=tuple(replace(p, acceleration_m_s2=size) for p, size in sized))

    def compare(self, index: int, rows: Ints, states: Floats, values: Floats) -> tuple[Floats, Floats]:
        """Residuals of rows of one series, and their slopes by the vector with the state at their own time."""
        series = self.series[index]
        residuals, by_state = series.compare(states, rows)
        slopes = np.zeros((*residuals.shape, len(self.root)))
        slopes[..., :6] = by_state
        if series.nuisance:
            slopes[..., self.columns[index]] = series.nuisance.slopes[rows]
            residuals = residuals - series.nuisance.slopes[rows] @ values[self.columns[index]]
        return residuals, slopes
