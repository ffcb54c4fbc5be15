"""The reviews of a cycle, in the same three steps: choosing their telemetry, fitting it, and keeping what they find."""

from dataclasses import dataclass

from sqlalchemy import Connection

from db import rows
from services.astro.time import Epoch
from services.cycle import review
from services.cycle.evidence import Evidence
from services.cycle.neighbours import kept_ids
from services.cycle.run import Outcome
from services.operations.cycles.gather import Gathered
from services.operations.cycles.history import CYCLES, Review
from services.operations.orbits import FitInputs, Maneuver, Selection, load_evidence, select_evidence, store_solution


@dataclass(frozen=True)
class Stretch:
    """A part of the time since the last cycle, and the members that have telemetry in it."""

    start: Epoch
    end: Epoch
    chosen: dict[str, Selection]
    evidence: dict[str, Evidence]


@dataclass(frozen=True)
class Reviewed:
    review: review.Review
    inputs: FitInputs


def gather_stretches(connection: Connection, gathered: Gathered) -> list[Stretch]:
    inputs = gathered.inputs
    members = {id: inputs.members[id] for id in kept_ids(inputs.group.strategy)}
    starts = [one.telemetry.start for one in members.values() if one.telemetry.start]
    if inputs.obstacle or inputs.dry_run or len(starts) < len(members):
        return []
    arc_s = max(one.usual_arc_s or 0.0 for one in members.values())
    since, margin_s = _last_look(connection, inputs.group_id, inputs.as_of + -arc_s / 2), review.MARGIN_ARCS * arc_s
    found = []
    for start, end in review.stretches(since, max(starts), arc_s) if since else ():
        first, last = start + -margin_s, min(end + margin_s, inputs.as_of)
        chosen = {id: select_evidence(connection, id, first, last) for id in members}
        evidence = {
            id: review.thinned(load_evidence(connection, id, one, gathered.environment))
            for id, one in chosen.items()
            if (span := one.telemetry.span) and span[0] < end and span[1] > start
        }
        found.append(Stretch(start, end, chosen, evidence))
    return found


def _last_look(connection: Connection, group_id: str, before: Epoch) -> Epoch | None:
    """Cycles since `before` do not count, so that running a cycle again does not lose what the first one found."""
    row = CYCLES.newest(
        connection, group_id=group_id, status=("planned", "no_action"), dry_run=False, as_of=rows.below(before)
    )
    return row.as_of if row else None


def compute_reviews(gathered: Gathered, stretches: list[Stretch], outcome: Outcome) -> list[Reviewed]:
    inputs = gathered.inputs
    if not set(kept_ids(inputs.group.strategy)) <= outcome.solutions.keys():
        return []
    arc_starts = {id: Epoch(int(solution.epochs[0])) for id, solution in outcome.solutions.items()}
    # Each fit knows of the momentum dumps that the cycle's other fits have found.
    seen, reviewed = {id: solution.small_burns for id, solution in outcome.solutions.items()}, []
    for stretch in stretches:
        evidence = {id: known.having_seen(seen[id]) for id, known in stretch.evidence.items()}
        span, options = (stretch.start, stretch.end), inputs.group.fit_options
        for one in review.review(span, evidence, arc_starts, options, gathered.environment):
            reviewed.append(Reviewed(one, stretch.chosen[one.member_id].pinned(inputs.environment)))
            if one.solution:
                seen[one.member_id] = seen[one.member_id].after(one.solution.small_burns)
    return reviewed


def record_review(connection: Connection, reviewed: Reviewed) -> Review:
    """Call it before the cycle's own orbits are stored, so that those stay the newest."""
    one = reviewed.review
    orbit = store_solution(connection, one.member_id, one.solution, reviewed.inputs) if one.solution else None
    return Review(
        spacecraft_id=one.member_id,
        start=one.start,
        end=one.end,
        orbit_determination_id=orbit.id if orbit else None,
        maneuvers=[Maneuver.of(maneuver) for maneuver in one.maneuvers],
    )
