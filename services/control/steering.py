"""From limits to burns: solve the programme, fly its burns in the full model, and solve again about that flight."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from services.astro import elements
from services.astro.events import Window
from services.astro.propagator import propagate
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing, burns_of
from services.commands.planning import Situation
from services.control.burns import Diver, Purpose, dive
from services.control.limits import Rank, Rows
from services.control.programme import Programme, orbit_numbers
from services.control.response import Response
from services.control.timetable import Horizon, Timetable, shadows_met

_MOST_STEPS = 7
# A step has come true if its misses cost no more than foreseen, within this share of them and of the burns.
_AS_FORESEEN = 0.05


@dataclass(frozen=True)
class Task:
    """`limits` are measured on everyone's trajectories. `first_limits` serve for the coast, which may be far from any
    good plan, so that planes between spacecraft would face the wrong way there.
    """

    situation: Situation
    movers: Sequence[str]
    horizon: Horizon
    limits: Callable[[Mapping[str, Trajectory]], list[Rows]]
    first_limits: Callable[[Mapping[str, Trajectory]], list[Rows]]
    purpose: Purpose
    smallest_m_s: float


@dataclass(frozen=True)
class Steered:
    """`flown` has the `later` burns too. `misses` is the price of the `limits` that give way."""

    firings: dict[str, list[Firing]]
    later: dict[str, list[Firing]]
    flown: dict[str, Trajectory]
    limits: list[Rows]
    delta_v_m_s: float
    misses: float
    flyable: bool

    @property
    def cost(self) -> float:
        return self.delta_v_m_s + self.misses

    def miss_m(self, id: str, name: str, rank: Rank) -> float:
        """Negative if the spacecraft stays inside that limit."""
        own = (one for one in self.limits if (one.name, one.rank) == (name, rank) and id in one.slopes)
        return max((one.worst_m for one in own), default=-np.inf)


def steer(task: Task) -> Steered:
    """There is always an answer, since every limit can give way. Only the judge says whether it is good."""
    situation, movers = task.situation, task.movers
    period_s = float(elements.period(situation.members[movers[0]].state.array))
    firings, later = ({id: list[Firing]() for id in movers} for _ in range(2))
    flown, tried = _flights(task, firings), list[Steered]()
    limits, shut = task.first_limits(flown), {id: list[Window]() for id in movers}
    for _ in range(_MOST_STEPS):
        burns = {id: burns_of(firings[id] + later[id]) for id in movers}
        tables = {id: Timetable.of(situation, id, flown[id], task.horizon, shut[id]) for id in movers}
        programme = Programme({id: Response(flown[id], tables[id]) for id in movers}, burns, limits, period_s)
        divers = {id: Diver(tables[id], task.smallest_m_s, burns[id]) for id in movers}
        on_times = dive(programme, divers)
        firings = {id: divers[id].firings(on_times[id], task.purpose) for id in movers}
        later = {id: divers[id].later(on_times[id]) for id in movers}
        flown = _flights(task, {id: firings[id] + later[id] for id in movers})
        limits = task.limits(flown)
        spent = sum(divers[id].spent(on_times[id]) for id in movers)
        met = {id: shadows_met(situation, flown[id], firings[id]) for id in movers}
        shut, flyable = {id: shut[id] + met[id] for id in movers}, not any(met.values())
        tried.append(Steered(firings, later, flown, limits, spent, _price(limits, situation, period_s), flyable))
        foreseen = programme.misses()
        if flyable and tried[-1].misses - foreseen <= _AS_FORESEEN * (foreseen + spent) and not _worth_another(tried):
            break
    return min(tried, key=lambda one: (not one.flyable, _breaks(one), one.cost))


def _breaks(steered: Steered) -> Rank | int:
    """The highest rank among the judge's limits that it breaks."""
    return max((one.rank for one in steered.limits if one.rank >= Rank.BOX and one.worst_m > one.spare_m), default=0)


def _worth_another(tried: list[Steered]) -> bool:
    """The planes between spacecraft move with each step, so a miss may still be shrinking."""
    return bool(_breaks(tried[-1])) and (len(tried) < 2 or tried[-1].cost < (1 - _AS_FORESEEN) * tried[-2].cost)


def _flights(task: Task, firings: Mapping[str, list[Firing]]) -> dict[str, Trajectory]:
    situation, until = task.situation, task.horizon.until
    flown = {id: situation.fly(id, (), until) for id in situation.everyone if id not in firings}
    for id, own in firings.items():
        member = situation.members[id]
        dynamics, first = member.dynamics.with_burns(burns_of(own)), min(situation.as_of, member.state.epoch)
        flown[id] = propagate(member.state, dynamics, situation.environment, until, first, with_partials=True)
    return flown


def _price(limits: Sequence[Rows], situation: Situation, period_s: float) -> float:
    total = 0.0
    for one in (one for one in limits if one.worst_m > 0):
        orbits = orbit_numbers(one, situation.start.ns, period_s)
        worst = np.zeros(orbits.max() + 1)
        np.maximum.at(worst, orbits, one.excess_m)
        total += one.rank * float(worst.sum())
    return total * 2 * np.pi / period_s
