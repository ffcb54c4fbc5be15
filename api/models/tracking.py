"""Stations, ground tracking, relative measurements and environment data."""

from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, StrictBool, model_validator

from api.models.common import Answer, Id, Name, NotNegative, Number, Positive, Request, Text, Vector
from services.astro.time import TimeScale


class Station(Request):
    """Geodetic, on WGS 84. A sigma that is left out is estimated; a bias sigma of zero fixes the bias."""

    name: Name | None = None
    latitude_deg: Annotated[Number, Field(ge=-90, le=90)]
    longitude_deg: Annotated[Number, Field(ge=-180, le=360)]
    altitude_m: Annotated[Number, Field(ge=-500, le=9000)]
    min_elevation_deg: Annotated[Number, Field(ge=-5, le=89)] = 5.0
    sigma_range_m: Positive | None = None
    sigma_range_rate_m_s: Positive | None = None
    sigma_angle_deg: Positive | None = None
    range_bias_m: Annotated[Number, Field(ge=-1e7, le=1e7)] = Field(0.0, description="The known part")
    range_bias_sigma_m: NotNegative = 100.0
    range_rate_bias_sigma_m_s: NotNegative = 0.01
    angle_bias_sigma_deg: NotNegative = 0.1
    troposphere: StrictBool = Field(True, description="False if the ranges are corrected already")
    refraction: StrictBool = True


class StoredStation(Answer, Station):
    model_config = ConfigDict(extra="allow")

    id: str


class Look(Request):
    epoch: str = Field(max_length=64)
    range_m: Number | None = None
    azimuth_deg: Number | None = None
    elevation_deg: Number | None = None

    @model_validator(mode="after")
    def _measures_something(self) -> Self:
        if not self.document().keys() - {"epoch", "station", "count_interval_s"}:
            raise ValueError("the row holds no measurement")
        return self


class GroundLook(Look):
    """Tagged at reception. Range is half the round trip; its rate is positive when receding."""

    station: Id
    range_rate_m_s: Number | None = None
    count_interval_s: Number | None = Field(None, description="Of an averaged range rate, centred on the epoch")


class Tracking(Request):
    time_scale: TimeScale = "UTC"
    measurements: list[GroundLook] = Field(min_length=1, fail_fast=True)


class RelativeLook(Look):
    """In the observer's RTN axes: azimuth from transverse towards radial, elevation towards the normal."""

    position_rtn_m: Vector | None = None


class RelativeMeasurements(Request):
    observer_id: Id
    time_scale: TimeScale = "UTC"
    coordinates: Literal["cartesian", "curvilinear"] = Field("cartesian", description="Of position_rtn_m")
    sigma_range_m: Positive | None = None
    sigma_angle_deg: Positive | None = None
    sigma_position_m: Positive | None = None
    measurements: list[RelativeLook] = Field(min_length=1, fail_fast=True)


class Refresh(Request):
    url: Text = Field(description="Its host must be in STATIONKEEPER_ALLOWED_HOSTS")


class EnvironmentVersion(Answer):
    id: str
    kind: Literal["earth_orientation", "space_weather"]
    version: str
    source: str
    actor: str
    observed_until: str
    created_at: str


class VersionInUse(EnvironmentVersion):
    warnings: list[str]


class Environment(Answer):
    earth_orientation: VersionInUse
    space_weather: VersionInUse
