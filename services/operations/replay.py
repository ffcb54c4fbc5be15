"""Computing a cycle again from its recorded inputs."""

import json
import math
from typing import Any

from sqlalchemy import Connection

from services.astro.time import Epoch
from services.commands.cycle import Outcome
from services.errors import ConflictError
from services.operations import cycle_record, cycles, environments, jobs, studies
from services.operations.jobs import Commit, Work
from services.operations.records import Document

JOB, KIND = "replay", "replays"
# Another processor rounds differently, which can move an on-time by a tick.
_SAME_S, _SAME_SHARE, _SAME_SIZE = 2.5e-3, 1e-4, 1e-5


def request(connection: Connection, cycle_id: str, actor: str) -> Document:
    cycles.trail(connection, cycle_id)
    return jobs.submit(connection, JOB, {"cycle_id": cycle_id}, actor)


def compute(work: Work) -> Commit:
    with work.snapshot() as connection:
        trail = cycles.trail(connection, work.request["cycle_id"])
        if not trail["verified"]:
            raise ConflictError(f"the audit trail does not verify: {trail['fault']}")
        steps = {entry["action"]: entry["details"] for entry in trail["items"]}
        inputs = steps["inputs"]
        environment = environments.load(connection, inputs["environment"])
        known = cycles.load_evidence(connection, inputs, environment)
    outcome = Outcome("rejected") if inputs["obstacle"] else cycles.outcome_of(inputs, known, environment)
    recorded, again = (
        steps.get("planned", {}).get("commands", {}),
        json.loads(json.dumps(cycle_record.commands_of(outcome))),
    )
    differences = _differences("commands", recorded, again)
    result = {
        "cycle_id": work.request["cycle_id"],
        "same": not differences,
        "bit_for_bit": recorded == again,
        "differences": differences[:50],
        "commands": again,
        "software_versions": {"recorded": inputs["software_version"], "now": cycles.SOFTWARE_VERSION},
    }
    return lambda connection: studies.store(connection, KIND, work.request, result)


def _differences(path: str, old: Any, new: Any) -> list[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        return [line for key in old | new for line in _differences(f"{path}.{key}", old.get(key), new.get(key))]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [
            line for k, pair in enumerate(zip(old, new, strict=True)) for line in _differences(f"{path}[{k}]", *pair)
        ]
    if path.endswith(".start") and old and new:
        same = abs(Epoch.parse(old) - Epoch.parse(new)) < _SAME_S
    elif isinstance(old, float) and isinstance(new, float):
        same = math.isclose(
            old, new, rel_tol=_SAME_SHARE, abs_tol=_SAME_S if path.endswith("duration_s") else _SAME_SIZE
        )
    else:
        same = old == new
    return [] if same else [f"{path}: was {str(old)[:80]}, is {str(new)[:80]}"]
