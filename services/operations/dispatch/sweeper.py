"""What must happen with time although nobody asks. Any number of workers may do it at once."""

from collections.abc import Sequence

from sqlalchemy import Connection, Engine

from db import jobs as leases
from services.operations.commanding import settle_overdue
from services.operations.cycles import start_due_cycles
from services.operations.dispatch.runner import fail_job
from services.operations.platform import JOBS, Settings, beat, forget_old_keys

_UNANSWERED_S, _REPUBLISHED_AT_ONCE = 5.0, 50


def sweep(engine: Engine, settings: Settings, worker_name: str) -> Sequence[str]:
    """Returns the jobs to announce to the workers again."""
    with engine.connect() as connection:
        with connection.begin():
            beat(connection, worker_name, settings.simulation_processes)
        with connection.begin():
            forget_old_keys(connection)
        with connection.begin():
            settle_overdue(connection, settings.deadline_warning_s)
        with connection.begin():
            started = start_due_cycles(connection)
        with connection.begin():
            _recover_jobs(connection, settings.job_attempts)
            runs = leases.waiting_runs(connection, settings.simulation_processes)
            return [*started, *leases.to_republish(connection, _UNANSWERED_S, _REPUBLISHED_AT_ONCE), *runs]


def _recover_jobs(connection: Connection, attempts: int) -> None:
    for job in JOBS.read_all(leases.abandoned(connection)):
        if job.attempts >= attempts:
            fail_job(connection, job, f"its worker was lost in each of {job.attempts} attempts")
        else:
            JOBS.update(connection, job.id, status="queued", progress=0.0)
