"""Routine disturbances: which small unreported burns are momentum dumps, and what to expect of those to come.

They are declared, or learnt from the small burns that fits have found. Three of a like size make a pattern, which
predictions follow at once. It stops being an alarm when an earlier arc has shown it too, so a person hears of it once.
"""

from dataclasses import dataclass, replace

import numpy as np

from services.astro.arrays import Floats, norm
from services.astro.dumps import Dumps
from services.astro.time import Epoch
from services.estimation.dump_record import DumpRecord, largest_alike_m_s
from services.estimation.solution import Maneuver, Solution

_OUTWEIGHS_A_DECLARATION = 8
# Over so many times the usual number in one arc are no routine, whatever their size.
_TOO_MANY = 3.0


@dataclass(frozen=True)
class Routine:
    """What is known before a fit. Without a `record`, nothing is learnt."""

    declared: Dumps | None = None
    record: DumpRecord | None = None

    def having_seen(self, arc: DumpRecord) -> "Routine":
        return replace(self, record=arc.after(self.record)) if self.record else self

    @property
    def expected(self) -> Dumps | None:
        learnt = self.record.pattern() if self.record else None
        return learnt if learnt and (not self.declared or learnt.count >= _OUTWEIGHS_A_DECLARATION) else self.declared

    def _accepted(self, start: Epoch, end: Epoch) -> list[Dumps]:
        """The patterns that are no news to a fit of this span."""
        confirmed = self.record and any(not start <= one.epoch <= end for one in self.record.alike)
        return list(filter(None, [self.declared, self.record.pattern() if self.record and confirmed else None]))

    def applied(self, solution: Solution) -> Solution:
        """With its dumps told from its other burns, and those to come in its dynamics. This has seen its arc."""
        start, end = Epoch(int(solution.epochs[0])), solution.state.epoch
        if not (expected := self.expected):
            return solution
        maneuvers = solution.maneuvers
        for pattern in self._accepted(start, end):
            judged = [_judged(one, pattern) for one in maneuvers]
            if sum(one.status == "routine" for one in judged) <= _TOO_MANY * ((end - start) / pattern.interval_s + 1):
                maneuvers = judged
        pushed_from = solution.dynamics.dumps.start if solution.dynamics.dumps else end
        dynamics = replace(solution.dynamics, dumps=replace(expected, start=pushed_from))
        return replace(solution, maneuvers=maneuvers, dynamics=dynamics)


def _judged(maneuver: Maneuver, pattern: Dumps) -> Maneuver:
    """A dump that falls near a reported burn shows as an error of that burn, and must not calibrate its thruster."""

    def alike(delta_v: Floats) -> bool:
        clearly = np.maximum(np.abs(delta_v) - 2 * np.minimum(maneuver.sigma_rtn_m_s, pattern.size_m_s), 0.0)
        return bool(norm(clearly) <= largest_alike_m_s(pattern))

    seen = np.array(maneuver.delta_v_rtn_m_s)
    if maneuver.status == "unreported" and alike(seen):
        return replace(maneuver, status="routine")
    if maneuver.status == "anomalous" and alike(seen - maneuver.reported_rtn_m_s):
        return replace(maneuver, status="as_reported", measured=False)
    return maneuver
