"""Keep the members of a slot apart while they burn.

The planners space the members' orbits before and after a cycle's E-W burns. Between a member's two burns its
orbit is kilometres from both, so neighbours stay apart only if they burn in step. One that just catches a
passage which the others just miss is half a day out of step; holding all of them back a little cures that.
Where no timing does, and in a recovery, whose large burns have large errors, burns are added to evade.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations
from operator import attrgetter
from typing import NamedTuple

from services.astro.approach import closest_approach
from services.astro.constants import SIDEREAL_DAY
from services.astro.time import Epoch
from services.errors import PlanningError
from services.geo.burn_scheduler import BurnScheduler, UnflyableError
from services.geo.evasion import evaded
from services.geo.targeting import AS_GOOD, COMFORTABLE_SHARE, Choice
from services.shapes import JsonObject

_HOLDS_S = tuple(eighths * SIDEREAL_DAY / 8 for eighths in (2, 1, 3))
_MOST_EVASIONS = 3


@dataclass(frozen=True)
class SlotPlan:
    choices: dict[str, Choice]
    figures: JsonObject = field(default_factory=dict)


Planner = Callable[[list[BurnScheduler]], SlotPlan]


class _Rated(NamedTuple):
    """`margin_used` counts steps of AS_GOOD beyond the comfortable shares."""

    breaks_a_limit: bool
    recoveries: int
    margin_used: int
    crowding: float
    plan: SlotPlan

    @property
    def risk(self) -> tuple[bool, int, int]:
        return self.breaks_a_limit, self.recoveries, self.margin_used


def kept_apart(schedulers: list[BurnScheduler], planners: Iterable[Planner]) -> SlotPlan:
    """The first plan whose members stay comfortably apart, or else the first that is about the safest."""
    tried: list[_Rated] = []
    for plan in _attempts(schedulers, planners):
        tried.append(_rated(schedulers, plan))
        # Recoveries are slow to plan, and too unlike each other to be brought into step.
        if tried[0].recoveries or tried[0].crowding <= COMFORTABLE_SHARE or not any(tried[-1].risk):
            break
    return _with_evasion(schedulers, min(tried, key=attrgetter("risk")))


def _with_evasion(schedulers: list[BurnScheduler], plain: _Rated) -> SlotPlan:
    """If evasion fails the plain plan stands, so that a refusal names the passes that it would really have."""
    needed = plain.crowding > 1 or (plain.recoveries and len(schedulers) > 1)
    # No burn mends a pass that comes before the first one can be made.
    if not needed or _crowding(schedulers, plain.plan, min(scheduler.start for scheduler in schedulers) + 1) > 1:
        return plain.plan
    plan = plain.plan
    with suppress(UnflyableError):
        for _ in range(_MOST_EVASIONS):
            plan = replace(plan, choices=evaded(schedulers, plan.choices))
            if not _rated(schedulers, plan).breaks_a_limit:
                return plan
    return plain.plan


def _attempts(schedulers: list[BurnScheduler], planners: Iterable[Planner]) -> Iterator[SlotPlan]:
    for planner in planners:
        yield planner(schedulers)
        for hold_s in _HOLDS_S:
            with suppress(PlanningError):
                yield planner([replace(scheduler, hold_s=hold_s) for scheduler in schedulers])


def _crowding(schedulers: list[BurnScheduler], plan: SlotPlan, until: Epoch) -> float:
    """The least distance allowed, as a share of the least that is flown."""
    situation = schedulers[0].situation
    distances = (
        closest_approach(a.track.trajectory, b.track.trajectory, situation.start, until).distance_m
        for a, b in combinations(plan.choices.values(), 2)
    )
    return max((situation.min_separation_m / max(distance, 1e-3) for distance in distances), default=0.0)


def _rated(schedulers: list[BurnScheduler], plan: SlotPlan) -> _Rated:
    choices, crowding = (
        [plan.choices[scheduler.place.id] for scheduler in schedulers],
        _crowding(schedulers, plan, schedulers[0].end),
    )
    box = max(
        share
        for scheduler, choice in zip(schedulers, choices, strict=True)
        for share in scheduler.box_shares(choice.track, choice.back_by)[: 1 + scheduler.slot.north_south]
    )
    used = sum(max(share - COMFORTABLE_SHARE, 0) for share in (crowding, box))
    recoveries = sum(bool(choice.back_by) for choice in choices)
    return _Rated(max(crowding, box) > 1, recoveries, round(used / AS_GOOD), crowding, plan)
