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
from services.geo.pilot import EAST, NORTH, SMALLEST_BURN_M_S, Pilot, UnflyableError
from services.geo.track import SPEED, Track, angle_of, heading

_NEWTON_STEPS = 4
_SETTLED_M_S = 1e-4
# A choice is taken at once if it leaves this much of the box for errors of orbit and execution.
COMFORTABLE_SHARE = 0.9
_AS_GOOD = 0.02


@dataclass(frozen=True, eq=False)
class Choice:
    firings: list[Firing]
    track: Track


@dataclass(frozen=True, eq=False)
class EastWestGoal:
    """Mean values to reach. A goal for the drift takes a third burn."""

    longitude: float
    longitude_at: Epoch
    eccentricity: Floats
    eccentricity_at: Epoch
    drift: float | None = None


def best_of(options: Iterable[Callable[[], Choice]], box_share: Callable[[Track], float]) -> Choice:
    """The first option that is comfortably in the box, or else the first that is about the best."""
    tried, cause = [], "no burn fits the cycle"
    for option in options:
        try:
            choice = option()
        except UnflyableError as error:
            cause = str(error)
            continue
        tried.append((box_share(choice.track), choice))
        if tried[-1][0] <= COMFORTABLE_SHARE:
            return choice
    if not tried:
        raise PlanningError(cause)
    least = min(share for share, _ in tried)
    bar = min(least + _AS_GOOD, 0.998) if least < 0.998 else least + _AS_GOOD
    return next(choice for share, choice in tried if share <= bar)


def north_south(pilot: Pilot, change: Floats, after: Epoch) -> Choice:
    """One burn at the next node that moves the inclination vector by `change`."""
    size, after = SPEED * float(norm(change)), max(after, pilot.start)
    after += pilot.notice_s(NORTH, size)
    nodes = sorted((pilot.coast.next_passage(angle_of(sign * change), after), sign) for sign in (1, -1))
    usable = [node for node in nodes if pilot.member.spacecraft.thruster_along(node[1] * np.eye(3)[NORTH])]
    centre, sign = (usable or nodes)[0]
    # Thrust away from the node does less.
    half_arc = min(EARTH_RATE * pilot.on_time(NORTH, sign * size) / 2, 1.0)
    firings = pilot.firings(centre, NORTH, sign * size * (np.arcsin(half_arc) / half_arc if half_arc else 1.0))
    return Choice(firings, pilot.fly(firings) if firings else pilot.coast)


def east_west(pilot: Pilot, base: Choice, goal: EastWestGoal, delay: int) -> Choice:
    """Burns half a day apart, on the line of the eccentricity change, from its `delay`-th next passage."""
    change = goal.eccentricity - base.track.mean_eccentricity(goal.eccentricity_at)
    miss = goal.longitude - base.track.mean_longitude(goal.longitude_at)
    guess = SPEED * (float(norm(change)) / 2 + abs(miss) / (3 * EARTH_RATE * pilot.slot.cycle_s))
    after = pilot.start + pilot.notice_s(EAST, guess)
    first = min(base.track.next_passage(angle_of(sign * change), after) for sign in (1, -1))
    count = 2 if goal.drift is None else 3
    centres = [first + (delay + k) * SIDEREAL_DAY / 2 for k in range(count)]
    line = heading(angle_of(change))

    def misses(track: Track) -> Floats:
        """In order of importance."""
        rows = [goal.longitude - track.mean_longitude(goal.longitude_at)]
        if goal.drift is not None:
            rows.append(goal.drift - track.mean_drift(goal.longitude_at))
        rows.append(float(line @ (goal.eccentricity - track.mean_eccentricity(goal.eccentricity_at))))
        return np.array(rows)

    slopes = np.array([
        [-3 * EARTH_RATE * (goal.longitude_at - centre) for centre in centres],
        *([[-3 * EARTH_RATE] * count] if goal.drift is not None else []),
        [2 * line @ heading(base.track.right_ascension(centre)) for centre in centres],
    ]) / SPEED  # fmt: skip

    choice, sizes = base, np.zeros(count)
    for _ in range(_NEWTON_STEPS):
        wanted = misses(choice.track) + slopes @ sizes
        burns = _flyable(pilot, centres, slopes, wanted)
        new = np.array([pilot.delivered(firings, EAST) for firings in burns])
        if np.abs(new - sizes).max() < _SETTLED_M_S:
            break
        firings = [*base.firings, *(firing for firings in burns for firing in firings)]
        choice, sizes = Choice(firings, pilot.fly(firings)), new
    return choice


def _flyable(pilot: Pilot, centres: list[Epoch], slopes: Floats, wanted: Floats) -> list[list[Firing]]:
    """Burns that the thrusters' limits change are fixed, and the others meet the chief goals without them."""
    free, burns = list(range(len(centres))), {}
    while free:
        sizes = np.linalg.solve(slopes[: len(free), free], wanted[: len(free)])
        smallest = int(np.argmin(np.abs(sizes)))
        index = free.pop(smallest)
        burns[index] = pilot.firings(centres[index], EAST, float(sizes[smallest]))
        delivered = pilot.delivered(burns[index], EAST)
        if abs(delivered - sizes[smallest]) < SMALLEST_BURN_M_S / 10:
            for other, size in zip(free, np.delete(sizes, smallest).tolist(), strict=True):
                burns[other] = pilot.firings(centres[other], EAST, size)
            break
        wanted = wanted - slopes[:, index] * delivered
    return [burns[index] for index in range(len(centres))]
