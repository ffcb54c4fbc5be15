"""An outlook's second step, with no database and no clock: the orbits, the open sets, and the limits ahead."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from services.astro.time import Epoch
from services.commands.checks import LIMITS, Check, failures
from services.commands.planning import Member
from services.cycle.evidence import STALE_ARCS, UNUSABLE_ARCS, fits, followed, stale
from services.cycle.neighbours import kept_ids, neighbour_ids, unchecked
from services.cycle.published import ends_early
from services.cycle.search import NO_PLAN
from services.estimation.solution import Maneuver
from services.operations.commanding import SetRow, why_held
from services.operations.orbits import TrackedOrbit
from services.operations.outlook.answers import Outlook
from services.operations.outlook.gather import Gathered
from services.operations.outlook.questions import Questions
from services.operations.outlook.rulings import Ruling, rule_on_sets

_FOR_AN_ORBIT = "Post newer telemetry, report any burn that was made, or withdraw a wrong batch"
_FOR_A_NEIGHBOUR = "Post the neighbour's newest ephemeris or element sets, or take it out of the group"


@dataclass
class Orbits:
    """By spacecraft. `unusable` says why one has no orbit to fly from, and `stale` how old a usable one is."""

    tracked: dict[str, TrackedOrbit] = field(default_factory=dict)
    usable: dict[str, Member] = field(default_factory=dict)
    unusable: dict[str, str] = field(default_factory=dict)
    maneuvers: dict[str, list[Maneuver]] = field(default_factory=dict)
    stale: dict[str, str] = field(default_factory=dict)

    def suspect(self, ids: Iterable[str]) -> dict[str, str]:
        doubts = {id: self.tracked[id].doubts for id in ids if id in self.tracked}
        return {id: f"{id}'s orbit is suspect: {its[0]}" for id, its in doubts.items() if its}


@dataclass(frozen=True)
class Computed:
    """`plan_stands` says that a new cycle has nothing to add: what breaks was accepted, or lies beyond the plan."""

    outlook: Outlook
    orbits: Orbits
    rulings: dict[str, Ruling]
    plan_stands: bool = False
    in_doubt: bool = False


def compute_outlook(gathered: Gathered) -> Computed:
    strategy, as_of = gathered.group.config.strategy, gathered.as_of
    ids, neighbours = kept_ids(strategy), neighbour_ids(strategy)
    orbits = _orbits(gathered, as_of)
    asking = Questions(gathered, as_of, orbits.usable)
    rulings = rule_on_sets(asking, orbits.unusable, orbits.suspect(id for id in orbits.tracked if id not in neighbours))
    unknown = Outlook(status="unknown", as_of=as_of, until=asking.until)
    if lacking := [orbits.unusable[id] for id in ids if id in orbits.unusable]:
        return Computed(replace(unknown, reason=f"{'; '.join(lacking)}. {_FOR_AN_ORBIT}"), orbits, rulings)

    flying = [one for one in asking.open_sets if one.status == "claimed" or _may_fly(one, asking, rulings)]
    outlook = replace(
        _by_the_limits(asking, flying, unknown),
        warnings=(
            *orbits.stale.values(),
            *(unchecked(id, orbits.unusable[id]) for id in neighbours if id in orbits.unusable),
            *orbits.suspect(neighbours).values(),
            *filter(None, (ends_early(one, asking.until) for one in orbits.usable.values())),
        ),
        orbits_fitted_until={id: orbits.tracked[id].state.epoch for id in strategy.member_ids if id in orbits.tracked},
    )
    if outlook.status != "at_risk" and (doubt := _why_not_trusted(gathered, orbits)):
        outlook = replace(outlook, status="unknown", reason=doubt, first_violation_at=None)
    plan_stands = outlook.status == "at_risk" and _plan_stands(asking, flying)
    return Computed(outlook, orbits, rulings, plan_stands, any(orbits.usable[id].in_doubt for id in ids))


def _orbits(gathered: Gathered, as_of: Epoch) -> Orbits:
    group, known, found = gathered.group.config, dict(gathered.orbits), Orbits()
    evidence = {id: one for id, (_, one) in gathered.to_fit.items()}
    for id, solution in fits(evidence, group.fit_options, gathered.environment):
        if isinstance(solution, str):
            found.unusable[id] = solution
        else:
            selection, found.maneuvers[id] = gathered.to_fit[id][0], solution.maneuvers
            known[id] = TrackedOrbit.of(solution, selection, gathered.basis.telemetry[id], group), selection
    for id, (orbit, hardware) in known.items():
        found.tracked[id] = orbit
        if old := stale(id, orbit.state, orbit.last_seen, as_of, STALE_ARCS):
            found.stale[id] = old
        if old := stale(id, orbit.state, orbit.last_seen, as_of, UNUSABLE_ARCS):
            found.unusable[id] = old
        elif orbit.outdated:
            found.unusable[id] = (
                f"{id}'s newest measurements do not fit its orbit, as after a burn that nobody reported"
            )
        else:
            found.usable[id] = orbit.member(id, hardware)
    for id, member in followed(evidence, as_of, gathered.environment).items():
        if isinstance(member, str):
            found.unusable[id] = member
        else:
            found.usable[id] = member
            if old := stale(id, member.state, member.state.epoch, as_of, STALE_ARCS):
                found.stale[id] = old
    return found


def _may_fly(row: SetRow, asking: Questions, rulings: dict[str, Ruling]) -> bool:
    kept_back = rulings[row.id].reason if row.id in rulings else row.withheld
    return not (kept_back or asking.gathered.group.hold) and row.commands[0].start >= asking.as_of


def _by_the_limits(asking: Questions, flying: Sequence[SetRow], span: Outlook) -> Outlook:
    try:
        on_board = asking.limits(())
        with_sets = asking.limits(flying) if flying and failures(on_board) else on_board
    except NO_PLAN as error:
        return replace(span, status="at_risk", reason=str(error), first_violation_at=span.as_of)
    if failed := failures(with_sets):
        when, what = _first_to_break(failed)
        return replace(span, status="at_risk", reason=what, first_violation_at=when, checks=with_sets)
    if failed := failures(on_board):
        (when, what), due = _first_to_break(failed), min(one.uplink_by for one in flying)
        reason = f"the open sets must be uplinked, the first by {due}. Without them, {what}"
        return replace(span, status="pending", reason=reason, first_violation_at=when, checks=with_sets)
    return replace(span, status="ok", checks=on_board)


def _first_to_break(failed: list[Check]) -> tuple[Epoch | None, str]:
    first = min(failed, key=lambda check: check.first_violation_at or Epoch(0))
    more = f" (one of {len(failed)} checks that fail)" * (len(failed) > 1)
    return first.first_violation_at, f"{first.name} breaks at {first.first_violation_at}: {first.detail}{more}"


def _why_not_trusted(gathered: Gathered, orbits: Orbits) -> str | None:
    if (hold := gathered.group.hold) and hold.after_restore:
        return why_held(gathered.group)
    strategy = gathered.group.config.strategy
    if suspect := orbits.suspect(kept_ids(strategy)):
        return f"{'; '.join(suspect.values())}. {_FOR_AN_ORBIT}"
    amiss = orbits.stale | {id: unchecked(id, why) for id, why in orbits.unusable.items()}
    lacking = [amiss[id] for id in neighbour_ids(strategy) if id in amiss]
    return f"{'; '.join(lacking)}. {_FOR_A_NEIGHBOUR}" if lacking else None


def _plan_stands(asking: Questions, flying: Sequence[SetRow]) -> bool:
    if not (asking.standing and asking.terms(asking.standing).next_as_of > asking.as_of):
        return False
    try:
        return not any(one.name in LIMITS for one in asking.beyond_its_terms(asking.standing, flying, asking.situation))
    except NO_PLAN:
        return False
