"""What a deputy's thrusters can do over days: how soon they bring it in, and whether they can hold it at all."""

import math
from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Floats, norm
from services.astro.constants import DAY
from services.commands.checks import Check
from services.commands.daily_limits import daily_limits
from services.commands.planning import Member
from services.control.actuators import Actuator, actuators_of
from services.formation.relative_motion import ALONG, CROSS, RADIUS, SWING, RelativeMotion

# A transfer counts on this share of the thrust, which leaves room for shadows, slews and errors.
_PLANNED_SHARE = 0.4
_UPKEEP_S = 7 * DAY


@dataclass(frozen=True)
class Authority:
    """The most mean acceleration in each direction, in m/s2, with rests and daily limits."""

    forward: float
    backward: float
    radial: float
    normal: float

    @classmethod
    def of(cls, member: Member, mass_kg: float) -> "Authority":
        actuators = actuators_of(member.spacecraft, mass_kg)
        pushes = np.array([np.zeros(3), *(one.force_n * _duty(member, one) / mass_kg for one in actuators)])
        return cls(pushes[:, 1].max(), -pushes[:, 1].min(), np.abs(pushes[:, 0]).max(), np.abs(pushes[:, 2]).max())

    @property
    def swing(self) -> float:
        """A push along the track moves the eccentricity twice as far as a radial one."""
        return max(2 * self.forward, 2 * self.backward, self.radial)

    def transfer_s(self, motion: RelativeMotion, error: Floats) -> float:
        """About the time that it takes to remove those parts of a mean error that it can."""
        sizes = (motion.n * float(norm(error[at : at + 2])) for at in (SWING, CROSS))
        turning = sum(size / push for size, push in zip(sizes, (self.swing, self.normal), strict=True) if push)
        return self._phasing_s(motion.drift_rate * error[RADIUS], error[ALONG]) + turning / _PLANNED_SHARE

    def _phasing_s(self, speed: float, along: float) -> float:
        push = 3 * _PLANNED_SHARE * min((one for one in (self.forward, self.backward) if one), default=math.inf)
        if math.isinf(push):
            return 0.0
        side = math.copysign(1.0, along + speed * abs(speed) / (2 * push))
        return float((side * speed + 2 * np.sqrt(max(side * along * push + speed**2 / 2, 0))) / push)

    def upkeep_failure(self, id: str, motion: RelativeMotion, rate: Floats, tolerance_m: float) -> Check | None:
        """If what the mean error gains each second, less all that can be undone, passes the tolerance in a week."""
        sinks = rate[RADIUS] < 0
        swing, cross = (motion.n * float(norm(rate[at : at + 2])) for at in (SWING, CROSS))
        parts = [
            (
                motion.n * abs(rate[RADIUS]) / 2,
                self.forward if sinks else self.backward,
                1.5 * _UPKEEP_S**2,
                f"{'forwards' if sinks else 'backwards'}, against the difference of drag",
            ),
            (swing / 2, self.swing / np.pi, 4 * _UPKEEP_S / motion.n, "to hold its relative eccentricity"),
            (cross, self.normal * 2 / np.pi, _UPKEEP_S / motion.n, "across the track, to hold its plane"),
        ]
        for needed, given, metres, purpose in parts:
            if (needed - given) * metres > tolerance_m:
                detail = (
                    f"{id} cannot be held on its station: it needs {needed * DAY:.3g} m/s a day {purpose}, "
                    f"and its thrusters give at most {abs(given) * DAY:.3g}"
                )
                return Check.at_least("geometry", (id,), given * DAY, float(needed * DAY), "m/s a day", detail)
        return None


def _duty(member: Member, actuator: Actuator) -> float:
    ids = {thruster.id for thruster in actuator.thrusters}
    counted = ((sum(t.id in ids for t in thrusters), most_s) for thrusters, most_s in daily_limits(member.spacecraft))
    return min([actuator.duty, *(most_s / (count * DAY) for count, most_s in counted if count)])
