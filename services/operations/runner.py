"""Running a job under a lease. Its result and its end are committed together, or not at all."""

import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from sqlalchemy import Engine
from sqlalchemy.exc import OperationalError

from db import jobs as leases
from services.errors import ConflictError, StationkeeperError
from services.operations import cycles, designs, environments, orbits, propagations, sight, simulations, upkeep
from services.operations.jobs import Commit, InputsChangedError, Work
from services.operations.settings import Settings

log = logging.getLogger(__name__)

HANDLERS: dict[str, Callable[[Work], Commit]] = {
    orbits.JOB: orbits.compute,
    propagations.JOB: propagations.compute,
    environments.JOB: environments.refresh,
    designs.JOB: designs.compute_formation,
    sight.JOB: sight.compute,
    simulations.RUN_JOB: simulations.compute_run,
    cycles.JOB: cycles.compute,
}
_RECOMPUTATIONS = 5


def run(engine: Engine, settings: Settings, job_id: str) -> Sequence[str]:
    """Returns the jobs to announce next. A job that is not waiting is left alone."""
    with engine.begin() as connection:
        job = leases.take(connection, job_id, settings.job_lease_s, upkeep.ALIVE_S)
    if job is None:
        return []
    _attempt(Work(engine, settings, job))
    with engine.connect() as connection:
        return leases.waiting_runs(connection, settings.simulation_processes) if job.parent_id else []


def _attempt(work: Work) -> None:
    """If the database fails, the lease runs out and the job is tried again."""
    try:
        with _lease_kept(work):
            _compute_and_commit(work)
        return
    except StationkeeperError as failure:
        error = str(failure)
    except OperationalError:
        raise
    except Exception as failure:
        log.exception("job %s failed", work.job.id)
        error = f"internal error ({type(failure).__name__}); the worker's log has the details"
    with work.engine.begin() as connection:
        leases.finish(connection, work.job, None, error)


def _compute_and_commit(work: Work) -> None:
    for _ in range(_RECOMPUTATIONS):
        commit = HANDLERS[work.job.kind](work)
        try:
            with work.engine.connect() as connection:
                if leases.finish(connection, work.job, commit(connection), None):
                    connection.commit()
            return
        except InputsChangedError:
            continue
    raise ConflictError("the job's inputs kept changing while it ran; ask again")


@contextmanager
def _lease_kept(work: Work) -> Iterator[None]:
    done, lease_s = threading.Event(), work.settings.job_lease_s

    def keep() -> None:
        while not done.wait(min(lease_s / 4, 1.0)):
            try:
                with work.engine.begin() as connection:
                    leases.renew(connection, work.job, lease_s, work.progress)
            except OperationalError:
                log.warning("the lease of job %s could not be renewed", work.job.id)

    thread = threading.Thread(target=keep, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
