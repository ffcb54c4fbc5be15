"""Size burns so that the flown orbit meets a goal.

The burns' effects are those of Gauss's equations about a circular orbit. They serve only as the slope
in Newton's method; the misses come from the full force model, so cross-coupling, finite burns and the
thruster's limits are all taken up.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Floats, norm
from services.astro.constants import EARTH_RATE, SIDEREAL_DAY
from services.astro.time import Epoch
from services.commands.firing import Firing
from services.errors import PlanningError
from services.geo.burn_scheduler import EAST, NORTH, SMALLEST_BURN_M_S, BurnScheduler, UnflyableError
from services.geo.track import SPEED, Track, angle_of, heading

_NEWTON_STEPS = 6
_SETTLED_M_S = 1e-4
# A choice is taken at once if it leaves this much of the box for errors of orbit and execution.
COMFORTABLE_SHARE = 0.9
AS_GOOD = 0.02


@dataclass(frozen=True, eq=False)
class Choice:
    firings: list[Firing]
    track: Track


Option = Callable[[], Choice]


@dataclass(frozen=True, eq=False)
class EastWestGoal:
    """The mean longitude at an epoch, and a change of the eccentricity vector. A drift takes a third burn."""

    at: Epoch
    longitude: float
    eccentricity_change: Floats
    drift: float | None = None


def best_of(options: Iterable[Option], box_share: Callable[[Choice], float]) -> Choice:
    """The first option that is comfortably in the box, or else the first that is about the best."""
    tried, cause = [], "no burn fits the cycle"
    for option in options:
        try:
            choice = option()
        except UnflyableError as error:
            cause = str(error)
            continue
        tried.append((box_share(choice), choice))
        if tried[-1][0] <= COMFORTABLE_SHARE:
            return choice
    if not tried:
        raise PlanningError(cause)
    least = min(share for share, _ in tried)
    bar = min(least + AS_GOOD, 0.998) if least < 0.998 else least + AS_GOOD
    return next(choice for share, choice in tried if share <= bar)


def north_south(scheduler: BurnScheduler, change: Floats, after: Epoch, urgent: bool = False) -> Choice:
    """One burn that moves the inclination vector by `change`.

    Of the two nodes it takes the one whose cross-coupling does some of the E-W burns' work, or else the
    northward one, so that the members of a slot burn together; if `urgent`, the first.
    """
    size = SPEED * float(norm(change))
    signs = [sign for sign in (1, -1) if scheduler.member.spacecraft.thruster_along(sign * np.eye(3)[NORTH])] or [1]
    days = max(scheduler.days_needed(NORTH, sign * size * 1.1) for sign in signs)
    if days > 1:
        after = min(after, scheduler.end + -(days + 1) * SIDEREAL_DAY)
    after = max(after, scheduler.start + scheduler.notice_s(NORTH, size))
    sign = min(signs, key=lambda sign: _coupling_against_us(scheduler, change, sign))
    centre = scheduler.coast.next_passage(angle_of(sign * change), after)
    if urgent or centre + scheduler.notice_s(NORTH, size) > scheduler.end:
        centre, sign = min((scheduler.coast.next_passage(angle_of(sign * change), after), sign) for sign in signs)
    firings = scheduler.firings(centre, NORTH, sign * size)
    for _ in range(2):  # thrust away from the node does less
        useful = sum(_along_the_line(scheduler, firing, centre) for firing in firings)
        if useful and abs(useful / scheduler.delivered(firings, NORTH) - 1) > 1e-3:
            firings = scheduler.firings(centre, NORTH, sign * size * scheduler.delivered(firings, NORTH) / useful)
    return Choice(firings, scheduler.fly(firings) if firings else scheduler.coast)


def _coupling_against_us(scheduler: BurnScheduler, change: Floats, sign: int) -> float:
    """How much the burn adds to the eccentricity's natural drift, which runs a quarter turn ahead of the Sun."""
    thruster = scheduler.thruster(NORTH, sign)[0]
    radial, along, _ = thruster.rated.direction_rtn or (0.0, 0.0, 1.0)
    node, ahead = angle_of(sign * change), angle_of(scheduler.coast.sun_direction(scheduler.end)) + np.pi / 2
    return float((2 * along * heading(node) + radial * heading(node - np.pi / 2)) @ heading(ahead))


