"""Running a job under a lease. Its result and its end are committed together, or not at all."""

import logging
import signal
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sqlalchemy import Connection, Engine
from sqlalchemy.exc import OperationalError

from db import jobs as leases
from services.errors import ConflictError, StationkeeperError
from services.operations.cycles import CYCLE, REPLAY
from services.operations.orbits import ORBIT_DETERMINATION, PROPAGATION
from services.operations.platform import (
    ALIVE_S,
    JOBS,
    InputsChangedError,
    JobKind,
    JobRow,
    Settings,
    Work,
    logging_about,
)
from services.operations.studies import FORMATION_DESIGN, LINE_OF_SIGHT, SIMULATION_RUN
from services.operations.telemetry import ENVIRONMENT_REFRESH
from services.shapes import Json

log = logging.getLogger(__name__)

_ALL: list[JobKind[Json]] = [
    ORBIT_DETERMINATION, PROPAGATION, CYCLE, REPLAY, LINE_OF_SIGHT, FORMATION_DESIGN, SIMULATION_RUN,
    ENVIRONMENT_REFRESH,
]  # fmt: skip
_KINDS = {kind.name: kind for kind in _ALL}
_RECOMPUTATIONS = 5


class _Stopped(BaseException):
    """The job was cancelled, lost its lease or ran out of time. No handler may catch this by accident."""


def run_job(engine: Engine, settings: Settings, job_id: str) -> Sequence[str]:
    """Call it on the main thread. Returns the jobs to announce next; one that is not waiting is left alone."""
    with engine.begin() as connection:
        taken = leases.take(connection, job_id, settings.job_lease_s, ALIVE_S)
    if taken is None:
        return []
    job = JOBS.read(taken)
    with logging_about(job_id=job.id, request_id=job.request_id):
        _attempt(Work(engine, settings, job))
    with engine.connect() as connection:
        if job.parent_id:
            return leases.waiting_runs(connection, settings.simulation_processes)
        return leases.next_in_line(connection, job.one_at_a_time) if job.one_at_a_time else []


def _attempt(work: Work) -> None:
    """If the database fails, the lease runs out and the job is tried again."""
    started = time.monotonic()
    limit_s = work.settings.max_simulation_run_s if work.job.parent_id else work.settings.max_job_s
    try:
        with _lease_kept(work, started + limit_s):
            _compute_and_commit(work)
        log.info("job done", extra={"fields": {"kind": work.job.kind, "seconds": round(time.monotonic() - started, 3)}})
        return
    except _Stopped:
        error = f"the job ran over the limit of {limit_s:g} s"
    except StationkeeperError as failure:
        error = str(failure)
    except OperationalError:
        log.warning("the job lost the database; it will be tried again")
        return
    except Exception as failure:
        log.exception("the job failed")
        error = f"internal error ({type(failure).__name__}); the worker's log has the details"
    with work.engine.begin() as connection:
        fail_job(connection, work.job, error)


def fail_job(connection: Connection, job: JobRow, error: str) -> None:
    if leases.finish(connection, job, None, error) and job.kind in _KINDS:
        _KINDS[job.kind].failed(connection, job, error)


def _compute_and_commit(work: Work) -> None:
    for _ in range(_RECOMPUTATIONS):
        commit = _KINDS[work.job.kind].run(work)
        try:
            with work.engine.connect() as connection:
                if leases.finish(connection, work.job, commit(connection), None):
                    connection.commit()
            return
        except InputsChangedError:
            continue
    raise ConflictError("the job's inputs kept changing while it ran; ask again")


@contextmanager
def _lease_kept(work: Work, deadline: float) -> Iterator[None]:
    done, lease_s = threading.Event(), work.settings.job_lease_s

    stopped = False

    def stop(*_: object) -> None:
        nonlocal stopped
        if not done.is_set():
            stopped = True
            raise _Stopped

    def keep() -> None:
        while not done.wait(min(lease_s / 4, 1.0)):
            try:
                with work.engine.begin() as connection:
                    held = leases.renew(connection, work.job, lease_s, work.progress)
            except OperationalError:
                held = True  # the commit will find out
            if not held or time.monotonic() > deadline:
                signal.raise_signal(signal.SIGALRM)

    signal.signal(signal.SIGALRM, stop)
    thread = threading.Thread(target=keep, daemon=True)
    thread.start()
    try:
        yield
    except SystemError:
        if stopped:  # compiled code wraps whatever is raised inside it
            raise _Stopped from None
        raise
    finally:
        done.set()
        thread.join()
