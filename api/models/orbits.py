"""Orbit determinations and propagations."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, model_validator

from api.models.common import Answer, Id, Number, Positive, Request, Time, Vector, all_different
from api.models.spacecraft import Burn, Spacecraft
from services.astro.dynamics import Drag
from services.astro.frames import Frame
from services.astro.tables import MAX_GRAVITY_DEGREE
from services.astro.time import Epoch, TimeScale
from services.estimation.solution import ManeuverStatus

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


class Empirical(Request):
    term: Literal["constant", "linear", "once_per_revolution"] = Field(description="linear is for each day")
    axes: str = Field("rtn", pattern="^(r?t?n?|x?y?z?)$", min_length=1, description="Of RTN, or of GCRF")
    sigma_m_s2: Annotated[Number, Field(ge=1e-15, le=1e-2)] = 1e-7


class BurnTime(Request):
    start: Time
    duration_s: Annotated[Number, Field(ge=1e-3, le=86400)] = 1.0


class Estimation(Request):
    force_model: ForceModel | None = None
    method: Literal["batch", "filter"] = "batch"
    process_noise_m2_s3: Annotated[Number, Field(ge=0, le=1)] = Field(1e-10, description="The filter's, on each axis")
    empirical_accelerations: list[Empirical] | None = Field(None, max_length=6)
    detect_burns: StrictBool = True

    @model_validator(mode="after")
    def _no_term_twice(self) -> Self:
        all_different([f"{one.term} {axis}" for one in self.empirical_accelerations or () for axis in one.axes], "term")
        return self


class OrbitRequest(Estimation):
    start: Time | None = Field(None, description="By default a day before the end, or up to three in high orbits")
    end: Time | None = None
    first_guess: Annotated[str, Field(max_length=20000)] | State | None = Field(
        None, description="A state, or the text of a TLE, OMM or OPM"
    )
    burn_times: list[BurnTime] = Field([], max_length=20, description="Burns whose size is to be estimated")
    relative_to: Id | None = Field(None, description="Use this observer's relative measurements too")

    @model_validator(mode="after")
    def _no_burn_twice(self) -> Self:
        all_different([burn.start for burn in self.burn_times], "burn time")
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
    events: list[Literal["eclipses", "nodes", "apsides"]] = Field(["eclipses", "nodes", "apsides"], max_length=3)
    stations: list[Id] = Field([], max_length=50, description="Stations whose passes to list")
    closest_approach_to: Id | None = Field(None, description="A spacecraft")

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
    status: ManeuverStatus
    magnitude_error: float | None = Field(description="As a share of the reported delta-v")
    direction_error_deg: float | None


class Relative(Answer):
    to: str
    position_rtn_m: Vector
    velocity_rtn_m_s: Vector = Field(description="In the observer's rotating axes")
    covariance: list[list[float]]


class Ephemeris(Answer):
    frame: Frame
    states: list[Point]


class SeriesSummary(Answer):
    kind: str
    source: str
    unit: str
    used: int
    rejected: int
    rms: float
    bias: float | None
    bias_sigma: float | None


class Orbit(Point):
    id: str
    spacecraft_id: str
    quality: Literal["good", "suspect"]
    frame: Frame
    covariance: list[list[float]] = Field(description="6 by 6, of position_m and velocity_m_s")
    parameters: dict[str, float] = Field(description="cd and cr where the data shows them; empirical terms")
    parameter_sigmas: dict[str, float]
    mass_kg: float
    force_model: ForceModel
    start: str
    residual_rms_m: float | None = Field(description="Of the length of the position residuals that were used")
    used: int
    rejected: int
    measurements: list[SeriesSummary]
    maneuvers: list[Maneuver]
    relative: Relative | None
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
