"""The reviews of a cycle: choosing their telemetry, and keeping what they find."""

from dataclasses import dataclass

from sqlalchemy import Connection

from db import rows, tables
from services.astro.arrays import norm
from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands import review
from services.commands.cycle import Outcome
from services.commands.review import Review
from services.estimation.determination import usual_arc_s
from services.operations import documents, evidence, orbits
from services.operations.jobs import Work
from services.operations.records import Document


@dataclass(frozen=True)
class Reviewed:
    review: Review
    inputs: Document


def compute(work: Work, inputs: Document, outcome: Outcome, environment: Environment) -> list[Reviewed]:
    if outcome.solutions.keys() != inputs["members"].keys():
        return []
    arc_starts = {id: Epoch(int(solution.epochs[0])) for id, solution in outcome.solutions.items()}
    until = max(arc_starts.values())
    arc_s = max(usual_arc_s(float(norm(solution.state.position_m))) for solution in outcome.solutions.values())
    with work.engine.connect() as connection:
        since = _last_look(connection, inputs["group_id"], Epoch.parse(inputs["as_of"]) + -arc_s / 2)
    options, margin_s, found = documents.group_from(inputs["group"]).fit, review.MARGIN_ARCS * arc_s, []
    for start, end in review.stretches(since, until, arc_s) if since else ():
        last = min(end + margin_s, Epoch.parse(inputs["as_of"]))
        with work.snapshot() as connection:
            chosen = {id: evidence.select(connection, id, start + -margin_s, last) for id in arc_starts}
            known = {
                id: evidence.load(connection, id, one, environment)
                for id, one in chosen.items()
                if _has_telemetry(one["telemetry"], start, end)
            }
        for one in review.review((start, end), known, arc_starts, options, environment):
            found.append(Reviewed(one, chosen[one.member_id] | {"environment": inputs["environment"]}))
    return found


def _last_look(connection: Connection, group_id: str, before: Epoch) -> Epoch | None:
    """Cycles since `before` do not count, so that running a cycle again does not lose what the first one found."""
    wanted = {"group_id": group_id, "status": ("planned", "no_action"), "as_of_ns": rows.below(before.ns)}
    row = rows.newest(connection, tables.cycles, **wanted)
    return Epoch(row.as_of_ns) if row else None


def _has_telemetry(arc: Document, start: Epoch, end: Epoch) -> bool:
    return bool(arc["count"]) and Epoch.parse(arc["start"]) < end and Epoch.parse(arc["end"]) > start


def store(connection: Connection, reviewed: Reviewed) -> Document:
    """Call it before the cycle's own orbits are stored, so that those stay the newest."""
    one = reviewed.review
    row = one.solution and orbits.store(connection, one.member_id, one.solution, reviewed.inputs)
    return {
        "spacecraft_id": one.member_id,
        "start": str(one.start),
        "end": str(one.end),
        "orbit_determination_id": row and row.id,
        "maneuvers": [orbits.maneuver_document(maneuver) for maneuver in one.maneuvers],
    }
