"""What consoles draw: the fleet's status and predicted tracks."""

from typing import Any

from pydantic import Field

from api.models.command_sets import Status as SetStatus
from api.models.common import Answer
from api.models.groups import Check
from api.models.service import Alert
from services.commands.cycle import Status


class CycleSummary(Answer):
    id: str
    status: Status
    as_of: str
    next_as_of: str
    reason: str | None
    margins: list[Check] = Field(description="The tightest check of each of the group's limits")


class MemberSummary(Answer):
    id: str
    telemetry_end: str | None
    telemetry_age_s: float | None = Field(description="At the group's present")
    propellant_left_kg: float | None


class NextBurn(Answer):
    spacecraft_id: str
    start: str
    status: SetStatus


class SetSummary(Answer):
    id: str
    cycle_id: str
    spacecraft_id: str
    status: SetStatus
    uplink_by: str


class GroupStatus(Answer):
    id: str
    name: str | None
    kind: str
    clock: str
    present: str
    cycle: CycleSummary | None
    members: list[MemberSummary]
    next_burn: NextBurn | None
    open_sets: list[SetSummary]
    alerts: list[Alert] = Field(description="The latest 20 that are open")


class Track(Answer):
    """Curvilinear offsets from the first member. Thinning keeps every column's extremes."""

    epochs: list[str]
    radial_m: list[float]
    along_m: list[float]
    normal_m: list[float]
    longitude_deg: list[float] | None = Field(None, description="In a slot, from the box's centre")
    latitude_deg: list[float] | None = None
    ex: list[float] | None = Field(None, description="Osculating and true of date, as are ey, ix_deg and iy_deg")
    ey: list[float] | None = None
    ix_deg: list[float] | None = None
    iy_deg: list[float] | None = None
    target_radial_m: list[float] | None = Field(None, description="In a formation")
    target_along_m: list[float] | None = None
    target_normal_m: list[float] | None = None
    error_m: list[float] | None = None


class Pair(Answer):
    between: tuple[str, str]
    epochs: list[str]
    radial_m: list[float]
    normal_m: list[float]
    distance_m: list[float]


class Tracks(Answer):
    members: dict[str, Track]
    pairs: list[Pair] = Field(description="The nearest first, 28 at most")


class Prediction(Answer):
    with_commands: Tracks | None = Field(description="Null where the cycle came to no plan")
    without_commands: Tracks | None


class Example(Answer):
    id: str
    scenario: dict[str, Any]
