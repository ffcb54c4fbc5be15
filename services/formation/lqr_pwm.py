"""Strategy lqr_pwm, after "Formation control of satellites subject to J2 perturbations".

The gain comes from the linear model, but each pulse answers the mean error of a deputy that has been
flown through the earlier pulses in the full force model.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from services.astro.arrays import Floats, shortened
from services.astro.propagator import propagate
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing, burns_of
from services.commands.planning import Check, Plan, Situation
from services.errors import PlanningError
from services.formation.geometry import Deputy
from services.formation.keeping import Formation, Reference
from services.formation.mean_state import WINDOW_ORBITS
from services.formation.pulses import Modulator
from services.formation.regulator import Regulator, Weights
from services.formation.relative_motion import ALONG, CROSS, RADIUS, SWING

# A deputy that would coast through the cycle within this share of the tolerance is left alone.
_RESTING_SHARE = 1 / 3
# Oscillations are dear to remove, so each may stay at this share of the tolerance.
_IDLE_SWING_SHARE, _IDLE_CROSS_SHARE = 0.05, 0.1


@dataclass(frozen=True)
class LqrPwm(Formation):
    pulse_period_s: float | None = None
    weights: Weights = field(default_factory=Weights)

    def plan(self, situation: Situation) -> Plan:
        reference = Reference(self, situation)
        firings, details = {}, {}
        for deputy in self.deputies:
            firings[deputy.id], details[deputy.id] = self._plan_deputy(reference, deputy)
        return Plan(firings, reference.end, reference.look_until, details)

    def checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        reference = Reference(self, situation)
        return [
            reference.geometry_check(deputy, flown, self._design(reference, deputy)[1].cost_to_go)
            for deputy in self.deputies
        ]

    def _design(self, reference: Reference, deputy: Deputy) -> tuple[Modulator, Regulator]:
        """Unless it is set, the period is a quarter over whole orbits, where pulses reach every phase."""
        orbit_s = reference.motion.period_s
        modulator = Modulator.of(reference.situation.members[deputy.id], orbit_s)
        shortest = modulator.shortest_period_s
        period = self.pulse_period_s or (max(math.ceil(shortest / orbit_s - 0.25), 1) + 0.25) * orbit_s
        if period < shortest:
            raise PlanningError(f"{deputy.id}'s thruster needs a pulse_period_s of at least {shortest:.0f}")
        return modulator, Regulator.design(reference.motion, period, self.weights)

    def _plan_deputy(self, reference: Reference, deputy: Deputy) -> tuple[list[Firing], dict[str, Any]]:
        situation, member = reference.situation, reference.situation.members[deputy.id]
        modulator, regulator = self._design(reference, deputy)
        free_from = min(member.free_from(situation.start), reference.end)
        coast = situation.fly(deputy.id, (), reference.look_until)
        first, last = (reference.error(deputy, coast, at) for at in (free_from, reference.end))
        details = {
            "error_at_start_m": reference.distance(first),
            "error_at_end_if_coasting_m": reference.distance(last),
            "pulse_period_s": regulator.period_s,
            "closed_loop_poles": [[pole.real, pole.imag] for pole in regulator.poles.tolist()],
        }
        if max(reference.distance(first), reference.distance(last)) < _RESTING_SHARE * self.tolerance_m:
            return [], details

        disturbance = _drag_difference(reference, first, last, reference.end - free_from, regulator.period_s)
        # The rhythm of the pulses carries over from the cycle before.
        resumed = (burn.start + (burn.duration_s / 2 + regulator.period_s) for burn in member.dynamics.burns)
        centre = max([free_from + modulator.lead_s, *resumed])
        firings: list[Firing] = []
        state, dynamics, environment = member.state, member.dynamics, situation.environment
        while centre + modulator.lead_s <= reference.end:
            before = centre + -modulator.lead_s
            state = propagate(state, dynamics, environment, before).state(before)
            ahead = propagate(state, dynamics, environment, _window_end(reference, centre))
            wanted = regulator.delta_v(self._beyond_deadband(reference.error(deputy, ahead, centre)), disturbance)
            pulse = modulator.pulse(wanted, centre, dynamics.mass_at(before), "formation_keeping")
            firings += pulse
            dynamics = dynamics.with_burns(burns_of(pulse))
            centre += regulator.period_s
        return firings, details

    def _beyond_deadband(self, error: Floats) -> Floats:
        beyond = error.copy()
        for at, share in ((SWING, _IDLE_SWING_SHARE), (CROSS, _IDLE_CROSS_SHARE)):
            beyond[at : at + 2] -= shortened(error[at : at + 2], share * self.tolerance_m)
        return beyond


def _window_end(reference: Reference, start: Epoch) -> Epoch:
    return start + WINDOW_ORBITS * reference.motion.period_s


def _drag_difference(reference: Reference, first: Floats, last: Floats, span_s: float, period_s: float) -> Floats:
    """What the coasting deputy's sinking against the chief adds to the error in one period."""
    disturbance = np.zeros(6)
    if span_s > reference.motion.period_s:
        disturbance[RADIUS] = (last[RADIUS] - first[RADIUS]) * period_s / span_s
        disturbance[ALONG] = reference.motion.drift_rate * disturbance[RADIUS] * period_s / 2
    return disturbance
