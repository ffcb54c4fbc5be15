"""Where no plan meets every limit: the best that can be flown, beside what coasting gives."""

from dataclasses import dataclass, replace

from services.commands.checks import LIMITS, Check, failures
from services.commands.firing import Firing
from services.commands.flyability import propellant_left_kg
from services.commands.judge import judge
from services.commands.planning import Plan, Situation
from services.cycle.search import Judged, Search, plan_on


@dataclass(frozen=True)
class BestEffort:
    """Both lists of checks are against the limits themselves, so that they can be compared."""

    judged: Judged
    checks: list[Check]
    coasting_checks: list[Check]

    @property
    def objections(self) -> list[str]:
        """Why it may not be taken without a person."""
        coasting = {check.key: check for check in self.coasting_checks}
        return [
            f"the best effort does not keep the separation: {check.detail}"
            if check.name == "separation"
            else f"the best effort is worse than coasting: {check.detail}"
            for check in failures(self.checks)
            if check.name == "separation" or check.key not in coasting or check.margin < coasting[check.key].margin
        ]


def best_effort(search: Search, best: Judged) -> BestEffort | None:
    strategy, situation, plan = search.strategy, search.situation, best.plan
    if any(check.name == "propellant" for check in failures(best.verdict.checks)):
        plan = plan_on(strategy, situation, search.plain_terms, _affordable(situation, plan))
        best = Judged(plan, judge(strategy, situation, plan))
    if not plan.commanded or any(check.name not in LIMITS for check in failures(best.verdict.checks)):
        return None
    terms = replace(search.plain_terms, end=plan.end)
    flying, coasting = (plan_on(strategy, situation, terms, one) for one in (plan, replace(plan, firings={}, areas={})))
    return BestEffort(best, judge(strategy, situation, flying).checks, judge(strategy, situation, coasting).checks)


def _affordable(situation: Situation, plan: Plan) -> Plan:
    """Burns of one purpose work together, so all are kept or none: the cheapest purposes first."""
    firings = {}
    for id, own in plan.firings.items():
        left, kept = propellant_left_kg(situation.members[id]), list[Firing]()
        purposes = [[one for one in own if one.purpose == purpose] for purpose in {one.purpose for one in own}]
        for together in sorted(purposes, key=_propellant_kg):
            kept += together if _propellant_kg([*kept, *together]) <= left else []
        firings[id] = kept
    return replace(plan, firings=firings)


def _propellant_kg(firings: list[Firing]) -> float:
    return sum(firing.burn.propellant_kg for firing in firings)
