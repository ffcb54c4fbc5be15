"""Members of a slot planned by the linear programme, beside others whose plans stay."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from services.astro.arrays import Floats
from services.astro.constants import DAY, R_GEO
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing, burns_of
from services.commands.flyability import propellant_left_kg
from services.commands.planning import Plan, Situation
from services.commands.uncertainty import SIGMAS
from services.control.limits import Rank, Rows
from services.control.separation import kept_apart
from services.control.steering import Steered, Task, steer
from services.control.timetable import Horizon
from services.geo.aims import COAST_S, Aims, in_step_rows
from services.geo.box import UNCORRECTED_SIGMAS, Box
from services.geo.burn_scheduler import EAST, NORTH, PURPOSES, SMALLEST_BURN_M_S, TAIL_S, TURNING_S, BurnScheduler
from services.geo.hardware import can_tilt, why_not_by_law
from services.geo.moves import Move, move_of
from services.geo.natural_motion import DAILY_TERMS
from services.geo.slot import Slot, SlotMember

_BEYOND_THE_END_S, _SHORTEST_VIEW_S = 2 * DAY, 8 * DAY
# An exit that comes sooner than this could be stopped only by large burns. The member comes back instead, in at least
# so many days, and at about this speed.
_TOO_SOON_S, _RECOVERY_DAYS, _RECOVERY_DEG_A_DAY = DAY / 4, (3.0, 1.0), 0.1
# Room between members is cheap, so it also covers thrusters whose errors are twice those that are stated.
_WANTED_SEPARATIONS, _WANTED_SIGMAS, _MOVING_SHARE = 1.15, 5.0, 0.1
# By the half width: a burn that takes over a month to drift so far is not worth commanding.
_SMALLEST_M_S_A_DEG = 0.05
_NEARLY_ALL, _BINDING_M, _BEHIND_M = 0.95, 200.0, 1500.0


@dataclass(frozen=True)
class Programmed:
    """`base` has the others' burns. `guided` movers end with the eccentricity and inclination that it gave them."""

    slot: Slot
    situation: Situation
    movers: Sequence[str]
    base: Plan
    guided: Sequence[str] = ()

    def plan(self, apart: bool = True) -> Plan:
        """Without `apart`, each member is planned as if it were alone, which is far quicker."""
        limits = self._limits if apart else self._own_limits
        smallest = max(SMALLEST_BURN_M_S, _SMALLEST_M_S_A_DEG * min(self.slot.longitude_half_width_deg, 0.1))
        steered = steer(Task(self._loaded, self.movers, self._horizon, limits, self._own_limits, _purpose, smallest))
        back_by = {id: at for id, at in self.base.back_by.items() if id not in self.movers}
        back_by |= {id: at for id in self.movers if (at := self._back_by(id, steered.flown[id]))}
        firings = {id: self._labelled(id, steered, back_by.get(id)) for id in self.movers}
        warnings = [*self.base.warnings, *(text for id in self.movers for text in self._left_undone(id, steered))]
        return replace(
            self.base, firings=self.base.firings | firings, back_by=back_by, warnings=list(dict.fromkeys(warnings))
        )

    @cached_property
    def _schedulers(self) -> dict[str, BurnScheduler]:
        places = (place for place in self.slot.members if place.commanded)
        return {place.id: BurnScheduler(self._within_reach(place), place, self.situation) for place in places}

    def _within_reach(self, place: SlotMember) -> Slot:
        """The best effort leaves the inclination alone where no thruster can turn it, and keeps the mean longitude
        where the figure eight leaves no room. The judge still checks the slot as it is.
        """
        slot, coast = self.slot, BurnScheduler(self.slot, place, self.situation).coast
        room = max(slot.longitude_half_width - DAILY_TERMS, DAILY_TERMS)
        if Box(slot, self.situation, place.id, coast.trajectory).figure_eight > room:
            slot = replace(slot, longitude_limit="mean")
        return replace(slot, north_south=slot.north_south and can_tilt(self.situation.members[place.id].spacecraft))

    @cached_property
    def _loaded(self) -> Situation:
        others = {id: firings for id, firings in self.base.firings.items() if id not in self.movers}
        members = self.situation.members
        return self.situation.with_members(members[id].loaded_with(burns_of(own)) for id, own in others.items())

    @cached_property
    def _moves(self) -> dict[str, Move]:
        found = {id: move_of(self.slot, one.place, self.situation) for id, one in self._schedulers.items()}
        return {id: move for id, move in found.items() if move}

    @cached_property
    def _horizon(self) -> Horizon:
        end, arrivals = self.base.end, (move.arrival for id, move in self._moves.items() if id in self.movers)
        last = max(max([end, *arrivals]) + _BEYOND_THE_END_S, self.situation.start + _SHORTEST_VIEW_S)
        return Horizon(end, end + TAIL_S, last, last + (COAST_S + 1.5 * DAY))

    @cached_property
    def _aims(self) -> dict[str, Aims]:
        staying = [one for one in self._schedulers.values() if not one.place.graveyard]

        def aims(one: BurnScheduler) -> Aims:
            if (id := one.place.id) not in self.guided:
                return Aims.at_centres(one, staying)
            return Aims.like(one, one.fly(self.base.firings[id]))

        return {one.place.id: aims(one) for one in staying if one.place.id in self.movers}

    @cached_property
    def _coasts(self) -> dict[str, Box]:
        staying = (self._schedulers[id] for id in self._aims)
        return {one.place.id: Box(one.slot, self.situation, one.place.id, one.coast.trajectory) for one in staying}

    @cached_property
    def _kept_from(self) -> dict[str, tuple[Epoch, Epoch]]:
        """When the rows of each axis start."""
        start, found = self.situation.start, {}
        for id, box in self._coasts.items():
            since, off = [start, start], np.degrees(box.track.mean_longitude(start + DAY))
            days = max(abs(off) / _RECOVERY_DEG_A_DAY, _RECOVERY_DAYS[0]), _RECOVERY_DAYS[1]
            for axis, outside in enumerate(box.outside(start, start + _TOO_SOON_S)):
                if len(outside):
                    since[axis] = start + min(days[axis] * DAY, 0.85 * (self.base.end - start))
            found[id] = self._moves[id].arrival if id in self._moves else since[0], since[1]
        return found

    @cached_property
    def _leads(self) -> dict[str, SlotMember]:
        """A member that a law could keep again falls in with one that it does keep. The optimal one has no centres."""
        lawful = [one.place for id, one in self._schedulers.items() if id not in self.movers]
        if not lawful or self.slot.planner == "optimal":
            return {}
        return {
            id: lawful[0] for id in self._aims if id not in self._moves and not why_not_by_law(self._schedulers[id])
        }

    def _own_limits(self, flown: Mapping[str, Trajectory]) -> list[Rows]:
        rows, horizon = [], self._horizon
        for id in self.movers:
            if id in self._moves:
                rows += self._moves[id].rows(flown[id], horizon)
            if id in self._aims:
                box = replace(self._coasts[id], flown=flown[id])
                rows += box.rows(self._kept_from[id], horizon.end, horizon.last_burn)
                rows += self._aims[id].rows(box.track, horizon.last_burn)
                if lead := self._leads.get(id):
                    rows += in_step_rows(self._schedulers[id], box.track, lead, self.slot.track(flown[lead.id]))
        return rows

    def _limits(self, flown: Mapping[str, Trajectory]) -> list[Rows]:
        situation, end = self._loaded, self.base.end
        pairs = [(*pair, situation.min_separation_m) for pair in combinations(situation.members, 2)]
        pairs += [(one.member_id, one.neighbour_id, one.separation_m) for one in situation.keep_clear]
        apart = (
            kept_apart(situation, flown, (one, other), end + TAIL_S, share * least_m, rank, sigmas, until)
            for one, other, least_m in pairs
            if least_m and other in flown and (one in self.movers or other in self.movers)
            for share, rank, sigmas, until in (
                (1.0, Rank.SEPARATION, SIGMAS, situation.as_of),
                (1.0, Rank.CLEARANCE, UNCORRECTED_SIGMAS, end),
                (_WANTED_SEPARATIONS, Rank.MARGIN, _WANTED_SIGMAS, end),
            )
        )
        return self._own_limits(flown) + [rows for rows in apart if len(rows.epochs)]

    def _back_by(self, id: str, flown: Trajectory) -> Epoch | None:
        """A plan is a recovery if the member was leaving its box anyway, and is back in it before the end."""
        start, end = self.situation.start, self.base.end
        if id in self._moves or self._coasts[id].slot.keeps_mean != self.slot.keeps_mean:
            return None
        if not any(map(len, self._coasts[id].outside(start, min(self._schedulers[id].start + TURNING_S, end)))):
            return None
        outside = np.concatenate(replace(self._coasts[id], flown=flown).outside(start, end + TAIL_S))
        back = Epoch(int(outside.max())) + 600.0 if len(outside) else None
        return back if back and back < end else None

    def _left_undone(self, id: str, steered: Steered) -> Iterator[str]:
        spent = sum(firing.burn.propellant_kg for firing in steered.firings[id])
        if spent and spent >= _NEARLY_ALL * propellant_left_kg(self.situation.members[id]):
            yield f"{id}'s plan takes the last of its propellant, and does only what that allows"
        if id in self._aims and self.slot.north_south and not self._schedulers[id].slot.north_south:
            yield f"{id} has no working thruster that pushes north or south, so its inclination is not corrected"
        if (behind_m := steered.miss_m(id, "inclination", Rank.AIM)) > _BEHIND_M:
            yield (
                f"{id}'s inclination ends {np.degrees(behind_m / R_GEO):.3f} deg from its aim, "
                "since its thrusters or the other limits allow no more"
            )

    def _labelled(self, id: str, steered: Steered, back_by: Epoch | None) -> list[Firing]:
        evades = steered.miss_m(id, "separation", Rank.MARGIN) > -_BINDING_M

        def purpose(firing: Firing) -> str:
            if (move := self._moves.get(id)) and abs(firing.burn.direction_rtn[EAST]) > _MOVING_SHARE:
                return move.purpose
            if back_by and firing.burn.start < back_by:
                return f"recovery_{firing.purpose}"
            return "evasion_" * evades + firing.purpose

        return [replace(firing, purpose=purpose(firing)) for firing in steered.firings[id]]


def _purpose(force: Floats) -> str:
    return PURPOSES[NORTH if abs(force[NORTH]) > abs(force[EAST]) else EAST]
