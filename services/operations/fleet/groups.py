"""Groups on record, and their members."""

from datetime import datetime, timedelta

from sqlalchemy import Connection, func

from db import tables
from services.astro.time import Epoch
from services.cycle.group import Group
from services.errors import NotFoundError
from services.operations.platform import Page, Paging, Store
from services.shapes import Answer, Shape, values_of

# The members' telemetry tends to come one after another; one cycle serves it all.
_GATHERING = timedelta(seconds=3)


class StoredGroup(Answer, Group):
    id: str
    revision: int
    latest_as_of: Epoch | None


class GroupRow(Shape):
    id: str
    config: Group
    revision: int
    retired: bool
    latest_as_of: Epoch | None
    due_at: datetime | None

    @property
    def answer(self) -> StoredGroup:
        return StoredGroup(**values_of(self.config), id=self.id, revision=self.revision, latest_as_of=self.latest_as_of)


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


def note_telemetry(connection: Connection, spacecraft_id: str) -> None:
    """Makes a cycle due in each group whose schedule follows its telemetry."""
    ids, columns = groups_of(connection, spacecraft_id), GROUPS.table.c
    for group in GROUPS.every(connection, id=ids) if ids else ():
        if (schedule := group.config.schedule) and schedule.on_telemetry:
            soonest = func.greatest(func.now() + _GATHERING, columns.started_at + timedelta(seconds=schedule.min_gap_s))
            GROUPS.update(connection, group.id, due_at=func.least(columns.due_at, soonest))
