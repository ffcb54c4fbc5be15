"""The convex programme of formation_optimal: the least delta-v that meets linear goals."""

from dataclasses import dataclass, field

import cvxpy as cp
import numpy as np
import scipy.sparse

from services.astro.arrays import Floats
from services.errors import PlanningError

# Among equally cheap plans the earliest is taken; it also makes the pulses few.
_HASTE = 0.01
_PRICE_OF_A_MISS = 100.0


@dataclass(eq=False)
class Goals:
    """Each is an offset and slopes [..., pulse, 3], scaled so that a unit is about one m/s."""

    balls: list[tuple[Floats, Floats, float]] = field(default_factory=list)
    sides: list[tuple[Floats, Floats, float]] = field(default_factory=list)

    def within(self, offset: Floats, slopes: Floats, radius: float) -> None:
        self.balls.append((offset, slopes, radius))

    def beyond(self, offset: float, slopes: Floats, least: float) -> None:
        self.sides.append((np.array([offset]), slopes[None], least))


def cheapest(times_s: Floats, largest_m_s: float, spacing_s: float, goals: Goals) -> tuple[Floats, float]:
    """Pulses [pulse, 3], and the price of the goals that cannot be met.

    Pulses less than `spacing_s` apart share one allowance, which is the convex form of the thruster's rest.
    """
    count = len(times_s)
    pulses, sizes = cp.Variable(3 * count), cp.Variable(count)
    misses = cp.Variable(len(goals.balls) + 1, nonneg=True)
    ahead = times_s - times_s[:, None]
    together = scipy.sparse.csr_array((ahead >= 0) & (ahead < spacing_s), dtype=float)
    constraints = [cp.SOC(sizes, cp.reshape(pulses, (count, 3), order="C"), axis=1), together @ sizes <= largest_m_s]
    for k, (offset, slopes, radius) in enumerate(goals.balls):
        constraints.append(cp.norm(offset + slopes.reshape(len(offset), -1) @ pulses) <= radius + misses[k])
    if goals.sides:
        offsets, rows, least = (
            np.concatenate([np.atleast_1d(part) for part in column]) for column in zip(*goals.sides, strict=True)
        )
        constraints.append(offsets + rows.reshape(len(offsets), -1) @ pulses >= least - misses[-1])
    prices = 1 + _HASTE * (times_s - times_s[0]) / max(times_s[-1] - times_s[0], 1.0)
    problem = cp.Problem(cp.Minimize(prices @ sizes + _PRICE_OF_A_MISS * cp.sum(misses)), constraints)
    try:
        problem.solve(cp.CLARABEL)
    except cp.SolverError:
        raise PlanningError("the formation's convex programme could not be solved") from None
    if pulses.value is None:
        raise PlanningError(f"the formation's convex programme is {problem.status}")
    return pulses.value.reshape(count, 3), float(np.sum(np.asarray(misses.value)))


def spaced_out(times_s: Floats, worth: Floats, spacing_s: float) -> list[int]:
    """The indices, at least `spacing_s` apart, of the greatest total worth."""
    before = np.searchsorted(times_s, times_s - spacing_s, side="right")
    best = np.zeros(len(times_s) + 1)
    for k, value in enumerate(worth):
        best[k + 1] = max(best[k], best[before[k]] + value)
    chosen, k = [], len(times_s)
    while k:
        if best[k] > best[k - 1]:
            chosen.append(k - 1)
        k = int(before[k - 1]) if best[k] > best[k - 1] else k - 1
    return chosen[::-1]
