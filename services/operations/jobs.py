"""Submitting jobs and looking them up, and what a job's handler is given."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy import Connection, Engine

from db import jobs as leases
from db import rows, tables
from db.rows import Record
from services.errors import ConflictError, OverloadedError
from services.operations import alerts, clock, logs, records
from services.operations.records import Document, Paging
from services.operations.settings import Settings

# Stores a result in the transaction that ends the job, and returns its URL.
Commit = Callable[[Connection], str]


class InputsChangedError(Exception):
    """Raised by a Commit whose result rests on inputs that have changed since: compute it again."""


@dataclass
class Work:
    """A job in a worker's hands. `progress` runs from 0 to 1."""

    engine: Engine
    settings: Settings
    job: Record
    progress: float = 0.0

    @property
    def request(self) -> Document:
        return self.job.request

    def advance(self, progress: float) -> None:
        self.progress = progress

    def snapshot(self) -> Connection:
        """A connection whose reads all see the same moment."""
        return self.engine.connect().execution_options(isolation_level="REPEATABLE READ")


def submit(
    connection: Connection, kind: str, request: Document, actor: str, one_at_a_time: str | None = None
) -> Document:
    """The caller announces the job to the workers once the transaction has committed."""
    return view(
        rows.insert(
            connection,
            tables.jobs,
            kind=kind,
            request=request,
            actor=actor,
            one_at_a_time=one_at_a_time,
            request_id=logs.request_id(),
        )
    )


def check_room(connection: Connection, settings: Settings) -> None:
    if leases.queue_depth(connection) > settings.max_queued_jobs:
        raise OverloadedError(f"the queue is at its limit of {settings.max_queued_jobs} jobs; try again later")


def fail(connection: Connection, job: Record, error: str) -> None:
    if leases.finish(connection, job, None, error) and job.kind == "cycle":
        alerts.sound(
            connection, "cycle_failed", job.id, f"the cycle's job failed: {error}", group_id=job.request["group_id"]
        )


def cancel(connection: Connection, id: str, actor: str) -> Document:
    row = records.find(connection, tables.jobs, id)
    if not leases.fail_family(connection, row.parent_id or row.id, f"cancelled by {actor}"):
        raise ConflictError("the job has already ended")
    return get(connection, id)


def get(connection: Connection, id: str) -> Document:
    row = records.find(connection, tables.jobs, id)
    of_runs = row.status == "running" and row.lease_until is None
    return view(row) | ({"progress": leases.progress_of_runs(connection, id)} if of_runs else {})


def listing(connection: Connection, paging: Paging, **filters: str | None) -> Document:
    return records.listing(connection, tables.jobs, paging, view, parent_id=rows.NULL, **filters)


def view(row: Record) -> Document:
    names = ("id", "kind", "status", "progress", "attempts", "result_url", "error")
    times = {"created_at": clock.text(row.created_at), "finished_at": clock.text(row.finished_at)}
    return {name: row._mapping[name] for name in names} | times
