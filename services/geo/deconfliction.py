"""Keep the members of a slot apart while they burn.

The planners space the members' orbits before and after a cycle's E-W burns. Between a member's two burns its
orbit is kilometres from both, so neighbours stay apart only if they burn in step. One that just catches a
passage which the others just miss is half a day out of step; holding all of them back a little cures that.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations
from operator import itemgetter

from services.astro.approach import closest_approach
from services.astro.constants import SIDEREAL_DAY
from services.errors import PlanningError
from services.geo.burn_scheduler import BurnScheduler
from services.geo.targeting import AS_GOOD, COMFORTABLE_SHARE, Choice
from services.shapes import JsonObject

_HOLDS_S = tuple(eighths * SIDEREAL_DAY / 8 for eighths in (2, 1, 3))
# The laws do not bring back a member that is so far out of its box.
LOST_SHARE = 1.2


@dataclass(frozen=True)
class SlotPlan:
    choices: dict[str, Choice]
    figures: JsonObject = field(default_factory=dict)


Planner = Callable[[list[BurnScheduler]], SlotPlan]


def kept_apart(schedulers: list[BurnScheduler], planners: Iterable[Planner]) -> SlotPlan:
    """The first plan whose members stay comfortably apart, or else the first that is about the safest."""
    tried: list[tuple[tuple[bool, int], SlotPlan]] = []
    for plan in _attempts(schedulers, planners):
        crowding, box = _shares(schedulers, plan)
        steps = round(sum(max(share - COMFORTABLE_SHARE, 0) for share in (crowding, box)) / AS_GOOD)
        tried.append(((max(crowding, box) > 1, steps), plan))
        if (len(tried) == 1 and (crowding <= COMFORTABLE_SHARE or box > LOST_SHARE)) or not any(tried[-1][0]):
            break
    return min(tried, key=itemgetter(0))[1]


def _attempts(schedulers: list[BurnScheduler], planners: Iterable[Planner]) -> Iterator[SlotPlan]:
    for planner in planners:
        yield planner(schedulers)
        for hold_s in _HOLDS_S:
            with suppress(PlanningError):
                yield planner([replace(scheduler, hold_s=hold_s) for scheduler in schedulers])


def _shares(schedulers: list[BurnScheduler], plan: SlotPlan) -> tuple[float, float]:
    """The least distance allowed, as a share of the least that is flown; and the most of the box that is used."""
    first, tracks = schedulers[0], [plan.choices[scheduler.place.id].track for scheduler in schedulers]
    distances = (
        closest_approach(a.trajectory, b.trajectory, first.situation.start, first.end).distance_m
        for a, b in combinations(tracks, 2)
    )
    crowding = max((first.situation.min_separation_m / max(distance, 1e-3) for distance in distances), default=0.0)
    return crowding, max(share for track in tracks for share in first.box_shares(track)[: 1 + first.slot.north_south])
