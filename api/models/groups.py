"""Groups, their cycles and their audit trails."""

from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, StrictBool, model_validator

from api.models.command_sets import CommandSet
from api.models.common import Answer, Id, Name, NotNegative, Number, Page, Request, Seconds, Time
from api.models.orbits import Estimation, Maneuver
from api.models.strategies import Strategy
from services.astro.time import Epoch
from services.commands.cycle import Status


class Manual(Request):
    mode: Literal["manual"]


class Auto(Request):
    mode: Literal["auto"]
    max_delta_v_m_s: NotNegative = Field(description="For each command set")


class Window(Request):
    start: Time
    end: Time

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if Epoch.parse(self.start) >= Epoch.parse(self.end):
            raise ValueError("start must be before end")
        return self


class Constraints(Request):
    forbidden_windows: list[Window] = Field([], max_length=1000, description="No burn falls in these")
    no_burns_in_eclipse: StrictBool = False


class Schedule(Request):
    every_s: Annotated[Number, Field(ge=5, le=366 * 86400)] | None = Field(None, description="The first is at once")
    on_telemetry: StrictBool = False
    min_gap_s: Seconds = Field(600.0, description="Between a cycle and one that telemetry starts")


class ContactRule(Request):
    stations: list[Id] = Field(
        [], max_length=50, description="Their passes count, beside each spacecraft's given windows"
    )
    uplink_s: Annotated[Number, Field(ge=1, le=7200)] = Field(
        120.0, description="How much of a contact an uplink takes"
    )


class Group(Request):
    name: Name | None = None
    strategy: Strategy
    lead_time_s: Annotated[Number, Field(ge=0, le=7 * 86400)] = 1800.0
    min_separation_m: NotNegative | None = Field(None, description="1000 by default; less in a tight formation")
    clock: Literal["wall", "simulated"] = "wall"
    schedule: Schedule | None = None
    contacts: ContactRule | None = None
    constraints: Constraints | None = None
    estimation: Estimation | None = None
    approval: Annotated[Manual | Auto, Field(discriminator="mode")] = Manual(mode="manual")


class StoredGroup(Answer, Group):
    model_config = ConfigDict(extra="allow")

    id: str
    revision: int
    latest_as_of: str | None


class CycleRequest(Request):
    as_of: Time | None = Field(None, description="Now by default; on the simulated clock, the last telemetry")


class Check(Answer):
    name: str
    subjects: list[str]
    passed: bool
    value: float
    limit: float
    margin: float = Field(description="Positive on the safe side of the limit")
    unit: str
    detail: str


class Review(Answer):
    spacecraft_id: str
    start: str
    end: str
    orbit_determination_id: str | None
    maneuvers: list[Maneuver]


class Cycle(Answer):
    id: str
    group_id: str
    status: Status
    reason: str | None
    as_of: str
    next_as_of: str
    requested_by: str
    created_at: str
    recovery: bool = Field(description="Whether the plan brings back a member that is outside its limits")
    checks: list[Check]
    warnings: list[str]
    orbit_determination_ids: dict[str, str]
    reviews: list[Review] = Field([], description="The burns seen between the last cycle and this one's arcs")
    plan: dict[str, Any] | None = Field(description="The planner's own figures, by spacecraft")
    command_sets: list[CommandSet]


class AuditEntry(Answer):
    sequence: int
    time: str
    actor: str
    action: str
    details: dict[str, Any]
    previous_hash: str
    hash: str


class AuditTrail(Page[AuditEntry]):
    chain: str
    verified: bool = Field(description="Whether every hash was found right just now")
    fault: str | None
