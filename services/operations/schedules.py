"""Cycles that start by themselves. A group's `due_at` is the schedule; whoever locks the row starts the cycle."""

from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, func, select

from db import jobs as leases
from db import rows, tables
from services.operations import audit, jobs
from services.operations.records import Document

CYCLE_JOB = "cycle"
# The members' telemetry tends to come one after another; one cycle serves it all.
_GATHERING = timedelta(seconds=3)
_MOST_AT_ONCE = 500
_groups = tables.groups


def first_due(config: Document) -> Any:
    return func.now() if "every_s" in config.get("schedule", {}) else None


def note_telemetry(connection: Connection, spacecraft_id: str) -> None:
    ids = tuple(row.group_id for row in rows.every(connection, tables.group_members, spacecraft_id=spacecraft_id))
    for group in rows.every(connection, _groups, id=ids) if ids else ():
        schedule = group.config.get("schedule", {})
        if schedule.get("on_telemetry"):
            soonest = func.greatest(
                func.now() + _GATHERING, _groups.c.started_at + timedelta(seconds=schedule["min_gap_s"])
            )
            rows.update(connection, _groups, group.id, due_at=func.least(_groups.c.due_at, soonest))


def start_due_cycles(connection: Connection) -> list[str]:
    """A group whose last cycle has not ended stays due. Turns that were missed are not made up."""
    due = select(_groups).where(_groups.c.due_at <= func.now(), ~_groups.c.retired).order_by(_groups.c.due_at)
    started = []
    for group in connection.execute(due.limit(_MOST_AT_ONCE).with_for_update(key_share=True, skip_locked=True)).all():
        if not leases.is_open(connection, f"group {group.id}"):
            every_s = group.config["schedule"].get("every_s")
            again = every_s and func.greatest(
                _groups.c.due_at + timedelta(seconds=every_s), func.now() + timedelta(seconds=every_s / 2)
            )
            rows.update(connection, _groups, group.id, started_at=func.now(), due_at=again)
            started.append(submit_cycle(connection, {"group_id": group.id, "as_of": None}, audit.SCHEDULER)["id"])
    return started


def submit_cycle(connection: Connection, request: Document, actor: str) -> Document:
    return jobs.submit(connection, CYCLE_JOB, request, actor, one_at_a_time=f"group {request['group_id']}")
