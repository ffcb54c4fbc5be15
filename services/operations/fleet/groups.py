"""Groups on record, and their members."""

from datetime import datetime, timedelta
from typing import Annotated

from sqlalchemy import Connection, func

from db import basis, tables
from services.astro.time import Epoch
from services.commands.planning import KeepClear
from services.cycle.group import ApprovalRule, Group
from services.errors import NotFoundError
from services.operations.platform import Page, Paging, Store
from services.shapes import Answer, Shape, about, values_of

# The members' telemetry tends to come one after another; one cycle serves it all.
_GATHERING = timedelta(seconds=3)


# Settings that have no bearing on the safety of commands.
GROUP_LABELS = ("name", "schedule", "approval")


class Hold(Answer):
    actor: str
    time: Epoch
    reason: str
    after_restore: bool = False


class PendingApproval(Answer):
    """A looser approval that waits for a second person."""

    approval: ApprovalRule
    requested_by: str


class StoredGroup(Answer, Group):
    id: str
    revision: int
    latest_as_of: Epoch | None
    hold: Annotated[Hold | None, about("While it is held, nothing is planned or handed over")] = None
    pending_approval: PendingApproval | None = None


class GroupRow(Shape):
    id: str
    config: Group
    revision: int
    retired: bool
    latest_as_of: Epoch | None
    due_at: datetime | None
    hold: Hold | None
    pending_approval: PendingApproval | None

    @property
    def answer(self) -> StoredGroup:
        return StoredGroup(
            **values_of(self.config),
            id=self.id,
            revision=self.revision,
            latest_as_of=self.latest_as_of,
            hold=self.hold,
            pending_approval=self.pending_approval,
        )


class Membership(Shape):
    group_id: str
    spacecraft_id: str
    commanded: bool


GROUPS, MEMBERS = Store(tables.groups, GroupRow), Store(tables.group_members, Membership)


def find_group(connection: Connection, id: str, *, lock: bool = False) -> GroupRow:
    row = GROUPS.find(connection, id, lock=lock)
    if row.retired:
        raise NotFoundError(f"group {id!r} was retired")
    return row


def list_groups(connection: Connection, paging: Paging) -> Page[StoredGroup]:
    return GROUPS.page(connection, paging, retired=False).viewed(lambda row: row.answer)


def groups_of(connection: Connection, spacecraft_id: str) -> tuple[str, ...]:
    return tuple(one.group_id for one in MEMBERS.every(connection, spacecraft_id=spacecraft_id))


def is_foreign(connection: Connection, spacecraft_id: str) -> bool:
    """Whether it is a slot's neighbour that no group here commands."""
    return basis.is_foreign(connection, spacecraft_id)


def neighbours_of(connection: Connection, group_id: str) -> tuple[KeepClear, ...]:
    found = basis.neighbours(connection, group_id)
    others = tuple({other for _, _, other in found})
    limits = {row.id: row.config.separation_m for row in GROUPS.every(connection, id=others)} if others else {}
    return tuple(KeepClear(member_id=ours, neighbour_id=theirs, separation_m=limits[id]) for ours, theirs, id in found)


def make_due(connection: Connection, group_id: str, after: timedelta, min_gap_s: float) -> None:
    """Brings the schedule's next cycle forward, but not to within the gap of the last one that it started."""
    columns = GROUPS.table.c
    soonest = func.greatest(func.now() + after, columns.started_at + timedelta(seconds=min_gap_s))
    GROUPS.update(connection, group_id, due_at=func.least(columns.due_at, soonest))


def note_telemetry(connection: Connection, spacecraft_id: str) -> None:
    """Makes a cycle due in each group whose schedule follows its telemetry."""
    ids = groups_of(connection, spacecraft_id)
    for group in GROUPS.every(connection, id=ids) if ids else ():
        if (schedule := group.config.schedule) and schedule.on_telemetry:
            make_due(connection, group.id, _GATHERING, schedule.min_gap_s)