def _along_the_line(scheduler: BurnScheduler, firing: Firing, centre: Epoch) -> float:
    half = firing.burn.duration_s / 2
    off = EARTH_RATE * (firing.burn.start - centre + half)
    return scheduler.delivered([firing], NORTH) * float(np.cos(off) * np.sinc(EARTH_RATE * half / np.pi))


def east_west(scheduler: BurnScheduler, base: Choice, goal: EastWestGoal, half_days: tuple[int, ...]) -> Choice:
    """Burns on the line of the eccentricity change, so many half days after its next passage."""
    change = goal.eccentricity_change
    miss = goal.longitude - base.track.mean_longitude(goal.at)
    guess = SPEED * (float(norm(change)) / 2 + abs(miss) / (3 * EARTH_RATE * scheduler.slot.cycle_s))
    notice = scheduler.notice_s(EAST, guess)
    first = min(
        base.track.next_passage(angle_of(sign * change), scheduler.start + (scheduler.hold_s + notice))
        for sign in (1, -1)
    )
    places = [first + k * SIDEREAL_DAY / 2 for k in half_days]
    centres = [scheduler.open_time(place, 0.0, base.firings) for place in places]
    line, wanted_eccentricity = heading(angle_of(change)), base.track.mean_eccentricity(goal.at) + change

    def misses(track: Track) -> Floats:
        """In order of importance."""
        rows = [goal.longitude - track.mean_longitude(goal.at)]
        if goal.drift is not None:
            rows.append(goal.drift - track.mean_drift(goal.at))
        return np.array([*rows, line @ (wanted_eccentricity - track.mean_eccentricity(goal.at))])

    slopes = np.array([
        [-3 * EARTH_RATE * (goal.at - centre) for centre in centres],
        *([[-3 * EARTH_RATE] * len(centres)] if goal.drift is not None else []),
        [2 * line @ heading(base.track.right_ascension(centre)) for centre in centres],
    ]) / SPEED  # fmt: skip

    choice, sizes = base, np.zeros(len(centres))
    for _ in range(_NEWTON_STEPS):
        burns = _flyable(scheduler, base, places, slopes, misses(choice.track) + slopes @ sizes)
        new = np.array([scheduler.delivered(firings, EAST) for firings in burns])
        if np.abs(new - sizes).max() < _SETTLED_M_S:
            break
        firings = [*base.firings, *(firing for firings in burns for firing in firings)]
        choice, sizes = Choice(firings, scheduler.fly(firings)), new
    return choice


def _flyable(
    scheduler: BurnScheduler, base: Choice, places: list[Epoch], slopes: Floats, wanted: Floats
) -> list[list[Firing]]:
    """Burns that the thrusters' limits change are fixed, and the others meet the chief goals without them."""
    free, burns = list(range(len(places))), dict[int, list[Firing]]()

    def place(index: int, size: float) -> float:
        planned = [*base.firings, *(firing for firings in burns.values() for firing in firings)]
        burns[index] = scheduler.firings(places[index], EAST, size, planned)
        return scheduler.delivered(burns[index], EAST)

    while free:
        try:
            sizes = np.linalg.solve(slopes[: len(free), free], wanted[: len(free)])
        except np.linalg.LinAlgError:
            raise UnflyableError(f"the windows put two of {scheduler.place.id}'s burns at the same time") from None
        smallest = int(np.argmin(np.abs(sizes)))
        index = free.pop(smallest)
        delivered = place(index, float(sizes[smallest]))
        if abs(delivered - sizes[smallest]) < SMALLEST_BURN_M_S / 10:
            for other, size in zip(free, np.delete(sizes, smallest).tolist(), strict=True):
                place(other, size)
            break
        wanted = wanted - slopes[:, index] * delivered
    return [burns[index] for index in range(len(places))]
