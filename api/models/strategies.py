"""One model for each strategy. Its field names are those of the strategy's own dataclass."""

from itertools import combinations
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from api.models.common import Id, Number, Positive, Request, Time, all_different
from services.formation import geometry
from services.formation.geometry import Shape
from services.formation.relative_motion import TYPICAL
from services.operations import documents

SmallEccentricity = Annotated[Number, Field(ge=-0.01, le=0.01)]
SmallAngle = Annotated[Number, Field(ge=-20, le=20)]


Separation = Annotated[Number, Field(ge=-2e7, le=2e7, description="Of the centre; positive is ahead of the chief")]
Size = Annotated[Number, Field(ge=0, le=2e5)]
Part = Annotated[Number, Field(ge=-2e5, le=2e5)]
Phase = Annotated[Number, Field(ge=-360, le=360, description="At the ascending node")]


class InLine(Request):
    """On the chief's orbit (along_track), or over its ground track (in_track)."""

    kind: Literal["along_track", "in_track"]
    separation_m: Separation


class CrossTrack(Request):
    kind: Literal["cross_track"]
    separation_m: Separation
    amplitude_m: Size
    phase_deg: Phase = 90.0


class Circle(Request):
    kind: Literal["projected_circular", "circular"]
    radius_m: Size
    phase_deg: Phase = 0.0
    separation_m: Separation = 0.0


class RelativeEllipse(Request):
    kind: Literal["relative_ellipse"]
    semi_major_m: Size
    separation_m: Separation = 0.0
    cross_amplitude_m: Size = 0.0
    phase_deg: Phase = 0.0
    cross_phase_deg: Phase = 0.0


class RelativeEi(Request):
    kind: Literal["relative_ei"]
    eccentricity_m: tuple[Part, Part]
    inclination_m: tuple[Part, Part]
    separation_m: Separation = 0.0


class Deputy(Request):
    id: Id
    geometry: Annotated[InLine | CrossTrack | Circle | RelativeEllipse | RelativeEi, Field(discriminator="kind")]


def check_apart(deputies: list[Deputy]) -> None:
    shapes = {"the chief": Shape()}
    shapes |= {d.id: documents.load(geometry.Deputy, d.document()).geometry.shape(TYPICAL) for d in deputies}
    for one, other in combinations(shapes, 2):
        if geometry.least_distance(shapes[one], shapes[other]) < 1:
            raise ValueError(f"the geometry brings {other} onto {one}")


class Formation(Request):
    chief: Id
    deputies: list[Deputy] = Field(min_length=1, max_length=32)
    horizon_s: Annotated[Number, Field(ge=600, le=30 * 86400)] = Field(86400.0, description="Length of a cycle")
    tolerance_m: Annotated[Positive, Field(ge=0.01)] = 1000.0
    arrive_by: Time | None = Field(
        None, description="formation_optimal plans for it; the geometry check of the others says if it is missed"
    )

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        all_different([self.chief, *(deputy.id for deputy in self.deputies)], "spacecraft")
        check_apart(self.deputies)
        return self


class Weights(Request):
    """Costs of each error, in metres times the mean motion, against a cost of 1 for delta-v."""

    along_track: Positive | None = None
    drift: Positive | None = None
    in_plane: Positive | None = None
    cross_track: Positive | None = None


class LqrPwm(Formation):
    kind: Literal["lqr_pwm"]
    pulse_period_s: Annotated[Number, Field(ge=60, le=30 * 86400)] | None = None
    pulses_a_period: Annotated[int, Field(strict=True, ge=1, le=8)] = 1
    weights: Weights | None = None


class Deadband(Formation):
    kind: Literal["deadband"]
    horizon_s: Annotated[Number, Field(ge=600, le=2 * 86400)] = Field(10800.0, description="Length of a cycle")
    tolerance_m: Annotated[Positive, Field(ge=0.01)] = Field(3.0, description="The deadband's radius")
    law: Literal["predictive", "two_burn"] = "predictive"
    guidance: Literal["j2", "no_period_matching", "two_body"] = Field("j2", description="Of the two_burn law")


class DifferentialDrag(Formation):
    kind: Literal["differential_drag"]
    horizon_s: Annotated[Number, Field(ge=7200, le=30 * 86400)] = Field(43200.0, description="Length of a cycle")
    law: Literal["predictive", "pi"] = "predictive"
    proportional_gain: Positive | None = Field(None, description="Of the pi law: m2 for each km2/s2")
    integral_gain: Positive | None = None


class FormationOptimal(Formation):
    """The group's min_separation_m is its keep-out distance."""

    kind: Literal["formation_optimal"]


class SlotMember(Request):
    id: Id
    eccentricity_centre: tuple[SmallEccentricity, SmallEccentricity] = (0.0, 0.0)
    inclination_centre_deg: tuple[SmallAngle, SmallAngle] = (0.0, 0.0)
    longitude_offset_deg: Annotated[Number, Field(ge=-5, le=5)] = Field(0.0, description="From the box's centre")


class Sight(Request):
    between: tuple[Id, Id]
    half_angle_deg: Annotated[Number, Field(gt=0, lt=90)]


class GeoEi(Request):
    kind: Literal["geo_ei"]
    planner: Literal["classical", "relative", "optimal"] = "classical"
    longitude_deg: Annotated[Number, Field(ge=-180, le=360)] = Field(description="East")
    longitude_half_width_deg: Annotated[Number, Field(ge=1e-3, le=5)]
    latitude_half_width_deg: Annotated[Number, Field(ge=1e-3, le=90)]
    cycle_days: Annotated[Number, Field(ge=3, le=60)]
    eccentricity_radius: Annotated[Number, Field(ge=0, le=0.01)]
    chief: Id | None = None
    members: list[SlotMember] = Field(min_length=1, max_length=16)
    north_south: StrictBool = Field(True, description="False for inclined operation: the latitude is then not kept")
    box_margin_deg: Annotated[Number, Field(ge=0, le=1)] = Field(0.015, description="The optimal planner's, for errors")
    line_of_sight: list[Sight] = Field([], max_length=32)

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        ids = [member.id for member in self.members]
        all_different(ids, "spacecraft")
        if self.chief is not None and self.chief not in ids:
            raise ValueError(f"the chief {self.chief!r} is not among the members")
        offsets = {member.id: member.longitude_offset_deg for member in self.members}
        if max(map(abs, offsets.values())) >= self.longitude_half_width_deg:
            raise ValueError("a longitude_offset_deg lies outside the box")
        if self.planner == "optimal" and any(offsets.values()):
            raise ValueError("the optimal planner chooses the longitudes itself, so it takes no longitude_offset_deg")
        for one, other in (sight.between for sight in self.line_of_sight):
            if not {one, other} <= offsets.keys() or offsets[one] == offsets[other]:
                raise ValueError("a line of sight needs two members with different longitude_offset_deg")
        return self


Strategy = Annotated[LqrPwm | Deadband | DifferentialDrag | FormationOptimal | GeoEi, Field(discriminator="kind")]
