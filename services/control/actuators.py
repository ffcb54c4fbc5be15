"""The ways in which a spacecraft can push: a fixed thruster, several at once, or a pointed one along an axis."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from services.astro.arrays import Floats, Vector, as_vector, norm
from services.astro.constants import STANDARD_GRAVITY
from services.commands.spacecraft import Spacecraft, Thruster

_AXES = [as_vector(axis) for axis in np.vstack([np.eye(3), -np.eye(3)]) + 0.0]
# Thrusters that fire together against each other give too little to steer by.
_LEAST_NET_SHARE = 0.05


@dataclass(frozen=True)
class Actuator:
    """Thrusters that start and stop together, each with its direction in RTN."""

    parts: tuple[tuple[Thruster, Vector], ...]

    @cached_property
    def thrusters(self) -> list[Thruster]:
        return [thruster for thruster, _ in self.parts]

    @cached_property
    def force_n(self) -> Floats:
        return np.sum([thruster.thrust_n * np.array(direction) for thruster, direction in self.parts], axis=0)

    @cached_property
    def thrust_n(self) -> float:
        return float(norm(self.force_n))

    @cached_property
    def flow_kg_s(self) -> float:
        return sum(thruster.thrust_n / (thruster.isp_s * STANDARD_GRAVITY) for thruster in self.thrusters)

    @cached_property
    def min_on_s(self) -> float:
        return max(thruster.min_on_s for thruster in self.thrusters)

    @cached_property
    def max_on_s(self) -> float:
        return min(thruster.max_on_s or math.inf for thruster in self.thrusters)

    @cached_property
    def slew_s(self) -> float:
        return max(thruster.preparation_s for thruster in self.thrusters)

    @cached_property
    def rest_s(self) -> float:
        return self.gap_after(self)

    @property
    def duty(self) -> float:
        """The share of a long time for which it can fire."""
        return 1 / (1 + self.rest_s / self.max_on_s)

    def gap_after(self, other: "Actuator") -> float:
        """From the end of the other's burn to the start of this one's."""
        ids = {thruster.id for thruster in other.thrusters}
        return max([self.slew_s, *(thruster.min_interval_s for thruster in self.thrusters if thruster.id in ids)])


def actuators_of(spacecraft: Spacecraft, mass_kg: float) -> list[Actuator]:
    thrusters = {one.id: spacecraft.blown_down(one, mass_kg) for one in spacecraft.working_thrusters}
    singles = [
        Actuator(((one, direction),))
        for one in thrusters.values()
        for direction in ([one.direction_rtn] if one.direction_rtn else _AXES)
    ]
    sets = (
        Actuator(tuple(single.parts[0] for single in singles if single.thrusters[0].id in ids))
        for ids in spacecraft.fire_together
    )
    return singles + [
        one
        for one in sets
        if len(one.parts) > 1
        and one.min_on_s <= one.max_on_s
        and one.thrust_n > _LEAST_NET_SHARE * sum(thruster.thrust_n for thruster in one.thrusters)
    ]
