"""A spacecraft's hardware, as planners need it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from services.astro.arrays import Floats, Vector
from services.astro.dynamics import Body
from services.estimation.calibration import Calibration

# A fixed thruster serves a direction if this share of its thrust lies along it; it is taken before a
# slew if the share is higher still.
_USABLE_SHARE, _PREFERRED_SHARE = 0.5, 0.9


@dataclass(frozen=True)
class Thruster:
    """`direction_rtn` is the unit vector of a fixed thruster's force; without it, a slew points it.

    `min_interval_s` runs from the end of one of its burns to the start of its next. `thrust_n` is with a
    full tank, and `blowdown_ratio` times that with an empty one.
    """

    id: str
    thrust_n: float
    isp_s: float
    min_on_s: float = 0.0
    max_on_s: float | None = None
    slew_s: float = 0.0
    min_interval_s: float = 0.0
    direction_rtn: Vector | None = None
    blowdown_ratio: float = 1.0
    rated: "Thruster | None" = None

    def calibrated(self, calibration: Calibration) -> "Thruster":
        """The thruster as it really works. Its mass flow is taken to be the rated one."""
        efficiency, direction = calibration.efficiency, calibration.direction_rtn
        return replace(
            self,
            thrust_n=self.thrust_n * efficiency,
            isp_s=self.isp_s * efficiency,
            direction_rtn=direction,
            rated=self,
        )

    @property
    def preparation_s(self) -> float:
        return self.slew_s if self.direction_rtn is None else 0.0


@dataclass(frozen=True)
class Spacecraft:
    mass_kg: float
    drag_area_m2: float
    cd: float
    srp_area_m2: float
    cr: float
    dry_mass_kg: float | None = None
    drag_area_range_m2: tuple[float, float] | None = None
    thrusters: tuple[Thruster, ...] = ()
    tank_capacity_kg: float | None = None

    @property
    def rest_s(self) -> float:
        return max((thruster.min_interval_s for thruster in self.thrusters), default=0.0)

    def blown_down(self, thruster: Thruster, mass_kg: float) -> Thruster:
        """Thrust follows the pressure of a gas that expands at constant temperature into the emptied tank."""
        if thruster.blowdown_ratio == 1 or not (self.tank_capacity_kg and self.dry_mass_kg):
            return thruster
        emptied = float(np.clip(1 - (mass_kg - self.dry_mass_kg) / self.tank_capacity_kg, 0, 1))
        share = 1 / (1 + (thruster.blowdown_ratio - 1) * emptied)
        rated = thruster.rated and replace(thruster.rated, thrust_n=thruster.rated.thrust_n * share)
        return replace(thruster, thrust_n=thruster.thrust_n * share, rated=rated)

    def calibrated(self, by_thruster: Mapping[str, Calibration]) -> "Spacecraft":
        thrusters = (t.calibrated(by_thruster[t.id]) if t.id in by_thruster else t for t in self.thrusters)
        return replace(self, thrusters=tuple(thrusters))

    def body(self, mass_kg: float) -> Body:
        return Body(mass_kg, self.drag_area_m2, self.cd, self.srp_area_m2, self.cr)

    @property
    def pointed_thruster(self) -> Thruster | None:
        """The first thruster that a slew can point."""
        return next((thruster for thruster in self.thrusters if thruster.direction_rtn is None), None)

    def thruster_along(self, direction: Floats) -> Thruster | None:
        shares = {t: float(np.dot(t.direction_rtn, direction)) for t in self.thrusters if t.direction_rtn}
        best = max(shares, key=shares.__getitem__, default=None)
        if best and shares[best] >= (_PREFERRED_SHARE if self.pointed_thruster else _USABLE_SHARE):
            return best
        return self.pointed_thruster
