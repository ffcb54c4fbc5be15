"""Command sets and the steps of their life cycle."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from api.models.common import Answer, Id, Number, Request, Seconds, Text, Time, Vector

Status = Literal[
    "proposed", "approved", "claimed", "uplinked", "executed", "rejected", "superseded", "expired", "in_doubt"
]


class SlewCommand(Answer):
    id: str
    kind: Literal["slew"]
    start: str
    duration_s: float
    direction_rtn: Vector


class BurnCommand(Answer):
    id: str
    kind: Literal["burn"]
    start: str
    duration_s: float
    thruster_id: str
    thrust_n: float
    isp_s: float
    direction_rtn: Vector
    delta_v_rtn_m_s: Vector = Field(description="At the rated thrust and direction")
    expected_delta_v_rtn_m_s: Vector = Field(description="With the thruster's calibration")
    propellant_kg: float
    purpose: str


class AreaCommand(Answer):
    id: str
    kind: Literal["drag_area"]
    start: str
    area_m2: float


class CommandReport(Request):
    id: Id
    executed: StrictBool
    start: Time | None = None
    duration_s: Seconds | None = None


class CommandSet(Answer):
    id: str
    cycle_id: str
    group_id: str
    spacecraft_id: str
    status: Status
    reason: str | None
    simulated: bool
    uplink_by: str
    digest: str = Field(description="SHA-256 of the canonical JSON of id, spacecraft_id, uplink_by and commands")
    delta_v_m_s: float
    propellant_kg: float
    commands: list[Annotated[SlewCommand | BurnCommand | AreaCommand, Field(discriminator="kind")]]
    execution: list[CommandReport] | None


class Approval(Request):
    digest: Text


class Rejection(Request):
    reason: Text


class ClaimRequest(Request):
    spacecraft_id: Id | None = None
    group_id: Id | None = None
    lease_s: Annotated[Number, Field(gt=0, le=7 * 86400)] = 600.0


class Claim(Answer):
    claim_id: str
    lease_until: str
    command_set: CommandSet


class Uplinked(Request):
    claim_id: Text


class Doubt(Uplinked):
    reason: Text


class Resolution(Request):
    uplinked: StrictBool = Field(description="Whether the commands reached the spacecraft")
    reason: Text


class Execution(Request):
    commands: list[CommandReport] | None = Field(None, description="A command that is not listed ran as planned")
