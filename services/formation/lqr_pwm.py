"""Strategy lqr_pwm, after "Formation control of satellites subject to J2 perturbations".

The gain comes from the linear model, but each pulse answers the mean error of a deputy that has been
flown through the earlier pulses in the full force model. Whatever moves a coasting deputy from its
geometry beyond that model (drag, or J2 turning the ellipse and the node) is fed forward.

The gain knows nothing of the thruster's limit, and overshoots where it saturates. Such a transfer is the optimiser's.
"""

import math
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from services.astro.arrays import Floats, norm, shortened
from services.astro.frames import rotate
from services.astro.propagator import propagate
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.firing import Firing, burns_of
from services.commands.windows import clearance_s
from services.errors import PlanningError
from services.formation.geometry import Deputy
from services.formation.keeping import Reference
from services.formation.mean_state import WINDOW_ORBITS, gain_within_window
from services.formation.optimal import OPTIMISER, handed_to_the_optimiser, optimal_check
from services.formation.pulses import Modulator
from services.formation.regulator import Regulator, Weights
from services.formation.relative_motion import ALONG, CROSS, RADIUS, SWING, RelativeMotion
from services.formation.thrusting import Course, Thrusting, UnfitError
from services.shapes import JsonObject, Number, Whole

# A deputy is left alone while its centre, which drifts, takes no more than a share of the room that its oscillations
# leave, and both together no more than a share of the tolerance.
_CENTRE_SHARE, _RESTING_SHARE = 0.6, 0.85
# Oscillations are dear to remove, so each may stay at this share of the tolerance.
_IDLE_SHARES = {SWING: 0.1, CROSS: 0.2}


class LqrPwm(Thrusting):
    kind: Literal["lqr_pwm"]
    pulse_period_s: Annotated[Number, Field(ge=60, le=30 * 86400)] | None = None
    pulses_a_period: Annotated[Whole, Field(ge=1, le=8)] = 1
    weights: Weights | None = None

    def course(self, reference: Reference, deputy: Deputy, others: Mapping[str, Course]) -> Course:
        try:
            return Course(*self._regulated(reference, deputy))
        except UnfitError as cause:
            return handed_to_the_optimiser(reference, deputy, others, str(cause))

    def law_check(self, reference: Reference, deputy: Deputy, course: Course, flown: Trajectory) -> Check:
        if course.details.get("planner") == OPTIMISER:
            return optimal_check(reference, deputy, course)
        return reference.geometry_check(deputy, flown, self._design(reference, deputy)[1].cost_to_go)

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

    def _regulated(self, reference: Reference, deputy: Deputy) -> tuple[list[Firing], JsonObject]:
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
        if all(_may_rest(reference, deputy, error) for error in (first, last)):
            return [], details
        if (swing := max(2 * norm(first[SWING : SWING + 2]), norm(first[CROSS : CROSS + 2]))) > self.tolerance_m:
            raise UnfitError(f"it swings {swing:.0f} m about its station, which pulses at a fixed rhythm remove dearly")

        rate, room = reference.unmodelled_rate(deputy, free_from), reference.across_room_m(deputy)
        for at, share in _IDLE_SHARES.items():
            rate[at : at + 2] *= norm(last[at : at + 2]) > share * room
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
                error = _beyond_deadband(reference.error(deputy, ahead, centre) - gained, room)
                forcing = partial(_forcing, reference.motion, rate, centre - reference.end)
                wanted, mass = regulator.delta_v(pulse, error, forcing), dynamics.mass_at(before)
                if (size := float(norm(wanted))) > (most := modulator.largest_m_s(mass)):
                    raise UnfitError(f"the regulator asks for a pulse of {size:.3g} m/s, and one gives {most:.3g}")
                fired = modulator.pulse(wanted, centre, mass)
                firings, dynamics = firings + fired, dynamics.with_burns(burns_of(fired))
            centre, pulse = centre + regulator.gaps_s[pulse], (pulse + 1) % len(regulator.gaps_s)
        return firings, details


def _may_rest(reference: Reference, deputy: Deputy, error: Floats) -> bool:
    oscillations = error.copy()
    oscillations[[RADIUS, ALONG]] = 0.0
    whole, steady = (reference.used_share(deputy, one) for one in (error, oscillations))
    return whole < min(steady + _CENTRE_SHARE * (1 - steady), _RESTING_SHARE)


def _beyond_deadband(error: Floats, room_m: float) -> Floats:
    beyond = error.copy()
    for at, share in _IDLE_SHARES.items():
        beyond[at : at + 2] -= shortened(error[at : at + 2], share * room_m)
    return beyond


def _forcing(motion: RelativeMotion, rate: Floats, since_end_s: float, ends_s: Floats, gaps_s: Floats) -> Floats:
    turns = motion.transition(since_end_s + ends_s)
    turns[:, ALONG, RADIUS] = motion.drift_rate * gaps_s / 2
    return rotate(turns, rate) * gaps_s[:, None]
