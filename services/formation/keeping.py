"""What every formation strategy shares: its members, and how far each deputy is from its station."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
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
from services.commands.windows import shadows
from services.control.separation import Pair
from services.errors import PlanningError
from services.estimation.relative import observable
from services.formation.geometry import Deputy, Shape, check_apart, least_distance
from services.formation.mean_state import WINDOW_ORBITS, in_phase_with, mean_error
from services.formation.passive import PassiveSafety, gap_check, gap_margins, passive_separation_check, stopped
from services.formation.relative_motion import ALONG, CROSS, RADIUS, SWING, TYPICAL, RelativeMotion
from services.shapes import Id, Number, Positive, Request, about, all_different

_MOST_ECCENTRIC = 0.02
# Beyond this share of the orbit's radius, a difference of size, shape or plane is no formation.
_FARTHEST = 0.03
# A deputy that is being brought in is on course while it ends within this many times what its plan promised.
_ON_COURSE = 1.25
_HELD_TOLERANCES = 1.5
_SEARCH_STEPS, _SAMPLES_AN_ORBIT = 24, 24
# Unless another is asked for, this share of a relative_ei geometry's radial-normal gap is kept, if it has a real one.
_GAP_SHARE, _LEAST_GAP_M = 0.75, 20.0


class Formation(Request):
    chief: Id
    deputies: Annotated[tuple[Deputy, ...], Field(min_length=1, max_length=32)]
    horizon_s: Annotated[Number, about("Length of a cycle", ge=600, le=30 * 86400)] = DAY
    tolerance_m: Annotated[Positive, Field(ge=0.01)] = 1000.0
    arrive_by: Annotated[
        Time | None, about("formation_optimal plans for it; the geometry check of the others says if it is missed")
    ] = None
    passive_safety: PassiveSafety | None = None

    def check(self) -> None:
        all_different(self.member_ids, "spacecraft")
        check_apart(self.deputies)
        safety, shapes = self.passive_safety or PassiveSafety(), self.shapes(TYPICAL)
        for (one, other), across in product(combinations(shapes, 2), (True, False)):
            name, asked = (
                ("radial_normal_gap_m", safety.radial_normal_gap_m) if across else ("separation_m", safety.separation_m)
            )
            if asked and asked >= (own := least_distance(shapes[one], shapes[other], across)):
                raise ValueError(
                    f"passive_safety.{name} is {asked:g} m, but the geometry itself leaves {one} and {other} "
                    f"{own:.0f} m" + "; parallel relative_ei vectors leave the shorter one's length" * across
                )

    def shapes(self, motion: RelativeMotion) -> dict[str, Shape]:
        return {self.chief: Shape(), **{deputy.id: deputy.geometry.shape(motion) for deputy in self.deputies}}

    @property
    def passive_separation_m(self) -> float:
        return (self.passive_safety and self.passive_safety.separation_m) or 0.0

    @property
    def gap_keepers(self) -> tuple[str, ...]:
        """The members that keep their radial-normal gaps without being asked."""
        return (self.chief, *(deputy.id for deputy in self.deputies if deputy.geometry.kind == "relative_ei"))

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
        shapes = self.shapes(TYPICAL).values()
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
        reference = Reference(self, situation, given_chief=flown[self.chief])
        if (terms := plan.terms) is None:
            geometry = self.progress_checks(situation, plan, flown)
        else:
            geometry = [
                self._on_course(reference, d, flown[d.id], terms.end, terms.promised_m.get(d.id, 0.0))
                for d in self.deputies
            ]
        return geometry + self._passive_checks(reference, plan.end, flown)

    def _passive_checks(self, reference: "Reference", end: Epoch, flown: Mapping[str, Trajectory]) -> list[Check]:
        situation, checks = reference.situation, []
        for pair, least_m in reference.gap_limits.items():
            span = (situation.start, end) if reference.keeps_gap(pair) else (end, end + reference.motion.period_s)
            checks.append(gap_check(situation, flown, pair, least_m, *span))
        if (safety := self.passive_safety) and safety.separation_m:
            checks += [
                passive_separation_check(situation, flown, pair, safety.separation_m, safety.coast_s, end)
                for pair in combinations(self.member_ids, 2)
            ]
        return checks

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
        sunlit = not all(thruster.fires_in_eclipse for thruster in member.spacecraft.working_thrusters)
        return [
            *self.situation.constraints.closed(coast, self.situation.start, last),
            *member.busy(member.dynamics.burns),
            *(shadows(coast, self.situation.start, last) if sunlit else ()),
        ]

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        return self.formation.shapes(self.motion)

    def own_gap_m(self, pair: Pair) -> float:
        return least_distance(self.shapes[pair[0]], self.shapes[pair[1]], radial_normal=True)

    @cached_property
    def gap_aims(self) -> dict[Pair, float]:
        """The least radial-normal gap of each pair that is to have one on station."""
        formation = self.formation
        if (asked := self._asked_gap_m) is not None:
            return dict.fromkeys(combinations(formation.member_ids, 2), asked) if asked else {}
        gaps = {pair: self.own_gap_m(pair) for pair in combinations(formation.gap_keepers, 2)}
        return {pair: _GAP_SHARE * gap for pair, gap in gaps.items() if gap > _LEAST_GAP_M}

    @cached_property
    def gap_limits(self) -> dict[Pair, float]:
        """Those that hold now. One that was not asked for does not hinder a transfer."""
        if self._asked_gap_m is not None or not self.gap_aims:
            return self.gap_aims
        away = {deputy.id for deputy in self.formation.deputies if not self.on_station(deputy)}
        return {pair: least_m for pair, least_m in self.gap_aims.items() if away.isdisjoint(pair)}

    @property
    def _asked_gap_m(self) -> float | None:
        return safety.radial_normal_gap_m if (safety := self.formation.passive_safety) else None

    def keeps_gap(self, pair: Pair) -> bool:
        """Over its first orbit, with no new burns."""
        coasts, start = {id: self.coast(id) for id in pair}, self.situation.start
        left = gap_margins(self.situation, coasts, pair, start, start + self.motion.period_s)[2]
        return bool(left.min() >= self.gap_aims[pair])

    def across_room_m(self, deputy: Deputy) -> float:
        """How far it may be from its station across the track. Two deputies share what their gap has to spare."""
        spare = (
            (self.own_gap_m(pair) - least_m) / (1 if self.formation.chief in pair else 2)
            for pair, least_m in self.gap_aims.items()
            if deputy.id in pair
        )
        return min([self.formation.tolerance_m, *spare])

    def used_share(self, deputy: Deputy, error: Floats) -> float:
        """Of its tolerance, or of its room across the track if that is more."""
        across = abs(error[RADIUS]) + max(norm(error[SWING : SWING + 2]), norm(error[CROSS : CROSS + 2]))
        room, tolerance = self.across_room_m(deputy), self.formation.tolerance_m
        return max(self.distance(error) / tolerance, float(across) / room * (room < tolerance))

    @cached_property
    def _first_errors(self) -> dict[str, Floats]:
        return {d.id: self.error(d, self.coast(d.id), self.situation.start) for d in self.formation.deputies}

    def first_error(self, deputy: Deputy) -> Floats:
        return self._first_errors[deputy.id]

    def unmodelled_rate(self, deputy: Deputy, since: Epoch | None = None) -> Floats:
        """How fast the coasting error leaves the linear model, as modes at the cycle's end."""
        motion, since = self.motion, since or self.situation.start
        first, last = (self.error(deputy, self.coast(deputy.id), at) for at in (since, self.end))
        if (span_s := self.end - since) < motion.period_s or motion.largest_distance(last) > motion.a / 20:
            return np.zeros(6)
        rate = (last - motion.transition(span_s) @ first) / span_s
        rate[ALONG] -= motion.drift_rate * rate[RADIUS] * span_s / 2
        return rate

    def ripple_m(self, deputy: Deputy) -> float:
        """How far J2 and the chief's eccentricity swing a deputy about its mean place. No burn is spent on that."""
        return self._ripples_m[deputy.id]

    @cached_property
    def _ripples_m(self) -> dict[str, float]:
        return {deputy.id: self._ripple_m(deputy) for deputy in self.formation.deputies}

    def _ripple_m(self, deputy: Deputy) -> float:
        start, coast = self.situation.start, self.coast(deputy.id)
        coast = stopped(coast, start, start + (WINDOW_ORBITS + 0.05) * self.motion.period_s)
        epochs = spaced(start, start + self.motion.period_s, self.motion.period_s / _SAMPLES_AN_ORBIT)
        error = mean_error(self.chief, coast, self.motion, self.shapes[deputy.id], start)
        mean = (self.motion.to_hill[:3] @ self.motion.transition(start.until(epochs))) @ error
        return float(norm(self.deviation(deputy, coast, epochs) - mean).max())

    def reach_m(self, deputy: Deputy) -> float:
        """The tolerance; or, where the ripple alone takes most of that, the ripple and half of it."""
        tolerance = self.formation.tolerance_m
        return max(tolerance, self.ripple_m(deputy) + tolerance / 2)

    def farthest_m(self, deputy: Deputy, flown: Trajectory, start: Epoch, end: Epoch) -> float:
        epochs = spaced(min(start, end), end, self.motion.period_s / _SAMPLES_AN_ORBIT)
        return float(norm(self.deviation(deputy, flown, epochs)).max())

    def on_station(self, deputy: Deputy) -> bool:
        return self.distance(self.first_error(deputy)) <= self.formation.tolerance_m

    def held(self, deputy: Deputy) -> bool:
        """On station, or so near that its way back is no transfer, and must take it no further out."""
        return self.distance(self.first_error(deputy)) <= _HELD_TOLERANCES * self.formation.tolerance_m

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
