"""What an estimator returns."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from services.astro.arrays import Bools, Floats, Ints, Vector
from services.astro.dynamics import Burn, Dynamics
from services.astro.process_noise import Disturbances, FitErrors, NoiseScales, ProcessNoise
from services.astro.state import State
from services.astro.time import Epoch
from services.estimation.dump_record import DumpRecord

ManeuverStatus = Literal["as_reported", "at_given_time", "unreported", "anomalous", "did_not_fire", "routine"]
# One wild measurement at the end is an outlier. Two may be a burn.
_WILD_RUN, _WILD_RMS = 2, 10.0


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
    """The velocity change that the measurements show, beside the burn that was reported, if one was.

    `measured` says that they show its size at least twice as well as it was known before.
    """

    start: Epoch
    duration_s: float
    status: ManeuverStatus
    delta_v_rtn_m_s: Vector
    sigma_rtn_m_s: Vector
    measured: bool = True
    burn: Burn | None = None
    reported_rtn_m_s: Vector | None = None

    @property
    def notice(self) -> str | None:
        """What an operator must be told."""
        seen = f"{np.linalg.norm(self.delta_v_rtn_m_s):.4g} m/s"
        reported = f"{np.linalg.norm(self.reported_rtn_m_s or 0):.4g} m/s"
        return {
            "unreported": f"an unreported burn of {seen} was found near {self.start.rounded_up(1)}",
            "did_not_fire": f"the burn of {reported} at {self.start} did not fire: {seen} was seen",
            "anomalous": f"the burn of {reported} at {self.start} was off in size or direction: {seen} was seen",
        }.get(self.status)


@dataclass(frozen=True, eq=False)
class RelativeState:
    """Position and velocity in another spacecraft's rotating RTN axes."""

    to: str
    state: Floats
    covariance: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """An orbit at the last measurement. `dynamics` holds the estimated coefficients and burn errors.

    `smoothed` has the best GCRF state at each of `epochs`, those of the measurements. `unseen` has the parts of the
    orbit that they do not show. `small_burns` is what this arc adds to the record of momentum dumps.
    """

    state: State
    covariance: Floats
    dynamics: Dynamics
    coefficients: dict[str, Estimate]
    maneuvers: list[Maneuver]
    residuals: list[Residuals]
    doubts: list[str]
    warnings: list[str]
    epochs: Ints
    smoothed: Floats
    relative: RelativeState | None = None
    unseen: tuple[str, ...] = ()
    pressure_pa: float = 0.0
    small_burns: DumpRecord = field(default_factory=DumpRecord)

    def disturbances(self, noise_scales: NoiseScales) -> Disturbances:
        values, sigmas = (
            {name: getattr(one, part) for name, one in self.coefficients.items()} for part in ("value", "sigma")
        )
        noise = ProcessNoise.usual(self.state.array).scaled(noise_scales)
        return Disturbances(noise, FitErrors.of(values, sigmas), self.pressure_pa)

    @property
    def quality(self) -> Literal["good", "suspect"]:
        return "suspect" if self.doubts else "good"

    @property
    def outdated(self) -> bool:
        """Whether the newest measurements are far from it, so that it is no longer the spacecraft's orbit."""
        return any(
            not one.used[-_WILD_RUN:].any() and np.linalg.norm(one.values[-1]) > _WILD_RMS * one.rms
            for one in self.residuals
            if one.epochs[-1] == self.epochs[-1] and one.kind != "velocity"
        )

    @property
    def notices(self) -> list[str]:
        return [maneuver.notice for maneuver in self.maneuvers if maneuver.notice]
