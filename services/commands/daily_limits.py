"""Limits on the time for which thrusters fire in each UTC day."""

from collections.abc import Sequence

import numpy as np

from services.astro.constants import DAY
from services.astro.dynamics import Burn
from services.astro.events import Window
from services.astro.time import Epoch
from services.commands.planning import Member
from services.commands.spacecraft import Spacecraft, Thruster

_SAME_DIRECTION, _SAME_THRUST = np.cos(np.radians(5)), 2.0


def daily_limits(spacecraft: Spacecraft) -> list[tuple[Sequence[Thruster], float]]:
    """Thrusters, and the most that their on-times may add up to."""
    limits = [(spacecraft.thrusters, spacecraft.max_firing_s_a_day)]
    limits += [((thruster,), thruster.max_on_s_a_day) for thruster in spacecraft.thrusters]
    return [(thrusters, most_s) for thrusters, most_s in limits if most_s]


def utc_days(start: Epoch, end: Epoch) -> list[Window]:
    days, midnight = list[Window](), _midnight(start)
    while midnight < end:
        days.append((midnight, midnight := _midnight(midnight + 1.5 * DAY)))
    return days


def _midnight(epoch: Epoch) -> Epoch:
    return Epoch.parse(f"{str(epoch)[:10]}T00:00:00Z")


def seconds_within(burn: Burn, window: Window) -> float:
    return max(min(burn.end, window[1]) - max(burn.start, window[0]), 0.0)


def fired_s(member: Member, thrusters: Sequence[Thruster], day: Window) -> float:
    """By the burns that are flown or on board. They name no thruster, so each counts for those that could give it."""
    every = len(thrusters) == len(member.spacecraft.thrusters)
    return sum(
        seconds_within(burn, day)
        for burn in member.dynamics.burns
        if every or any(_could_give(thruster, burn) for thruster in thrusters)
    )


def _could_give(thruster: Thruster, burn: Burn) -> bool:
    along = thruster.direction_rtn is None or np.dot(thruster.direction_rtn, burn.direction_rtn) > _SAME_DIRECTION
    return (
        bool(along) and 1 / (_SAME_THRUST * thruster.blowdown_ratio) < burn.thrust_n / thruster.thrust_n < _SAME_THRUST
    )
