"""Kinds of job, submitting them and looking them up, and what a running one is given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Annotated, Generic, Literal, TypeVar

from sqlalchemy import Connection, Engine

from db import jobs as leases
from db import rows, tables
from services.errors import ConflictError, OverloadedError
from services.operations.platform import logs
from services.operations.platform.settings import Settings
from services.operations.platform.store import Page, Paging, Store
from services.shapes import Answer, Json, Moment, about, dump, load, values_of

Asked = TypeVar("Asked")
JobStatus = Literal["queued", "running", "succeeded", "failed"]
# Stores a result in the transaction that ends the job, and returns its URL.
Commit = Callable[[Connection], str]


class InputsChangedError(Exception):
    """Raised by a Commit whose result rests on inputs that have changed since: compute it again."""


class Job(Answer):
    id: str
    kind: str
    status: JobStatus
    progress: Annotated[float, about("From 0 to 1")]
    attempts: int
    result_url: str | None
    error: str | None
    created_at: Moment
    finished_at: Moment | None


class JobRow(Job):
    """Only the job's kind can read its `request`."""

    request: Json
    actor: str
    request_id: str | None
    one_at_a_time: str | None
    parent_id: str | None
    lease_until: datetime | None

    @property
    def answer(self) -> Job:
        return Job(**values_of(self, Job))


JOBS = Store(tables.jobs, JobRow)


@dataclass
class Work:
    """A job in a worker's hands. `progress` runs from 0 to 1."""

    engine: Engine
    settings: Settings
    job: JobRow
    progress: float = 0.0

    def advance(self, progress: float) -> None:
        self.progress = progress

    def snapshot(self) -> Connection:
        """A connection whose reads all see the same moment."""
        return self.engine.connect().execution_options(isolation_level="REPEATABLE READ")


@dataclass(frozen=True)
class JobKind(Generic[Asked]):
    """`on_failure` is told the error, in the transaction that ends the job."""

    name: str
    request: type[Asked]
    compute: Callable[[Work, Asked], Commit]
    on_failure: Callable[[Connection, JobRow, Asked, str], None] | None = None

    def submit(self, connection: Connection, asked: Asked, actor: str, one_at_a_time: str | None = None) -> Job:
        return submit_job(connection, self.name, asked, actor, one_at_a_time)

    def run(self, work: Work) -> Commit:
        return self.compute(work, load(self.request, work.job.request))

    def failed(self, connection: Connection, job: JobRow, error: str) -> None:
        if self.on_failure:
            self.on_failure(connection, job, load(self.request, job.request), error)


def submit_job(connection: Connection, kind: str, asked: object, actor: str, one_at_a_time: str | None = None) -> Job:
    """The caller announces the job to the workers once the transaction has committed."""
    values = {"kind": kind, "request": dump(asked), "actor": actor, "one_at_a_time": one_at_a_time}
    return JOBS.read(
        rows.insert(connection, JOBS.table, id=rows.new_id(), request_id=logs.request_id(), **values)
    ).answer


def check_room(connection: Connection, settings: Settings) -> None:
    if leases.queue_depth(connection) > settings.max_queued_jobs:
        raise OverloadedError(f"the queue is at its limit of {settings.max_queued_jobs} jobs; try again later")


def cancel_job(connection: Connection, id: str, actor: str) -> Job:
    row = JOBS.find(connection, id)
    if not leases.fail_family(connection, row.parent_id or row.id, f"cancelled by {actor}"):
        raise ConflictError("the job has already ended")
    return get_job(connection, id)


def get_job(connection: Connection, id: str) -> Job:
    row = JOBS.find(connection, id)
    of_runs = row.status == "running" and row.lease_until is None
    return replace(row.answer, progress=leases.progress_of_runs(connection, id)) if of_runs else row.answer


def list_jobs(connection: Connection, paging: Paging, status: JobStatus | None, kind: str | None) -> Page[Job]:
    return JOBS.page(connection, paging, parent_id=rows.NULL, status=status, kind=kind).viewed(lambda row: row.answer)
