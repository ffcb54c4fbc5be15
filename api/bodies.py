"""Request bodies that exist only at the HTTP edge. Measurements go straight on to the readers of services.formats."""

from dataclasses import fields
from typing import TYPE_CHECKING, Annotated, Literal, NotRequired, Self

from pydantic import BaseModel, ConfigDict, Field, create_model, model_validator, with_config
from typing_extensions import TypedDict

from services.astro.frames import Frame
from services.astro.time import TimeScale
from services.formats.telemetry import FileOptions
from services.shapes import Id, JsonObject, Number, Positive, Request, Text, Triple, about


class Reason(Request):
    reason: Text


class Body(BaseModel):
    model_config = Request.__pydantic_config__

    def document(self) -> JsonObject:
        return self.model_dump(mode="json", exclude_none=True)


@with_config(ConfigDict(extra="forbid", allow_inf_nan=False))
class Fix(TypedDict):
    epoch: str
    position_m: Triple
    velocity_m_s: NotRequired[Triple | None]


class Telemetry(Body):
    frame: Frame
    time_scale: TimeScale = "UTC"
    sigma_position_m: Positive | None = Field(None, description="Of each axis; estimated if absent")
    sigma_velocity_m_s: Positive | None = None
    states: list[Fix] = Field(min_length=1, fail_fast=True)


class Look(Body):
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


class Tracking(Body):
    time_scale: TimeScale = "UTC"
    measurements: list[GroundLook] = Field(min_length=1, fail_fast=True)


class RelativeLook(Look):
    """In the observer's RTN axes: azimuth from transverse towards radial, elevation towards the normal."""

    position_rtn_m: Triple | None = None


class RelativeMeasurements(Body):
    observer_id: Id
    time_scale: TimeScale = "UTC"
    coordinates: Literal["cartesian", "curvilinear"] = Field("cartesian", description="Of position_rtn_m")
    sigma_range_m: Positive | None = None
    sigma_angle_deg: Positive | None = None
    sigma_position_m: Positive | None = None
    measurements: list[RelativeLook] = Field(min_length=1, fail_fast=True)


BULK_BODIES = (Telemetry, Tracking, RelativeMeasurements)

# FastAPI takes query parameters only from a model of pydantic's own, so FileOptions is copied into one.
if TYPE_CHECKING:
    Upload = Body
else:
    Upload = create_model(
        "Upload",
        __base__=Body,
        **{one.name: (one.type, one.default) for one in fields(FileOptions)},
        dry_run=(Annotated[bool, about("Show how the file is understood, and store nothing")], False),
    )
