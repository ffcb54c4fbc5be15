"""What must happen with time although nobody asks. Any number of workers may do it at once."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import Connection, Engine, func

from db import events as outbox
from db import jobs as leases
from db import rows, tables
from services.operations import command_sets, idempotency, jobs, schedules
from services.operations.settings import Settings

INTERVAL_S = 2.0
ALIVE_S = 5 * INTERVAL_S
_UNANSWERED_S, _REPUBLISHED_AT_ONCE = 5.0, 50


def sweep(engine: Engine, settings: Settings, worker_name: str) -> Sequence[str]:
    """Returns the jobs to announce to the workers again."""
    with engine.connect() as connection:
        with connection.begin():
            beats = tables.worker_heartbeats
            rows.upsert(
                connection,
                beats,
                name=worker_name,
                seen_at=func.clock_timestamp(),
                simulation_slots=settings.simulation_processes,
            )
            rows.delete(connection, beats, beats.c.seen_at < func.now() - timedelta(hours=1))
        with connection.begin():
            idempotency.forget_old_keys(connection)
        with connection.begin():
            command_sets.settle_overdue(connection, settings.deadline_warning_s)
        with connection.begin():
            started = schedules.start_due_cycles(connection)
        with connection.begin():
            _recover_jobs(connection, settings.job_attempts)
            runs = leases.waiting_runs(connection, settings.simulation_processes)
            return [*started, *leases.to_republish(connection, _UNANSWERED_S, _REPUBLISHED_AT_ONCE), *runs]


def _recover_jobs(connection: Connection, attempts: int) -> None:
    for job in leases.abandoned(connection):
        if job.attempts >= attempts:
            jobs.fail(connection, job, f"its worker was lost in each of {job.attempts} attempts")
        else:
            rows.update(connection, tables.jobs, job.id, status="queued", progress=0.0)


def has_deliveries(engine: Engine) -> bool:
    with engine.connect() as connection:
        return outbox.any_delivery_due(connection)


def sign_off(engine: Engine, worker_name: str) -> None:
    with engine.begin() as connection:
        rows.delete(connection, tables.worker_heartbeats, name=worker_name)


def has_worker(connection: Connection, name_prefix: str = "") -> bool:
    return leases.live_workers(connection, ALIVE_S, name_prefix) > 0
