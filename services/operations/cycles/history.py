"""Cycles on record."""

from typing import Annotated

from sqlalchemy import Connection

from db import tables
from services.astro.time import Epoch
from services.commands.planning import Check
from services.cycle.run import Status
from services.operations.commanding import SETS, CommandSet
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


class CycleRow(Numbered):
    """`result` has the fields of a Cycle that are in no other column."""

    group_id: str
    requested_by: str
    status: Status
    as_of: Epoch
    result: JsonObject

    def cycle(self, sets: list[CommandSet]) -> Cycle:
        return load(Cycle, self.result | values_of(self) | {"command_sets": sets})


CYCLES = Store(tables.cycles, CycleRow)


def store_cycle(connection: Connection, cycle: Cycle) -> CycleRow:
    row = CycleRow(
        id=cycle.id,
        group_id=cycle.group_id,
        requested_by=cycle.requested_by,
        status=cycle.status,
        as_of=cycle.as_of,
        result={},
    )
    elsewhere = {*values_of(row), "command_sets"}
    return CYCLES.insert(connection, row, result={k: v for k, v in values_of(cycle).items() if k not in elsewhere})


def _with_its_sets(connection: Connection, row: CycleRow) -> Cycle:
    return row.cycle([one.answer for one in SETS.every(connection, cycle_id=row.id)])


def get_cycle(connection: Connection, id: str) -> Cycle:
    return _with_its_sets(connection, CYCLES.find(connection, id))


def list_cycles(connection: Connection, group_id: str, paging: Paging) -> Page[Cycle]:
    GROUPS.find(connection, group_id)
    return CYCLES.page(connection, paging, group_id=group_id).viewed(lambda row: _with_its_sets(connection, row))


def trail_of_cycle(connection: Connection, id: str) -> AuditTrail:
    return read_trail(connection, CYCLES.find(connection, id).id)
