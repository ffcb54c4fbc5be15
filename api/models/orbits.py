"""Orbit determinations and propagations."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, model_validator

from api.models.common import Answer, Id, Number, Positive, Request, Time, Vector
from api.models.spacecraft import Burn, Spacecraft
from services.astro.dynamics import Drag
from services.astro.frames import Frame
from services.astro.tables import MAX_GRAVITY_DEGREE
from services.astro.time import Epoch, TimeScale

Degree = Annotated[int, Field(strict=True, ge=0, le=MAX_GRAVITY_DEGREE)]


class ForceModel(Request):
    """A field that is left out is chosen to suit the orbit."""

    gravity_degree: Degree | None = None
    gravity_order: Degree | None = None
    sun_moon: StrictBool | None = None
    srp: StrictBool | None = None
    drag: Drag | None = None
    solid_tides: StrictBool | None = None
    relativity: StrictBool | None = None

    @model_validator(mode="after")
    def _order_within_degree(self) -> Self:
        if self.gravity_order is not None and self.gravity_order > (self.gravity_degree or 0):
            raise ValueError("gravity_order needs a gravity_degree that is at least as high")
        return self


class OrbitRequest(Request):
    start: Time | None = Field(None, description="By default a day before the end, or up to three in high orbits")
    end: Time | None = None
    force_model: ForceModel | None = None


class State(Request):
    epoch: str = Field(max_length=64)
    frame: Frame
    time_scale: TimeScale = "UTC"
    position_m: Vector
    velocity_m_s: Vector

    @model_validator(mode="after")
    def _real_epoch(self) -> Self:
        Epoch.parse(self.epoch, self.time_scale)
        return self


class PropagationRequest(Request):
    orbit_determination_id: Id | None = None
    spacecraft_id: Id | None = None
    state: State | None = None
    spacecraft: Spacecraft | None = None
    start: Time | None = Field(None, description="Of the output; by default the orbit's epoch")
    end: Time | None = None
    duration_s: Annotated[Number, Field(ge=-1e9, le=1e9)] | None = Field(None, description="Elapsed from start")
    step_s: Annotated[Positive, Field(ge=1e-3)]
    frame: Frame = "GCRF"
    burns: list[Burn] = Field([], max_length=1000)
    force_model: ForceModel | None = None

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if sum(x is not None for x in (self.orbit_determination_id, self.spacecraft_id, self.state)) != 1:
            raise ValueError("give exactly one of orbit_determination_id, spacecraft_id and state")
        if (self.state is None) != (self.spacecraft is None):
            raise ValueError("state and spacecraft go together")
        if (self.end is None) == (self.duration_s is None):
            raise ValueError("give exactly one of end and duration_s")
        return self


class Point(Answer):
    epoch: str
    position_m: Vector
    velocity_m_s: Vector


class Maneuver(Answer):
    start: str
    duration_s: float
    delta_v_rtn_m_s: Vector
    sigma_rtn_m_s: Vector
    reported_delta_v_rtn_m_s: Vector | None


class SeriesSummary(Answer):
    kind: str
    source: str
    unit: str
    used: int
    rejected: int
    rms: float


class Orbit(Point):
    id: str
    spacecraft_id: str
    quality: Literal["good", "suspect"]
    frame: Frame
    covariance: list[list[float]] = Field(description="6 by 6, of position_m and velocity_m_s")
    parameters: dict[str, float] = Field(description="cd and cr, where the telemetry shows them")
    parameter_sigmas: dict[str, float]
    mass_kg: float
    force_model: ForceModel
    start: str
    residual_rms_m: float | None = Field(description="Of the length of the position residuals that were used")
    used: int
    rejected: int
    measurements: list[SeriesSummary]
    maneuvers: list[Maneuver]
    warnings: list[str] = Field(description="Why the orbit is suspect, if it is, comes first")
    telemetry: dict[str, Any]
    environment: dict[str, str]


class Residual(Answer):
    epoch: str
    values: list[float] = Field(description="Observed less computed; in RTN for positions and velocities")
    used: bool


class ResidualSeries(SeriesSummary):
    points: list[Residual]


class Residuals(Answer):
    series: list[ResidualSeries]


class Event(Answer):
    kind: str
    epoch: str


class Propagation(Answer):
    id: str
    frame: Frame
    force_model: ForceModel
    environment: dict[str, str]
    end_mass_kg: float
    states: list[Point]
    events: list[Event]
    warnings: list[str]
