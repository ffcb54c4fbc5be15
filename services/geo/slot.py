"""A geostationary slot: the box, and each member's place in the eccentricity and inclination planes."""

from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from services.astro.constants import DAY
from services.astro.time import Time
from services.astro.trajectory import Trajectory
from services.geo.track import Track
from services.shapes import Flag, Id, Number, Request, about, all_different

SmallEccentricity = Annotated[Number, Field(ge=-0.01, le=0.01)]
SmallAngle = Annotated[Number, Field(ge=-20, le=20)]
Longitude = Annotated[Number, Field(ge=-180, le=360)]
LongitudeHalfWidth = Annotated[Number, Field(ge=1e-3, le=5)]
LatitudeHalfWidth = Annotated[Number, Field(ge=1e-3, le=90)]
# YAML reads a bare true as a flag.
_GivenLimit = Literal["true", "mean", True]
CycleDays = Annotated[Number, Field(ge=1, le=60)]


class Relocation(Request):
    """The member is elsewhere on the ring, and drifts to the slot's longitude the shorter way round."""

    arrive_by: Time
    clearance_m: Annotated[Number, about("The drift orbit's least distance from the ring", ge=0, le=5e5)] = 40e3


class Graveyard(Request):
    perigee_height_m: Annotated[
        Annotated[Number, Field(ge=5e4, le=2e6)] | None, about("Above the ring; by default 235 km + 1000 km cr A/m")
    ] = None


class SlotMember(Request):
    """Centres are true of date: e(cos, sin)(node + perigee), and i(cos, sin)(node) in degrees."""

    id: Id
    eccentricity_centre: tuple[SmallEccentricity, SmallEccentricity] = (0.0, 0.0)
    inclination_centre_deg: tuple[SmallAngle, SmallAngle] = (0.0, 0.0)
    longitude_offset_deg: Annotated[Number, about("From the box's centre", ge=-5, le=5)] = 0.0
    commanded: Annotated[Flag, about("False for a neighbour, which is only kept clear of")] = True
    relocation: Relocation | None = None
    graveyard: Annotated[Graveyard | None, about("The member leaves the slot for good")] = None

    def check(self) -> None:
        if self.relocation and self.graveyard:
            raise ValueError("give relocation or graveyard, not both")
        if (self.relocation or self.graveyard) and not self.commanded:
            raise ValueError("a member that is not commanded cannot be moved")


class LineOfSight(Request):
    between: tuple[Id, Id]
    half_angle_deg: Annotated[Number, Field(gt=0, lt=90)]


class Slot(Request):
    kind: str
    planner: Literal["classical", "relative", "optimal", "linear_programme"] = "classical"
    longitude_deg: Annotated[Longitude, about("East")]
    longitude_half_width_deg: LongitudeHalfWidth
    latitude_half_width_deg: LatitudeHalfWidth
    cycle_days: CycleDays
    eccentricity_radius: Annotated[Number, Field(ge=0, le=0.01)]
    chief: Id | None = None
    members: Annotated[tuple[SlotMember, ...], Field(min_length=1, max_length=16)]
    north_south: Annotated[Flag, about("False for inclined operation: the latitude is then not kept")] = True
    longitude_limit: Annotated[
        Literal["true", "mean"],
        BeforeValidator(lambda given: "true" if given is True else given, json_schema_input_type=_GivenLimit),
        about("Which longitude the box limits. The mean one has no figure eight and no daily swing"),
    ] = "true"
    box_margin_deg: Annotated[Number, about("The optimal planner's, for errors", ge=0, le=1)] = 0.015
    line_of_sight: Annotated[tuple[LineOfSight, ...], Field(max_length=32)] = ()

    def check(self) -> None:
        all_different(self.member_ids, "spacecraft")
        if not self.commanded_ids:
            raise ValueError("at least one member must be commanded")
        if self.chief is not None and self.chief not in self.member_ids:
            raise ValueError(f"the chief {self.chief!r} is not among the members")
        offsets = {member.id: member.longitude_offset_deg for member in self.members}
        if max(map(abs, offsets.values())) >= self.longitude_half_width_deg:
            raise ValueError("a longitude_offset_deg lies outside the box")
        if self.planner == "optimal" and any(offsets.values()):
            raise ValueError("the optimal planner chooses the longitudes itself, so it takes no longitude_offset_deg")
        for one, other in (line.between for line in self.line_of_sight):
            if not {one, other} <= offsets.keys() or offsets[one] == offsets[other]:
                raise ValueError("a line of sight needs two members with different longitude_offset_deg")

    @property
    def member_ids(self) -> tuple[str, ...]:
        return tuple(member.id for member in self.members)

    @property
    def commanded_ids(self) -> tuple[str, ...]:
        return tuple(member.id for member in self.members if member.commanded)

    @property
    def keeps_mean(self) -> bool:
        return self.longitude_limit == "mean"

    def track(self, flown: Trajectory) -> Track:
        return Track(flown, self.longitude, self.keeps_mean)

    @property
    def longitude(self) -> float:
        return float(np.radians(self.longitude_deg))

    @property
    def longitude_half_width(self) -> float:
        return float(np.radians(self.longitude_half_width_deg))

    @property
    def latitude_half_width(self) -> float:
        return float(np.radians(self.latitude_half_width_deg))

    @property
    def cycle_s(self) -> float:
        return self.cycle_days * DAY
