"""Cycles that start by themselves. A group's `due_at` is the schedule; whoever locks the row starts the cycle."""

from datetime import timedelta

from sqlalchemy import Connection, func, select

from db import jobs as leases
from db.tables import groups
from services.operations.cycles.inputs import CycleJob
from services.operations.cycles.run import queue_of, submit_cycle
from services.operations.fleet import GROUPS
from services.operations.platform import SCHEDULER

_MOST_AT_ONCE = 500


def start_due_cycles(connection: Connection) -> list[str]:
    """A group whose last cycle has not ended, or that is held, stays due. Turns that were missed are not made up."""
    due = (
        select(groups)
        .where(groups.c.due_at <= func.now(), ~groups.c.retired, groups.c.hold.is_(None))
        .order_by(groups.c.due_at)
    )
    due, started = due.limit(_MOST_AT_ONCE).with_for_update(key_share=True, skip_locked=True), []
    for group in GROUPS.read_all(connection.execute(due)):
        if not leases.is_open(connection, queue_of(group.id)):
            again = None
            if group.config.schedule and group.config.schedule.every_s:
                every = timedelta(seconds=group.config.schedule.every_s)
                again = func.greatest(groups.c.due_at + every, func.now() + every / 2)
            GROUPS.update(connection, group.id, started_at=func.now(), due_at=again)
            started.append(submit_cycle(connection, CycleJob(group_id=group.id), SCHEDULER).id)
    return started
