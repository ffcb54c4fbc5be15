"""Computing a cycle again from its recorded inputs."""

import math
from typing import Annotated

from sqlalchemy import Connection

from services.astro.time import Epoch
from services.commands.command_set import as_planned
from services.errors import ConflictError
from services.operations.cycles.compute import outcome_of
from services.operations.cycles.gather import SOFTWARE_VERSION, loaded
from services.operations.cycles.history import CYCLES, trail_of_cycle
from services.operations.cycles.inputs import CycleInputs
from services.operations.platform import UNSTORED, Commit, Job, JobKind, ResultKind, Work
from services.operations.telemetry import load_environment
from services.shapes import Answer, Json, JsonObject, Shape, about, load

# Another processor rounds differently, which can move an on-time by a tick.
_SAME_S, _SAME_SHARE, _SAME_SIZE = 2.5e-3, 1e-4, 1e-5
_MOST_DIFFERENCES = 50


class Replay(Answer):
    id: str
    cycle_id: str
    same: Annotated[bool, about("To a tick of on-time and a ten-thousandth of each size")]
    bit_for_bit: bool
    differences: list[str]
    commands: dict[str, list[JsonObject]]
    software_versions: dict[str, str]


class _ReplayJob(Shape):
    cycle_id: str


REPLAYS = ResultKind("replays", Replay)


def request_replay(connection: Connection, cycle_id: str, actor: str) -> Job:
    CYCLES.find(connection, cycle_id)
    return REPLAY.submit(connection, _ReplayJob(cycle_id=cycle_id), actor)


def _replay(work: Work, asked: _ReplayJob) -> Commit:
    """Only the hashes tell of tampering. Commands that differ may just be another version's."""
    with work.snapshot() as connection:
        trail = trail_of_cycle(connection, asked.cycle_id)
        if not trail.verified:
            raise ConflictError(f"the audit trail does not verify: {trail.fault}")
        steps = {entry.action: entry.details for entry in trail.items}
        inputs = load(CycleInputs, steps["inputs"])
        gathered = loaded(connection, inputs, load_environment(connection, inputs.environment))
    outcome = outcome_of(gathered)
    recorded, again = steps.get("planned", {}).get("commands", {}), as_planned(outcome.commands)
    differences = _differences("commands", recorded, again)
    if differences and outcome.reason:
        differences.insert(0, f"the cycle is now {outcome.status}: {outcome.reason}")
    result = Replay(
        id=UNSTORED,
        cycle_id=asked.cycle_id,
        same=not differences,
        bit_for_bit=recorded == again,
        differences=differences[:_MOST_DIFFERENCES],
        commands=again,
        software_versions={"recorded": inputs.software_version, "now": SOFTWARE_VERSION},
    )
    return lambda connection: REPLAYS.store(connection, asked, result)


REPLAY = JobKind("replay", _ReplayJob, _replay)


def _differences(path: str, old: Json, new: Json) -> list[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        return [line for key in old | new for line in _differences(f"{path}.{key}", old.get(key), new.get(key))]
    if isinstance(old, list) and isinstance(new, list):
        count = [f"{path}: had {len(old)} items, has {len(new)}"] if len(old) != len(new) else []
        pairs = enumerate(zip(old, new, strict=False))
        return count + [line for k, pair in pairs for line in _differences(f"{path}[{k}]", *pair)]
    if path.endswith(".start") and isinstance(old, str) and isinstance(new, str):
        same = abs(Epoch.parse(old) - Epoch.parse(new)) < _SAME_S
    elif isinstance(old, float) and isinstance(new, float):
        same = math.isclose(
            old, new, rel_tol=_SAME_SHARE, abs_tol=_SAME_S if path.endswith("duration_s") else _SAME_SIZE
        )
    else:
        same = old == new
    return [] if same else [f"{path}: was {str(old)[:80]}, is {str(new)[:80]}"]
