"""Pulse-width modulation: a wanted velocity change as on-time of constant thrust."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from services.astro.arrays import Floats, norm
from services.astro.time import Epoch
from services.commands.firing import TICK_S, Firing, fire, on_time
from services.commands.planning import Member
from services.commands.spacecraft import Spacecraft, Thruster
from services.errors import PlanningError

# A pulse stands for an impulse only while the orbit turns little: this share of it, about 20 degrees.
_WIDEST_SHARE_OF_ORBIT = 0.06
_DIRECTIONS = {
    "forwards": (0, 1, 0),
    "backwards": (0, -1, 0),
    "along the orbit's normal": (0, 0, 1),
    "against the orbit's normal": (0, 0, -1),
    "up": (1, 0, 0),
    "down": (-1, 0, 0),
}
_ALIGNED_SHARE = 0.9


def blind_direction(spacecraft: Spacecraft) -> str | None:
    """A way in which its pulses cannot point, if there is one."""
    if spacecraft.pointed_thruster:
        return None
    pushes = np.array([thruster.direction_rtn for thruster in spacecraft.working_thrusters])
    return next((name for name, way in _DIRECTIONS.items() if (pushes @ way).max() < _ALIGNED_SHARE), None)


@dataclass(frozen=True)
class Modulator:
    """One pointed thruster if there is one; else fixed thrusters, one after another."""

    spacecraft: Spacecraft
    thrusters: tuple[Thruster, ...]
    width_s: float

    @classmethod
    def of(cls, member: Member, orbit_s: float) -> "Modulator":
        pointed = member.spacecraft.pointed_thruster
        thrusters = (pointed,) if pointed else member.spacecraft.working_thrusters
        if not thrusters:
            raise PlanningError(f"{member.id} has no thruster that works")
        widest = max(_WIDEST_SHARE_OF_ORBIT * orbit_s, *(thruster.min_on_s for thruster in thrusters))
        return cls(member.spacecraft, thrusters, min(widest, *(thruster.max_on_s or widest for thruster in thrusters)))

    @property
    def lead_s(self) -> float:
        """How long before a pulse's centre its first command can start."""
        return max(t.preparation_s + t.min_on_s for t in self.thrusters) + self.width_s / 2 + 1.0

    @property
    def shortest_period_s(self) -> float:
        return max(2 * self.lead_s, self.width_s + 1.0 + max(t.min_interval_s for t in self.thrusters))

    def largest_m_s(self, mass_kg: float) -> float:
        """In any direction: fixed thrusters may have to share the pulse three ways."""
        weakest = min(self.spacecraft.blown_down(thruster, mass_kg).thrust_n for thruster in self.thrusters)
        return weakest * self.width_s / mass_kg / (1.0 if self.thrusters[0].direction_rtn is None else 3**0.5)

    def pulse(self, delta_v: Floats, centre: Epoch, mass_kg: float) -> list[Firing]:
        """A pulse that would be too wide is cut short, and keeps its direction."""
        if self.thrusters[0].direction_rtn is None:
            sizes = norm(delta_v)[None]
        else:
            sizes = nnls(np.array([thruster.direction_rtn for thruster in self.thrusters]).T, delta_v)[0]
        thrusters = [self.spacecraft.blown_down(thruster, mass_kg) for thruster in self.thrusters]
        times = np.array([on_time(t, size, mass_kg) for t, size in zip(thrusters, sizes, strict=True)])
        times *= self.width_s / max(times.sum(), self.width_s)
        firings, cursor = [], centre + -times.sum() / 2
        for thruster, on_s in zip(thrusters, times.tolist(), strict=True):
            room = max(on_s, thruster.min_on_s)
            if firing := fire(thruster, cursor + room / 2, min(on_s, self.width_s), delta_v, "formation_keeping"):
                firings.append(firing)
                cursor = firing.burn.end + 2 * TICK_S
        return firings
