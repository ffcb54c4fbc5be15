"""One spacecraft's time, cut into slots: when each actuator may fire, and for how long."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from services.astro import elements
from services.astro.arrays import Bools, Floats, Ints
from services.astro.events import Window
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.daily_limits import daily_limits, fired_s, utc_days
from services.commands.firing import Firing
from services.commands.flyability import propellant_left_kg
from services.commands.planning import Member, Situation
from services.commands.windows import clearance_s, shadows
from services.control.actuators import Actuator, actuators_of

# Between commands, so that rounding to ticks never makes two touch.
PAD_S = 0.02
_SHORTEST_SLOT_S, _LATER_SLOTS_AN_ORBIT = 2.0, 8
_USABLE_SHARE = 0.999
# The length of a grazing shadow changes much with the orbit.
_GRAZING_S = 600.0


@dataclass(frozen=True)
class Horizon:
    """Burns until `end` are commanded. Those from `resume` to `last_burn` are left to later cycles, and only make
    the limits beyond `end` fair. The limits need trajectories until `until`.
    """

    end: Epoch
    resume: Epoch
    last_burn: Epoch
    until: Epoch
    slots_an_orbit: int = 24


@dataclass(frozen=True, eq=False)
class Timetable:
    """A column is one actuator in one slot; they are in order of time. Times are seconds from `origin`."""

    member: Member
    origin: Epoch
    end_s: float
    step_s: float
    mass_kg: float
    actuators: list[Actuator]
    kinds: Ints
    starts: Floats
    ends: Floats

    @classmethod
    def of(cls, situation: Situation, id: str, flown: Trajectory, horizon: Horizon, shut: list[Window]) -> "Timetable":
        """`shut` is closed beside what `flown` shows."""
        member, origin = situation.members[id], situation.start
        mass, period = member.dynamics.mass_at(origin), float(elements.period(member.state.array))
        actuators, last = actuators_of(member.spacecraft, mass), max(horizon.end, horizon.last_burn)
        step = max([period / horizon.slots_an_orbit, *(one.min_on_s + 1.0 for one in actuators)])
        slew = max((one.slew_s for one in actuators), default=0.0)
        busy = [(origin + -1.0, origin), *member.busy(member.dynamics.burns)]
        closed = [(first, end + slew) for first, end in busy] + [(horizon.end, max(horizon.resume, horizon.end))]
        closed += situation.constraints.closed(flown, origin, last) + shut
        if daily_limits(member.spacecraft):
            closed += [(midnight + -1.0, midnight + 1.0) for midnight, _ in utc_days(origin, last)]
        sunlit = [not all(thruster.fires_in_eclipse for thruster in one.thrusters) for one in actuators]
        dark = shadows(flown, origin, last) if any(sunlit) else []

        end_s, last_s = horizon.end - origin, last - origin
        grid = [np.arange(0, end_s, step), np.arange(end_s, last_s, max(step, period / _LATER_SLOTS_AN_ORBIT))]
        edges = np.unique(np.concatenate([*grid, _seconds(origin, closed + dark).ravel(), [last_s]]).clip(0, last_s))
        middles = (edges[:-1] + edges[1:]) / 2
        free = (np.diff(edges) > _SHORTEST_SLOT_S) & ~_inside(middles, _seconds(origin, closed))
        allowed = free[:, None] & ~np.outer(_inside(middles, _seconds(origin, dark)), np.array(sunlit, bool))
        slots, kinds = np.nonzero(allowed)
        return cls(member, origin, end_s, step, mass, actuators, kinds, edges[slots], edges[slots + 1])

    def __len__(self) -> int:
        return len(self.kinds)

    @cached_property
    def middles(self) -> Floats:
        return (self.starts + self.ends) / 2

    @cached_property
    def commanded(self) -> Bools:
        return self.middles < self.end_s

    @cached_property
    def accelerations(self) -> Floats:
        """[column, RTN]."""
        return np.array([one.force_n / self.mass_kg for one in self.actuators]).reshape(-1, 3)[self.kinds]

    @cached_property
    def capacities_s(self) -> Floats:
        """One burn fits a slot whole; several need their rests."""
        fills = np.array([1 / (1 + (one.rest_s + PAD_S) / one.max_on_s) for one in self.actuators])
        lengths, longest = self.ends - self.starts - 2 * PAD_S, np.array([one.max_on_s for one in self.actuators])
        whole = np.array([self.rests_long(one) for one in self.actuators], bool)[self.kinds]
        return np.where(whole, np.minimum(lengths, longest[self.kinds]), lengths * fills[self.kinds])

    def rests_long(self, actuator: Actuator) -> bool:
        """Whether its burns are too far apart for a slot to hold several."""
        return actuator.rest_s > self.step_s / 2

    def shared_limits(self) -> Iterator[tuple[Ints, Floats, float]]:
        """Columns, the weights of their on-times, and the most that those may add up to."""
        if not len(self):
            return
        for columns in np.split(np.arange(len(self)), np.flatnonzero(np.diff(self.starts)) + 1):
            yield columns, np.ones(len(columns)), float(self.ends[columns[0]] - self.starts[columns[0]])
        for kind, actuator in enumerate(self.actuators):
            if self.rests_long(actuator) and math.isfinite(actuator.max_on_s):
                own = np.flatnonzero(self._parts({actuator.thrusters[0].id}))
                reach = np.searchsorted(self.starts[own], self.starts[own] + actuator.max_on_s + actuator.rest_s)
                for first in np.flatnonzero(self.kinds[own] == kind):
                    yield own[first : reach[first]], np.ones(reach[first] - first), actuator.max_on_s
        flows = np.array([one.flow_kg_s for one in self.actuators])[self.kinds][self.commanded]
        if len(flows):
            left_s = _USABLE_SHARE * max(propellant_left_kg(self.member), 0.0) / flows.max()
            yield np.flatnonzero(self.commanded), flows / flows.max(), left_s
        for thrusters, most_s in daily_limits(self.member.spacecraft):
            counts = self._parts({thruster.id for thruster in thrusters})
            for day in utc_days(self.origin, self.origin + float(self.ends[-1])):
                columns = np.flatnonzero(_inside(self.middles, _seconds(self.origin, [day])) & (counts > 0))
                yield columns, counts[columns], max(most_s - fired_s(self.member, thrusters, day) - 1.0, 0.0)

    def _parts(self, ids: set[str]) -> Floats:
        """How many of these thrusters each column fires."""
        return np.array([sum(t.id in ids for t in one.thrusters) for one in self.actuators], float)[self.kinds]


def shadows_met(situation: Situation, flown: Trajectory, firings: list[Firing]) -> list[Window]:
    """Those in which a burn falls that may not. At a season's edge, a plan's own burns can make a new one."""
    always = situation.constraints.no_burns_in_eclipse
    burns = [one.burn for one in firings if always or not one.thruster.fires_in_eclipse]
    dark = shadows(flown, situation.start, max(one.end for one in burns), 0.0) if burns else []
    met = (window for window in dark if any(clearance_s(one.start, one.end, [window]) < 0 for one in burns))
    return [(first + -_GRAZING_S, last + _GRAZING_S) for first, last in met]


def _seconds(origin: Epoch, windows: list[Window]) -> Floats:
    return np.array([[first - origin, last - origin] for first, last in windows]).reshape(-1, 2)


def _inside(times: Floats, windows: Floats) -> Bools:
    return np.asarray(((times[:, None] >= windows[:, 0]) & (times[:, None] < windows[:, 1])).any(axis=1))
