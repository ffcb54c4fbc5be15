"""The classical planner, after Rausch, "Relative orbit control of collocated geostationary spacecraft".

Two E-W burns at the start of a cycle put the longitude on its drift parabola and the perigee towards
the Sun; one N-S burn near the end takes out the inclination's secular drift. Where that would leave the
box, the planner bends the parabola, gives up part of the eccentricity change, or moves the N-S burn
earlier.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from services.astro.arrays import Floats, norm, shortened
from services.astro.constants import DAY, EARTH_RATE
from services.geo import natural_motion
from services.geo.pilot import Pilot
from services.geo.rescue import hold_box
from services.geo.targeting import COMFORTABLE_SHARE, Choice, EastWestGoal, best_of, east_west, north_south
from services.geo.track import SPEED, longitude_response

# E-W burns are centred about this long after a cycle's start; N-S ones wait until they are over, and
# leave the orbit this long to be measured before the next cycle.
_EAST_WEST_S, _AFTER_EAST_WEST_S, _MEASURING_S = 0.6 * DAY, 1.6 * DAY, 2.5 * DAY
_ECCENTRICITY_SHARES = (1.0, 0.7, 0.4, 0.0)
# In a latitude box this wide, half a year's drift, the inclination is left to run until it must turn.
INCLINED_HALF_WIDTH_DEG = 0.5
# A member far from its inclination centre gets there at this many times the natural drift.
_CATCHING_UP = 3.0
_SMALLEST_TILT = 2e-5


def plan_slot(pilots: list[Pilot]) -> dict[str, Choice]:
    offset = common_inclination(pilots)
    return {pilot.place.id: plan_member(pilot, offset) for pilot in pilots}


def plan_member(pilot: Pilot, inclination_offset: Floats) -> Choice:
    tilted = best_of(_north_south_options(pilot, inclination_offset), lambda t: pilot.box_shares(t)[1])
    return best_of(_east_west_options(pilot, tilted), lambda t: pilot.box_shares(t)[0])


def _secular_inclination(pilot: Pilot) -> tuple[Floats, Floats]:
    """Where the coasting member's secular inclination is at the cycle's end, and its drift in a cycle."""
    first, last = pilot.situation.start + DAY / 2, pilot.end
    early, late = (
        pilot.coast.mean_inclination(at) - natural_motion.inclination_wobble(pilot.coast, at) for at in (first, last)
    )
    return late, (late - early) * pilot.slot.cycle_s / (last - first)


def _north_south_time(pilot: Pilot) -> float:
    return max(pilot.slot.cycle_s - _MEASURING_S, _AFTER_EAST_WEST_S)


def _off_centre(pilot: Pilot) -> tuple[Floats, Floats]:
    """The secular inclination less its centre, midway between this N-S burn and the next; and the drift."""
    at_end, drift = _secular_inclination(pilot)
    midway = (_north_south_time(pilot) + DAY / 4) / pilot.slot.cycle_s - 0.5
    return at_end + midway * drift - np.radians(pilot.place.inclination_centre_deg), drift


def common_inclination(pilots: list[Pilot]) -> Floats:
    """How far all the inclination centres move together: not at all, unless the box is wide."""
    slot = pilots[0].slot
    if slot.latitude_half_width_deg < INCLINED_HALF_WIDTH_DEG:
        return np.zeros(2)
    offsets, drifts = zip(*map(_off_centre, pilots), strict=True)
    spread = max(float(norm(np.radians(pilot.place.inclination_centre_deg))) for pilot in pilots)
    offset = np.mean(offsets, axis=0)
    wobble = natural_motion.inclination_wobble(pilots[0].coast, pilots[0].end)
    room = 0.99 * slot.latitude_half_width - spread - float(norm(drifts[0]))
    return shortened(offset + wobble, room) - wobble


def _north_south_options(pilot: Pilot, offset: Floats) -> Iterator[Callable[[], Choice]]:
    off_centre, drift = _off_centre(pilot)
    change = offset - off_centre
    if norm(change) < _SMALLEST_TILT:
        yield lambda: Choice([], pilot.coast)
        if pilot.box_shares(pilot.coast)[1] < 1:
            return
    wobble = natural_motion.inclination_wobble(pilot.coast, pilot.end)
    usual = _north_south_time(pilot)
    for wanted in (shortened(change, _CATCHING_UP * float(norm(drift))), change, change - wobble):
        for wait_s in dict.fromkeys((usual, (usual + _AFTER_EAST_WEST_S) / 2, _AFTER_EAST_WEST_S)):
            yield partial(north_south, pilot, wanted, pilot.situation.start + wait_s)
    yield lambda: Choice([], pilot.coast)


def east_west_goal(pilot: Pilot) -> EastWestGoal:
    """The start of the next parabola, and the point of the control circle under the Sun at mid-cycle."""
    slot, start = pilot.slot, pilot.situation.start
    middle = start + (_EAST_WEST_S + slot.cycle_s / 2)
    circle = np.add(pilot.place.eccentricity_centre, slot.eccentricity_radius * pilot.coast.sun_direction(middle))
    return EastWestGoal(
        natural_motion.longitude_acceleration(slot.longitude) * slot.cycle_s**2 / 16,
        pilot.end + _EAST_WEST_S,
        circle + natural_motion.eccentricity_wobble(pilot.coast, middle),
        middle,
    )


def _east_west_options(pilot: Pilot, base: Choice) -> Iterator[Callable[[], Choice]]:
    full = east_west_goal(pilot)
    natural = base.track.mean_eccentricity(full.eccentricity_at)
    for share in _ECCENTRICITY_SHARES:
        goal = replace(full, eccentricity=natural + max(share, 1e-6) * (full.eccentricity - natural))
        for delay in (0, 1):
            yield partial(east_west, pilot, base, goal, delay)
        for delay in (0, 1):
            yield partial(_bent, pilot, base, goal, delay)
    yield partial(hold_box, pilot, base)
    yield lambda: base


def _bent(pilot: Pilot, base: Choice, goal: EastWestGoal, delay: int) -> Choice:
    """The same burns, aimed at the nearest end longitude that keeps the swing in the box."""
    longitude = east_west(pilot, base, goal, delay).track.angles(pilot.samples)[0]
    centre = pilot.start + (_EAST_WEST_S + delay * DAY / 2)
    half_width = pilot.slot.longitude_half_width
    shifts = np.linspace(-half_width, half_width, 81)
    each = longitude_response(centre.until(pilot.samples)) * SPEED / (-3 * EARTH_RATE * (goal.longitude_at - centre))
    shares = np.abs(longitude + shifts[:, None] * each).max(axis=1) / half_width
    good = shares <= max(0.98 * COMFORTABLE_SHARE, shares.min() + 1e-3)
    shift = shifts[good][np.argmin(np.abs(shifts[good]))]
    return east_west(pilot, base, replace(goal, longitude=goal.longitude + float(shift)), delay)
