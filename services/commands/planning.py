"""What a strategy is given, and what it must give back."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from services.astro.arrays import Floats, Vector
from services.astro.dynamics import AreaChange, Burn, Dynamics
from services.astro.environment import Environment
from services.astro.events import Window
from services.astro.process_noise import Disturbances
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.firing import Firing, burns_of
from services.commands.spacecraft import Spacecraft
from services.commands.windows import Constraints
from services.shapes import JsonObject, Shape

# As a share of the limit.
_WAIVER_SLACK = 0.02


@dataclass(frozen=True)
class Member:
    """A spacecraft and its best-known orbit. `dynamics` has the burns that are flown or on board.

    `in_doubt` has, in order, commands of which any first part may be on board. `commanded_until` is when the last
    command of this service that it has on board ends. An orbit that is known exactly, as in a simulation, has neither
    `covariance` nor `disturbances`. `published_burns` are the middles and RTN sizes of those in its ephemeris.
    """

    id: str
    spacecraft: Spacecraft
    state: State
    dynamics: Dynamics
    covariance: Floats | None = field(default=None, compare=False)
    in_doubt: tuple[Burn | AreaChange, ...] = ()
    commanded_until: Epoch | None = None
    disturbances: Disturbances | None = None
    published_burns: tuple[tuple[Epoch, Vector], ...] = ()

    def loaded_with(self, commands: Sequence[Burn | AreaChange]) -> "Member":
        burns, areas = (c for c in commands if isinstance(c, Burn)), (c for c in commands if isinstance(c, AreaChange))
        return replace(self, dynamics=self.dynamics.with_burns(burns).with_areas(areas))

    def busy(self, burns: Iterable[Burn]) -> list[Window]:
        """These burns, with the slew before and the rest around each."""
        rest, slew = self.spacecraft.rest_s, max((t.preparation_s for t in self.spacecraft.thrusters), default=0.0)
        return [(burn.start + -max(rest, slew), burn.end + rest) for burn in burns]


class KeepClear(Shape):
    """A commanded member, a spacecraft that shares another group with it, and that group's least separation."""

    member_id: str
    neighbour_id: str
    separation_m: float


@dataclass(frozen=True)
class Situation:
    """With `among_loaded`, new commands go between the burns on board instead of after them."""

    as_of: Epoch
    lead_time_s: float
    members: Mapping[str, Member]
    environment: Environment
    min_separation_m: float
    constraints: Constraints = field(default_factory=Constraints)
    contacts: Mapping[str, list[Window]] = field(default_factory=dict)
    neighbours: Mapping[str, Member] = field(default_factory=dict)
    keep_clear: tuple[KeepClear, ...] = ()
    among_loaded: bool = False
    _flights: dict[tuple[State, Dynamics, Epoch], Trajectory] = field(default_factory=dict, repr=False, compare=False)

    @property
    def start(self) -> Epoch:
        """The earliest that a command may start."""
        return self.as_of + self.lead_time_s

    @property
    def everyone(self) -> dict[str, Member]:
        return {**self.members, **self.neighbours}

    def with_members(self, changed: Iterable[Member]) -> "Situation":
        everyone = self.everyone | {member.id: member for member in changed}
        members, neighbours = ({id: everyone[id] for id in ids} for ids in (self.members, self.neighbours))
        return replace(self, members=members, neighbours=neighbours)

    def free_from(self, member_id: str, cycle_s: float) -> Epoch:
        """When a member's new commands may start: after the burns that it has on board for this cycle."""
        if self.among_loaded:
            return self.start
        member = self.members[member_id]
        loaded = (burn for burn in member.dynamics.burns if burn.start < self.start + cycle_s)
        return max([self.start, *(end for _, end in member.busy(loaded))])

    def fly(
        self, id: str, firings: Iterable[Firing], end: Epoch, areas: Iterable[AreaChange] = (), keep: bool = False
    ) -> Trajectory:
        """In the full force model. A coast is kept, since the plan, its checks and its plots all want it."""
        member = self.members.get(id) or self.neighbours[id]
        dynamics = member.dynamics.with_burns(burns_of(firings)).with_areas(areas)
        if (flown := self._flights.get((member.state, dynamics, end))) is None:
            flown = propagate(member.state, dynamics, self.environment, end, min(self.as_of, member.state.epoch))
            if keep or dynamics == member.dynamics:
                self._flights[member.state, dynamics, end] = flown
        return flown


class Terms(Shape):
    """What a plan was accepted on, and is held to when it is judged again.

    `promised_m` is how far from its station each deputy was to be at the end, `back_by` is as in Plan, and `waived`
    has the checks whose failure was accepted. `uncommanded` are the members that needed no commands.
    """

    start: Epoch
    end: Epoch
    next_as_of: Epoch
    back_by: dict[str, Epoch] = field(default_factory=dict)
    promised_m: dict[str, float] = field(default_factory=dict)
    waived: tuple[Check, ...] = ()
    uncommanded: tuple[str, ...] = ()

    def excuse(self, check: Check) -> bool:
        """A waiver covers the miss that was shown, and a little more."""
        return any(
            one.key == check.key and check.margin >= one.margin - _WAIVER_SLACK * abs(one.limit) for one in self.waived
        )


@dataclass(frozen=True)
class Plan:
    """Commands for the time from the situation's start to `end`, when the next cycle's can begin.

    The checks need trajectories until `look_until`. `details` is for the record, and must be JSON.
    `back_by` marks a recovery: a member that is outside its limits, and when it is within them again.
    `later` has burns that the plan counts on but leaves to later cycles. Commands that do not come fresh
    from the strategy's own law have `terms` to be judged by.
    """

    firings: dict[str, list[Firing]]
    end: Epoch
    look_until: Epoch
    details: JsonObject = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    areas: dict[str, list[AreaChange]] = field(default_factory=dict)
    back_by: dict[str, Epoch] = field(default_factory=dict)
    later: dict[str, list[Firing]] = field(default_factory=dict)
    terms: Terms | None = None

    @property
    def commanded(self) -> list[str]:
        return [id for id in self.firings | self.areas if self.firings.get(id) or self.areas.get(id)]


class Strategy(Protocol):
    """A way to keep a group: its settings, its planner, and its own requirement."""

    @property
    def member_ids(self) -> tuple[str, ...]: ...
    @property
    def commanded_ids(self) -> tuple[str, ...]: ...
    @property
    def cycle_s(self) -> float: ...
    @property
    def default_separation_m(self) -> float: ...
    @property
    def room_m(self) -> float:
        """How far a member may stray from its place."""

    def plan(self, situation: Situation) -> Plan:
        """Raises PlanningError, with the cause, where no plan can be made."""

    def checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        """The box or the geometry, judged on trajectories from the full force model."""

    def look_until(self, situation: Situation, end: Epoch) -> Epoch:
        """How long the trajectories must be for checks until `end`."""

    def promises(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> dict[str, float]:
        """For `Terms.promised_m`."""

    def mended(self, situation: Situation, plan: Plan, failed: Sequence[Check]) -> Plan | None:
        """The plan with burns added to meet the checks that it failed, where the strategy has a way."""
