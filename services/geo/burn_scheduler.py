"""One member over one cycle: turns impulses into firings that obey its limits, and flies them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from services.astro.arrays import Floats, Ints
from services.astro.constants import DAY, SIDEREAL_DAY
from services.astro.events import Window
from services.astro.time import Epoch, spaced
from services.commands.firing import Firing, fire, on_time
from services.commands.planning import Member, Situation
from services.commands.spacecraft import Thruster
from services.commands.uncertainty import SIGMAS, position_covariance
from services.commands.windows import clearance_s, nearest_open
from services.geo.slot import Slot, SlotMember
from services.geo.track import Track

EAST, NORTH = 1, 2
PURPOSES = {EAST: "east_west", NORTH: "north_south"}
# Less than this is lost in the orbit's own error.
SMALLEST_BURN_M_S = 5e-4
# The next cycle's first burns come up to this long after its start, so the box must hold that long.
TAIL_S = DAY
TURNING_S = 1.6 * DAY
_LOOK_AHEAD_S = 2.5 * DAY
_SAMPLE_S = 1800.0
# Thrust further than this from its place on the orbit does too little, and waits for the next day.
_REACH_S = 2 * 3600.0


class UnflyableError(Exception):
    """This choice of burns cannot be flown; another may be."""


def without_burns_ahead(situation: Situation, id: str) -> Situation:
    member = situation.members[id]
    past = tuple(burn for burn in member.dynamics.burns if burn.start < situation.start)
    return situation.with_members([replace(member, dynamics=replace(member.dynamics, burns=past))])


@dataclass(frozen=True)
class BurnScheduler:
    """`hold_s` delays the E-W burns."""

    slot: Slot
    place: SlotMember
    situation: Situation
    hold_s: float = 0.0

    @property
    def member(self) -> Member:
        return self.situation.members[self.place.id]

    @property
    def end(self) -> Epoch:
        return self.situation.start + self.slot.cycle_s

    @cached_property
    def start(self) -> Epoch:
        return self.situation.free_from(self.place.id, self.slot.cycle_s)

    @cached_property
    def coast_allowance_m(self) -> Floats:
        """In RTN: the most that the judge will allow for the orbit's own errors in this cycle, before any new burn."""
        covariance = position_covariance(self.member, self.coast.trajectory, self.situation.as_of, self.samples)
        return np.asarray(SIGMAS * np.sqrt(np.einsum("nii->ni", covariance).max(axis=0)))

    @cached_property
    def coast(self) -> Track:
        return self.fly(())

    @cached_property
    def natural(self) -> Track:
        """The coast without the burns on board that are still to come."""
        return replace(self, situation=without_burns_ahead(self.situation, self.place.id)).coast

    @cached_property
    def samples(self) -> Ints:
        return spaced(self.situation.start, self.end + TAIL_S, _SAMPLE_S)

    @cached_property
    def _closed(self) -> list[Window]:
        outside = [(self.start + -30 * DAY, self.start), (self.end, self.end + 30 * DAY)]
        closed = self.situation.constraints.closed(self.coast.trajectory, self.situation.start, self.end)
        return [*outside, *closed, *self.member.busy(self.member.dynamics.burns)]

    def fly(self, firings: Iterable[Firing]) -> Track:
        return self.slot.track(self.situation.fly(self.place.id, firings, self.end + _LOOK_AHEAD_S))

    def thruster(self, axis: int, delta_v: float) -> tuple[Thruster, Floats, float]:
        """The thruster for a signed velocity change, the direction, and the share of thrust along it."""
        direction = math.copysign(1.0, delta_v) * np.eye(3)[axis]
        thruster = self.member.spacecraft.thruster_along(direction)
        if thruster is None:
            name = {EAST: ("west", "east"), NORTH: ("south", "north")}[axis][delta_v > 0]
            raise UnflyableError(f"{self.place.id} has no thruster that pushes {name}")
        thruster = self.member.spacecraft.blown_down(thruster, self.member.dynamics.mass_at(self.start))
        return thruster, direction, float(np.dot(thruster.direction_rtn or direction, direction))

    def _pieces(self, axis: int, delta_v: float) -> tuple[int, int, float, float]:
        """How a burn is split: days, pieces a day, the length of each, and from one's start to the next."""
        thruster, _, share = self.thruster(axis, delta_v)
        total = on_time(thruster, abs(delta_v) / share, self.member.dynamics.mass_at(self.start))
        longest = max(min(thruster.max_on_s or math.inf, 2 * _REACH_S), thruster.min_on_s)
        gap = max(self.member.spacecraft.rest_s, thruster.preparation_s) + 3.0
        most_a_day = max(int((2 * _REACH_S + gap) / (longest + gap)), 1)
        days = max(math.ceil(total / (longest * most_a_day)), 1)
        count = max(math.ceil(total / days / longest), 1)
        return days, count, total / days / count, total / days / count + gap

    def days_needed(self, axis: int, delta_v: float) -> int:
        return self._pieces(axis, delta_v)[0]

    def notice_s(self, axis: int, delta_v: float) -> float:
        """Ample time from the first command of a burn of about this size to its centre."""
        needs = [0.0]
        for size in (delta_v, -delta_v):
            if self.member.spacecraft.thruster_along(math.copysign(1.0, size) * np.eye(3)[axis]):
                _, count, _, stride = self._pieces(axis, size)
                needs.append(min(count * stride, _REACH_S) + self.thruster(axis, size)[0].preparation_s)
        return max(needs) + 10.0

    def is_open(self, at: Epoch, half_s: float) -> bool:
        return clearance_s(at + -half_s, at + half_s, self._closed) > 0

    def open_time(self, wanted: Epoch, half_s: float, planned: Iterable[Firing]) -> Epoch:
        """The nearest time that is free for a burn, or else the like on the first later day that has one."""
        closed = [*self._closed, *self.member.busy(firing.burn for firing in planned)]
        slew = max(thruster.preparation_s for thruster in self.member.spacecraft.thrusters)
        while wanted < self.end:
            found = nearest_open(wanted, half_s + slew, half_s, closed)
            if abs(found - wanted) <= _REACH_S + half_s:
                return found
            wanted += SIDEREAL_DAY
        raise UnflyableError(f"the windows and the thrusters' limits leave {self.place.id} no time for a burn")

    def firings(self, centre: Epoch, axis: int, delta_v: float, planned: Iterable[Firing] = ()) -> list[Firing]:
        """A long burn is split into equal pieces about its place on the orbit, over several days if need be."""
        if abs(delta_v) < SMALLEST_BURN_M_S:
            return []
        thruster, direction, _ = self.thruster(axis, delta_v)
        days, count, length, stride = self._pieces(axis, delta_v)
        firings, planned = list[Firing](), list(planned)
        for _ in range(days):
            half = ((count - 1) * stride + max(length, thruster.min_on_s)) / 2
            middle = self.open_time(centre, half, [*planned, *firings])
            pieces = (
                fire(thruster, middle + (k - (count - 1) / 2) * stride, length, direction, PURPOSES[axis])
                for k in range(count)
            )
            firings += filter(None, pieces)
            centre += (round((middle - centre) / SIDEREAL_DAY) + 1) * SIDEREAL_DAY
        return firings

    def delivered(self, firings: list[Firing], axis: int) -> float:
        mass = self.member.dynamics.mass_at(self.start)
        return sum(float(firing.burn.delta_v_rtn(mass)[axis]) for firing in firings)

    @cached_property
    def early_shares(self) -> tuple[float, float]:
        """How far out the member gets before the laws' burns can turn it."""
        return self.box_shares(self.coast, self.start + TURNING_S)

    def box_shares(self, track: Track, until: Epoch | None = None) -> tuple[float, float]:
        """The widest longitude and latitude until the next cycle can act, as shares of the box."""
        longitude, latitude = track.box_angles(self.samples[self.samples <= (until or self.end + TAIL_S).ns])
        return (
            float(np.abs(longitude).max(initial=0)) / self.slot.longitude_half_width,
            float(np.abs(latitude).max(initial=0)) / self.slot.latitude_half_width,
        )
