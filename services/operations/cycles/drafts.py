"""The command sets that a cycle's plan, or its best effort, would become."""

from dataclasses import replace

from db import rows
from services.commands.checks import Check
from services.commands.contacts import last_chance
from services.commands.digest import digest_of
from services.cycle.run import Outcome, commands_of
from services.operations.commanding import IfLost, OrbitBefore, SetRow
from services.operations.cycles.inputs import CycleInputs
from services.operations.platform import now
from services.shapes import values_of

# A set must be claimed this long before its first command, or half the lead time if that is less.
_UPLINK_MARGIN_S = 60.0


def draft_sets(cycle_id: str, inputs: CycleInputs, outcome: Outcome) -> tuple[SetRow, ...]:
    if not ((offer := outcome.offer) and (situation := outcome.situation)):
        return ()
    margin, drafts = min(_UPLINK_MARGIN_S, inputs.group.lead_time_s / 2), []
    for spacecraft_id, planned in commands_of(offer).items():
        id, flown = rows.new_id(), offer.verdict.flown[spacecraft_id]
        uplink_by = last_chance(situation.contacts.get(spacecraft_id, []), planned[0].start + -margin)
        before = max(uplink_by, flown.start, *(burn.end for burn in flown.dynamics.burns if burn.start < uplink_by))
        body = replace(flown.dynamics.body, mass_kg=flown.dynamics.mass_at(before))
        draft = SetRow(
            id=id,
            cycle_id=cycle_id,
            group_id=inputs.group_id,
            spacecraft_id=spacecraft_id,
            simulated=inputs.group.simulated,
            as_of=inputs.as_of,
            uplink_by=uplink_by,
            digest="",
            commands=[replace(command, id=f"{id[:8]}-{number:03}") for number, command in enumerate(planned, 1)],
            orbit=OrbitBefore(**values_of(flown.state(before)), body=body),
            if_lost=IfLost(distances_m=outcome.if_lost_m[spacecraft_id], limit_m=situation.min_separation_m),
        )
        drafts.append(replace(draft, digest=digest_of(draft.digested)))
    return tuple(drafts)


def in_time(inputs: CycleInputs, outcome: Outcome, drafts: tuple[SetRow, ...]) -> tuple[Outcome, tuple[SetRow, ...]]:
    """The one check that needs the wall clock. Commands that are too late for it are not offered in any way."""
    first = min(drafts, key=lambda draft: draft.uplink_by, default=None)
    if inputs.group.simulated or not (first and outcome.verdict) or (left := first.uplink_by - now()) >= 0:
        return outcome, drafts
    detail = (
        f"{first.spacecraft_id}'s commands had to be uplinked by {first.uplink_by}, which has passed: give a later "
        "as_of or a longer lead_time_s, or the simulated clock for past data"
    )
    late = Check.at_least("lead_time", (first.spacecraft_id,), left, 0.0, "s", detail)
    verdict = replace(outcome.verdict, checks=[*outcome.verdict.checks, late])
    return replace(
        outcome, status="rejected", reason=verdict.failure, verdict=verdict, best_effort=None, terms=None
    ), ()
