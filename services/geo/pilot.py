"""One member over one cycle: turns impulses into firings, and flies them in the full force model."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from services.astro.arrays import Floats, Ints
from services.astro.constants import DAY, SIDEREAL_DAY
from services.astro.time import Epoch, spaced
from services.commands.firing import Firing, fire, on_time
from services.commands.planning import Member, Situation
from services.commands.spacecraft import Thruster
from services.geo.slot import Slot, SlotMember
from services.geo.track import Track

EAST, NORTH = 1, 2
PURPOSES = {EAST: "east_west", NORTH: "north_south"}
# Less than this is lost in the orbit's own error.
SMALLEST_BURN_M_S = 5e-4
# The next cycle's first burns come up to this long after its start, so the box must hold that long.
TAIL_S = DAY
_LOOK_AHEAD_S = 2.5 * DAY
_SAMPLE_S = 1800.0


class UnflyableError(Exception):
    """This choice of burns cannot be flown; another may be."""


@dataclass(frozen=True)
class Pilot:
    slot: Slot
    place: SlotMember
    situation: Situation

    @property
    def member(self) -> Member:
        return self.situation.members[self.place.id]

    @property
    def end(self) -> Epoch:
        return self.situation.start + self.slot.cycle_s

    @cached_property
    def start(self) -> Epoch:
        return self.member.free_from(self.situation.start)

    @cached_property
    def coast(self) -> Track:
        return self.fly(())

    @cached_property
    def samples(self) -> Ints:
        return spaced(self.situation.start, self.end + TAIL_S, _SAMPLE_S)

    def fly(self, firings: Iterable[Firing]) -> Track:
        return Track(self.situation.fly(self.place.id, firings, self.end + _LOOK_AHEAD_S), self.slot.longitude)

    def thruster(self, axis: int, delta_v: float) -> tuple[Thruster, Floats, float]:
        """The thruster for a signed velocity change, the direction, and the share of thrust along it."""
        direction = np.copysign(np.eye(3)[axis], delta_v) * np.eye(3)[axis]
        thruster = self.member.spacecraft.thruster_along(direction)
        if thruster is None:
            name = {EAST: ("west", "east"), NORTH: ("south", "north")}[axis][delta_v > 0]
            raise UnflyableError(f"{self.place.id} has no thruster that pushes {name}")
        return thruster, direction, float(np.dot(thruster.direction_rtn or direction, direction))

    def on_time(self, axis: int, delta_v: float) -> float:
        thruster, _, share = self.thruster(axis, delta_v)
        return on_time(thruster, abs(delta_v) / share, self.member.dynamics.mass_at(self.start))

    def notice_s(self, axis: int, delta_v: float) -> float:
        """Ample time from the first command of a burn of about this size to its centre."""
        thrusters, mass = self.member.spacecraft.thrusters, self.member.dynamics.mass_at(self.start)
        serving = [t for t in thrusters if t.direction_rtn is None or abs(t.direction_rtn[axis]) >= 0.5]
        needs = (t.preparation_s + max(on_time(t, abs(delta_v), mass), t.min_on_s) for t in serving)
        return min(max(needs, default=0.0) + 60.0, SIDEREAL_DAY / 4)

    def firings(self, centre: Epoch, axis: int, delta_v: float) -> list[Firing]:
        if abs(delta_v) < SMALLEST_BURN_M_S:
            return []
        thruster, direction, _ = self.thruster(axis, delta_v)
        firing = fire(thruster, centre, self.on_time(axis, delta_v), direction, PURPOSES[axis])
        if firing and (firing.start < self.start or firing.burn.end > self.end):
            raise UnflyableError(f"{self.place.id}'s burn of {firing.burn.duration_s:.0f} s does not fit the cycle")
        return [firing] if firing else []

    def delivered(self, firings: list[Firing], axis: int) -> float:
        mass = self.member.dynamics.mass_at(self.start)
        return sum(float(firing.burn.delta_v_rtn(mass)[axis]) for firing in firings)

    def box_shares(self, track: Track) -> tuple[float, float]:
        """The widest longitude and latitude until the next cycle can act, as shares of the box."""
        longitude, latitude = track.angles(self.samples)
        return (
            float(np.abs(longitude).max()) / self.slot.longitude_half_width,
            float(np.abs(latitude).max()) / self.slot.latitude_half_width,
        )
