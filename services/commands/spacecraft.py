"""A spacecraft's hardware, as planners need it."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from services.astro.arrays import Floats
from services.astro.dumps import Dumps
from services.astro.dynamics import Body
from services.astro.time import Epoch
from services.estimation.calibration import Calibration
from services.formats.telemetry import FileOptions
from services.shapes import (
    Direction,
    Flag,
    Id,
    Name,
    NotNegative,
    Number,
    Positive,
    Request,
    Seconds,
    about,
    all_different,
    values_of,
)

# A fixed thruster serves a direction if this share of its thrust lies along it; it is taken before a
# slew if the share is higher still.
_USABLE_SHARE, _PREFERRED_SHARE = 0.5, 0.9
# A dump's deviation as a share of its size; and a declared mean is as sure as that of so many dumps.
_USUAL_SCATTER, _WORTH_OF_A_DECLARATION = 0.2, 16


Isp = Annotated[Number, Field(ge=1, le=1e9)]
DailySeconds = Annotated[Number, Field(ge=1e-3, le=86400)]
Kick = Annotated[Number, Field(ge=-1, le=1)]


class Thruster(Request):
    """Without direction_rtn, a slew points it. thrust_n is with a full tank."""

    id: Id
    thrust_n: Positive
    isp_s: Isp
    min_on_s: Seconds = 0.0
    max_on_s: Annotated[Seconds, Field(ge=1e-3)] | None = None
    slew_s: Annotated[Seconds, about("Time to point the thruster before each burn")] = 0.0
    min_interval_s: Annotated[Seconds, about("From the end of one of its burns to the start of the next")] = 0.0
    blowdown_ratio: Annotated[Number, about("Thrust when full over when empty", ge=1, le=20)] = 1.0
    direction_rtn: Annotated[Direction | None, about("Of a fixed thruster's force, with cross-coupling")] = None
    max_on_s_a_day: Annotated[DailySeconds | None, about("Of all its burns in each UTC day")] = None
    fires_in_eclipse: Flag = True
    failed: Annotated[Flag, about("It is never commanded")] = False

    def check(self) -> None:
        if self.max_on_s is not None and self.max_on_s < self.min_on_s:
            raise ValueError("max_on_s is below min_on_s")

    @property
    def rated(self) -> "Thruster":
        """As it is commanded."""
        return self

    @property
    def preparation_s(self) -> float:
        return self.slew_s if self.direction_rtn is None else 0.0

    def throttled(self, share: float) -> "Thruster":
        return replace(self, thrust_n=self.thrust_n * share)

    def calibrated(self, calibration: Calibration) -> "Thruster":
        return replace(
            CalibratedThruster(**values_of(self), as_rated=self),
            thrust_n=self.thrust_n * calibration.efficiency,
            isp_s=self.isp_s * calibration.efficiency,
            direction_rtn=calibration.direction_rtn,
        )


class CalibratedThruster(Thruster):
    """A thruster as it really works. Its mass flow is taken to be the rated one."""

    as_rated: Thruster

    @property
    def rated(self) -> Thruster:
        return self.as_rated

    def throttled(self, share: float) -> Thruster:
        return replace(self, thrust_n=self.thrust_n * share, as_rated=self.as_rated.throttled(share))


class BurnErrors(Request):
    """How far one burn may be from its calibrated thruster's: one deviation."""

    sigma_magnitude: Annotated[Number, about("As a share of its size", ge=0, le=0.5)] = 0.01
    sigma_pointing_deg: Annotated[Number, about("About each axis across it", ge=0, le=20)] = 0.1

    @property
    def sigmas(self) -> tuple[float, float]:
        """The second is in radians."""
        return self.sigma_magnitude, float(np.radians(self.sigma_pointing_deg))


class MomentumDumps(Request):
    """Small kicks that the spacecraft gives itself, and that nobody commands or reports."""

    interval_s: Annotated[Number, about("The mean time from one to the next", ge=600, le=90 * 86400)]
    delta_v_rtn_m_s: Annotated[tuple[Kick, Kick, Kick], about("The mean of one; zero if they go any way")] = (
        0.0,
        0.0,
        0.0,
    )
    sigma_m_s: Annotated[
        Annotated[Kick, Field(ge=0)] | None,
        about("Of one about that mean, on each axis; a fifth of its size by default"),
    ] = None
    regular: Annotated[Flag, about("False: they come at random times")] = True

    def check(self) -> None:
        if not (any(self.delta_v_rtn_m_s) or self.sigma_m_s):
            raise ValueError("momentum dumps need a size: give delta_v_rtn_m_s, or sigma_m_s if they go any way")

    def expected_from(self, start: Epoch) -> Dumps:
        sigma = _USUAL_SCATTER * math.hypot(*self.delta_v_rtn_m_s) if self.sigma_m_s is None else self.sigma_m_s
        irregularity = 0.0 if self.regular else 1.0
        return Dumps(start, self.interval_s, self.delta_v_rtn_m_s, (sigma,) * 3, irregularity, _WORTH_OF_A_DECLARATION)


