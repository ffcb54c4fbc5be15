"""Strategy geo_ei: members of one slot, kept apart by their eccentricity and inclination vectors."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from services.astro.constants import DAY, R_GEO
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.planning import Plan, Situation
from services.commands.uncertainty import SIGMAS, position_covariance
from services.errors import PlanningError
from services.geo import classical, line_of_sight, optimal, relative
from services.geo.burn_scheduler import EAST, NORTH, BurnScheduler, UnflyableError
from services.geo.deconfliction import kept_apart
from services.geo.evasion import evaded
from services.geo.slot import Slot
from services.geo.targeting import Choice
from services.geo.track import Track
from services.shapes import JsonObject

# At this step the daily swing's peak is missed by under a ten-thousandth of it.
_CHECK_STEP_S = 300.0
_FARTHEST_DEG, _FASTEST_DEG_DAY = 5.0, 1.0


class GeoEi(Slot):
    kind: Literal["geo_ei"]

    @property
    def commanded_ids(self) -> tuple[str, ...]:
        return tuple(member.id for member in self.members if member.commanded)

    @property
    def default_separation_m(self) -> float:
        return 1000.0

    @property
    def room_m(self) -> float:
        return self.longitude_half_width * R_GEO

    def look_until(self, situation: Situation, end: Epoch) -> Epoch:
        return end

    def promises(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> dict[str, float]:
        return {}

    def mended(self, situation: Situation, plan: Plan, failed: Sequence[Check]) -> Plan | None:
        schedulers = [BurnScheduler(self, place, situation) for place in self.members]
        firings = {id: plan.firings.get(id, []) for id in self.member_ids}
        choices = {
            id: Choice(firings[id], scheduler.fly(firings[id]), plan.back_by.get(id))
            for id, scheduler in zip(self.member_ids, schedulers, strict=True)
        }
        try:
            choices = evaded(schedulers, choices, judged=True)
        except UnflyableError:
            return None
        details = plan.details | {id: _mean_orbit(choice.track, plan.end) for id, choice in choices.items()}
        return replace(plan, firings={id: choice.firings for id, choice in choices.items()}, details=details)

    def plan(self, situation: Situation) -> Plan:
        schedulers = [BurnScheduler(self, place, situation) for place in self.members]
        for scheduler in schedulers:
            _check_keepable(scheduler)
        if self.planner == "optimal":
            best = kept_apart(schedulers, optimal.planners(schedulers))
        else:
            best = kept_apart(schedulers, [classical.plan_slot if self.planner == "classical" else relative.plan_slot])
        choices, end = best.choices, schedulers[0].end
        details = {"(slot)": best.figures} if best.figures else {}
        details |= {id: _mean_orbit(choice.track, end) for id, choice in choices.items()}
        warnings = [
            f"the line of sight between {' and '.join(line.between)} is lost from {lost[0].start.rounded_up(1)}, "
            f"by up to {max(one.worst_deg for one in lost):.2f} deg against a cone of {line.half_angle_deg:g}"
            for line in self.line_of_sight
            if (
                lost := line_of_sight.violations(
                    line,
                    choices[line.between[0]].track.trajectory,
                    choices[line.between[1]].track.trajectory,
                    situation.start,
                    end,
                )
            )
        ]
        back_by = {id: choice.back_by for id, choice in choices.items() if choice.back_by}
        return Plan(
            {id: choice.firings for id, choice in choices.items()}, end, end, details, warnings, back_by=back_by
        )

    def checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        checks = []
        limits = {"longitude": self.longitude_half_width_deg, "latitude": self.latitude_half_width_deg}
        if not self.north_south:
            del limits["latitude"]
        for id in self.member_ids:
            epochs = spaced(max(plan.back_by.get(id, situation.start), situation.start), plan.end, _CHECK_STEP_S)
            covariance = position_covariance(situation.members[id], flown[id], situation.as_of, epochs)
            errors = SIGMAS * np.sqrt(np.maximum(covariance[:, (EAST, NORTH), (EAST, NORTH)].T, 0.0)) / R_GEO
            for name, angles, error in zip(
                limits, Track(flown[id], self.longitude).angles(epochs), errors, strict=False
            ):
                worst = int(np.argmax(np.abs(angles)))
                reach = float(np.degrees(angles[worst]))
                detail = (
                    f"{id} reaches {reach:+.4f} deg of {name} from the box's centre at "
                    f"{Epoch(int(epochs[worst]))}; the half width is {limits[name]:g} deg"
                )
                nominal = Check.at_most(f"{name}_box", (id,), abs(reach), limits[name], "deg", detail)
                checks.append(nominal.allowing(epochs, limits[name] - np.degrees(np.abs(angles) + error)))
        return checks


def _check_keepable(scheduler: BurnScheduler) -> None:
    if not scheduler.member.spacecraft.thrusters:
        raise PlanningError(f"{scheduler.place.id} has no thruster")
    longitude = np.degrees(scheduler.coast.angles(scheduler.situation.start.plus(np.linspace(0, DAY, 25)))[0])
    if np.abs(longitude).max() > _FARTHEST_DEG or abs(longitude[-1] - longitude[0]) > _FASTEST_DEG_DAY:
        raise PlanningError(
            f"{scheduler.place.id} is not geostationary near the box at longitude {scheduler.slot.longitude_deg:g} "
            f"deg: it is {longitude[0]:+.2f} deg from it, and {longitude[-1]:+.2f} deg a day later"
        )


def _mean_orbit(track: Track, at: Epoch) -> JsonObject:
    return {
        "mean_longitude_offset_at_end_deg": float(np.degrees(track.mean_longitude(at))),
        "mean_eccentricity_at_end": track.mean_eccentricity(at).tolist(),
        "mean_inclination_at_end_deg": np.degrees(track.mean_inclination(at)).tolist(),
    }
