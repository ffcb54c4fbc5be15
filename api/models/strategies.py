"""One model for each strategy. Its field names are those of the strategy's own dataclass."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from api.models.common import Id, Number, Positive, Request, all_different

SmallEccentricity = Annotated[Number, Field(ge=-0.01, le=0.01)]
SmallAngle = Annotated[Number, Field(ge=-20, le=20)]


class AlongTrack(Request):
    kind: Literal["along_track"]
    separation_m: Annotated[Number, Field(ge=-2e7, le=2e7)] = Field(description="Positive: ahead of the chief")

    @model_validator(mode="after")
    def _apart(self) -> Self:
        if not self.separation_m:
            raise ValueError("separation_m of zero puts the deputy on the chief")
        return self


class Deputy(Request):
    id: Id
    geometry: AlongTrack


class Formation(Request):
    chief: Id
    deputies: list[Deputy] = Field(min_length=1, max_length=32)
    horizon_s: Annotated[Number, Field(ge=600, le=30 * 86400)] = Field(86400.0, description="Length of a cycle")
    tolerance_m: Positive = 1000.0

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        all_different([self.chief, *(deputy.id for deputy in self.deputies)], "spacecraft")
        all_different([deputy.geometry.model_dump_json() for deputy in self.deputies], "geometry")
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
    weights: Weights | None = None


class SlotMember(Request):
    id: Id
    eccentricity_centre: tuple[SmallEccentricity, SmallEccentricity] = (0.0, 0.0)
    inclination_centre_deg: tuple[SmallAngle, SmallAngle] = (0.0, 0.0)


class GeoEi(Request):
    kind: Literal["geo_ei"]
    planner: Literal["classical"] = "classical"
    longitude_deg: Annotated[Number, Field(ge=-180, le=360)] = Field(description="East")
    longitude_half_width_deg: Annotated[Number, Field(ge=1e-3, le=5)]
    latitude_half_width_deg: Annotated[Number, Field(ge=1e-3, le=90)]
    cycle_days: Annotated[Number, Field(ge=3, le=60)]
    eccentricity_radius: Annotated[Number, Field(ge=0, le=0.01)]
    chief: Id | None = None
    members: list[SlotMember] = Field(min_length=1, max_length=16)

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        ids = [member.id for member in self.members]
        all_different(ids, "spacecraft")
        if self.chief is not None and self.chief not in ids:
            raise ValueError(f"the chief {self.chief!r} is not among the members")
        return self


Strategy = Annotated[LqrPwm | GeoEi, Field(discriminator="kind")]
