"""The first half of a cycle: from the evidence to a situation that can be planned for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands.planning import Member, Situation, Strategy
from services.cycle.evidence import STALE_ARCS, UNUSABLE_ARCS, Evidence, fits, stale
from services.cycle.group import Group
from services.estimation.solution import Solution

_OUTDATED = (
    "{}'s newest measurements do not fit its orbit, as after a burn that nobody reported, so a plan would be for an "
    "orbit that it has left. Report the burn, withdraw a wrong batch, or run the cycle again when a few more "
    "measurements have shown the burn"
)


@dataclass(frozen=True)
class Orbits:
    """`strategy` is without the neighbours that have no orbit. `doubts` stop automatic approval, and `notes` do not."""

    strategy: Strategy
    situation: Situation
    solutions: dict[str, Solution]
    doubts: list[str]
    notes: list[str]

    @property
    def warnings(self) -> list[str]:
        of_fits = (text for solution in self.solutions.values() for text in solution.warnings)
        return list(dict.fromkeys([*self.doubts, *of_fits, *self.notes]))


@dataclass(frozen=True)
class NoOrbits:
    status: Literal["rejected", "failed"]
    reason: str
    solutions: dict[str, Solution]


def determine_orbits(
    group: Group,
    as_of: Epoch,
    evidence: Mapping[str, Evidence],
    environment: Environment,
    instead: Strategy | None = None,
) -> Orbits | NoOrbits:
    """The first half of a cycle. The outcome has a situation if every member has a usable orbit.

    Evidence of a spacecraft that is no member is of a neighbour. One without an orbit is left out, with a doubt.
    """
    solutions, members, neighbours, doubts = (
        dict[str, Solution](),
        dict[str, Member](),
        dict[str, Member](),
        list[str](),
    )
    for id, orbit in fits(evidence, group.fit_options, environment):
        unusable = orbit if isinstance(orbit, str) else stale(id, orbit.state, orbit.state.epoch, as_of, UNUSABLE_ARCS)
        if id not in group.strategy.member_ids and unusable:
            doubts.append(f"the distance to {id}, which shares another group with a member, is unchecked: {unusable}")
        elif isinstance(orbit, str):
            return NoOrbits("failed", orbit, solutions=solutions)
        elif unusable:
            advice = "post newer telemetry, or give a group with the simulated clock an earlier as_of"
            return NoOrbits("rejected", f"{unusable}; {advice}", solutions=solutions | {id: orbit})
        elif orbit.outdated and id in group.strategy.member_ids:
            return NoOrbits("rejected", _OUTDATED.format(id), solutions=solutions | {id: orbit})
        else:
            solutions[id] = orbit
            (members if id in group.strategy.member_ids else neighbours)[id] = evidence[id].member(id, orbit)
            doubts += evidence[id].doubts(id, orbit)
            doubts += filter(None, [stale(id, orbit.state, orbit.state.epoch, as_of, STALE_ARCS)])
    situation = replace(group.situation(as_of, members, environment), neighbours=neighbours)
    return Orbits(instead or group.strategy, situation, solutions, doubts, [])
