"""The first half of a cycle: from the evidence to a situation that can be planned for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands.planning import Member, Situation, Strategy
from services.cycle.evidence import STALE_ARCS, UNUSABLE_ARCS, Evidence, fits, followed, stale
from services.cycle.group import Group
from services.cycle.neighbours import neighbour_ids, unchecked, without
from services.cycle.published import ends_early
from services.estimation.solution import Solution

_SHARING = "which shares another group with a member"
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

    Evidence of a spacecraft that is no member is of a neighbour, as is that of a slot's member which others command.
    One without an orbit is left out, with a doubt. Only its absence or its age is a doubt; the rest is for the record.
    """
    ids, in_slot = group.strategy.member_ids, neighbour_ids(group.strategy)
    solutions, known, absent = dict[str, Solution](), dict[str, Member](), dict[str, str]()
    doubts, notes = list[str](), list[str]()
    for id, orbit in fits(evidence, group.fit_options, environment):
        ours = id in ids and id not in in_slot
        unusable = orbit if isinstance(orbit, str) else stale(id, orbit.state, orbit.state.epoch, as_of, UNUSABLE_ARCS)
        if unusable and not ours:
            absent[id] = unusable
        elif isinstance(orbit, str):
            return NoOrbits("failed", orbit, solutions=solutions)
        elif unusable:
            advice = "post newer telemetry, or give a group with the simulated clock an earlier as_of"
            return NoOrbits("rejected", f"{unusable}; {advice}", solutions=solutions | {id: orbit})
        elif orbit.outdated and ours:
            return NoOrbits("rejected", _OUTDATED.format(id), solutions=solutions | {id: orbit})
        else:
            solutions[id], known[id] = orbit, evidence[id].member(id, orbit)
            (notes if id in in_slot and not orbit.outdated else doubts).extend(evidence[id].doubts(id, orbit))
    for id, member in followed(evidence, as_of, environment).items():
        if isinstance(member, str):
            absent[id] = member
        else:
            known[id] = member
            notes += filter(None, [ends_early(member, as_of + group.lead_time_s + group.strategy.cycle_s)])
    if instead and (needed := absent.keys() & set(ids)):
        return NoOrbits("rejected", absent[min(needed)], solutions=solutions)
    doubts += filter(None, (stale(id, one.state, one.state.epoch, as_of, STALE_ARCS) for id, one in known.items()))
    doubts += [
        unchecked(id, why) if id in ids else f"the distance to {id}, {_SHARING}, is unchecked: {why}"
        for id, why in absent.items()
    ]
    situation = replace(
        group.situation(as_of, {id: one for id, one in known.items() if id in ids}, environment),
        neighbours={id: one for id, one in known.items() if id not in ids},
    )
    return Orbits(instead or without(group.strategy, absent), situation, solutions, doubts, notes)
