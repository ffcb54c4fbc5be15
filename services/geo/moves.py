"""A member that is on its way: along the ring to the slot, or up to a graveyard orbit.

Each is worked out afresh from the orbit at the situation's start, so a cycle, the outlook and the gate need no memory
of where the move began.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, Ints
from services.astro.constants import DAY, EARTH_RATE, R_GEO, SIDEREAL_DAY
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.planning import Member, Situation
from services.commands.uncertainty import SIGMAS, position_covariance
from services.control.limits import Rank, Rows, radii
from services.control.timetable import Horizon
from services.geo.burn_scheduler import EAST, TAIL_S, without_burns_ahead
from services.geo.hardware import most_m_s_a_day
from services.geo.slot import Graveyard, Relocation, Slot, SlotMember
from services.geo.track import MEAN_LONGITUDE

# The radius, and the osculating semi-major axis, of an orbit that keeps its longitude about a flattened Earth.
RING_M, _RING_AXIS_M = 42164.7e3, 42166.1e3
_STEP_S = 1800.0
# The share of the thrusters' bound that a move counts on, and the room that it leaves above a height.
_DUTY, _SPARE_M = 0.4, 5000.0
_DRIFT_A_METRE = 1.5 * EARTH_RATE / R_GEO
_SETTLING_S, _RESTING = DAY, np.radians(0.05) / DAY


@dataclass(frozen=True)
class _Leaving:
    slot: Slot
    id: str
    situation: Situation

    @property
    def member(self) -> Member:
        return self.situation.members[self.id]

    def climb_m_s(self, sign: int) -> float:
        """How fast it can surely raise or lower its orbit."""
        mass = self.member.dynamics.mass_at(self.situation.start)
        return max(2 * _DUTY * most_m_s_a_day(self.member.spacecraft, mass, EAST, sign) / DAY / EARTH_RATE, 1e-6)

    @cached_property
    def coast(self) -> Trajectory:
        """Without the burns that are still to come."""
        return without_burns_ahead(self.situation, self.id).fly(self.id, (), self.situation.start + 2 * DAY)

    @cached_property
    def heights_m(self) -> Floats:
        """Above the ring, over the first orbit."""
        epochs = spaced(self.situation.start, self.situation.start + SIDEREAL_DAY, _STEP_S)
        return radii(self.coast.states(epochs))[0] - RING_M

    def height_rows(self, name: str, rank: Rank, flown: Trajectory, epochs: Ints, height_m: Floats, side: int) -> Rows:
        distances, slopes = radii(flown.states(epochs))
        excess = height_m + _SPARE_M - side * (distances - RING_M)
        return Rows(name, rank, epochs, excess, {self.id: -side * slopes}, _SPARE_M)

    def height_check(self, name: str, flown: Trajectory, epochs: Ints, least_m: float, side: int) -> Check:
        heights = side * (radii(flown.states(epochs))[0] - RING_M)
        errors = SIGMAS * np.sqrt(position_covariance(self.member, flown, self.situation.as_of, epochs)[:, 0, 0])
        detail = (
            f"{self.id} is at least {heights.min() / 1e3:.1f} km {'above' if side > 0 else 'below'} the ring from "
            f"{Epoch(int(epochs[0])).rounded_up(1)}; it should be {least_m / 1e3:.1f} km"
        )
        nominal = Check.at_least(name, (self.id,), float(heights.min()), least_m, "m", detail)
        return nominal.allowing(epochs, heights - errors - least_m)


@dataclass(frozen=True)
class Raising(_Leaving):
    wish: Graveyard
    purpose = "graveyard"

    @property
    def arrival(self) -> Epoch:
        return self.situation.start

    @property
    def height_m(self) -> float:
        """By default that of the IADC's space debris mitigation guidelines."""
        body = self.member.dynamics.body
        mass = self.member.spacecraft.dry_mass_kg or body.mass_kg
        return self.wish.perigee_height_m or 235e3 + 1e6 * body.cr * body.srp_area_m2 / mass

    def rows(self, flown: Trajectory, horizon: Horizon) -> list[Rows]:
        """Each orbit spent lower has a price, so it leaves the ring at once."""
        is_there = self.heights_m.min() >= self.height_m
        epochs = spaced(self.situation.start + DAY, horizon.last_burn + DAY, _STEP_S)
        heights = np.full(len(epochs), self.height_m + (-_SPARE_M if is_there else _SPARE_M))
        return [self.height_rows("graveyard", Rank.MARGIN, flown, epochs, heights, 1)]

    def checks(self, flown: Trajectory, end: Epoch) -> list[Check]:
        """Thrusters that are too weak to get there by the end must get as far as they surely can."""
        first = max(end + -SIDEREAL_DAY, self.situation.start)
        within_reach = float(self.heights_m.min()) + self.climb_m_s(1) * (first - self.situation.start - DAY)
        return [self.height_check("graveyard", flown, spaced(first, end, _STEP_S), min(self.height_m, within_reach), 1)]


