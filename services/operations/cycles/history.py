"""Cycles on record."""

from typing import Annotated

from sqlalchemy import Connection

from db import tables
from services.astro.time import Epoch
from services.commands.checks import Check
from services.commands.command_set import Command
from services.commands.planning import Terms
from services.cycle.run import Status
from services.operations.commanding import SETS, Basis, CommandSet, SetRow
from services.operations.fleet import GROUPS
from services.operations.orbits import Maneuver
from services.operations.platform import AuditTrail, Numbered, Page, Paging, Store, read_trail
from services.shapes import Answer, JsonObject, Moment, about, load, values_of


class Review(Answer):
    spacecraft_id: str
    start: Epoch
    end: Epoch
    orbit_determination_id: str | None
    maneuvers: list[Maneuver]


class BestEffort(Answer):
    """The best plan that can be flown, and what coasting gives, both against the limits themselves."""

    checks: list[Check]
    coasting_checks: list[Check]
    commands: Annotated[dict[str, list[Command]], about("By spacecraft")]


class Waiver(Answer):
    actor: str
    time: Epoch
    reason: str


class Cycle(Answer):
    id: str
    group_id: str
    status: Status
    reason: str | None
    as_of: Epoch
    next_as_of: Epoch
    requested_by: str
    created_at: Moment
    recovery: Annotated[bool, about("Whether the plan brings back a member that is outside its limits")]
    checks: list[Check]
    warnings: list[str]
    orbit_determination_ids: dict[str, str]
    reviews: Annotated[tuple[Review, ...], about("The burns seen between the last cycle and this one's arcs")] = ()
    plan: Annotated[JsonObject | None, about("The planner's own figures, by spacecraft")]
    command_sets: list[CommandSet]
    dry_run: bool = False
    commands: Annotated[dict[str, list[Command]] | None, about("Of a dry run: what it would offer, by spacecraft")] = (
        None
    )
    best_effort: Annotated[BestEffort | None, about("Of a rejected cycle; a waiver makes it into command sets")] = None
    waiver: Waiver | None = None


class CycleRow(Numbered):
    """`result` has the fields of a Cycle that are in no other column."""

    group_id: str
    requested_by: str
    status: Status
    as_of: Epoch
    result: JsonObject
    dry_run: bool
    stands: bool
    terms: Terms | None
    basis: Basis | None
    drafts: tuple[SetRow, ...] | None

    def cycle(self, sets: list[CommandSet]) -> Cycle:
        return load(Cycle, self.result | values_of(self) | {"command_sets": sets})


CYCLES = Store(tables.cycles, CycleRow)


def store_cycle(
    connection: Connection, cycle: Cycle, stands: bool, terms: Terms | None, basis: Basis, drafts: tuple[SetRow, ...]
) -> CycleRow:
    columns = {name: value for name, value in values_of(cycle).items() if name in CYCLES.table.c}
    result = {
        name: value for name, value in values_of(cycle).items() if name not in (*columns, "as_of", "command_sets")
    }
    row = CycleRow(
        **columns, as_of=cycle.as_of, result=result, stands=stands, terms=terms, basis=basis, drafts=drafts or None
    )
    return CYCLES.insert(connection, row)


def latest_cycle(connection: Connection, group_id: str) -> CycleRow | None:
    return CYCLES.newest(connection, group_id=group_id, dry_run=False)


def _with_its_sets(connection: Connection, row: CycleRow) -> Cycle:
    return row.cycle([one.answer for one in SETS.every(connection, cycle_id=row.id)])


def get_cycle(connection: Connection, id: str) -> Cycle:
    return _with_its_sets(connection, CYCLES.find(connection, id))


def list_cycles(connection: Connection, group_id: str, paging: Paging, dry_run: bool = False) -> Page[Cycle]:
    GROUPS.find(connection, group_id)
    return CYCLES.page(connection, paging, group_id=group_id, dry_run=dry_run).viewed(
        lambda row: _with_its_sets(connection, row)
    )


def trail_of_cycle(connection: Connection, id: str) -> AuditTrail:
    return read_trail(connection, CYCLES.find(connection, id).id)
