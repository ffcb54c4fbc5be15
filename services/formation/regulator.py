"""The periodic discrete linear-quadratic regulator: one or more velocity changes in every period."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy.linalg

from services.astro.arrays import Floats
from services.errors import PlanningError
from services.formation.relative_motion import RelativeMotion
from services.shapes import Positive, Request

# A mode that shrinks less than this in a period is not controlled in any useful time.
_SLOWEST_POLE = 0.995
# Pulses that always fall on the same line of the orbit cannot turn an oscillation; this is the least sine
# of the angle between one and the next.
_LEAST_TURN = 0.2
_PREVIEW_PULSES = 60


class Weights(Request):
    """Costs of each error, in metres times the mean motion, against a cost of 1 for delta-v."""

    along_track: Positive | None = None
    drift: Positive | None = None
    in_plane: Positive | None = None
    cross_track: Positive | None = None

    @property
    def by_mode(self) -> list[float]:
        """The along-track offset is cheap to remove slowly, since a small drift does it.

        The oscillations cost the same delta-v however long one takes, so by default they are weighted to go quickly.
        """
        in_plane, cross_track = self.in_plane or 1e-2, self.cross_track or 5e-2
        return [self.drift or 1e-2, self.along_track or 1e-5, in_plane, in_plane, cross_track, cross_track]


@dataclass(frozen=True, eq=False)
class Regulator:
    """Lists are by pulse of the period. `gaps_s` is the time from each to the next."""

    gaps_s: list[float]
    gains: list[Floats]
    replies: list[Floats]
    closed: list[Floats]
    costs: list[Floats]

    @classmethod
    def design(cls, motion: RelativeMotion, gaps_s: list[float], weights: Weights) -> "Regulator":
        refusal = f"a period of {sum(gaps_s) / motion.period_s:.3f} orbits cannot control the relative orbit"
        turns = np.abs(np.sin(np.outer([motion.swing_rate, motion.cross_rate], gaps_s)))
        if turns.max(axis=1).min() < _LEAST_TURN:
            raise PlanningError(f"{refusal}: keep the pulses away from whole and half orbits")
        steps = list(motion.transition(gaps_s))
        kicks = [step @ motion.kick * motion.n for step in steps]  # delta-v is counted in metres, as the modes are
        state_cost = np.diag(weights.by_mode)
        try:
            cost = _cost_of_a_period(steps, kicks, state_cost)
        except (np.linalg.LinAlgError, ValueError):
            raise PlanningError(f"{refusal}: its Riccati equation has no stable solution") from None
        parts = []
        for step, kick in zip(steps[::-1], kicks[::-1], strict=True):
            reply = np.linalg.solve(np.eye(3) + kick.T @ cost @ kick, kick.T)
            closed = step - kick @ reply @ cost @ step
            parts.append((motion.n * reply @ cost @ step, motion.n * reply, closed, cost))
            cost = state_cost + step.T @ cost @ closed
        gains, replies, loops, costs = (list(column) for column in zip(*parts[::-1], strict=True))
        regulator = cls(gaps_s, gains, replies, loops, costs)
        if not (slowest := np.abs(regulator.poles).max()) < _SLOWEST_POLE:
            raise PlanningError(f"{refusal}: its slowest pole is {slowest:.4f}; raise the smallest weight")
        return regulator

    @property
    def poles(self) -> np.ndarray:
        return np.linalg.eigvals(np.linalg.multi_dot([np.eye(6), *self.closed[::-1]])).astype(complex)

    def delta_v(self, pulse: int, error: Floats, forcing: Callable[[Floats, Floats], Floats]) -> Floats:
        """In RTN. `forcing` gives what the error gains beyond the model in gaps that end so long from now."""
        order = (pulse + np.arange(_PREVIEW_PULSES)) % len(self.gaps_s)
        gaps = np.array(self.gaps_s)[order]
        ahead, carried = np.zeros(6), np.zeros(6)
        for k, gained in zip(order[::-1].tolist(), forcing(np.cumsum(gaps), gaps)[::-1], strict=True):
            ahead = self.costs[k] @ gained + carried
            carried = self.closed[k].T @ ahead
        return -self.gains[order[0]] @ error - self.replies[order[0]] @ ahead

    def cost_to_go(self, error: Floats) -> float:
        return float(error @ self.costs[-1] @ error)


def _cost_of_a_period(steps: list[Floats], kicks: list[Floats], state_cost: Floats) -> Floats:
    """The Riccati solution before the first pulse, with the period's pulses lifted into one input."""
    size = 6 + 3 * len(steps)
    reached, total = np.eye(6, size), scipy.linalg.block_diag(np.zeros((6, 6)), np.eye(size - 6))
    for k, (step, kick) in enumerate(zip(steps, kicks, strict=True)):
        total += reached.T @ state_cost @ reached
        reached = step @ reached + kick @ np.eye(3, size, 6 + 3 * k)
    total = (total + total.T) / 2
    return scipy.linalg.solve_discrete_are(
        reached[:, :6], reached[:, 6:], total[:6, :6], total[6:, 6:], s=total[:6, 6:]
    )
