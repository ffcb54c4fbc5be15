"""Strategy lqr_pwm, after "Formation control of satellites subject to J2 perturbations".

The gain comes from the linear model, but each pulse answers the mean error of a deputy that has been
flown through the earlier pulses in the full force model. Whatever moves a coasting deputy from its
geometry beyond that model (drag, or J2 turning the ellipse and the node) is fed forward.
"""

import math
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from services.astro.arrays import Floats, shortened
from services.astro.frames import rotate
from services.astro.propagator import propagate
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.firing import Firing, burns_of
from services.commands.planning import Plan, Situation
from services.commands.windows import clearance_s
from services.errors import PlanningError
from services.formation.geometry import Deputy
from services.formation.keeping import Formation, Reference
from services.formation.mean_state import WINDOW_ORBITS, gain_within_window
from services.formation.pulses import Modulator
from services.formation.regulator import Regulator, Weights
from services.formation.relative_motion import ALONG, CROSS, RADIUS, SWING, RelativeMotion
from services.shapes import JsonObject, Number, Whole

# A deputy that would coast through the cycle within this share of the tolerance is left alone.
_RESTING_SHARE = 1 / 3
# Oscillations are dear to remove, so each may stay at this share of the tolerance.
_IDLE_SWING_SHARE, _IDLE_CROSS_SHARE = 0.05, 0.1


class LqrPwm(Formation):
    kind: Literal["lqr_pwm"]
    pulse_period_s: Annotated[Number, Field(ge=60, le=30 * 86400)] | None = None
    pulses_a_period: Annotated[Whole, Field(ge=1, le=8)] = 1
    weights: Weights | None = None

    def plan(self, situation: Situation) -> Plan:
        reference = Reference(self, situation)
        firings, details = {}, {}
        for deputy in self.deputies:
            firings[deputy.id], details[deputy.id] = self._plan_deputy(reference, deputy)
        return Plan(firings, reference.end, reference.look_until, details)

    def progress_checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        reference = Reference(self, situation, given_chief=flown[self.chief])
        return [
            reference.geometry_check(deputy, flown[deputy.id], self._design(reference, deputy)[1].cost_to_go)
            for deputy in self.deputies
        ]

    def _design(self, reference: Reference, deputy: Deputy) -> tuple[Modulator, Regulator]:
        """Unless it is set, a gap is a quarter over whole or half orbits, where pulses reach every phase."""
        orbit_s = reference.motion.period_s
        modulator = Modulator.of(reference.situation.members[deputy.id], orbit_s)
        shortest = modulator.shortest_period_s
        gaps = [(math.ceil(2 * shortest / orbit_s - 0.5) / 2 + 0.25) * orbit_s] * (self.pulses_a_period - 1)
        period = self.pulse_period_s or (max(math.ceil((sum(gaps) + shortest) / orbit_s - 0.25), 1) + 0.25) * orbit_s
        if period < sum(gaps) + shortest:
            raise PlanningError(f"{deputy.id}'s thruster needs a pulse_period_s of at least {sum(gaps) + shortest:.0f}")
        return modulator, Regulator.design(reference.motion, [*gaps, period - sum(gaps)], self.weights or Weights())

    def _plan_deputy(self, reference: Reference, deputy: Deputy) -> tuple[list[Firing], JsonObject]:
        situation, member = reference.situation, reference.situation.members[deputy.id]
        modulator, regulator = self._design(reference, deputy)
        free_from, coast = situation.free_from(deputy.id, self.horizon_s), reference.coast(deputy.id)
        first, last = (reference.error(deputy, coast, at) for at in (free_from, reference.end))
        details = {
            "error_at_start_m": reference.distance(first),
            "error_at_end_if_coasting_m": reference.distance(last),
            "pulse_period_s": sum(regulator.gaps_s),
            "closed_loop_poles": [[pole.real, pole.imag] for pole in regulator.poles.tolist()],
        }
        if max(reference.distance(first), reference.distance(last)) < _RESTING_SHARE * self.tolerance_m:
            return [], details

        rate = _unmodelled_rate(reference.motion, first, last, reference.end - free_from)
        # The rhythm of the pulses carries over from the cycle before.
        resumed = (
            burn.start + (burn.duration_s / 2 + regulator.gaps_s[-1])
            for burn in member.dynamics.burns
            if burn.end <= free_from
        )
        centre, pulse = max([free_from + modulator.lead_s, *resumed]), 0
        firings, closed = list[Firing](), reference.closed(deputy.id, coast)
        state, dynamics, environment = member.state, member.dynamics, situation.environment
        loaded = member.busy(member.dynamics.burns)
        while centre + modulator.lead_s <= reference.end:
            before = centre + -modulator.lead_s
            if situation.among_loaded and clearance_s(before, centre + modulator.width_s / 2, loaded) <= 0:
                centre += modulator.lead_s  # the pulses on board have this very rhythm
                continue
            if clearance_s(before, centre + modulator.width_s / 2, closed) > 0:
                state = propagate(state, dynamics, environment, before).state(before)
                ahead = propagate(state, dynamics, environment, centre + WINDOW_ORBITS * reference.motion.period_s)
                gained = gain_within_window(reference.motion, rate, centre - reference.end)
                error = self._beyond_deadband(reference.error(deputy, ahead, centre) - gained)
                forcing = partial(_forcing, reference.motion, rate, centre - reference.end)
                fired = modulator.pulse(regulator.delta_v(pulse, error, forcing), centre, dynamics.mass_at(before))
                firings, dynamics = firings + fired, dynamics.with_burns(burns_of(fired))
            centre, pulse = centre + regulator.gaps_s[pulse], (pulse + 1) % len(regulator.gaps_s)
        return firings, details

    def _beyond_deadband(self, error: Floats) -> Floats:
        beyond = error.copy()
        for at, share in ((SWING, _IDLE_SWING_SHARE), (CROSS, _IDLE_CROSS_SHARE)):
            beyond[at : at + 2] -= shortened(error[at : at + 2], share * self.tolerance_m)
        return beyond


def _unmodelled_rate(motion: RelativeMotion, first: Floats, last: Floats, span_s: float) -> Floats:
    """How fast the coasting error leaves the linear model, as modes at the end of the span."""
    if span_s < motion.period_s or motion.largest_distance(last) > motion.a / 20:
        return np.zeros(6)
    rate = (last - motion.transition(span_s) @ first) / span_s
    rate[ALONG] -= motion.drift_rate * rate[RADIUS] * span_s / 2
    return rate


def _forcing(motion: RelativeMotion, rate: Floats, since_end_s: float, ends_s: Floats, gaps_s: Floats) -> Floats:
    turns = motion.transition(since_end_s + ends_s)
    turns[:, ALONG, RADIUS] = motion.drift_rate * gaps_s / 2
    return rotate(turns, rate) * gaps_s[:, None]
