"""Strategy deadband: a tight formation kept within a sphere about its nominal path.

Law `two_burn` is that of Tragesser, "Satellite formation design for space based radar applications": at 90% of the
deadband, two burns a quarter of an orbit apart return the deputy to the nominal state. Law `predictive`
spends the least delta-v, summed over the axes, that keeps the predicted path inside: a linear programme
on the transition matrices of the full force model, J2 included.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from scipy.optimize import linprog

from services.astro import elements
from services.astro.arrays import Floats, cross, norm
from services.astro.frames import rotate, rtn_axes
from services.astro.propagator import propagate
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.firing import Firing
from services.commands.planning import Situation
from services.commands.windows import clearance_s
from services.errors import PlanningError
from services.formation.design import Designer
from services.formation.geometry import Deputy
from services.formation.keeping import Reference
from services.formation.pulses import Modulator
from services.formation.steering import FACES
from services.formation.thrusting import Course, Thrusting, UnfitError
from services.shapes import Number, Positive, about

TRIGGER_SHARE, _TRANSFER_ORBITS, _WATCH_STEP_S = 0.9, 0.25, 30.0
# The predictive law's polyhedron has its faces at this share of the deadband and its corners at 0.84 of it.
_FACE_SHARE, _SAMPLES_AN_ORBIT, _BURNS_AN_ORBIT = 0.68, 12, 6
_TWO_BURN_MISS = 2.0
# So many deadbands out, the way back is a transfer.
_FAR_OUT = 5.0
# Each burn may miss by this share, in whichever direction is worse.
_PRICE_OF_A_BREACH, _BURN_ERROR = 3.0, 0.1


class Deadband(Thrusting):
    horizon_s: Annotated[Number, about("Length of a cycle", ge=600, le=2 * 86400)] = 10800.0
    tolerance_m: Annotated[Positive, about("The deadband's radius", ge=0.01)] = 3.0
    kind: Literal["deadband"]
    law: Literal["predictive", "two_burn"] = "predictive"
    guidance: Annotated[Literal["j2", "no_period_matching", "two_body"], about("Of the two_burn law")] = "j2"

    @property
    def may_stray(self) -> bool:
        return self.law == "two_burn"

    def reference(self, situation: Situation) -> Reference:
        orbit_s = elements.period(situation.members[self.chief].state.array)
        return Reference(self, situation, situation.start + (self.horizon_s + orbit_s * (self.law == "two_burn")))

    def course(self, reference: Reference, deputy: Deputy, others: Mapping[str, Course]) -> Course:
        if self.law == "two_burn":
            return Course(self._two_burn(reference, deputy))
        if (distance := reference.distance(reference.first_error(deputy))) > _FAR_OUT * self.tolerance_m:
            raise UnfitError(f"it is {distance:.0f} m from its station, and the law looks only an orbit past the cycle")
        return Course(self._predictive(reference, deputy))

    def law_check(self, reference: Reference, deputy: Deputy, course: Course, flown: Trajectory) -> Check:
        ends, start = [firing.burn.end for firing in course.firings], reference.situation.start
        if self.law == "two_burn":
            return self._transfer_check(reference, deputy, flown, max(ends, default=start))
        epochs = spaced(start + self.horizon_s / 2, reference.end, 60)
        reach = float(norm(reference.deviation(deputy, flown, epochs)).max())
        detail = f"{deputy.id} is up to {reach:.2f} m from its station in the second half of the cycle"
        check = Check.at_most("geometry", (deputy.id,), reach, self.tolerance_m, "m", detail)
        if not check.passed and ends:
            return reference.geometry_check(deputy, flown, lambda e: reference.distance(e) ** 2)
        return check

    def _transfer_check(self, reference: Reference, deputy: Deputy, flown: Trajectory, at: Epoch) -> Check:
        """The paper's law lets the deputy stray as it turns, and its linear aim misses by metres under J2."""
        epochs = np.array([reference.situation.start.ns, at.ns])
        first, last = norm(reference.deviation(deputy, flown, epochs)).tolist()
        detail = f"{deputy.id} is {last:.2f} m from its station after its last burn, and {first:.2f} m at the start"
        return Check.at_most("geometry", (deputy.id,), last, max(_TWO_BURN_MISS * self.tolerance_m, first), "m", detail)

    def first_trigger(
        self, reference: Reference, deputy: Deputy, flown: Trajectory, start: Epoch, end: Epoch
    ) -> Epoch | None:
        epochs = spaced(start, end, _WATCH_STEP_S)
        out = np.flatnonzero(norm(reference.deviation(deputy, flown, epochs)) >= TRIGGER_SHARE * self.tolerance_m)
        return Epoch(int(epochs[out[0]])) if len(out) else None

    def _two_burn(self, reference: Reference, deputy: Deputy) -> list[Firing]:
        situation, motion = reference.situation, reference.motion
        modulator, transfer = (
            Modulator.of(situation.members[deputy.id], motion.period_s),
            _TRANSFER_ORBITS * motion.period_s,
        )
        if transfer < modulator.shortest_period_s or self.horizon_s < transfer + 2 * modulator.lead_s:
            raise PlanningError(f"two burns {transfer:.0f} s apart do not fit {deputy.id}'s thruster or horizon_s")
        rate = float(elements.mean_motion(motion.a)) if self.guidance == "two_body" else motion.swing_rate
        hill = replace(motion, n=rate, c=1.0, cross_rate=rate if self.guidance == "two_body" else motion.cross_rate)
        step = hill.to_hill @ hill.transition(transfer) @ np.linalg.inv(hill.to_hill)
        firings, flown = list[Firing](), reference.coast(deputy.id)
        cursor = situation.free_from(deputy.id, self.horizon_s) + modulator.lead_s
        closed, latest = reference.closed(deputy.id, flown), reference.end + -(transfer + modulator.lead_s)
        while cursor <= latest and (first := self.first_trigger(reference, deputy, flown, cursor, latest)):
            second, cursor = first + transfer, first + _WATCH_STEP_S
            if min(clearance_s(at + -modulator.lead_s, at + modulator.lead_s, closed) for at in (first, second)) <= 0:
                continue
            now = hill_state(reference.chief.state(first).array, flown.state(first).array)
            goal = hill_state(reference.chief.state(second).array, self.target(reference, deputy, second))
            leave = np.linalg.solve(step[:3, 3:], goal[:3] - step[:3, :3] @ now[:3])
            for at, delta_v in ((first, leave - now[3:]), (second, goal[3:] - step[3:] @ np.append(now[:3], leave))):
                firings += modulator.pulse(delta_v, at, flown.dynamics.mass_at(first))
            cursor = second + modulator.shortest_period_s
            if cursor <= latest:
                flown = situation.fly(deputy.id, firings, reference.look_until)
        return firings

    def target(self, reference: Reference, deputy: Deputy, at: Epoch) -> Floats:
        designer, shape = Designer(reference.chief, reference.motion), deputy.geometry.shape(reference.motion)
        if self.guidance == "two_body":
            return designer.place(shape, "hill", at).array
        unmatched = -reference.motion.matched_radius(shape, node_share=0.0) * (self.guidance == "no_period_matching")
        return designer.place(shape, "period_matching", at, unmatched, steps=1).array

    def _predictive(self, reference: Reference, deputy: Deputy) -> list[Firing]:
        """It looks an orbit past the cycle, so that the deputy is not left on its way out."""
        situation, member, orbit_s = (
            reference.situation,
            reference.situation.members[deputy.id],
            reference.motion.period_s,
        )
        modulator, last = Modulator.of(member, orbit_s), reference.end + orbit_s
        coast = propagate(
            member.state, member.dynamics, situation.environment, last, situation.start, with_partials=True
        )
        start = situation.free_from(deputy.id, self.horizon_s) + modulator.lead_s
        samples = spaced(start, last, orbit_s / _SAMPLES_AN_ORBIT)[1:]
        reach = reference.deviation(deputy, coast, samples) @ FACES.T / self.tolerance_m - _FACE_SHARE
        if reach.max() <= 0:
            return []

        closed, stride = reference.closed(deputy.id, coast), max(orbit_s / _BURNS_AN_ORBIT, modulator.shortest_period_s)
        times = [Epoch(ns) for ns in spaced(start, last, stride)[:-1].tolist()]
        times = [at for at in times if clearance_s(at + -modulator.lead_s, at + modulator.lead_s, closed) > 0]
        if not times:
            raise PlanningError(f"the windows leave {deputy.id} no time for a burn")
        epochs = np.array([at.ns for at in times])
        kicks = np.linalg.inv(coast.partials(epochs)[..., :6])[..., 3:] @ rtn_axes(coast.states(epochs)).mT
        seen = FACES @ rtn_axes(reference.chief.states(samples)) @ coast.partials(samples)[:, :3, :6]
        # In units of the deadband, and of the velocity that crosses it in a radian.
        effects = reference.motion.n * np.einsum("sfi,bia,sb->sfba", seen, kicks, samples[:, None] > epochs)
        most = modulator.largest_m_s(member.dynamics.mass_at(start)) / 3 / (reference.motion.n * self.tolerance_m)
        sizes = _least_delta_v(effects.reshape(len(samples), len(FACES), -1), reach, most).reshape(-1, 3)
        return [
            firing
            for at, size in zip(times, sizes * reference.motion.n * self.tolerance_m, strict=True)
            if at + modulator.lead_s <= reference.end and size.any()
            for firing in modulator.pulse(size, at, member.dynamics.mass_at(start))
        ]


def _least_delta_v(effects: Floats, reach: Floats, most: float) -> Floats:
    """Each sample may be outside at a price, so a deputy that is out already is brought back."""
    samples, faces, count = effects.shape
    flat = effects.reshape(-1, count)
    doubt = _BURN_ERROR * np.abs(flat)
    rows = np.hstack([flat + doubt, doubt - flat, -np.repeat(np.eye(samples), faces, axis=0)])
    costs = np.append(np.ones(2 * count), np.full(samples, _PRICE_OF_A_BREACH))
    answer = linprog(
        costs, rows, -reach.ravel(), bounds=[(0, most)] * 2 * count + [(0, None)] * samples, options={"presolve": False}
    )
    if not answer.success:
        raise PlanningError(f"the deadband's linear programme failed: {answer.message}")
    return answer.x[:count] - answer.x[count : 2 * count]


def hill_state(chief: Floats, deputy: Floats) -> Floats:
    axes, apart = rtn_axes(chief), deputy - chief
    turning = cross(chief[:3], chief[3:]) / (chief[:3] @ chief[:3])
    return np.append(rotate(axes, apart[:3]), rotate(axes, apart[3:] - cross(turning, apart[:3])))
