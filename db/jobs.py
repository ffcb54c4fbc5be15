"""Leases on jobs. The row is the truth; an attempt's number is the proof of holding its lease."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any, Protocol

from sqlalchemy import Connection, func, select, text

from db.rows import Record, lock_name
from db.tables import jobs, simulation_runs, worker_heartbeats

_NOW = func.clock_timestamp()
# Spelt as in the partial index, so that a prepared statement can use it.
OPEN = text("status IN ('queued', 'running')")


class Held(Protocol):
    """A job as it was when its lease was taken."""

    @property
    def id(self) -> str: ...
    @property
    def attempts(self) -> int: ...
    @property
    def parent_id(self) -> str | None: ...


def take(connection: Connection, job_id: str, lease_s: float, alive_s: float) -> Record | None:
    """A simulation's run is taken only while a slot is free, so that other jobs always find a process."""
    job = connection.execute(select(jobs.c.parent_id, jobs.c.one_at_a_time).where(jobs.c.id == job_id)).first()
    if job and job.one_at_a_time:
        lock_name(connection, f"jobs of {job.one_at_a_time}")
        first = select(jobs.c.id).where(OPEN, jobs.c.one_at_a_time == job.one_at_a_time)
        if connection.scalar(first.order_by(jobs.c.status.desc(), jobs.c.serial).limit(1)) != job_id:
            return None
    if job and job.parent_id:
        lock_name(connection, "simulation slots")
        slots = connection.scalar(select(func.sum(worker_heartbeats.c.simulation_slots)).where(_seen(alive_s))) or 1
        busy = select(func.count()).where(OPEN, jobs.c.status == "running", jobs.c.parent_id.is_not(None))
        if connection.execute(busy).scalar_one() >= slots:
            return None
    query = jobs.update().where(jobs.c.id == job_id, jobs.c.status == "queued")
    values = {"status": "running", "attempts": jobs.c.attempts + 1, "lease_until": _NOW + timedelta(seconds=lease_s)}
    return connection.execute(query.values(values).returning(jobs)).first()


def _while_held(connection: Connection, job: Held, values: dict[str, Any]) -> bool:
    held = jobs.c.id == job.id, jobs.c.status == "running", jobs.c.attempts == job.attempts
    return connection.execute(jobs.update().where(*held).values(values)).rowcount == 1


def renew(connection: Connection, job: Held, lease_s: float, progress: float) -> bool:
    return _while_held(connection, job, {"lease_until": _NOW + timedelta(seconds=lease_s), "progress": progress})


def finish(connection: Connection, job: Held, result_url: str | None, error: str | None) -> bool:
    status = "failed" if error else "succeeded"
    values = {"status": status, "progress": 1.0, "result_url": result_url, "error": error, "finished_at": _NOW}
    if error and job.parent_id:
        connection.execute(select(jobs.c.id).where(jobs.c.id == job.parent_id).with_for_update(key_share=True))
    held = _while_held(connection, job, values)
    if held and error and job.parent_id:
        fail_family(connection, job.parent_id, error)
    return held


def fail_family(connection: Connection, job_id: str, error: str) -> bool:
    """Ends a job and its runs. Workers that hold one find their lease gone."""
    values = {"status": "failed", "error": error, "finished_at": _NOW}
    ended = connection.execute(jobs.update().where(OPEN, jobs.c.id == job_id).values(values)).rowcount
    connection.execute(jobs.update().where(OPEN, jobs.c.parent_id == job_id).values(values))
    connection.execute(simulation_runs.delete().where(simulation_runs.c.job_id == job_id))
    return bool(ended)


def is_open(connection: Connection, one_at_a_time: str) -> bool:
    return connection.scalar(select(jobs.c.id).where(OPEN, jobs.c.one_at_a_time == one_at_a_time).limit(1)) is not None


def is_running(connection: Connection, one_at_a_time: str) -> bool:
    query = select(jobs.c.id).where(OPEN, jobs.c.status == "running", jobs.c.one_at_a_time == one_at_a_time)
    return connection.scalar(query.limit(1)) is not None


def next_in_line(connection: Connection, one_at_a_time: str) -> Sequence[str]:
    query = select(jobs.c.id).where(OPEN, jobs.c.status == "queued", jobs.c.one_at_a_time == one_at_a_time)
    return connection.scalars(query.order_by(jobs.c.serial).limit(1)).all()


def queue_depth(connection: Connection) -> int:
    return connection.execute(select(func.count()).select_from(jobs).where(OPEN)).scalar_one()


def waiting_runs(connection: Connection, most: int) -> Sequence[str]:
    query = select(jobs.c.id).where(OPEN, jobs.c.status == "queued", jobs.c.parent_id.is_not(None))
    return connection.scalars(query.order_by(jobs.c.serial).limit(most)).all()


def finished_runs(connection: Connection, parent_id: str) -> int:
    return connection.execute(select(func.count()).where(simulation_runs.c.job_id == parent_id)).scalar_one()


def progress_of_runs(connection: Connection, parent_id: str) -> float:
    return connection.scalar(select(func.avg(jobs.c.progress)).where(jobs.c.parent_id == parent_id)) or 0.0


def _seen(within_s: float) -> Any:
    return worker_heartbeats.c.seen_at > _NOW - timedelta(seconds=within_s)


def abandoned(connection: Connection) -> Sequence[Record]:
    """Running jobs whose lease has run out, locked."""
    query = select(jobs).where(OPEN, jobs.c.status == "running", jobs.c.lease_until < _NOW)
    return connection.execute(query.with_for_update(skip_locked=True)).all()


def to_republish(connection: Connection, silent_s: float, most: int) -> Sequence[str]:
    """Of the oldest waiting jobs, those not announced lately. They are marked as announced."""
    waiting = OPEN, jobs.c.status == "queued", jobs.c.parent_id.is_(None)
    oldest = select(jobs.c.id).where(*waiting).order_by(jobs.c.serial).limit(most).with_for_update(skip_locked=True)
    query = jobs.update().where(jobs.c.id.in_(oldest), jobs.c.published_at < _NOW - timedelta(seconds=silent_s))
    return connection.scalars(query.values(published_at=_NOW).returning(jobs.c.id)).all()


def live_workers(connection: Connection, within_s: float, name_prefix: str) -> int:
    named = worker_heartbeats.c.name.startswith(name_prefix, autoescape=True)
    return connection.execute(select(func.count()).where(_seen(within_s), named)).scalar_one()
