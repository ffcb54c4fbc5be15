"""Strategy geo_ei: members of one slot, kept apart by their eccentricity and inclination vectors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from services.astro.constants import DAY
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.planning import Check, Plan, Situation
from services.errors import PlanningError
from services.geo import classical
from services.geo.pilot import Pilot
from services.geo.slot import Slot
from services.geo.track import Track

_PLANNERS = {"classical": classical.plan_slot}
# At this step the daily swing's peak is missed by under a ten-thousandth of it.
_CHECK_STEP_S = 300.0
_FARTHEST_DEG, _FASTEST_DEG_DAY = 5.0, 1.0


@dataclass(frozen=True)
class GeoEi(Slot):
    planner: Literal["classical"] = "classical"
    chief: str | None = None

    @property
    def member_ids(self) -> tuple[str, ...]:
        return tuple(member.id for member in self.members)

    @property
    def commanded_ids(self) -> tuple[str, ...]:
        return self.member_ids

    @property
    def default_separation_m(self) -> float:
        return 1000.0

    def plan(self, situation: Situation) -> Plan:
        pilots = [Pilot(self, place, situation) for place in self.members]
        for pilot in pilots:
            _check_keepable(pilot)
        choices = _PLANNERS[self.planner](pilots)
        end = pilots[0].end
        details = {id: _mean_orbit(choice.track, end) for id, choice in choices.items()}
        return Plan({id: choice.firings for id, choice in choices.items()}, end, end, details)

    def checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        epochs, checks = spaced(situation.start, plan.end, _CHECK_STEP_S), []
        limits = {"longitude": self.longitude_half_width_deg, "latitude": self.latitude_half_width_deg}
        for id in self.member_ids:
            for name, angles in zip(limits, Track(flown[id], self.longitude).angles(epochs), strict=True):
                worst = int(np.argmax(np.abs(angles)))
                reach = float(np.degrees(angles[worst]))
                detail = (
                    f"{id} reaches {reach:+.4f} deg of {name} from the box's centre at "
                    f"{Epoch(int(epochs[worst]))}; the half width is {limits[name]:g} deg"
                )
                checks.append(Check.at_most(f"{name}_box", (id,), abs(reach), limits[name], "deg", detail))
        return checks


def _check_keepable(pilot: Pilot) -> None:
    if not pilot.member.spacecraft.thrusters:
        raise PlanningError(f"{pilot.place.id} has no thruster")
    longitude = np.degrees(pilot.coast.angles(pilot.situation.start.plus(np.linspace(0, DAY, 25)))[0])
    if np.abs(longitude).max() > _FARTHEST_DEG or abs(longitude[-1] - longitude[0]) > _FASTEST_DEG_DAY:
        raise PlanningError(
            f"{pilot.place.id} is not geostationary near the box at longitude {pilot.slot.longitude_deg:g} deg: "
            f"it is {longitude[0]:+.2f} deg from it, and {longitude[-1]:+.2f} deg a day later"
        )


def _mean_orbit(track: Track, at: Epoch) -> dict[str, Any]:
    return {
        "mean_longitude_offset_at_end_deg": float(np.degrees(track.mean_longitude(at))),
        "mean_eccentricity_at_end": track.mean_eccentricity(at).tolist(),
        "mean_inclination_at_end_deg": np.degrees(track.mean_inclination(at)).tolist(),
    }
