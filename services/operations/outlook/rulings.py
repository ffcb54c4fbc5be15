"""Judging again the unclaimed sets whose basis has changed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from services.commands.checks import in_words
from services.cycle.search import NO_PLAN
from services.operations.commanding import UNCLAIMED, SetRow, SetStatus
from services.operations.outlook.gather import CycleWithSets
from services.operations.outlook.questions import Questions


@dataclass(frozen=True)
class Ruling:
    """With neither field the set has passed; with only a reason it is withheld for now."""

    ends_as: SetStatus | None = None
    reason: str | None = None


def rule_on_sets(asking: Questions, unusable: Mapping[str, str], suspect: Mapping[str, str]) -> dict[str, Ruling]:
    """`unusable` and `suspect` say by spacecraft what is wrong with its orbit."""
    basis, offering = asking.gathered.basis, asking.gathered.offering
    changed = [one for one in asking.open_sets if one.status in UNCLAIMED and not basis.same_as(one.basis)]
    late = {
        one.id: Ruling("expired", f"the telemetry has reached {asking.as_of}, which is past its first command")
        for one in changed
        if one.commands[0].start < asking.as_of
    }
    if not ((waiting := [one for one in changed if one.id not in late]) and offering):
        return late
    # The approver was shown which orbits were suspect when the set was made, and which neighbours had none.
    made_on = offering.cycle.basis
    shown = made_on.suspect if made_on else tuple(suspect)
    judged_then = (id for check in offering.cycle.cycle([]).checks for id in check.subjects)
    needed = {*asking.strategy.member_ids, *judged_then, *(made_on.orbits if made_on else ())}
    doubts = [why for id, why in unusable.items() if id in needed] + [
        why for id, why in suspect.items() if id not in shown
    ]
    if doubts:
        return late | {one.id: Ruling(reason=f"it cannot be judged again: {doubts[0]}") for one in waiting}
    unflyable = {one.id: Ruling("superseded", why) for one in waiting if (why := asking.why_unflyable(one))}
    try:
        judged = _judged(asking, offering, [one for one in asking.open_sets if one.id not in late])
    except NO_PLAN as error:
        judged = {one.id: Ruling("superseded", f"judged again, it fails: {error}") for one in waiting}
    return late | {one.id: judged[one.id] for one in waiting} | unflyable


def _judged(asking: Questions, offering: CycleWithSets, sets: list[SetRow]) -> dict[str, Ruling]:
    """A set is superseded if it fails whether or not the commands in doubt fly, and withheld if it only may."""
    situation, everyone = asking.situation, asking.situation.everyone.values()
    at_worst = asking.beyond_its_terms(offering, sets, situation)
    either_way = [at_worst]
    if at_worst and any(member.in_doubt for member in everyone):
        ways = (everyone, [member.loaded_with(member.in_doubt) for member in everyone])
        settled = (situation.with_members(replace(member, in_doubt=()) for member in way) for way in ways)
        either_way = [asking.beyond_its_terms(offering, sets, one) for one in settled]
    rulings = {}
    for one in sets:
        own, *each = (
            [check for check in failed if one.spacecraft_id in check.subjects] for failed in (at_worst, *either_way)
        )
        if all(each):
            rulings[one.id] = Ruling("superseded", f"judged again, it fails: {in_words(each[0])}")
        else:
            why = f"it may fail while another set is claimed or in doubt: {in_words(own)}"
            rulings[one.id] = Ruling(reason=why if own else None)
    return rulings
