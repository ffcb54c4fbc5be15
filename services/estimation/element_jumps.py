"""Burns in a history of element sets, and the sets that are left to fit.

A burn shows as a jump from one set to the next, far more sharply than in a fit's residuals. It may show days late,
since each set is itself a fit to older tracking. So no orbit is fitted across a burn that nobody reported: the arc
starts with the first set that has it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from services.astro import deviations, elements
from services.astro.arrays import Bools, Floats, as_vector, norm
from services.astro.constants import DAY, R_EARTH
from services.astro.dynamics import ATMOSPHERE_TOP, Burn
from services.astro.frames import rtn_axes
from services.astro.time import Epoch
from services.estimation.element_sets import ElementSets
from services.estimation.parameters import Impulse
from services.estimation.solution import Maneuver

# The least jumps of the semi-major axis, the eccentricity vector and the plane that count. In a low orbit, and GEO.
_LEAST_M = ((2.5, 800.0), (300.0, 5000.0), (450.0, 6000.0))
# A jump is so many times the median one; and a storm can add so many times the usual decay.
_MEDIANS, _STORM = (8.0, 6.0, 6.0), 3.0
_LATEST_SHOWING_S, _TIMES_TRIED = 5 * DAY, 4000
# The density's errors must not bend the arc by more than about so much, if this many sets are left.
_BENT_M, _BENT_SHARE, _FEWEST_KEPT = 200.0, 0.01, 5


@dataclass(frozen=True)
class Screened:
    """The sets to fit, the burns that lie before them, and why the orbit cannot be trusted, if so."""

    sets: ElementSets
    maneuvers: list[Maneuver] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def screened(sets: ElementSets, known: Sequence[Burn | Impulse], detect_burns: bool) -> Screened:
    if len(sets) < 2:
        return Screened(sets)
    jumps = _Jumps(sets)
    kept, maneuvers, doubts = jumps.within_reach_of_drag(), [], []
    for before, after in jumps.spans():
        first, last = Epoch(int(sets.epochs[before])), Epoch(int(sets.epochs[after]))
        if starts := [burn.start for burn in known if first + -_LATEST_SHOWING_S < burn.start < last]:
            kept[:after] &= sets.epochs[:after] < max(starts).ns
        elif detect_burns:
            kept[:after] = False
            if after < len(sets) - 1 or after - before > 1:
                maneuvers.append(jumps.maneuver(before, after))
            else:
                size = norm(jumps.maneuver(before, after).delta_v_rtn_m_s)
                doubts.append(
                    f"the newest element set, of {last}, jumps from the one before as a burn of {size:.2g} m/s would. "
                    "The orbit follows it alone, until the next set shows whether it was a burn or a bad set"
                )
    return Screened(sets[kept], maneuvers, doubts)


class _Jumps:
    """How far each set is from the path of the one before."""

    def __init__(self, sets: ElementSets) -> None:
        self.sets, self.gaps_s = sets, np.diff(sets.epochs) / 1e9
        self.rate = float(elements.mean_motion(elements.semi_major_axis(sets.states[-1])))
        reached = np.vstack([path.states(sets.epochs[k + 1 : k + 2]) for k, path in enumerate(sets.paths[:-1])])
        self.steps = deviations.deviation(sets.states[1:], reached)[:, 1:]
        raised = np.diff([path.mean_semi_major_axis_m for path in sets.paths])
        self.climb_m_s = float(np.median(raised / self.gaps_s)) if len(raised) > 2 else 0.0
        self.steps[:, 0] = raised - self.climb_m_s * self.gaps_s
        usual = np.median(_sizes(self.steps), axis=0) * (len(raised) > 2)
        self.limits = np.maximum([sets.at_this_height(least) for least in _LEAST_M], _MEDIANS * usual)

    def within_reach_of_drag(self) -> Bools:
        ages_s = (self.sets.epochs[-1] - self.sets.epochs) / 1e9
        kept = _BENT_SHARE * self.rate * self._decay_m_s * ages_s**2 <= _BENT_M
        kept[-_FEWEST_KEPT:] = True
        return np.asarray(kept, bool)

    @property
    def _decay_m_s(self) -> float:
        in_the_air = elements.perigee_radius(self.sets.states[-1]) < R_EARTH + ATMOSPHERE_TOP
        return max(-self.climb_m_s, 0.0) if in_the_air else 0.0

    def _excess(self, first: int, last: int) -> float:
        """Of the jump between two sets, in limits. Decay that speeds up or stops is no jump."""
        step = self.steps[first:last].sum(axis=0, keepdims=True)
        decay = self._decay_m_s * self.gaps_s[first:last].sum()
        step[0, 0] -= np.clip(step[0, 0], -_STORM * decay, decay / 2)
        return float((_sizes(step) / self.limits).max())

    def spans(self) -> list[tuple[int, int]]:
        """The last set before each jump, and the first after it. One set that jumps and comes back is only bad."""
        count = len(self.gaps_s)
        jumped = [self._excess(k, k + 1) > 1 for k in range(count)]
        for k in range(count - 1):
            both, alone = self._excess(k, k + 2), max(self._excess(k, k + 1), self._excess(k + 1, k + 2))
            if alone > 1 and both < min(1.0, alone / 2):
                jumped[k] = jumped[k + 1] = False
            elif both > 1.25 and alone <= 1:
                jumped[k] = jumped[k + 1] = True
        edges = np.flatnonzero(np.diff([0, *map(int, jumped), 0])).tolist()
        return list(pairwise(edges))[::2]

    def maneuver(self, before: int, after: int) -> Maneuver:
        """It was made where the two sets' paths meet. Its radial part cannot be told from a pair of burns."""
        step, (first, last) = self.steps[before:after].sum(axis=0), self.sets.epochs[[before, after]].tolist()
        earliest = first - int(_LATEST_SHOWING_S * 1e9) * bool(abs(step[0]) > self.limits[0])
        times = np.linspace(earliest, last, _TIMES_TRIED).astype(np.int64)
        old, new = (self.sets.paths[k].states(times) for k in (before, after))
        k = int(np.argmin(norm(new[:, :3] - old[:, :3])))
        sideways = np.copysign(norm(step[3:]), (new[k, 3:] - old[k, 3:]) @ rtn_axes(old[k])[2])
        delta_v = np.array([0.0, step[0] / 2, sideways * (norm(step[3:]) > self.limits[2])]) * self.rate
        sigmas = np.array([max(norm(step[1:3]), self.limits[1] / 4), self.limits[0] / 8, self.limits[2] / 4])
        when = Epoch(int(times[k])).rounded_up(60)
        return Maneuver(when, 1.0, "unreported", as_vector(delta_v), as_vector(sigmas * self.rate))


def _sizes(steps: Floats) -> Floats:
    return np.column_stack([np.abs(steps[:, 0]), norm(steps[:, 1:3]), norm(steps[:, 3:])])
