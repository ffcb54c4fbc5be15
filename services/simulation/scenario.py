"""What a simulation is given."""

from dataclasses import field
from typing import Annotated

from pydantic import Field

from services.astro.dynamics import ForceChoices
from services.astro.time import Time
from services.commands.spacecraft import MomentumDumps, Spacecraft
from services.cycle.group import Group
from services.formation.design import MeanOrbit, Method
from services.formation.keeping import Formation
from services.shapes import Flag, Id, Name, NotNegative, Number, Positive, Request, Whole, about

Offset = Annotated[Number, Field(ge=-2e7, le=2e7)]


class Navigation(Request):
    """Fixes every step_s, fitted as in a real cycle.

    If not filtered, the planner is given one noisy state of each deputy, and the chief's true one. The paper's
    deadband law is then run whenever a deputy reaches its trigger, as if it were watched all the time.
    """

    sigma_position_m: Annotated[Number, about("Zero: the true state is known", ge=0, le=1e4)] = 0.0
    sigma_velocity_m_s: Annotated[Positive, Field(le=100)] | None = None
    step_s: Annotated[Number, Field(ge=10, le=86400)] | None = None
    arc_s: Annotated[Annotated[Number, Field(ge=600, le=10 * 86400)] | None, about("How much is fitted")] = None
    filtered: Annotated[Flag, about("False: one raw state of each deputy, as in Tragesser")] = True


class ExecutionErrors(Request):
    """Deviations of each burn: a share of its size, and an angle about each axis across it."""

    sigma_magnitude: Annotated[Number, Field(ge=0, le=0.5)] = 0.0
    sigma_pointing_deg: Annotated[Number, Field(ge=0, le=20)] = 0.0


class Start(Request):
    """Curvilinear RTN, from the member's station or from the chief."""

    position_rtn_m: tuple[Offset, Offset, Offset] = (0.0, 0.0, 0.0)
    velocity_rtn_m_s: tuple[Offset, Offset, Offset] = (0.0, 0.0, 0.0)
    from_chief: Flag = False
    sigma_position_m: NotNegative = 0.0
    sigma_velocity_m_s: NotNegative = 0.0


_PERFECT_NAVIGATION, _PERFECT_BURNS = Navigation(), ExecutionErrors()


class Scenario(Request):
    """With control off, nothing burns."""

    name: Name = "Simulation"
    start: Time
    cycles: Annotated[Whole, Field(ge=1, le=10000)] | None = None
    duration_s: Annotated[Number, Field(ge=600, le=1e9)] | None = None
    runs: Annotated[Whole, Field(ge=1)] = 1
    seed: Annotated[Whole, about("Run k has seed + k", ge=0, le=2**31)] = 0
    spacecraft: dict[Id, Spacecraft]
    group: Group
    chief_orbit: MeanOrbit | None = None
    design_method: Method = "refined"
    offsets: Annotated[dict[Id, Start], Field(json_schema_extra={"default": {}})] = field(default_factory=dict)
    navigation: Navigation = _PERFECT_NAVIGATION
    execution: ExecutionErrors = _PERFECT_BURNS
    force_model: Annotated[ForceChoices | None, about("The true one; the planners' is group.estimation's")] = None
    density_scale: Annotated[Number, about("True density over the model's", ge=0, le=100)] = 1.0
    control: Flag = True
    momentum_dumps: Annotated[
        dict[Id, MomentumDumps] | None, about("The true ones, by spacecraft, where they are not as it declares")
    ] = None

    def check(self) -> None:
        ids = set(self.group.strategy.member_ids)
        if (self.cycles is None) == (self.duration_s is None):
            raise ValueError("give exactly one of cycles and duration_s")
        if isinstance(self.group.strategy, Formation) != (self.chief_orbit is not None):
            raise ValueError("chief_orbit is needed for a formation, and only for that")
        if missing := (ids - self.spacecraft.keys()) | ({*self.offsets, *(self.momentum_dumps or ())} - ids):
            raise ValueError(f"{min(missing)!r} must be both in the group and under spacecraft")

    @property
    def span_s(self) -> float:
        return self.duration_s or (self.cycles or 0) * self.group.strategy.cycle_s

    def true_dumps(self, id: str) -> MomentumDumps | None:
        return (self.momentum_dumps or {}).get(id) or self.spacecraft[id].momentum_dumps

    @property
    def members(self) -> dict[str, Spacecraft]:
        return {id: self.spacecraft[id] for id in self.group.strategy.member_ids}
