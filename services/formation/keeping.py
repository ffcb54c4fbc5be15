"""What every formation strategy shares: its members, and how far each deputy is from its station."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, norm
from services.astro.constants import DAY
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.planning import Check, Situation
from services.errors import PlanningError
from services.formation.geometry import Deputy
from services.formation.mean_state import WINDOW_ORBITS, mean_error
from services.formation.relative_motion import RelativeMotion

_MOST_ECCENTRIC = 0.02
# Beyond this share of the orbit's radius, a difference of size, shape or plane is no formation.
_FARTHEST = 0.03


@dataclass(frozen=True)
class Formation:
    chief: str
    deputies: tuple[Deputy, ...]
    horizon_s: float = DAY
    tolerance_m: float = 1000.0

    @property
    def commanded_ids(self) -> tuple[str, ...]:
        return tuple(deputy.id for deputy in self.deputies)

    @property
    def member_ids(self) -> tuple[str, ...]:
        return (self.chief, *(deputy.id for deputy in self.deputies))

    @property
    def cycle_s(self) -> float:
        return self.horizon_s

    @property
    def default_separation_m(self) -> float:
        stations = [0.0, *(deputy.geometry.separation_m for deputy in self.deputies)]
        return min(1000.0, *(abs(a - b) / 2 for a, b in combinations(stations, 2)))


@dataclass(frozen=True)
class Reference:
    """The chief over one cycle, and the linear model about it."""

    formation: Formation
    situation: Situation

    @property
    def end(self) -> Epoch:
        return self.situation.start + self.formation.horizon_s

    @cached_property
    def look_until(self) -> Epoch:
        orbit_s = elements.period(self.situation.members[self.formation.chief].state.array)
        return self.end + (WINDOW_ORBITS + 0.1) * orbit_s

    @cached_property
    def chief(self) -> Trajectory:
        return self.situation.fly(self.formation.chief, (), self.look_until)

    @cached_property
    def motion(self) -> RelativeMotion:
        start = self.situation.start
        orbit_s = elements.period(self.chief.state(start).array)
        states = self.chief.states(start.plus(np.arange(32) / 32 * orbit_s))
        eccentricity = norm(elements.eccentricity_vector(states).mean(axis=0))
        if eccentricity > _MOST_ECCENTRIC:
            raise PlanningError(
                f"the chief's eccentricity is {eccentricity:.3f}; formations are kept up to {_MOST_ECCENTRIC}"
            )
        return RelativeMotion.about(states)

    def error(self, deputy: Deputy, flown: Trajectory, at: Epoch) -> Floats:
        error = mean_error(self.chief, flown, self.motion, deputy.geometry.modes(), at)
        if not np.abs(np.delete(error, 1)).max() < _FARTHEST * self.motion.a:
            raise PlanningError(
                f"{deputy.id} is on another orbit than {self.formation.chief}: their size, shape or plane "
                f"differ by over {_FARTHEST * self.motion.a / 1e3:.0f} km, too far for a formation"
            )
        return error

    def distance(self, error: Floats) -> float:
        return float(self.motion.largest_distance(error))

    def geometry_check(self, deputy: Deputy, flown: Mapping[str, Trajectory], cost: Callable[[Floats], float]) -> Check:
        """A deputy must end on station or, by the strategy's own cost, nearer it than by coasting."""
        tolerance, error = self.formation.tolerance_m, self.error(deputy, flown[deputy.id], self.end)
        distance = self.distance(error)
        said = f"{deputy.id} ends the cycle {distance:.1f} m from its station"
        if distance <= tolerance:
            return Check.at_most("geometry", (deputy.id,), distance, tolerance, "m", said)
        coasted = self.error(deputy, self.situation.fly(deputy.id, (), self.look_until), self.end)
        left = float(np.sqrt(cost(error) / cost(coasted)))
        said += f", outside the tolerance of {tolerance:g} m; the commands leave {left:.1%} of the work to do"
        return Check.at_most("geometry", (deputy.id,), left, 0.999, "share", said)
