"""The ways in which the laws fly a goal, in order of preference.

Where the plain burns would leave the box, the parabola is bent, part of the eccentricity change is given up, or the
N-S burn is moved earlier. Where none of that is enough, the linear programme takes the member over.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from services.astro.arrays import Floats, norm
from services.astro.constants import DAY, EARTH_RATE, SIDEREAL_DAY
from services.geo.burn_scheduler import BurnScheduler
from services.geo.targeting import COMFORTABLE_SHARE, Choice, EastWestGoal, Option, best_of, east_west, north_south
from services.geo.track import SPEED, longitude_response

# E-W burns are centred about this long after a cycle's start; N-S ones wait until they are over, and
# leave the orbit this long to be measured before the next cycle.
EAST_WEST_S, _AFTER_EAST_WEST_S, _MEASURING_S = 0.6 * DAY, 1.6 * DAY, 2.5 * DAY
_ECCENTRICITY_SHARES = (1.0, 0.7, 0.4, 0.0)
SMALLEST_TILT = 2e-5


def north_south_time(scheduler: BurnScheduler) -> float:
    return max(scheduler.slot.cycle_s - _MEASURING_S, _AFTER_EAST_WEST_S)


def _between_nodes(scheduler: BurnScheduler, wait_s: float) -> float:
    """The nearest wait that ends a quarter turn from the usual nodes, at right ascension 90 and 270 degrees.

    A wait that ended at a node would send members with slightly different nodes to different days, and for
    that day their inclination vectors would no longer keep them apart.
    """
    earliest = scheduler.situation.start + (wait_s - SIDEREAL_DAY / 4)
    return min(scheduler.coast.next_passage(angle, earliest) for angle in (0.0, np.pi)) - scheduler.situation.start


def tilted(scheduler: BurnScheduler, changes: list[Floats]) -> Choice:
    """The N-S burn for the first of these changes of the inclination vector that keeps the box."""
    if not scheduler.slot.north_south or (
        norm(changes[0]) < SMALLEST_TILT and scheduler.box_shares(scheduler.coast)[1] < 1
    ):
        return Choice([], scheduler.coast)
    usual = _between_nodes(scheduler, north_south_time(scheduler))
    waits = dict.fromkeys((usual, (usual + _AFTER_EAST_WEST_S) / 2, _AFTER_EAST_WEST_S, 0.0))
    options = [
        partial(north_south, scheduler, change, scheduler.situation.start + wait, not wait)
        for change in changes
        for wait in waits
    ]
    return best_of(options, lambda choice: scheduler.box_shares(choice.track)[1])


def steered(scheduler: BurnScheduler, base: Choice, goal: EastWestGoal, preferred: Iterable[Choice] = ()) -> Choice:
    """The E-W burns that come nearest to the goal within the box."""
    options = _east_west_options(scheduler, base, goal, preferred)
    return best_of(options, lambda choice: scheduler.box_shares(choice.track)[0])


def _east_west_options(
    scheduler: BurnScheduler, base: Choice, full: EastWestGoal, preferred: Iterable[Choice]
) -> Iterator[Option]:
    for choice in preferred:
        yield partial(replace, choice)
    for share in _ECCENTRICITY_SHARES:
        goal = replace(full, eccentricity_change=max(share, 1e-6) * full.eccentricity_change, drift=None)
        for delay in (0, 1):
            yield partial(east_west, scheduler, base, goal, (delay, delay + 1))
        for delay in (0, 1):
            yield partial(_bent, scheduler, base, goal, delay)


def _bent(scheduler: BurnScheduler, base: Choice, goal: EastWestGoal, delay: int) -> Choice:
    """The same burns, aimed at the nearest end longitude that keeps the swing in the box."""
    longitude = east_west(scheduler, base, goal, (delay, delay + 1)).track.box_angles(scheduler.samples)[0]
    centre, half_width = scheduler.start + (EAST_WEST_S + delay * DAY / 2), scheduler.slot.longitude_half_width
    shifts = np.linspace(-half_width, half_width, 81)
    each = longitude_response(centre.until(scheduler.samples)) * SPEED / (-3 * EARTH_RATE * (goal.at - centre))
    shares = np.abs(longitude + shifts[:, None] * each).max(axis=1) / half_width
    good = shares <= max(0.98 * COMFORTABLE_SHARE, shares.min() + 1e-3)
    shift = shifts[good][np.argmin(np.abs(shifts[good]))]
    return east_west(scheduler, base, replace(goal, longitude=goal.longitude + float(shift)), (delay, delay + 1))
