"""What an estimator returns."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from services.astro.arrays import Bools, Floats, Ints, Vector
from services.astro.dynamics import Burn, Dynamics
from services.astro.state import State


@dataclass(frozen=True)
class Estimate:
    value: float
    sigma: float


@dataclass(frozen=True, eq=False)
class Residuals:
    """Observed less computed for one series. Positions and velocities are in RTN."""

    kind: str
    source: str
    epochs: Ints
    values: Floats
    used: Bools
    bias: Estimate | None = None

    @property
    def rms(self) -> float:
        """Of the length of the residuals that were used."""
        return float(np.sqrt((self.values[self.used] ** 2).sum() / max(self.used.sum(), 1)))


@dataclass(frozen=True)
class Maneuver:
    """A burn as it was reported, and the velocity change that the measurements show."""

    burn: Burn
    reported_rtn_m_s: Vector
    delta_v_rtn_m_s: Vector
    sigma_rtn_m_s: Vector


@dataclass(frozen=True, eq=False)
class Solution:
    """An orbit at the last measurement. `dynamics` holds the estimated coefficients and burn errors."""

    state: State
    covariance: Floats
    dynamics: Dynamics
    coefficients: dict[str, Estimate]
    maneuvers: list[Maneuver]
    residuals: list[Residuals]
    doubts: list[str]
    warnings: list[str]

    @property
    def quality(self) -> Literal["good", "suspect"]:
        return "suspect" if self.doubts else "good"
