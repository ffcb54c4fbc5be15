"""Strategy formation_optimal: the least delta-v to be on station by a given time.

Each cycle solves for the whole remaining transfer on a grid of pulse times, picks times that the thruster
can keep, and then corrects the pulses against the full force model. Only this cycle's are commanded.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Literal

import numpy as np

from services.astro.approach import closest_approach
from services.astro.arrays import Floats, norm, unit
from services.astro.constants import DAY
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.firing import Firing
from services.commands.windows import clearance_s
from services.errors import PlanningError
from services.estimation.relative import observable
from services.formation.geometry import Deputy
from services.formation.keeping import Reference
from services.formation.pulses import Modulator
from services.formation.relative_motion import ALONG, CROSS, RADIUS, SWING
from services.formation.steering import ON_COURSE
from services.formation.thrusting import Course, Thrusting, UnfitError
from services.formation.transfer import Goals, cheapest, spaced_out
from services.shapes import JsonObject

OPTIMISER = "formation_optimal"
_LONGEST_S = 40 * DAY
_GRID_AN_ORBIT, _MOST_GRID = 8.1, 1500
_CORRECTIONS = 8
# Shares of the tolerance that each part of the error may keep on arrival; the drift's is over one cycle.
_ALONG_SHARE, _SWING_SHARE, _CROSS_SHARE, _DRIFT_SHARE = 0.15, 0.1, 0.2, 0.15
_RESTING_SHARE, _KEEP_OUT_MARGIN = 0.6, 1.3


class FormationOptimal(Thrusting):
    """The group's min_separation_m is its keep-out distance."""

    kind: Literal["formation_optimal"]

    def course(self, reference: Reference, deputy: Deputy, others: Mapping[str, Course]) -> Course:
        return optimal_course(reference, deputy, others, self.arrive_by)

    def law_check(self, reference: Reference, deputy: Deputy, course: Course, flown: Trajectory) -> Check:
        return optimal_check(reference, deputy, course)


def optimal_check(near: Reference, deputy: Deputy, course: Course) -> Check:
    """The commands, with the pulses that later cycles are to fly, must reach the station in the full model."""
    arrival = max(Epoch.parse(course.details["arrival"]), near.end)
    reference = Reference(near.formation, near.situation, arrival)
    whole = near.situation.fly(deputy.id, course.firings, reference.look_until)
    distance = reference.distance(reference.error(deputy, whole, arrival))
    limit = max(near.formation.tolerance_m, ON_COURSE * course.details["error_at_start_m"] * (arrival > near.end))
    detail = f"{deputy.id} is {distance:.1f} m from its station at {arrival}; {limit:.0f} m are allowed"
    return Check.at_most("geometry", (deputy.id,), distance, limit, "m", detail)


def handed_to_the_optimiser(near: Reference, deputy: Deputy, others: Mapping[str, Course], why: str) -> Course:
    """For another law's transfer. An arrive_by that is too early or too late for the optimiser is let go."""
    for date in dict.fromkeys([near.formation.arrive_by, None]):
        with suppress(PlanningError):
            course = optimal_course(near, deputy, others, date)
            said = f"{deputy.id} is planned by formation_optimal until the law can take over: {why}"
            return Course(course.firings, course.details | {"planner": OPTIMISER}, said)
    raise UnfitError(why)


def optimal_course(near: Reference, deputy: Deputy, others: Mapping[str, Course], date: Epoch | None) -> Course:
    start, coast = near.situation.free_from(deputy.id, near.formation.horizon_s), near.coast(deputy.id)
    first, last = (near.error(deputy, coast, at) for at in (start, near.end))
    details: JsonObject = {"error_at_start_m": near.distance(first), "arrival": str(near.end)}
    if max(near.used_share(deputy, first), near.used_share(deputy, last)) < _RESTING_SHARE:
        return Course([], details)
    due = date if date and date - start > 2 * near.motion.period_s else None
    if due and due - start > _LONGEST_S:
        raise PlanningError(f"arrive_by is over {_LONGEST_S / DAY:.0f} days away")
    # With no date to meet, the transfer takes one cycle, or twice as many until the thruster can do it.
    arrival = due or near.end
    planned = {near.formation.chief: [], **{id: course.firings for id, course in others.items()}}
    while True:
        transfer = _Transfer(Reference(near.formation, near.situation, arrival), deputy, start, arrival, first, planned)
        if (bound := transfer.choose_times()) is not None:
            break
        arrival = start + 2 * (arrival - start)
        if due or arrival - start > _LONGEST_S:
            raise PlanningError(
                f"{deputy.id}'s thruster cannot bring it on station by {due or arrival}: give a later arrive_by"
            )
    firings = transfer.corrected()
    spent = sum(float(norm(firing.burn.delta_v_rtn(transfer.mass))) for firing in firings)
    return Course(
        firings, details | {"arrival": str(arrival), "lower_bound_m_s": bound, "delta_v_to_arrive_m_s": spent}
    )


