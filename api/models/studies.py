"""Designs, line-of-sight options and simulations."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, model_validator

from api.models.common import Answer, Id, Name, NotNegative, Number, Positive, Request, Time, all_different
from api.models.groups import Group
from api.models.orbits import ForceModel, Point, State
from api.models.spacecraft import Spacecraft
from api.models.strategies import Deputy, Formation, check_apart
from services.formation.design import Method

Angle = Annotated[Number, Field(ge=-360, le=360)]
Offset = Annotated[Number, Field(ge=-2e7, le=2e7)]


class SlotWish(Request):
    member_count: Annotated[int, Field(strict=True, ge=1, le=16)]
    longitude_deg: Annotated[Number, Field(ge=-180, le=360)]
    longitude_half_width_deg: Annotated[Number, Field(ge=1e-3, le=5)]
    latitude_half_width_deg: Annotated[Number, Field(ge=1e-3, le=90)]
    min_separation_m: Positive
    cycle_days: Annotated[Number, Field(ge=3, le=60)] = 14.0
    area_to_mass_m2_kg: Annotated[Number, Field(ge=0, le=1)] = 0.03767
    cr: Annotated[Number, Field(ge=0, le=5)] = 1.3
    layout: Literal["centred", "polygon"] = Field("centred", description="centred has the chief in the middle")
    epoch: Time | None = Field(None, description="Where the budget's year starts; now by default")


class Centres(Answer):
    eccentricity_centre: tuple[float, float]
    inclination_centre_deg: tuple[float, float]


class SlotDesign(Answer):
    members: list[Centres]
    eccentricity_radius: float
    guaranteed_separation_m: float | None = Field(description="Radial-normal, so whatever the longitudes do")
    east_west_m_s_a_year: float
    north_south_m_s_a_year: float


class MeanOrbit(Request):
    """Mean elements. The altitude is the semi-major axis less 6378137 m."""

    altitude_m: Annotated[Number, Field(ge=120e3, le=1e8)]
    inclination_deg: Annotated[Number, Field(ge=0, le=179)]
    eccentricity: Annotated[Number, Field(ge=0, le=0.02)] = 0.0
    node_deg: Angle = 0.0
    perigee_deg: Angle = 0.0
    mean_anomaly_deg: Angle = 0.0


class FormationWish(Request):
    chief_orbit: MeanOrbit | None = None
    epoch: Time | None = Field(None, description="Of chief_orbit; now by default")
    chief_state: State | None = None
    deputies: list[Deputy] = Field(min_length=1, max_length=32)
    method: Method = "refined"
    spacecraft: Spacecraft | None = Field(None, description="Of every member; without it there are no surface forces")
    force_model: ForceModel | None = None

    @model_validator(mode="after")
    def _one_chief(self) -> Self:
        if (self.chief_orbit is None) == (self.chief_state is None) or (self.chief_state and self.epoch):
            raise ValueError("give either chief_orbit, with its epoch, or chief_state")
        all_different([deputy.id for deputy in self.deputies], "deputy")
        check_apart(self.deputies)
        return self


class DesignedOrbit(Point):
    frame: str
    mean_elements: dict[str, float]
    osculating_elements: dict[str, float]


class DesignedDeputy(DesignedOrbit):
    id: str
    drift_m_an_orbit: dict[str, float] = Field(description="Uncontrolled: along_track, in_plane and cross_track")
    delta_v_m_s_a_year: float
    passive_separation_m: float = Field(description="The least radial-normal distance from any other member")


class FormationDesign(Answer):
    id: str
    method: Method
    chief: DesignedOrbit
    deputies: list[DesignedDeputy]
    warnings: list[str]


class SightRequest(Request):
    as_of: Time | None = None
    spacecraft_id: Id | None = Field(None, description="Which member burns; by default the second of each pair")


class Violation(Answer):
    between: tuple[str, str]
    start: str
    end: str
    worst_deg: float


class SightOption(Answer):
    number: int
    between: tuple[str, str]
    spacecraft_id: str
    plane: Literal["in_plane", "out_of_plane", "both"]
    restored_at: str
    time_to_restore_s: float = Field(description="From as_of")
    delta_v_m_s: float
    fuel_optimal: bool = Field(description="The paper's sequence, to compare with")
    impulses: list[dict[str, Any]]


class SightStudy(Answer):
    id: str
    group_id: str
    as_of: str
    violations: list[Violation]
    options: list[SightOption]
    warnings: list[str]


class SightChoice(Request):
    option: Annotated[int, Field(strict=True, ge=1, le=10000)]


class Navigation(Request):
    sigma_position_m: Annotated[Number, Field(ge=0, le=1e4)] = Field(0.0, description="Zero: the true state is known")
    sigma_velocity_m_s: Annotated[Positive, Field(le=100)] | None = None
    step_s: Annotated[Number, Field(ge=10, le=86400)] | None = None
    arc_s: Annotated[Number, Field(ge=600, le=10 * 86400)] | None = Field(None, description="How much is fitted")
    filtered: StrictBool = Field(True, description="False: one raw state of each deputy, as in Tragesser")


class Execution(Request):
    sigma_magnitude: Annotated[Number, Field(ge=0, le=0.5)] = 0.0
    sigma_pointing_deg: Annotated[Number, Field(ge=0, le=20)] = 0.0


class Start(Request):
    """Curvilinear RTN, from the member's station or from the chief."""

    position_rtn_m: tuple[Offset, Offset, Offset] = (0.0, 0.0, 0.0)
    velocity_rtn_m_s: tuple[Offset, Offset, Offset] = (0.0, 0.0, 0.0)
    from_chief: StrictBool = False
    sigma_position_m: NotNegative = 0.0
    sigma_velocity_m_s: NotNegative = 0.0


class Scenario(Request):
    name: Name = "Simulation"
    start: Time
    cycles: Annotated[int, Field(strict=True, ge=1, le=10000)] | None = None
    duration_s: Annotated[Number, Field(ge=600, le=1e9)] | None = None
    runs: Annotated[int, Field(strict=True, ge=1)] = 1
    seed: Annotated[int, Field(strict=True, ge=0, le=2**31)] = Field(0, description="Run k has seed + k")
    spacecraft: dict[Id, Spacecraft]
    group: Group
    chief_orbit: MeanOrbit | None = None
    design_method: Method = "refined"
    offsets: dict[Id, Start] = Field({})
    navigation: Navigation = Navigation()
    execution: Execution = Execution()
    force_model: ForceModel | None = Field(None, description="The true one; the planners' is group.estimation's")
    density_scale: Annotated[Number, Field(ge=0, le=100)] = Field(1.0, description="True density over the model's")
    control: StrictBool = True

    @model_validator(mode="after")
    def _complete(self) -> Self:
        strategy = self.group.strategy
        if (self.cycles is None) == (self.duration_s is None):
            raise ValueError("give exactly one of cycles and duration_s")
        if isinstance(strategy, Formation):
            ids = {strategy.chief, *(deputy.id for deputy in strategy.deputies)}
        else:
            ids = {member.id for member in strategy.members}
        if isinstance(strategy, Formation) != (self.chief_orbit is not None):
            raise ValueError("chief_orbit is needed for a formation, and only for that")
        if missing := (ids - self.spacecraft.keys()) | (self.offsets.keys() - ids):
            raise ValueError(f"{min(missing)!r} must be both in the group and under spacecraft")
        return self


class Simulation(Answer):
    id: str
    name: str
    summary: dict[str, Any] = Field(description="Mean, min and max of each figure, for the group and each member")
    runs: list[dict[str, Any]]
    plots: list[dict[str, Any]] = Field(description="Of the first run")
