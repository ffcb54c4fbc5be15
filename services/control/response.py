"""How a flown trajectory answers to thrust, from the full model's transition matrices."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from services.astro.arrays import Floats, Ints
from services.astro.dynamics import Burn
from services.astro.frames import rtn_axes
from services.astro.trajectory import Trajectory
from services.control.timetable import Timetable

_GAUSS_SHARES = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


@dataclass(frozen=True, eq=False)
class Response:
    """An effect is the change of the trajectory's first state that does the same from then on."""

    flown: Trajectory
    timetable: Timetable

    def transitions(self, epochs: Ints) -> Floats:
        unique, back = np.unique(epochs, return_inverse=True)
        return self.flown.partials(unique)[..., :6][back]

    def of_columns(self) -> Floats:
        """[column, 6]: the effect of each second of on-time."""
        table = self.timetable
        return self._effects(table.starts, table.ends, table.accelerations)

    def of_burns(self, burns: Sequence[Burn]) -> tuple[Floats, Floats]:
        """The times and the effects of the burns' parts, in order. No part is longer than a slot."""
        table, parts = self.timetable, []
        for burn in burns:
            edges = (
                burn.start
                - table.origin
                + np.linspace(0, burn.duration_s, math.ceil(burn.duration_s / table.step_s) + 1)
            )
            push = np.multiply(burn.direction_rtn, burn.thrust_n / table.mass_kg)
            parts += [(first, last, *push) for first, last in pairwise(edges)]
        rows = np.array(sorted(parts, key=lambda part: part[0] + part[1])).reshape(-1, 5)
        starts, ends = rows[:, 0], rows[:, 1]
        return (starts + ends) / 2, self._effects(starts, ends, rows[:, 2:] * (ends - starts)[:, None])

    def _effects(self, starts: Floats, ends: Floats, delta_vs: Floats) -> Floats:
        """Of velocity changes in RTN, each spread over its time."""
        if not len(starts):
            return np.empty((0, 6))
        times = starts[:, None] + (ends - starts)[:, None] * _GAUSS_SHARES
        epochs, back = np.unique(self.timetable.origin.plus(times.ravel()), return_inverse=True)
        kicks = np.linalg.inv(self.flown.partials(epochs)[..., :6])[..., 3:] @ rtn_axes(self.flown.states(epochs)).mT
        return np.asarray(np.einsum("cgia,ca->ci", kicks[back].reshape(-1, 2, 6, 3), delta_vs) / 2)


def summed_until(times: Floats, effects: Floats, until: Floats) -> Floats:
    """[until, 6]: the sum of the effects that come before each."""
    return np.vstack([np.zeros(6), np.cumsum(effects, axis=0)])[np.searchsorted(times, until)]