class _Transfer:
    def __init__(
        self,
        reference: Reference,
        deputy: Deputy,
        start: Epoch,
        arrival: Epoch,
        first: Floats,
        others: dict[str, list[Firing]],
    ) -> None:
        self.reference, self.deputy, self.start, self.first, self.others = reference, deputy, start, first, others
        self.motion, situation = reference.motion, reference.situation
        member = situation.members[deputy.id]
        self.modulator, self.mass = Modulator.of(member, self.motion.period_s), member.dynamics.mass_at(start)
        # On station at the arrival, and from then until the cycle's end.
        self.marks = np.unique(np.linspace(arrival - start, max(arrival, reference.end) - start, 3))
        closed, lead = reference.closed(deputy.id, reference.chief), self.modulator.lead_s
        step = max(self.motion.period_s / _GRID_AN_ORBIT, self.marks[-1] / _MOST_GRID)
        grid = np.arange(lead, self.marks[-1] - lead, step)
        end = reference.end - start
        self.times = np.array(
            [t for t in grid if clearance_s(start + (t - lead), start + (t + lead), closed) > 0 and abs(t - end) > lead]
        )
        if len(self.times) < 3:
            raise PlanningError(f"the windows leave {deputy.id} no time for its burns")
        self.pulses = np.zeros((len(self.times), 3))
        self.cuts, self.tracks = list[tuple[str, float, Floats]](), dict[str, Trajectory]()

    def _slopes(self, at_s: float) -> Floats:
        """[mode, pulse, 3]. A deputy that is moving along the orbit turns by that much more."""
        elapsed, drift = at_s - self.times, self.motion.drift_rate
        raised = self.pulses @ self.motion.kick[RADIUS]
        moved = drift * (
            self.first[RADIUS] * elapsed + (np.maximum(at_s - np.maximum(self.times[:, None], self.times), 0) @ raised)
        )
        turns = self.motion.transition(elapsed + moved / (self.motion.a * self.motion.n))
        turns[:, ALONG, RADIUS] = drift * elapsed
        return ((turns @ self.motion.kick) * (elapsed > 0)[:, None, None]).transpose(1, 0, 2)

    def _coasted(self, at_s: float) -> Floats:
        raised = self.pulses @ self.motion.kick[RADIUS]
        moved = self.motion.drift_rate * (self.first[RADIUS] * at_s + np.maximum(at_s - self.times, 0) @ raised)
        turn = self.motion.transition(at_s + moved * self.pulses.any() / (self.motion.a * self.motion.n))
        turn[ALONG, RADIUS] = self.motion.drift_rate * at_s
        return turn @ self.first

    def _goals(self, errors: Floats | None, flown: Trajectory | None) -> Goals:
        """About the present pulses: `errors` at the marks are the full model's, once it has been flown."""
        goals, formation, n = Goals(), self.reference.formation, self.motion.n
        tolerance, drift = formation.tolerance_m, abs(self.motion.drift_rate) * formation.horizon_s
        across = self.reference.across_room_m(self.deputy)
        for k, mark in enumerate(self.marks):
            slopes = self._slopes(mark)
            offset = self._coasted(mark) if errors is None else errors[k] - np.tensordot(slopes, self.pulses)
            for rows, radius, scale in (
                ([RADIUS], _DRIFT_SHARE * tolerance / drift, n),
                ([ALONG], _ALONG_SHARE * tolerance, 1 / (3 * self.motion.period_s)),
                ([SWING, SWING + 1], _SWING_SHARE * across, n),
                ([CROSS, CROSS + 1], _CROSS_SHARE * across, n),
            ):
                goals.within(scale * offset[rows], scale * slopes[rows], scale * radius)
        for other, at_s, direction in self.cuts:
            assert flown
            slopes = np.tensordot(direction @ self.motion.to_hill[:3], self._slopes(at_s), 1)
            offset = direction @ self._apart(other, flown, np.array([at_s]))[0] - np.sum(slopes * self.pulses)
            goals.beyond(
                n * float(offset), n * slopes, n * _KEEP_OUT_MARGIN * self.reference.situation.min_separation_m
            )
        return goals

    def _solve(self, errors: Floats | None = None, flown: Trajectory | None = None) -> float:
        largest, spacing = 0.995 * self.modulator.largest_m_s(self.mass), self.modulator.shortest_period_s
        self.pulses, missed = cheapest(self.times, largest, spacing, self._goals(errors, flown))
        return missed

    def _keep(self, chosen: list[int] | np.ndarray) -> None:
        self.times, self.pulses = self.times[chosen], self.pulses[chosen]

    def choose_times(self) -> float | None:
        """Returns the least delta-v of the relaxed linear problem, or None if the thruster is too weak for the date."""
        for _ in range(2):
            if self._solve() > 1e-4:
                return None
        sizes, spacing = norm(self.pulses), self.modulator.shortest_period_s
        # Idle times are kept as well, so that corrections have every phase of the orbit to act at.
        idle = 1e-3 * sizes.max() * (1 + np.sin(self.times / self.motion.period_s * 1.7) ** 2)
        self._keep(spaced_out(self.times, sizes + idle, spacing))
        return float(sizes.sum()) if self._solve() <= 1e-4 else None

    def corrected(self) -> list[Firing]:
        reference, tolerance = self.reference, self.reference.formation.tolerance_m
        fly = reference.situation.fly
        self.tracks = {
            id: fly(id, firings, reference.look_until) if firings else reference.coast(id)
            for id, firings in self.others.items()
        }
        best: tuple[float, list[Firing]] | None = None
        for step in range(_CORRECTIONS):
            firings = self._fired(gathering=step >= _CORRECTIONS // 2)
            flown = fly(self.deputy.id, firings, reference.look_until)
            errors = np.array([reference.error(self.deputy, flown, self.start + mark) for mark in self.marks])
            miss = max(reference.used_share(self.deputy, error) for error in errors) + 1e6 * self._too_close(flown)
            best = min(best or (miss, firings), (miss, firings), key=lambda pair: pair[0])
            if miss < max(
                _RESTING_SHARE,
                0.1
                * ON_COURSE
                * reference.distance(self.first)
                / tolerance
                * (self.marks[0] > 1.5 * reference.formation.horizon_s),
            ):
                break
            self._solve(errors, flown)
        assert best
        return best[1]

    def _fired(self, gathering: bool) -> list[Firing]:
        """The pulses become what the thruster really gives, so that the next correction starts from that.

        The programme may spread a burn over pulses that are all too short to fly. With `gathering`, what one pulse
        does not deliver is added to the next.
        """
        firings, mass, owed = list[Firing](), self.mass, np.zeros(3)
        for k, at_s in enumerate(self.times.tolist()):
            wanted = self.pulses[k] + owed * gathering
            worth = norm(wanted) > 1e-4 * self.motion.n * self.reference.formation.tolerance_m
            fired = self.modulator.pulse(wanted, self.start + at_s, mass) if worth else []
            self.pulses[k] = sum((firing.burn.delta_v_rtn(mass) for firing in fired), np.zeros(3))
            owed = wanted - self.pulses[k]
            firings, mass = firings + fired, mass - sum(firing.burn.propellant_kg for firing in fired)
        return firings

    def _apart(self, other: str, flown: Trajectory, at_s: Floats) -> Floats:
        epochs = self.start.plus(at_s)
        return observable("relative_curvilinear", self.tracks[other].states(epochs), flown.positions(epochs))

    def _too_close(self, flown: Trajectory) -> bool:
        """Each close pass adds planes that later solutions must stay behind: beside the other if it is overtaken."""
        limit, end, found = self.reference.situation.min_separation_m, self.start + float(self.marks[-1]), False
        for other, track in self.tracks.items():
            if closest_approach(track, flown, self.start, end).distance_m >= 1.1 * limit:
                continue
            found, times = True, self.start.until(spaced(self.start, end, self.motion.period_s / 16))
            apart = self._apart(other, flown, times)
            overtakes, close = apart[0, 1] * apart[-1, 1] < 0, norm(apart) < 3 * limit
            close[np.argmin(norm(apart))] = True
            side = np.sign(apart[close, 0].mean() or 1.0) * np.eye(3)[0] if overtakes else None
            self.cuts += [
                (other, times[k], unit(apart[k]) if side is None else side) for k in np.flatnonzero(close)[:200]
            ]
        return found
