"""One cycle as a pure function: telemetry, orbit solutions, a plan, and its judgement."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands.checks import failures
from services.commands.command_set import Command, commands_for
from services.commands.contacts import Contacts
from services.commands.contingencies import if_a_burn_is_missed, if_a_set_is_lost
from services.commands.judge import Verdict, judge
from services.commands.planning import KeepClear, Plan, Situation, Strategy, Terms
from services.cycle.best_effort import BestEffort, best_effort
from services.cycle.evidence import Evidence
from services.cycle.given import OrderedBurn, firings_of
from services.cycle.group import Group
from services.cycle.orbits import NoOrbits, determine_orbits
from services.cycle.search import NO_PLAN, Judged, Search, plan_on
from services.errors import InvalidInputError
from services.estimation.solution import Solution

Status = Literal["planned", "no_action", "rejected", "failed"]


@dataclass(frozen=True)
class Orders:
    """What a cycle is told beyond its group's settings. `instead` takes the place of the group's strategy."""

    contacts: Contacts | None = None
    keep_clear: tuple[KeepClear, ...] = ()
    standing: Terms | None = None
    instead: Strategy | None = None
    given: tuple[OrderedBurn, ...] = ()
    only_given: bool = False


@dataclass(frozen=True)
class Outcome:
    """`doubts` are the warnings that a person must see before any command is approved.

    `terms` are those of the plan or, in a rejected cycle, of its best effort.
    """

    status: Status
    reason: str | None = None
    plan: Plan | None = None
    verdict: Verdict | None = None
    solutions: dict[str, Solution] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    situation: Situation | None = None
    notes: list[str] = field(default_factory=list)
    terms: Terms | None = None
    best_effort: BestEffort | None = None
    if_lost_m: dict[str, dict[str, float]] = field(default_factory=dict)

    @property
    def commands(self) -> dict[str, list[Command]]:
        """By spacecraft, whether or not the plan passed."""
        return commands_of(Judged(self.plan, self.verdict)) if self.plan and self.verdict else {}

    @property
    def offer(self) -> Judged | None:
        """The plan that may become command sets: at once, or by a waiver."""
        if self.best_effort:
            return self.best_effort.judged
        return Judged(self.plan, self.verdict) if self.status == "planned" and self.plan and self.verdict else None

    @property
    def warnings(self) -> list[str]:
        parts = (*self.solutions.values(), self.plan, *(self.verdict.flown.values() if self.verdict else ()))
        return list(
            dict.fromkeys([*self.doubts, *(text for part in parts if part for text in part.warnings), *self.notes])
        )


def commands_of(judged: Judged) -> dict[str, list[Command]]:
    plan, flown = judged.plan, judged.verdict.flown
    return {
        id: commands_for(plan.firings.get(id, []), plan.areas.get(id, []), flown[id].dynamics) for id in plan.commanded
    }


def run_cycle(
    group: Group, as_of: Epoch, evidence: Mapping[str, Evidence], environment: Environment, orders: Orders | None = None
) -> Outcome:
    orders = orders or Orders()
    known = determine_orbits(group, as_of, evidence, environment, orders.instead)
    if isinstance(known, NoOrbits):
        return Outcome(known.status, known.reason, solutions=known.solutions)
    outcome = decide(known.strategy, replace(known.situation, keep_clear=orders.keep_clear), orders)
    doubts, notes = [*known.doubts, *outcome.doubts], [*known.notes, *outcome.notes]
    return replace(outcome, solutions=known.solutions, doubts=doubts, notes=notes)


def decide(strategy: Strategy, situation: Situation, orders: Orders | None = None) -> Outcome:
    """The second half of a cycle."""
    orders, search = orders or Orders(), None
    try:
        if orders.contacts:
            situation = orders.contacts.applied(situation, strategy.commanded_ids, strategy.cycle_s)
        _check_within(orders.given, situation.start + strategy.cycle_s)
        search = Search(strategy, situation, firings_of(orders.given, situation), orders.standing)
        best = search.only_given() if orders.only_given else search.best()
        outcome = _concluded(search, best)
        if offer := outcome.offer:
            outcome = replace(outcome, if_lost_m=if_a_set_is_lost(situation, *offer))
    except NO_PLAN as error:
        outcome = Outcome("rejected", str(error))
    if search and outcome.reason and not orders.only_given and (burns := search.burns_worth_cancelling()):
        named = " and ".join(f"{id}'s burn at {burn.start}" for id, burn in burns)
        return replace(outcome, reason=f"{outcome.reason}. Only cancelling {named}, which is on board, would help")
    return outcome


def _check_within(given: tuple[OrderedBurn, ...], end: Epoch) -> None:
    for burn in given:
        if burn.start + burn.duration_s > end:
            raise InvalidInputError(f"the given burn at {burn.start} does not end within this cycle, by {end}")


def _concluded(search: Search, best: Judged) -> Outcome:
    (plan, verdict), situation = best, search.situation
    doubts = [
        f"this is a recovery: {id} is outside its limits until {at.rounded_up(1)}"
        for id, at in plan.back_by.items()
        if at > situation.start
    ]
    notes = if_a_burn_is_missed(situation, plan, verdict) + [
        f"{id} has no dry_mass_kg, so the propellant that it has left is not known"
        for id, firings in plan.firings.items()
        if firings and situation.members[id].spacecraft.dry_mass_kg is None
    ]
    status: Status = "rejected" if verdict.failure else "planned" if plan.commanded else "no_action"
    outcome = Outcome(status, verdict.failure, plan, verdict, doubts=doubts, situation=situation, notes=notes)
    if not verdict.failure:
        return replace(outcome, terms=_terms(search, best))
    with suppress(*NO_PLAN):
        if effort := best_effort(search, best):
            terms = _terms(search, effort.judged)
            again = judge(search.strategy, situation, plan_on(search.strategy, situation, terms, effort.judged.plan))
            return replace(outcome, best_effort=effort, terms=replace(terms, waived=tuple(failures(again.checks))))
    return outcome


def _terms(search: Search, judged: Judged) -> Terms:
    plan, strategy = judged.plan, search.strategy
    due = search.situation.as_of + min(strategy.cycle_s, plan.end - search.situation.start)
    terms = plan.terms or replace(search.plain_terms, end=plan.end, next_as_of=due, back_by=plan.back_by)
    promised = terms.promised_m if plan.terms else strategy.promises(search.situation, plan, judged.verdict.flown)
    uncommanded = tuple(id for id in strategy.commanded_ids if id not in plan.commanded)
    return replace(terms, start=search.situation.start, promised_m=promised, uncommanded=uncommanded)
