"""From a wanted velocity change to what a thruster can do."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from services.astro.arrays import Floats, as_vector, unit
from services.astro.constants import STANDARD_GRAVITY
from services.astro.dynamics import Burn
from services.astro.time import Epoch
from services.commands.spacecraft import Thruster

TICK_S = 1e-3


@dataclass(frozen=True)
class Firing:
    """One burn of one thruster, with the slew before it if the thruster needs one."""

    thruster: Thruster
    burn: Burn
    purpose: str

    @property
    def start(self) -> Epoch:
        return self.burn.start + -self.thruster.preparation_s

    @property
    def commanded(self) -> Burn:
        """The burn in the thruster's rated values. `burn` is what calibration says will come of it."""
        rated = self.thruster.rated
        direction = rated.direction_rtn or self.burn.direction_rtn
        return replace(self.burn, thrust_n=rated.thrust_n, isp_s=rated.isp_s, direction_rtn=direction)


def burns_of(firings: Iterable[Firing]) -> list[Burn]:
    return [firing.burn for firing in firings]


def on_time(thruster: Thruster, delta_v_m_s: float, mass_kg: float) -> float:
    """By the rocket equation."""
    exhaust = thruster.isp_s * STANDARD_GRAVITY
    return -math.expm1(-delta_v_m_s / exhaust) * mass_kg * exhaust / thruster.thrust_n


def quantised(thruster: Thruster, on_s: float) -> float:
    """The nearest on-time in whole ticks that is zero or at least the thruster's minimum."""
    least = max(math.ceil(thruster.min_on_s / TICK_S - 1e-6), 1)
    ticks = round(on_s / TICK_S)
    if thruster.max_on_s is not None and on_s <= thruster.max_on_s:
        ticks = min(ticks, math.floor(thruster.max_on_s / TICK_S + 1e-6))
    return 0.0 if 2 * ticks < least else round(max(ticks, least) * TICK_S, 3)


def fire(thruster: Thruster, centre: Epoch, on_s: float, direction: Floats, purpose: str) -> Firing | None:
    """A burn centred on an epoch, or None if it is too short to fly. A fixed thruster keeps its direction."""
    duration = quantised(thruster, on_s)
    if not duration:
        return None
    start = (centre + -duration / 2).rounded_up(TICK_S)
    pointing = thruster.direction_rtn or as_vector(unit(direction))
    return Firing(thruster, Burn(start, duration, thruster.thrust_n, thruster.isp_s, pointing), purpose)
