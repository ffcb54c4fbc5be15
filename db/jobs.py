"""Leases on jobs. The row is the truth; an attempt's number is the proof of holding its lease."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, func, select, text

from db.rows import Record
from db.tables import jobs, worker_heartbeats

_NOW = func.clock_timestamp()
# Spelt as in the partial index, so that a prepared statement can use it.
_OPEN = text("status IN ('queued', 'running')")


def take(connection: Connection, job_id: str, lease_s: float) -> Record | None:
    query = jobs.update().where(jobs.c.id == job_id, jobs.c.status == "queued")
    values = {"status": "running", "attempts": jobs.c.attempts + 1, "lease_until": _NOW + timedelta(seconds=lease_s)}
    return connection.execute(query.values(values).returning(jobs)).first()


def _while_held(connection: Connection, job: Record, values: dict[str, Any]) -> bool:
    held = jobs.c.id == job.id, jobs.c.status == "running", jobs.c.attempts == job.attempts
    return connection.execute(jobs.update().where(*held).values(values)).rowcount == 1


def renew(connection: Connection, job: Record, lease_s: float, progress: float) -> bool:
    return _while_held(connection, job, {"lease_until": _NOW + timedelta(seconds=lease_s), "progress": progress})


def finish(connection: Connection, job: Record, result_url: str | None, error: str | None) -> bool:
    status = "failed" if error else "succeeded"
    values = {"status": status, "progress": 1.0, "result_url": result_url, "error": error, "finished_at": _NOW}
    return _while_held(connection, job, values)


def abandoned(connection: Connection) -> Sequence[Record]:
    """Running jobs whose lease has run out, locked."""
    query = select(jobs).where(_OPEN, jobs.c.status == "running", jobs.c.lease_until < _NOW)
    return connection.execute(query.with_for_update(skip_locked=True)).all()


def to_republish(connection: Connection, silent_s: float, most: int) -> Sequence[Record]:
    """Of the oldest waiting jobs, those not announced lately. They are marked as announced."""
    waiting = _OPEN, jobs.c.status == "queued"
    oldest = select(jobs.c.id).where(*waiting).order_by(jobs.c.serial).limit(most).with_for_update(skip_locked=True)
    query = jobs.update().where(jobs.c.id.in_(oldest), jobs.c.published_at < _NOW - timedelta(seconds=silent_s))
    return connection.execute(query.values(published_at=_NOW).returning(jobs.c.id, jobs.c.kind)).all()


def live_workers(connection: Connection, within_s: float, name_prefix: str) -> int:
    recent = worker_heartbeats.c.seen_at > _NOW - timedelta(seconds=within_s)
    named = worker_heartbeats.c.name.startswith(name_prefix, autoescape=True)
    return connection.execute(select(func.count()).where(recent, named)).scalar_one()
