"""The search for a plan that the judge passes: the strategy's own first, then ways round what is on board."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from services.astro.dynamics import Burn
from services.astro.time import Epoch
from services.commands.checks import LIMITS, failures
from services.commands.firing import Firing, burns_of
from services.commands.judge import Verdict, judge
from services.commands.planning import Plan, Situation, Strategy, Terms
from services.errors import InvalidInputError, PlanningError, PropagationError

NO_PLAN = (PlanningError, PropagationError, InvalidInputError)
_MOST_MENDINGS, _MOST_CANCELLATIONS = 2, 3
# Burns that are added to a plan and still fail are kept only if they leave less than this share of its miss.
_WORTH_ADDING = 0.5


class Judged(NamedTuple):
    plan: Plan
    verdict: Verdict

    @property
    def rank(self) -> tuple[bool, float, float]:
        """Less is better: whether it cannot be flown, the miss of the separation, the miss of the other limits."""
        failed = failures(self.verdict.checks)
        apart = sum(check.shortfall for check in failed if check.name == "separation")
        others = sum(check.shortfall for check in failed if check.name in LIMITS) - apart
        return any(check.name not in LIMITS for check in failed), apart, others


def plan_on(strategy: Strategy, situation: Situation, terms: Terms, like: Plan | None = None) -> Plan:
    """The commands of a plan, or none, to be judged by these terms."""
    firings, areas = (like.firings, like.areas) if like else ({}, {})
    look_until = like.look_until if like else strategy.look_until(situation, terms.end)
    return Plan(firings, terms.end, look_until, areas=areas, back_by=terms.back_by, terms=terms)


@dataclass(frozen=True)
class Search:
    """`standing` are the terms of the cycle whose commands are on board; `given` burns are in every plan."""

    strategy: Strategy
    situation: Situation
    given: Mapping[str, list[Firing]]
    standing: Terms | None = None

    @property
    def end(self) -> Epoch:
        return self.situation.start + self.strategy.cycle_s

    @property
    def plain_terms(self) -> Terms:
        """The limits themselves over the cycle, with no recovery and no promise."""
        return Terms(start=self.situation.start, end=self.end, next_as_of=self.situation.as_of + self.strategy.cycle_s)

    def judged(self, plan: Plan) -> Judged:
        firings = {id: [*self.given.get(id, ()), *plan.firings.get(id, ())] for id in {**plan.firings, **self.given}}
        plan = replace(plan, firings=firings)
        return Judged(plan, judge(self.strategy, self.situation, plan))

    def only_given(self) -> Judged:
        standing = self.standing if self.standing and self.standing.end > self.situation.start else None
        terms = replace(standing, waived=()) if standing and self._given_until() <= standing.end else self.plain_terms
        return self.judged(plan_on(self.strategy, self.situation, terms))

    def best(self) -> Judged:
        """The first plan that passes, or else the one that misses least. Raises one of NO_PLAN if there is none."""
        tried = []
        for one in self._attempts():
            if not one.verdict.failure:
                return one
            tried.append(one)
        return min(tried, key=lambda one: one.rank if one.plan.commanded else (True, *one.rank[1:]))

    def burns_worth_cancelling(self) -> list[tuple[str, Burn]]:
        """One burn on board without which a plan passes; or else all of them, if that does it."""
        ahead = [
            (id, burn) for id, m in self.situation.members.items() for burn in m.dynamics.burns if self._is_ahead(burn)
        ]
        largest = sorted(ahead, key=lambda one: -one[1].propellant_kg)[:_MOST_CANCELLATIONS]
        for dropped in [*([one] for one in largest), *([ahead] if len(ahead) > 1 else [])]:
            members = (
                replace(
                    m, dynamics=replace(m.dynamics, burns=tuple(b for b in m.dynamics.burns if (id, b) not in dropped))
                )
                for id, m in self.situation.members.items()
            )
            with suppress(*NO_PLAN):
                if (
                    not replace(self, situation=self.situation.with_members(members), standing=None)
                    .best()
                    .verdict.failure
                ):
                    return dropped
        return []

    def _is_ahead(self, burn: Burn) -> bool:
        return self.situation.start < burn.start < self.end

    def _given_until(self) -> Epoch:
        return max(
            (firing.burn.end for firings in self.given.values() for firing in firings), default=self.situation.start
        )

    def _attempts(self) -> Iterator[Judged]:
        settled, as_it_stands = self._settled()
        if as_it_stands and settled >= set(self.strategy.commanded_ids):
            yield as_it_stands
        members = (self.situation.members[id].loaded_with(burns_of(firings)) for id, firings in self.given.items())
        loaded, error = self.situation.with_members(members), None
        free_from = max(loaded.free_from(id, self.strategy.cycle_s) for id in self.strategy.commanded_ids)
        ways = [loaded] if free_from - loaded.start <= self.strategy.cycle_s / 2 else []
        ways += [replace(loaded, among_loaded=True)] if free_from > loaded.start else []
        failed = []
        for way in ways:
            try:
                plan = self.strategy.plan(way)
                if settled:
                    yield self.judged(_without(plan, settled))
                failed.append((way, plan, self.judged(plan)))
            except NO_PLAN as cause:
                error = error or cause
            else:
                yield failed[-1][2]
        if free_from > loaded.start:
            with suppress(*NO_PLAN):
                idle = self.judged(plan_on(self.strategy, self.situation, self.plain_terms))
                if failed or not idle.verdict.failure:
                    yield idle
        if error and not failed:
            raise error
        yield from self._mendings(*failed[-1])

    def _settled(self) -> tuple[set[str], Judged | None]:
        """Members whose commands on board reach far into this cycle, and still keep their limits."""
        middle = self.situation.start + self.strategy.cycle_s / 2
        busy = {id for id, m in self.situation.members.items() if m.commanded_until and m.commanded_until > middle}
        if not (busy and self.standing and self.standing.end > middle) or self.given:
            return set(), None
        as_it_stands = self.only_given()
        if failed := {id for check in failures(as_it_stands.verdict.checks) for id in check.subjects}:
            return busy - failed, None
        # A member that the standing cycle left alone has nothing on board, and needs nothing.
        return busy | set(self.standing.uncommanded), as_it_stands

    def _mendings(self, way: Situation, plan: Plan, last: Judged) -> Iterator[Judged]:
        for _ in range(_MOST_MENDINGS):
            with suppress(*NO_PLAN):
                if (mended := self.strategy.mended(way, plan, failures(last.verdict.checks))) is None:
                    return
                plan, before, last = mended, last, self.judged(mended)
                if last.rank[:2] < before.rank[:2] or sum(last.rank) < _WORTH_ADDING * sum(before.rank):
                    yield last


def _without(plan: Plan, ids: set[str]) -> Plan:
    firings = {id: [] if id in ids else own for id, own in plan.firings.items()}
    return replace(plan, firings=firings, areas={id: own for id, own in plan.areas.items() if id not in ids})
