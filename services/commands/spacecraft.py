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

    `min_interval_s` runs from the end of one of its burns to the start of its next.
    """

    id: str
    thrust_n: float
    isp_s: float
    min_on_s: float = 0.0
    max_on_s: float | None = None
    slew_s: float = 0.0
    min_interval_s: float = 0.0
    direction_rtn: Vector | None = None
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
