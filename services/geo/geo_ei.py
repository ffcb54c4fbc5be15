"""Strategy geo_ei: members of one slot, kept apart by their eccentricity and inclination vectors."""

from collections.abc import Mapping, Sequence
from typing import Literal

from services.astro.constants import R_GEO
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.planning import Plan, Situation
from services.geo.box import Box
from services.geo.moves import Drifting, move_of
from services.geo.planning import plan_slot, replanned
from services.geo.slot import Slot, SlotMember


class GeoEi(Slot):
    kind: Literal["geo_ei"]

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

    def plan(self, situation: Situation) -> Plan:
        return plan_slot(self, situation)

    def mended(self, situation: Situation, plan: Plan, failed: Sequence[Check]) -> Plan | None:
        """The programme takes over the members that fail, or all of them if it has those already."""
        if any(check.name == "propellant" for check in failed):
            return None
        by_law = [id for id in self.commanded_ids if plan.details[id]["planner"] != "linear_programme"]
        failing = [id for id in by_law if any(id in check.subjects for check in failed)]
        crowded = any(check.name == "separation" for check in failed)
        return replanned(self, situation, plan, failing or by_law) if failing or (by_law and crowded) else None

    def checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        places = (place for place in self.members if place.commanded)
        return [check for place in places for check in self._checks(place, situation, plan, flown[place.id])]

    def _checks(self, place: SlotMember, situation: Situation, plan: Plan, flown: Trajectory) -> list[Check]:
        since = max(plan.back_by.get(place.id, situation.start), situation.start)
        box, move = Box(self, situation, place.id, flown), move_of(self, place, situation)
        if move is None:
            return box.checks((since, since), plan.end)
        checks = move.checks(flown, plan.end)
        if isinstance(move, Drifting):
            due = move.wish.arrive_by
            checks += box.checks((due if due <= plan.end else None, since), plan.end)
        return checks