class Spacecraft(Request):
    name: Name | None = None
    mass_kg: Annotated[Positive, about("Now. Burns that are executed later are taken off it")]
    dry_mass_kg: Positive | None = None
    low_propellant_kg: Annotated[NotNegative | None, about("Alert below this; by default at ten cycles' worth")] = None
    tank_capacity_kg: Positive | None = None
    drag_area_m2: NotNegative
    drag_area_range_m2: tuple[NotNegative, NotNegative] | None = None
    cd: Annotated[Number, Field(ge=0, le=100)]
    srp_area_m2: NotNegative
    cr: Annotated[Number, Field(ge=0, le=100)]
    thrusters: Annotated[tuple[Thruster, ...], Field(max_length=32)] = ()
    telemetry_profile: Annotated[FileOptions | None, about("The options for its tables")] = None
    burn_errors: Annotated[BurnErrors | None, about("What the judge allows for; 1% and 0.1 deg by default")] = None
    max_firing_s_a_day: Annotated[DailySeconds | None, about("The sum of all thrusters' on-times in each UTC day")] = (
        None
    )
    fire_together: Annotated[
        tuple[Annotated[tuple[Id, ...], Field(min_length=2, max_length=8)], ...],
        about("Sets of fixed thrusters that may fire at once; any others fire one at a time", max_length=16),
    ] = ()
    momentum_dumps: Annotated[MomentumDumps | None, about("Without this, they are learnt from the fits")] = None

    def check(self) -> None:
        all_different([thruster.id for thruster in self.thrusters], "thruster")
        if self.dry_mass_kg is not None and self.dry_mass_kg > self.mass_kg:
            raise ValueError("dry_mass_kg is above mass_kg")
        if any(t.blowdown_ratio > 1 for t in self.thrusters) and not (self.dry_mass_kg and self.tank_capacity_kg):
            raise ValueError("a blowdown_ratio needs dry_mass_kg and tank_capacity_kg")
        low, high = self.drag_area_range_m2 or (self.drag_area_m2, self.drag_area_m2)
        if not low <= self.drag_area_m2 <= high:
            raise ValueError("drag_area_range_m2 must be [min, max], with drag_area_m2 within it")
        fixed = [thruster.id for thruster in self.thrusters if thruster.direction_rtn]
        for together in self.fire_together:
            all_different(together, "in fire_together, thruster")
            if others := [id for id in together if id not in fixed]:
                raise ValueError(
                    f"fire_together names {others[0]!r}; the fixed thrusters are {', '.join(fixed) or 'none'}"
                )

    @property
    def working_thrusters(self) -> tuple[Thruster, ...]:
        return tuple(thruster for thruster in self.thrusters if not thruster.failed)

    def may_fire_together(self, ids: Collection[str]) -> bool:
        return len(set(ids)) == len(ids) and (len(ids) < 2 or any(set(ids) <= set(one) for one in self.fire_together))

    @property
    def rest_s(self) -> float:
        return max((thruster.min_interval_s for thruster in self.working_thrusters), default=0.0)

    def blown_down(self, thruster: Thruster, mass_kg: float) -> Thruster:
        """Thrust follows the pressure of a gas that expands at constant temperature into the emptied tank."""
        if thruster.blowdown_ratio == 1 or not (self.tank_capacity_kg and self.dry_mass_kg):
            return thruster
        emptied = float(np.clip(1 - (mass_kg - self.dry_mass_kg) / self.tank_capacity_kg, 0, 1))
        return thruster.throttled(1 / (1 + (thruster.blowdown_ratio - 1) * emptied))

    def calibrated(self, by_thruster: Mapping[str, Calibration]) -> "Spacecraft":
        thrusters = (t.calibrated(by_thruster[t.id]) if t.id in by_thruster else t for t in self.thrusters)
        return replace(self, thrusters=tuple(thrusters))

    def declared_dumps(self, start: Epoch) -> Dumps | None:
        return self.momentum_dumps.expected_from(start) if self.momentum_dumps else None

    def body(self, mass_kg: float) -> Body:
        return Body(mass_kg, self.drag_area_m2, self.cd, self.srp_area_m2, self.cr)

    @property
    def pointed_thruster(self) -> Thruster | None:
        """The first thruster that a slew can point."""
        return next((thruster for thruster in self.working_thrusters if thruster.direction_rtn is None), None)

    def thruster_along(self, direction: Floats) -> Thruster | None:
        shares = {t: float(np.dot(t.direction_rtn, direction)) for t in self.working_thrusters if t.direction_rtn}
        best = max(shares, key=shares.__getitem__, default=None)
        if best and shares[best] >= (_PREFERRED_SHARE if self.pointed_thruster else _USABLE_SHARE):
            return best
        return self.pointed_thruster
