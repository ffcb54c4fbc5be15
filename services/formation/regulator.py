"""The periodic discrete linear-quadratic regulator: one velocity change every period."""

from dataclasses import dataclass

import numpy as np
import scipy.linalg

from services.astro.arrays import Floats
from services.errors import PlanningError
from services.formation.relative_motion import RelativeMotion

# A mode that shrinks less than this in a pulse period is not controlled in any useful time.
_SLOWEST_POLE = 0.995
# Pulses that always fall on the same line of the orbit cannot turn an oscillation; this is the least sine
# of the angle between one and the next.
_LEAST_TURN = 0.2


@dataclass(frozen=True)
class Weights:
    """The cost of each mode, times the mean motion, against a cost of 1 for delta-v.

    The along-track offset is cheap to remove slowly, since a small drift does it. The oscillations cost
    the same delta-v however long one takes, so they are weighted to go quickly.
    """

    along_track: float = 1e-5
    drift: float = 1e-2
    in_plane: float = 1e-2
    cross_track: float = 5e-2


@dataclass(frozen=True, eq=False)
class Regulator:
    period_s: float
    gain: Floats
    disturbance_gain: Floats
    cost: Floats
    poles: Floats

    @classmethod
    def design(cls, motion: RelativeMotion, period_s: float, weights: Weights) -> "Regulator":
        step = motion.transition(period_s)
        kick = step @ motion.kick * motion.n  # delta-v is counted in metres, as the modes are
        state_cost = np.diag([weights.drift, weights.along_track, *[weights.in_plane] * 2, *[weights.cross_track] * 2])
        refusal = PlanningError(
            f"a pulse every {period_s / motion.period_s:.3f} orbits with these weights cannot control the "
            "relative orbit: keep the period away from whole and half orbits, and every weight above zero"
        )
        if min(abs(np.sin(rate * period_s)) for rate in (motion.swing_rate, motion.cross_rate)) < _LEAST_TURN:
            raise refusal
        try:
            cost = scipy.linalg.solve_discrete_are(step, kick, state_cost, np.eye(3))
        except (np.linalg.LinAlgError, ValueError):
            raise refusal from None
        reply = np.linalg.solve(np.eye(3) + kick.T @ cost @ kick, kick.T)
        closed = step - kick @ reply @ cost @ step
        poles = np.linalg.eigvals(closed)
        if not np.abs(poles).max() < _SLOWEST_POLE:
            raise refusal
        steady = np.linalg.solve(np.eye(6) - closed.T, cost)
        return cls(period_s, motion.n * reply @ cost @ step, motion.n * reply @ steady, cost, poles)

    def delta_v(self, error: Floats, disturbance: Floats) -> Floats:
        """In RTN. `disturbance` is what the error gains in each period beyond the linear model."""
        return -self.gain @ error - self.disturbance_gain @ disturbance

    def cost_to_go(self, error: Floats) -> float:
        return float(error @ self.cost @ error)
