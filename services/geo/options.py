"""The ways to fly a goal, in order of preference, and the recovery of a member that is outside its box.

Where the plain burns would leave the box, the parabola is bent, part of the eccentricity change is given
up, or the N-S burn is moved earlier or has its cross-coupling trimmed. All planners share this.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from services.astro.arrays import Floats, norm
from services.astro.constants import DAY, EARTH_RATE, SIDEREAL_DAY
from services.geo import natural_motion
from services.geo.burn_scheduler import EAST, BurnScheduler, UnflyableError
from services.geo.longitude_hold import hold_longitude
from services.geo.targeting import COMFORTABLE_SHARE, Choice, EastWestGoal, Option, best_of, east_west, north_south
from services.geo.track import SPEED, longitude_response

# E-W burns are centred about this long after a cycle's start; N-S ones wait until they are over, and
# leave the orbit this long to be measured before the next cycle.
EAST_WEST_S, _AFTER_EAST_WEST_S, _MEASURING_S = 0.6 * DAY, 1.6 * DAY, 2.5 * DAY
_ECCENTRICITY_SHARES = (1.0, 0.7, 0.4, 0.0)
SMALLEST_TILT = 2e-5
_SMALLEST_TRIM_M_S = 0.005
_RECOVERY_DAYS, _RECOVERY_DEG_A_DAY = 3, 0.1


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
    coasting = Choice([], scheduler.coast)
    if not scheduler.slot.north_south or (
        norm(changes[0]) < SMALLEST_TILT and scheduler.box_shares(scheduler.coast)[1] < 1
    ):
        return coasting
    usual = _between_nodes(scheduler, north_south_time(scheduler))
    waits = dict.fromkeys((usual, (usual + _AFTER_EAST_WEST_S) / 2, _AFTER_EAST_WEST_S, 0.0))
    options = [
        partial(north_south, scheduler, change, scheduler.situation.start + wait, not wait)
        for change in changes
        for wait in waits
    ]
    best = best_of([*options, lambda: coasting], lambda choice: scheduler.box_shares(choice.track)[1])
    if scheduler.box_shares(best.track)[1] < 1 or early_shares(scheduler)[1] < 1:
        return best
    return best_of(
        [lambda: _returned(coasting, north_south(scheduler, changes[-1], scheduler.start, True))], lambda _: 0.0
    )


def steered(scheduler: BurnScheduler, base: Choice, goal: EastWestGoal, preferred: Iterable[Choice] = ()) -> Choice:
    """The E-W burns that come nearest to the goal within the box."""

    def share(choice: Choice) -> float:
        return scheduler.box_shares(choice.track)[0]

    best = best_of(_east_west_options(scheduler, base, goal, preferred), share)
    if share(best) > COMFORTABLE_SHARE and (trimmed := _trimmed(scheduler, base)):
        base, best = trimmed, min(best, best_of(_east_west_options(scheduler, trimmed, goal, ()), share), key=share)
    if share(best) < 1 or early_shares(scheduler)[0] < 1:
        return best
    return best_of(
        _recoveries(scheduler, base, goal), lambda choice: scheduler.box_shares(choice.track, choice.back_by)[0]
    )


def _trimmed(scheduler: BurnScheduler, base: Choice) -> Choice | None:
    """With one more E-W burn, straight after the N-S one, that takes back its cross-coupling."""
    along = scheduler.delivered(base.firings, EAST)
    if abs(along) < _SMALLEST_TRIM_M_S:
        return None
    try:
        centre = max(firing.burn.end for firing in base.firings) + scheduler.notice_s(EAST, along)
        firings = [*base.firings, *scheduler.firings(centre, EAST, -along, base.firings)]
    except UnflyableError:
        return None
    return Choice(firings, scheduler.fly(firings), base.back_by)


def early_shares(scheduler: BurnScheduler) -> tuple[float, float]:
    """How far out the member gets before burns can turn it."""
    return scheduler.box_shares(scheduler.coast, until=scheduler.start + _AFTER_EAST_WEST_S)


def _returned(base: Choice, choice: Choice) -> Choice:
    """Labels the burns that the choice adds to the base as a recovery, which ends with the last of them."""
    added = [replace(firing, purpose=f"recovery_{firing.purpose}") for firing in choice.firings[len(base.firings) :]]
    ends = [*filter(None, [base.back_by]), *(firing.burn.end for firing in added)]
    return Choice([*base.firings, *added], choice.track, max(ends, default=None))


def _recoveries(scheduler: BurnScheduler, base: Choice, goal: EastWestGoal) -> list[Option]:
    """Two burns start a drift home, and a third stops it on the parabola some days later."""
    off_deg = abs(np.degrees(base.track.mean_longitude(scheduler.start + DAY)))
    days = int(np.clip(off_deg / _RECOVERY_DEG_A_DAY, _RECOVERY_DAYS, None))
    last = max(min(2 * days, int(2 * (scheduler.end - scheduler.start) / SIDEREAL_DAY) - 3), 2)
    drift = natural_motion.longitude_acceleration(scheduler.slot.longitude) * scheduler.slot.cycle_s / 2
    home = replace(goal, drift=drift if goal.drift is None else goal.drift)

    def recovery(third: int) -> Choice:
        return _returned(base, east_west(scheduler, base, home, (0, 1, third)))

    return [partial(recovery, third) for third in (last, last + 1)]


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
    yield partial(hold_longitude, scheduler, base)
    yield lambda: base


def _bent(scheduler: BurnScheduler, base: Choice, goal: EastWestGoal, delay: int) -> Choice:
    """The same burns, aimed at the nearest end longitude that keeps the swing in the box."""
    longitude = east_west(scheduler, base, goal, (delay, delay + 1)).track.angles(scheduler.samples)[0]
    centre, half_width = scheduler.start + (EAST_WEST_S + delay * DAY / 2), scheduler.slot.longitude_half_width
    shifts = np.linspace(-half_width, half_width, 81)
    each = longitude_response(centre.until(scheduler.samples)) * SPEED / (-3 * EARTH_RATE * (goal.at - centre))
    shares = np.abs(longitude + shifts[:, None] * each).max(axis=1) / half_width
    good = shares <= max(0.98 * COMFORTABLE_SHARE, shares.min() + 1e-3)
    shift = shifts[good][np.argmin(np.abs(shifts[good]))]
    return east_west(scheduler, base, replace(goal, longitude=goal.longitude + float(shift)), (delay, delay + 1))
