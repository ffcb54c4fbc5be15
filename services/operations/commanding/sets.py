"""A command set, as it is stored and as it is shown."""

from datetime import datetime
from typing import Annotated, Literal

from sqlalchemy import Connection

from db import tables
from services.astro.dynamics import Body
from services.astro.state import State
from services.astro.time import Epoch, Time
from services.commands.command_set import Command, burn_commands, delta_v_m_s
from services.operations.commanding.basis import Basis
from services.operations.platform import Numbered, Page, Paging, Store
from services.operations.watch import Concerning
from services.shapes import Answer, Flag, Id, JsonObject, Moment, Request, Seconds, Shape, about, dump

SetStatus = Literal[
    "proposed", "approved", "claimed", "uplinked", "executed", "rejected", "superseded", "expired", "in_doubt",
    "cancelled",
]  # fmt: skip
UNCLAIMED: tuple[SetStatus, ...] = ("proposed", "approved")
UNCERTAIN: tuple[SetStatus, ...] = ("claimed", "in_doubt")
ON_BOARD: tuple[SetStatus, ...] = ("uplinked", "executed")


class CommandReport(Request):
    id: Id
    executed: Flag
    start: Time | None = None
    duration_s: Seconds | None = None


class CommandSet(Answer):
    id: str
    cycle_id: str
    group_id: str
    spacecraft_id: str
    status: SetStatus
    reason: str | None
    simulated: bool
    uplink_by: Epoch
    digest: Annotated[str, about("SHA-256 of the canonical JSON of id, spacecraft_id, uplink_by and commands")]
    delta_v_m_s: float
    propellant_kg: float
    commands: list[Command]
    execution: list[CommandReport] | None
    withheld: Annotated[str | None, about("Why the gate does not hand it over for now")] = None


class OrbitBefore(Shape, State):
    """The spacecraft before the set's first command."""

    body: Body


class IfLost(Shape):
    """How near the spacecraft comes to each other commanded member if this set alone is not flown."""

    distances_m: dict[str, float]
    limit_m: float


class SetRow(Numbered):
    cycle_id: str
    group_id: str
    spacecraft_id: str
    simulated: bool
    as_of: Epoch
    uplink_by: Epoch
    digest: str
    commands: list[Command]
    orbit: OrbitBefore
    if_lost: IfLost
    status: SetStatus = "proposed"
    reason: str | None = None
    claim_id: str | None = None
    lease_until: datetime | None = None
    execution: list[CommandReport] | None = None
    basis: Basis | None = None
    judged_at: Moment | None = None
    withheld: str | None = None

    @property
    def digested(self) -> JsonObject:
        """What the digest is of."""
        return dump(
            {"id": self.id, "spacecraft_id": self.spacecraft_id, "uplink_by": self.uplink_by, "commands": self.commands}
        )

    @property
    def concerning(self) -> Concerning:
        return Concerning(self.group_id, self.spacecraft_id, self.cycle_id)

    @property
    def answer(self) -> CommandSet:
        return CommandSet(
            id=self.id,
            cycle_id=self.cycle_id,
            group_id=self.group_id,
            spacecraft_id=self.spacecraft_id,
            status=self.status,
            reason=self.reason,
            simulated=self.simulated,
            uplink_by=self.uplink_by,
            digest=self.digest,
            delta_v_m_s=delta_v_m_s(self.commands),
            propellant_kg=sum(command.propellant_kg for command in burn_commands(self.commands)),
            commands=self.commands,
            execution=self.execution,
            withheld=self.withheld if self.status in UNCLAIMED else None,
        )


SETS = Store(tables.command_sets, SetRow)


def list_sets(
    connection: Connection, paging: Paging, status: SetStatus | None, spacecraft_id: str | None, group_id: str | None
) -> Page[CommandSet]:
    page = SETS.page(connection, paging, status=status, spacecraft_id=spacecraft_id, group_id=group_id)
    return page.viewed(lambda row: row.answer)
