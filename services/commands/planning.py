"""What a strategy is given, and what it must give back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Protocol

from services.astro.dynamics import AreaChange, Burn, Dynamics
from services.astro.environment import Environment
from services.astro.events import Window
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing, burns_of
from services.commands.spacecraft import Spacecraft
from services.commands.windows import Constraints
from services.errors import BusyError
from services.shapes import Answer, JsonObject, about


@dataclass(frozen=True)
class Member:
    """A spacecraft and its best-known orbit. `dynamics` has the burns that are flown or on board."""

    id: str
    spacecraft: Spacecraft
    state: State
    dynamics: Dynamics

    def busy(self, burns: Iterable[Burn]) -> list[Window]:
        """These burns, with the slew before and the rest around each."""
        rest, slew = self.spacecraft.rest_s, max((t.preparation_s for t in self.spacecraft.thrusters), default=0.0)
        return [(burn.start + -max(rest, slew), burn.end + rest) for burn in burns]


@dataclass(frozen=True)
class Situation:
    as_of: Epoch
    lead_time_s: float
    members: Mapping[str, Member]
    environment: Environment
    min_separation_m: float
    constraints: Constraints = field(default_factory=Constraints)
    contacts: Mapping[str, list[Window]] = field(default_factory=dict)
    _coasts: dict[tuple[str, Epoch], Trajectory] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def start(self) -> Epoch:
        """The earliest that a command may start."""
        return self.as_of + self.lead_time_s

    def free_from(self, member_id: str, cycle_s: float) -> Epoch:
        """When a member's new commands may start, after the burns that it has on board."""
        member = self.members[member_id]
        free = max([self.start, *(end for _, end in member.busy(member.dynamics.burns))])
        if free - self.start > cycle_s / 2:
            raise BusyError(f"burns on board keep {member_id} busy until {free}; run the cycle nearer that time")
        return free

    def fly(
        self, member_id: str, firings: Iterable[Firing], end: Epoch, areas: Iterable[AreaChange] = ()
    ) -> Trajectory:
        """In the full force model. The plan, its checks and its plots all want the same coast, which is kept."""
        member, burns, changes = self.members[member_id], burns_of(firings), tuple(areas)
        if burns or changes:
            return propagate(member.state, member.dynamics.with_burns(burns).with_areas(changes), self.environment, end)
        if (member_id, end) not in self._coasts:
            self._coasts[member_id, end] = propagate(member.state, member.dynamics, self.environment, end)
        return self._coasts[member_id, end]


@dataclass(frozen=True)
class Plan:
    """Commands for the time from the situation's start to `end`, when the next cycle's can begin.

    The checks need trajectories until `look_until`. `details` is for the record, and must be JSON.
    `back_by` marks a recovery: a member that is outside its limits, and when it is within them again.
    `later` has burns that the plan counts on but leaves to later cycles.
    """

    firings: dict[str, list[Firing]]
    end: Epoch
    look_until: Epoch
    details: JsonObject = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    areas: dict[str, list[AreaChange]] = field(default_factory=dict)
    back_by: dict[str, Epoch] = field(default_factory=dict)
    later: dict[str, list[Firing]] = field(default_factory=dict)

    @property
    def commanded(self) -> list[str]:
        return [id for id in self.firings | self.areas if self.firings.get(id) or self.areas.get(id)]


class Check(Answer):
    """One requirement against the flown plan."""

    name: str
    subjects: tuple[str, ...]
    passed: bool
    value: float
    limit: float
    margin: Annotated[float, about("Positive on the safe side of the limit")]
    unit: str
    detail: str

    @classmethod
    def at_most(
        cls, name: str, subjects: tuple[str, ...], value: float, limit: float, unit: str, detail: str
    ) -> "Check":
        margin = float(limit - value)
        return cls(
            name=name,
            subjects=subjects,
            passed=margin >= 0,
            value=float(value),
            limit=limit,
            margin=margin,
            unit=unit,
            detail=detail,
        )

    @classmethod
    def at_least(
        cls, name: str, subjects: tuple[str, ...], value: float, limit: float, unit: str, detail: str
    ) -> "Check":
        margin = float(value - limit)
        return replace(cls.at_most(name, subjects, value, limit, unit, detail), passed=margin >= 0, margin=margin)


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

    def plan(self, situation: Situation) -> Plan:
        """Raises PlanningError, with the cause, where no plan can be made."""

    def checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        """The box or the geometry, judged on trajectories from the full force model."""
