"""What every formation strategy shares: its members, and how far each deputy is from its station."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Annotated

import numpy as np
from pydantic import Field

from services.astro import elements
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import DAY
from services.astro.events import Window
from services.astro.propagator import propagate
from services.astro.time import Epoch, Time, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.planning import Plan, Situation
from services.errors import PlanningError
from services.estimation.relative import observable
from services.formation.geometry import Deputy, Shape, check_apart, least_distance
from services.formation.mean_state import WINDOW_ORBITS, in_phase_with, mean_error
from services.formation.relative_motion import ALONG, TYPICAL, RelativeMotion
from services.shapes import Id, Number, Positive, Request, about, all_different

_MOST_ECCENTRIC = 0.02
# Beyond this share of the orbit's radius, a difference of size, shape or plane is no formation.
_FARTHEST = 0.03
# A deputy that is being brought in is on course while it ends within this many times what its plan promised.
_ON_COURSE = 1.25
_SEARCH_STEPS = 24


class Formation(Request):
    chief: Id
    deputies: Annotated[tuple[Deputy, ...], Field(min_length=1, max_length=32)]
    horizon_s: Annotated[Number, about("Length of a cycle", ge=600, le=30 * 86400)] = DAY
    tolerance_m: Annotated[Positive, Field(ge=0.01)] = 1000.0
    arrive_by: Annotated[
        Time | None, about("formation_optimal plans for it; the geometry check of the others says if it is missed")
    ] = None

    def check(self) -> None:
        all_different(self.member_ids, "spacecraft")
        check_apart(self.deputies)

    @property
    def commanded_ids(self) -> tuple[str, ...]:
        return tuple(deputy.id for deputy in self.deputies)

    @property
    def member_ids(self) -> tuple[str, ...]:
        return (self.chief, *(deputy.id for deputy in self.deputies))

    @property
    def cycle_s(self) -> float:
        return self.horizon_s

    @cached_property
    def default_separation_m(self) -> float:
        """A kilometre, or half the least distance in the geometry itself."""
        shapes = [Shape(), *(deputy.geometry.shape(TYPICAL) for deputy in self.deputies)]
        return max(min(1000.0, *(least_distance(a, b) / 2 for a, b in combinations(shapes, 2))), 1.0)

    @property
    def room_m(self) -> float:
        return self.tolerance_m

    def look_until(self, situation: Situation, end: Epoch) -> Epoch:
        return end + (WINDOW_ORBITS + 0.1) * elements.period(situation.members[self.chief].state.array)

    def mended(self, situation: Situation, plan: Plan, failed: Sequence[Check]) -> Plan | None:
        return None

    def progress_checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        """Whether the law's own plan brings each deputy to its station, or as far towards it as it should."""
        raise NotImplementedError

    def off_station_m(self, reference: "Reference", error: Floats) -> float:
        return reference.distance(error)

    def promises(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> dict[str, float]:
        reference = Reference(self, situation, given_chief=flown[self.chief])
        return {
            d.id: self.off_station_m(reference, reference.error(d, flown[d.id], plan.end, plan.end))
            for d in self.deputies
        }

    def checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        """The geometry is an aim, not a hazard, so it is judged at its nominal value."""
        if (terms := plan.terms) is None:
            return self.progress_checks(situation, plan, flown)
        reference = Reference(self, situation, given_chief=flown[self.chief])
        return [
            self._on_course(reference, d, flown[d.id], terms.end, terms.promised_m.get(d.id, 0.0))
            for d in self.deputies
        ]

    def _on_course(
        self, reference: "Reference", deputy: Deputy, flown: Trajectory, end: Epoch, promised_m: float
    ) -> Check:
        def off(at: Epoch) -> float:
            return self.off_station_m(reference, reference.error(deputy, flown, at, until=at))

        limit = self.tolerance_m + _ON_COURSE * promised_m * (promised_m > self.tolerance_m)
        distance, start = off(end), reference.situation.start
        detail = f"{deputy.id} is {distance:.1f} m from its station at {end.rounded_up(1)}; {limit:.4g} m are allowed"
        check = Check.at_most("geometry", (deputy.id,), distance, limit, "m", detail)
        if check.passed:
            return check
        times = (Epoch(ns) for ns in spaced(start, end, max((end - start) / _SEARCH_STEPS, 1.0)).tolist())
        return replace(check, first_violation_at=next(at for at in times if off(at) > limit).rounded_up(1))


def station_offsets(
    chief: Trajectory, deputy: Trajectory, motion: RelativeMotion, shape: Shape, epochs: Ints
) -> tuple[Floats, Floats]:
    """The deputy's curvilinear position, and where its geometry puts it at that instant."""
    states = chief.states(epochs)
    offsets = observable("relative_curvilinear", states, deputy.states(epochs)[:, :3])
    return offsets, shape.positions(motion.latitude_argument(states, epochs) + shape.along / motion.a)


@dataclass(frozen=True)
class Reference:
    """The chief over one cycle, or until `horizon` if that is later, and the linear model about it."""

    formation: Formation
    situation: Situation
    horizon: Epoch | None = None
    given_chief: Trajectory | None = None

    @property
    def end(self) -> Epoch:
        return self.situation.start + self.formation.horizon_s

    @cached_property
    def look_until(self) -> Epoch:
        return self.formation.look_until(self.situation, max(self.end, self.horizon or self.end))

    @cached_property
    def chief(self) -> Trajectory:
        return self.given_chief or self.coast(self.formation.chief)

    def coast(self, id: str) -> Trajectory:
        return self.situation.fly(id, (), self.look_until)

    @cached_property
    def motion(self) -> RelativeMotion:
        motion = RelativeMotion.along(self.chief, self.situation.start)
        if (eccentricity := float(norm(motion.eccentricity))) > _MOST_ECCENTRIC:
            raise PlanningError(
                f"the chief's eccentricity is {eccentricity:.3f}; formations are kept up to {_MOST_ECCENTRIC}"
            )
        if motion.origin:
            deputies = [(self.coast(d.id), d.geometry.shape(motion)) for d in self.formation.deputies]
            return in_phase_with(motion, self.chief, deputies, self.situation.start)
        return motion

    def closed(self, id: str, coast: Trajectory) -> list[Window]:
        """When a deputy may not burn."""
        member = self.situation.members[id]
        last = max(self.end, self.horizon or self.end)
        return [
            *self.situation.constraints.closed(coast, self.situation.start, last),
            *member.busy(member.dynamics.burns),
        ]

    def error(self, deputy: Deputy, flown: Trajectory, at: Epoch, until: Epoch | None = None) -> Floats:
        """The mean error. Burns on board from then `until`, or the cycle's end, count as if they had been flown."""
        member, motion, window_end = (
            self.situation.members[deputy.id],
            self.motion,
            at + WINDOW_ORBITS * self.motion.period_s,
        )
        ahead = [burn for burn in member.dynamics.burns if burn.start >= at]
        if any(burn.start < window_end for burn in ahead):
            past = replace(flown.dynamics, burns=tuple(burn for burn in flown.dynamics.burns if burn not in ahead))
            flown = propagate(flown.state(at), past, flown.environment, window_end + 1)
        error = mean_error(self.chief, flown, motion, deputy.geometry.shape(motion), at)
        for burn in (burn for burn in ahead if burn.start < (until or self.end)):
            delta_v = burn.delta_v_rtn(member.dynamics.mass_at(burn.start))
            error += motion.transition(at - burn.start - burn.duration_s / 2) @ motion.kick @ delta_v
        if not np.abs(np.delete(error, ALONG)).max() < _FARTHEST * self.motion.a:
            raise PlanningError(
                f"{deputy.id} is on another orbit than {self.formation.chief}: their size, shape or plane "
                f"differ by over {_FARTHEST * self.motion.a / 1e3:.0f} km, too far for a formation"
            )
        return error

    def deviation(self, deputy: Deputy, flown: Trajectory, epochs: Ints) -> Floats:
        actual, nominal = station_offsets(self.chief, flown, self.motion, deputy.geometry.shape(self.motion), epochs)
        return actual - nominal

    def distance(self, error: Floats) -> float:
        return float(self.motion.largest_distance(error))

    def geometry_check(self, deputy: Deputy, flown: Trajectory, cost: Callable[[Floats], float]) -> Check:
        """A deputy must end on station or, by the strategy's own cost, nearer it than by coasting."""
        tolerance, error = self.formation.tolerance_m, self.error(deputy, flown, self.end)
        distance = self.distance(error)
        said = f"{deputy.id} ends the cycle {distance:.1f} m from its station"
        if distance <= tolerance:
            return Check.at_most("geometry", (deputy.id,), distance, tolerance, "m", said)
        alone = Reference(self.formation, self.situation)
        left = float(np.sqrt(cost(error) / cost(alone.error(deputy, alone.coast(deputy.id), self.end))))
        late = self.formation.arrive_by is not None and self.formation.arrive_by <= self.end
        said += (
            ", past arrive_by" * late
            + f", outside the tolerance of {tolerance:g} m; the commands leave {left:.1%} of the work to do"
        )
        return Check.at_most("geometry", (deputy.id,), left, 0.999, "share", said)
