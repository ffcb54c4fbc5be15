"""What a spacecraft's thrusters can do for a slot: whether the laws can use them, and whether anything can."""

import numpy as np

from services.astro.constants import DAY, EARTH_RATE
from services.commands.daily_limits import daily_limits
from services.commands.spacecraft import Spacecraft
from services.control.actuators import Actuator, actuators_of
from services.geo.burn_scheduler import EAST, NORTH, BurnScheduler
from services.geo.natural_motion import longitude_acceleration
from services.geo.track import SPEED

# The secular drift of the inclination, over the Moon's 18.6 years.
SLOWEST_TILT_M_S_A_DAY, FASTEST_TILT_M_S_A_DAY = 0.11, 0.14
_SHORTEST_CYCLE_DAYS, _STRAIGHT_SHARE, _USUAL_EAST_WEST_M_S = 3.0, 0.9, 0.15
_LEAST_TILTING_SHARE = 0.2
_NAMES = {(EAST, 1): "east", (EAST, -1): "west"}


def why_not_by_law(scheduler: BurnScheduler) -> str | None:
    """The laws take a few short burns, each along one axis."""
    slot, spacecraft = scheduler.slot, scheduler.member.spacecraft

    def straight(axis: int, sign: int) -> bool:
        found = spacecraft.thruster_along(sign * np.eye(3)[axis])
        return bool(found and scheduler.thruster(axis, sign)[2] >= _STRAIGHT_SHARE)

    if slot.cycle_days < _SHORTEST_CYCLE_DAYS:
        return f"the cycle is shorter than {_SHORTEST_CYCLE_DAYS:g} days"
    if daily_limits(spacecraft) or not all(one.fires_in_eclipse for one in spacecraft.working_thrusters):
        return "its thrusters have daily or eclipse limits"
    for (axis, sign), name in _NAMES.items():
        if not straight(axis, sign):
            return f"no working thruster pushes straight {name}"
        if scheduler.days_needed(axis, sign * _USUAL_EAST_WEST_M_S) > 1:
            return f"a burn {name} would take more than a day"
    if slot.north_south:
        size = FASTEST_TILT_M_S_A_DAY * slot.cycle_days
        signs = [sign for sign in (1, -1) if spacecraft.thruster_along(sign * np.eye(3)[NORTH])]
        if not signs or not all(straight(NORTH, sign) for sign in signs):
            return "its thrusters do not push straight north or south"
        if (days := max(scheduler.days_needed(NORTH, sign * size) for sign in signs)) > max(slot.cycle_days / 3, 1):
            return f"a cycle's north-south burn would take {days} days"
    return None


def east_west_m_s_a_day(longitude: float) -> float:
    """Signed: what holds a spacecraft against the pull at that longitude."""
    return longitude_acceleration(longitude) * DAY * SPEED / (3 * EARTH_RATE)


def most_m_s_a_day(spacecraft: Spacecraft, mass_kg: float, axis: int, sign: int) -> float:
    """An upper bound: as if each actuator fired all that it may, with none in another's way."""
    pushes = [(one, sign * one.force_n[axis] / mass_kg) for one in actuators_of(spacecraft, mass_kg)]
    strongest = max([0.0, *(push for _, push in pushes)])
    added = sum(push * _seconds_a_day(one) for one, push in pushes if push > 0)
    return float(min(added, strongest * min(spacecraft.max_firing_s_a_day or DAY, DAY)))


def most_tilt_m_s_a_day(spacecraft: Spacecraft, mass_kg: float) -> float:
    """The same for the inclination, which thrust turns the less the further it is from a node."""
    pushes = [(one, abs(one.force_n[NORTH]) / mass_kg) for one in actuators_of(spacecraft, mass_kg)]
    strongest = max([1e-30, *(push for _, push in pushes)])
    both = sum(most_m_s_a_day(spacecraft, mass_kg, NORTH, sign) for sign in (1, -1))
    firing_s = min(both / strongest, spacecraft.max_firing_s_a_day or DAY)
    return min(strongest * _about_a_node_s(firing_s / 2) * 2, sum(push * _useful_s(one) for one, push in pushes))


def _about_a_node_s(length_s: float) -> float:
    """What a burn of this length is worth in seconds at the node."""
    return float(length_s * np.sinc(length_s / DAY))


def _useful_s(actuator: Actuator) -> float:
    """The same of a day's burns, which its rests spread about the node."""
    length_s = min(actuator.max_on_s, DAY / 2)
    stride_s = max(length_s + actuator.rest_s, 1.0)
    offsets = np.arange(-np.ceil(DAY / 4 / stride_s), DAY / 4 / stride_s + 1) * stride_s
    shares = (
        np.cos(np.minimum(2 * np.pi * np.abs(offsets + shift) / DAY, np.pi / 2)).sum() for shift in (0, stride_s / 2)
    )
    return _about_a_node_s(length_s) * float(max(shares))


def can_tilt(spacecraft: Spacecraft) -> bool:
    """With less of its thrust out of the plane, the inclination would cost many times what it should."""
    return any(
        abs(one.force_n[NORTH]) >= _LEAST_TILTING_SHARE * one.thrust_n
        for one in actuators_of(spacecraft, spacecraft.mass_kg)
    )


def _seconds_a_day(actuator: Actuator) -> float:
    return min(actuator.duty * DAY, *(one.max_on_s_a_day or DAY for one in actuator.thrusters))
