"""Burns that an operator gives, to be commanded as they are."""

from collections.abc import Iterable
from typing import Annotated

import numpy as np
from pydantic import Field

from services.astro.dynamics import Burn
from services.astro.time import Time
from services.commands.firing import Firing
from services.commands.planning import Situation
from services.commands.spacecraft import Spacecraft, Thruster
from services.errors import InvalidInputError
from services.shapes import Direction, Id, Request, Seconds, about

_SAME_DIRECTION = np.cos(np.radians(0.1))


class OrderedBurn(Request):
    spacecraft_id: Id
    thruster_id: Id
    start: Time
    duration_s: Annotated[Seconds, Field(ge=1e-3)]
    direction_rtn: Annotated[Direction | None, about("For a thruster that a slew points")] = None

    def thruster_of(self, spacecraft: Spacecraft) -> Thruster:
        """Raises InvalidInputError unless the spacecraft has the thruster, and it can push that way."""
        thrusters, whose = {one.id: one for one in spacecraft.thrusters}, f"{self.spacecraft_id}'s thruster"
        if self.thruster_id not in thrusters:
            raise InvalidInputError(f"{whose}s are {', '.join(thrusters) or 'none'}, not {self.thruster_id!r}")
        fixed = thrusters[self.thruster_id].rated.direction_rtn
        if not (fixed or self.direction_rtn):
            raise InvalidInputError(f"{whose} {self.thruster_id} is pointed by a slew: give direction_rtn")
        if fixed and self.direction_rtn and np.dot(fixed, self.direction_rtn) < _SAME_DIRECTION:
            raise InvalidInputError(f"{whose} {self.thruster_id} is fixed along {list(fixed)}: leave direction_rtn out")
        return thrusters[self.thruster_id]


def firings_of(given: Iterable[OrderedBurn], situation: Situation) -> dict[str, list[Firing]]:
    firings: dict[str, list[Firing]] = {}
    for one in sorted(given, key=lambda one: one.start):
        if (member := situation.members.get(one.spacecraft_id)) is None:
            raise InvalidInputError(f"{one.spacecraft_id} is no longer in the group")
        thruster = member.spacecraft.blown_down(one.thruster_of(member.spacecraft), member.dynamics.mass_at(one.start))
        direction = thruster.direction_rtn or one.direction_rtn
        assert direction
        burn = Burn(one.start, one.duration_s, thruster.thrust_n, thruster.isp_s, direction)
        firings.setdefault(one.spacecraft_id, []).append(Firing(thruster, burn, "given"))
    return firings
