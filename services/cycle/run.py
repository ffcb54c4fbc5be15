"""One cycle as a pure function: telemetry, orbit solution, plan, verification."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from services.astro.arrays import norm
from services.astro.dynamics import AreaChange, Body, Burn
from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands.command_set import Command, commands_for
from services.commands.contacts import Contacts
from services.commands.planning import Member, Plan, Situation, Strategy
from services.commands.spacecraft import Spacecraft
from services.commands.verification import Verdict, verify
from services.cycle.group import Group
from services.errors import BusyError, EstimationError, InvalidInputError, PlanningError, PropagationError
from services.estimation.determination import FitOptions, Observations, determine, usual_arc_s
from services.estimation.solution import Solution

Status = Literal["planned", "no_action", "rejected", "failed"]

# In lengths of the usual fit arc: telemetry older than the first is stale, than the second unusable.
_STALE_ARCS, _UNUSABLE_ARCS = 1.0, 7.0
_COARSE_M = 1000.0


@dataclass(frozen=True)
class Evidence:
    """All that is known of one spacecraft. `body` has the mass before the burns."""

    spacecraft: Spacecraft
    body: Body
    burns: tuple[Burn, ...]
    observations: Observations
    areas: tuple[AreaChange, ...] = ()

    def fit(self, environment: Environment, options: FitOptions, observer: tuple[str, Solution] | None) -> Solution:
        return determine(self.observations, self.body, self.burns, environment, options, observer, self.areas)


@dataclass(frozen=True)
class Outcome:
    """`doubts` are the warnings that a person must see before any command is approved."""

    status: Status
    reason: str | None = None
    plan: Plan | None = None
    verdict: Verdict | None = None
    solutions: dict[str, Solution] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    situation: Situation | None = None
    premature: bool = False

    @property
    def commands(self) -> dict[str, list[Command]]:
        """By spacecraft, whether or not the plan passed."""
        if not ((plan := self.plan) and (verdict := self.verdict)):
            return {}
        return {
            id: commands_for(plan.firings.get(id, []), plan.areas.get(id, []), verdict.flown[id].dynamics)
            for id in plan.commanded
        }

    @property
    def warnings(self) -> list[str]:
        parts = (*self.solutions.values(), self.plan, self.verdict)
        return list(dict.fromkeys([*self.doubts, *(text for part in parts if part for text in part.warnings)]))


def run_cycle(
    group: Group,
    as_of: Epoch,
    evidence: Mapping[str, Evidence],
    environment: Environment,
    contacts: Contacts | None = None,
    instead: Strategy | None = None,
) -> Outcome:
    """`instead` takes the place of the group's own strategy for this cycle."""
    known = determine_orbits(group, as_of, evidence, environment)
    if known.situation is None:
        return known
    outcome = decide(instead or group.strategy, known.situation, contacts)
    return replace(outcome, solutions=known.solutions, doubts=[*known.doubts, *outcome.doubts])


def fits(
    evidence: Mapping[str, Evidence], options: FitOptions, environment: Environment
) -> Iterator[tuple[str, Solution | str]]:
    """Each member's orbit, or why it has none. One that another measures is fitted after it, and against it."""
    solutions: dict[str, Solution] = {}
    for id, known in sorted(evidence.items(), key=lambda item: bool(item[1].observations.sightings)):
        observers = [one.source for one in known.observations.sightings if one.source in solutions]
        observer = (observers[0], solutions[observers[0]]) if observers else None
        try:
            solutions[id] = known.fit(environment, options, observer)
        except (EstimationError, PropagationError, InvalidInputError) as error:
            yield id, str(error)
        else:
            yield id, solutions[id]


def determine_orbits(group: Group, as_of: Epoch, evidence: Mapping[str, Evidence], environment: Environment) -> Outcome:
    """The first half of a cycle. The outcome has a situation if every member has a usable orbit."""
    solutions: dict[str, Solution] = {}
    members, doubts = {}, []
    for id, solution in fits(evidence, group.fit_options, environment):
        if isinstance(solution, str):
            return Outcome("failed", f"no orbit for {id} from its telemetry: {solution}", solutions=solutions)
        known, solutions[id] = evidence[id], solution
        members[id] = Member(id, known.spacecraft, solution.state, solution.dynamics)
        doubts += [f"{id}'s orbit is suspect: {doubt}" for doubt in solution.doubts]
        doubts += [f"{id}: {notice}" for notice in solution.notices]
        sigmas = known.observations.fixes.sigma_position_m
        if len(sigmas) and (sigmas >= _COARSE_M).all():
            doubts.append(f"{id}'s fixes are all of low accuracy, as TLEs are: {sigmas.min():.0f} m or worse")
        age, arc = as_of - solution.state.epoch, usual_arc_s(float(norm(solution.state.position_m)))
        stale = f"{id}'s telemetry is stale: it ends at {solution.state.epoch}, {age / 3600:.0f} h before as_of"
        if age > _UNUSABLE_ARCS * arc:
            advice = "post newer telemetry, or give a group with the simulated clock an earlier as_of"
            return Outcome("rejected", f"{stale}; {advice}", solutions=solutions)
        if age > _STALE_ARCS * arc:
            doubts.append(stale)
    return Outcome(
        "no_action", solutions=solutions, doubts=doubts, situation=group.situation(as_of, members, environment)
    )


def decide(strategy: Strategy, situation: Situation, contacts: Contacts | None = None) -> Outcome:
    try:
        if contacts:
            situation = contacts.applied(situation, strategy.commanded_ids, strategy.cycle_s)
        plan = strategy.plan(situation)
        verdict = verify(strategy, situation, plan)
    except BusyError as error:
        return Outcome("rejected", str(error), premature=True)
    except (PlanningError, PropagationError, InvalidInputError) as error:
        return Outcome("rejected", str(error))
    doubts = [
        f"this is a recovery: {id} is outside its limits until {at.rounded_up(1)}" for id, at in plan.back_by.items()
    ]
    status: Status = "rejected" if verdict.failure else "planned" if plan.commanded else "no_action"
    return Outcome(status, verdict.failure, plan, verdict, doubts=doubts, situation=situation)