@dataclass(frozen=True)
class Drifting(_Leaving):
    wish: Relocation
    purpose = "relocation"

    def state(self, flown: Trajectory, at: Epoch) -> tuple[float, float]:
        """The mean longitude from the slot's, and the mean height above the ring."""
        longitude = self.slot.track(flown).elements(np.array([at.ns]))[0, MEAN_LONGITUDE]
        return float(longitude), float(elements.semi_major_axis(flown.state(at).array)) - _RING_AXIS_M

    def has_arrived(self, flown: Trajectory, at: Epoch) -> bool:
        longitude, height = self.state(flown, at)
        return abs(longitude) < self.slot.longitude_half_width and abs(height) * _DRIFT_A_METRE < _RESTING

    @cached_property
    def distance(self) -> float:
        return abs(self.state(self.coast, self.situation.start)[0])

    @cached_property
    def side(self) -> int:
        """An orbit above the ring drifts west."""
        return 1 if self.state(self.coast, self.situation.start)[0] > 0 else -1

    @cached_property
    def present_m(self) -> float:
        return self.side * float(self.heights_m.mean())

    @cached_property
    def lowest_m(self) -> float:
        """The mean height at which the whole orbit is clear."""
        return self.wish.clearance_m + 2 * _SPARE_M + float(np.ptp(self.heights_m)) / 2

    def ramp_s(self, change_m: float, sign: int) -> float:
        """A change of height takes at least a pair of burns."""
        return max(change_m / self.climb_m_s(sign * self.side), DAY)

    @cached_property
    def ramps(self) -> tuple[float, float]:
        """The longitude that it crosses in getting clear of the ring, and in coming back."""
        starting, stopping = (_DRIFT_A_METRE * self.lowest_m * self.ramp_s(self.lowest_m, sign) for sign in (1, -1))
        return starting, stopping + self.slot.longitude_half_width

    @cached_property
    def arrival(self) -> Epoch:
        """A drift that is clear of the ring has a least speed, so it may arrive before it must."""
        height = max(self.present_m, self.lowest_m)
        starting = self.ramp_s(height - self.present_m, 1) * (height - self.present_m) / height
        needs_s = self.distance / (_DRIFT_A_METRE * height) + (starting + self.ramp_s(height, -1)) / 2
        latest = max(self.wish.arrive_by + -_SETTLING_S, min(self.wish.arrive_by, self.situation.start + 2 * DAY))
        return min(self.situation.start + max(needs_s + _SETTLING_S / 2, 2 * DAY), latest)

    def _passing(self, flown: Trajectory, epochs: Ints) -> Ints:
        """The epochs at which it passes other slots."""
        left = self.side * self.slot.track(flown).elements(epochs)[:, MEAN_LONGITUDE]
        leaving = self.ramps[0] * ((self.side * self.heights_m).min() < self.wish.clearance_m)
        return np.asarray(epochs[(left <= self.distance - leaving) & (left > self.ramps[1])])

    def rows(self, flown: Trajectory, horizon: Horizon) -> list[Rows]:
        start = self.situation.start
        first = start + self.ramp_s(self.lowest_m - self.present_m, 1)
        last = self.arrival + -(self.ramp_s(self.lowest_m, -1) + _SETTLING_S / 2)
        grid = spaced(start, horizon.last_burn, _STEP_S)
        epochs = np.union1d(
            grid[(grid >= first.ns) & (grid <= last.ns)], self._passing(flown, grid[grid < self.arrival.ns])
        )
        if not (len(epochs) and self.wish.clearance_m):
            return []
        heights = np.full(len(epochs), self.wish.clearance_m)
        return [self.height_rows("drift_orbit", Rank.BOX, flown, epochs, heights, self.side)]

    def checks(self, flown: Trajectory, end: Epoch) -> list[Check]:
        passing, checks = self._passing(flown, spaced(self.situation.start, end, _STEP_S)), []
        if len(passing) and self.wish.clearance_m:
            checks.append(self.height_check("drift_orbit", flown, passing, self.wish.clearance_m, self.side))
        return checks + ([self._progress(flown, end)] if self.wish.arrive_by > end else [])

    def _soonest_s(self, left: float, drift: float) -> float:
        """The time that the way takes if the thrusters never rest, first gaining drift and then losing it."""
        gain, loss = (_DRIFT_A_METRE * self.climb_m_s(sign * self.side) / _DUTY for sign in (1, -1))
        peak = max(float(np.sqrt((2 * max(left, 0) + drift**2 / gain) / (1 / gain + 1 / loss))), drift)
        return (peak - drift) / gain + peak / loss

    def _progress(self, flown: Trajectory, end: Epoch) -> Check:
        """Whether the drift that it has at the end brings it to the slot in time, or still can be made to."""
        longitude, height = self.state(flown, end)
        side, left = np.sign(longitude), abs(longitude) - self.ramps[1]
        within_reach = self.present_m + self.climb_m_s(self.side) * (end - self.situation.start - TAIL_S)
        time_s, soonest_s = self.wish.arrive_by - end, self._soonest_s(left, _DRIFT_A_METRE * side * height)
        too_late = soonest_s > time_s
        least = min(left / time_s, np.inf if too_late else _DRIFT_A_METRE * within_reach) if left > 0 else -_RESTING
        drift, least = (float(np.degrees(rate * DAY)) for rate in (_DRIFT_A_METRE * side * height, least))
        detail = (
            f"at {end.rounded_up(1)} {self.id} is {np.degrees(longitude):+.2f} deg from the slot, and nears it at "
            f"{drift:.3f} deg a day; to arrive by {self.wish.arrive_by} it needs {least:.3f}"
        )
        if too_late and drift < least:
            detail += f". Its thrusters cannot bring it there before {(end + soonest_s).rounded_up(DAY)}"
        check = Check.at_least("relocation", (self.id,), drift, least, "deg/day", detail)
        return check.allowing(np.array([end.ns]), np.array([check.margin]))


Move = Raising | Drifting


def move_of(slot: Slot, place: SlotMember, situation: Situation) -> Move | None:
    """A relocation is over once the member rests in its box, or its date has passed."""
    if place.graveyard:
        return Raising(slot, place.id, situation, place.graveyard)
    if place.relocation and situation.start < place.relocation.arrive_by:
        move = Drifting(slot, place.id, situation, place.relocation)
        return None if move.has_arrived(move.coast, situation.start) else move
    return None
