"""What a strategy is given, and what it must give back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from services.astro.dynamics import Dynamics
from services.astro.environment import Environment
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing, burns_of
from services.commands.spacecraft import Spacecraft


@dataclass(frozen=True)
class Member:
    """A spacecraft and its best-known orbit. `dynamics` has the burns that are flown or on board."""

    id: str
    spacecraft: Spacecraft
    state: State
    dynamics: Dynamics

    def free_from(self, start: Epoch) -> Epoch:
        """When a new command may start, given the burns that are already on board."""
        rest = max((thruster.min_interval_s for thruster in self.spacecraft.thrusters), default=0.0)
        return max([start, *(burn.end + rest for burn in self.dynamics.burns)])


@dataclass(frozen=True)
class Situation:
    as_of: Epoch
    lead_time_s: float
    members: Mapping[str, Member]
    environment: Environment
    min_separation_m: float

    @property
    def start(self) -> Epoch:
        """The earliest that a command may start."""
        return self.as_of + self.lead_time_s

    def fly(self, member_id: str, firings: Iterable[Firing], end: Epoch) -> Trajectory:
        member = self.members[member_id]
        return propagate(member.state, member.dynamics.with_burns(burns_of(firings)), self.environment, end)


@dataclass(frozen=True)
class Plan:
    """Commands for the time from the situation's start to `end`, when the next cycle's can begin.

    The checks need trajectories until `look_until`. `details` is for the record, and must be JSON.
    """

    firings: dict[str, list[Firing]]
    end: Epoch
    look_until: Epoch
    details: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Check:
    """One requirement against the flown plan. `margin` is positive on the safe side of `limit`."""

    name: str
    subjects: tuple[str, ...]
    passed: bool
    value: float
    limit: float
    margin: float
    unit: str
    detail: str

    @classmethod
    def at_most(
        cls, name: str, subjects: tuple[str, ...], value: float, limit: float, unit: str, detail: str
    ) -> "Check":
        return cls(name, subjects, bool(value <= limit), float(value), limit, float(limit - value), unit, detail)

    @classmethod
    def at_least(
        cls, name: str, subjects: tuple[str, ...], value: float, limit: float, unit: str, detail: str
    ) -> "Check":
        return cls(name, subjects, bool(value >= limit), float(value), limit, float(value - limit), unit, detail)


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
