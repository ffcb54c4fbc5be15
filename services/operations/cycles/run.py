"""A cycle as a job, top to bottom: gather, compute, record."""

from sqlalchemy import Connection

from services.errors import InvalidInputError
from services.operations.commanding import basis_now
from services.operations.cycles.compute import compute
from services.operations.cycles.gather import gather_inputs, gather_orbits_to_score
from services.operations.cycles.inputs import CycleJob, CycleRequest
from services.operations.cycles.record import record
from services.operations.cycles.reviews import gather_stretches
from services.operations.fleet import SPACECRAFT, find_group
from services.operations.platform import Commit, Job, JobKind, JobRow, Work, now
from services.operations.telemetry import pinned_environment
from services.operations.watch import Concerning, raise_alert
from services.shapes import values_of

_CLOCK_SKEW_S = 60.0


def _run(work: Work, asked: CycleJob) -> Commit:
    environment = pinned_environment(work)
    with work.snapshot() as connection:
        gathered = gather_inputs(connection, asked, environment)
        stretches, basis = gather_stretches(connection, gathered), basis_now(connection, asked.group_id)
        earlier = gather_orbits_to_score(connection, gathered.inputs)
    computed = compute(gathered, stretches, earlier)
    return lambda connection: f"/v1/cycles/{record(connection, work.job, gathered.inputs, basis, computed)}"


def _failed(connection: Connection, job: JobRow, asked: CycleJob, error: str) -> None:
    if not asked.dry_run:
        raise_alert(connection, "cycle_failed", job.id, f"the cycle's job failed: {error}", Concerning(asked.group_id))


CYCLE = JobKind("cycle", CycleJob, _run, _failed)


def queue_of(group_id: str) -> str:
    """A group's cycles run one at a time."""
    return f"group {group_id}"


def submit_cycle(connection: Connection, asked: CycleJob, actor: str) -> Job:
    return CYCLE.submit(connection, asked, actor, queue_of(asked.group_id))


def request_cycle(connection: Connection, group_id: str, asked: CycleRequest, actor: str) -> Job:
    group = find_group(connection, group_id)
    if asked.as_of and not group.config.simulated and asked.as_of - now() > _CLOCK_SKEW_S:
        raise InvalidInputError("as_of is in the future; only a group with the simulated clock can go there")
    for burn in asked.burns:
        if burn.spacecraft_id not in (commanded := group.config.strategy.commanded_ids):
            raise InvalidInputError(f"the group commands {', '.join(commanded)}, and not {burn.spacecraft_id!r}")
        burn.thruster_of(SPACECRAFT.find(connection, burn.spacecraft_id).config)
    return submit_cycle(connection, CycleJob(**values_of(asked), group_id=group_id), actor)
