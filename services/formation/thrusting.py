"""What the strategies that burn share: a deputy that their law cannot serve goes to a planner that can."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.checks import Check, failures, in_words
from services.commands.firing import Firing
from services.commands.flyability import flyability_checks
from services.commands.planning import Plan, Situation
from services.errors import PlanningError
from services.formation.authority import Authority
from services.formation.early_end import safe_end
from services.formation.geometry import Deputy
from services.formation.keeping import Formation, Reference
from services.formation.pulses import blind_direction
from services.formation.relative_motion import RADIUS
from services.formation.steering import Steering, arrival_check, arrival_of
from services.shapes import JsonObject

PROGRAMME = "linear_programme"
# A law's plan may take a deputy that is on station this far towards its tolerance.
_STRAYING_SHARE = 0.9
# A transfer is hurried if a cycle that ends early would leave more than this share of it.
_PUT_OFF_SHARE = 0.25


class UnfitError(PlanningError):
    """The law cannot serve this deputy, though another planner may."""


@dataclass(frozen=True)
class Course:
    """One deputy's burns, with those that are left to later cycles. `handed_over` says why it is not the law's."""

    firings: list[Firing]
    details: JsonObject = field(default_factory=dict)
    handed_over: str | None = None


class Thrusting(Formation):
    def course(self, reference: Reference, deputy: Deputy, others: Mapping[str, Course]) -> Course:
        """By the strategy's law, for thrusters that push any way. `others` have been planned already."""
        raise NotImplementedError

    def law_check(self, reference: Reference, deputy: Deputy, course: Course, flown: Trajectory) -> Check:
        """Whether the law's course brings the deputy to its station, or as far towards it as it should."""
        raise NotImplementedError

    def reference(self, situation: Situation) -> Reference:
        return Reference(self, situation)

    @property
    def may_stray(self) -> bool:
        """Whether the law has its own rule for how far a deputy goes within a cycle."""
        return False

    def plan(self, situation: Situation) -> Plan:
        return self._in_time(situation, lambda formation: formation._by_law(situation))

    def mended(self, situation: Situation, plan: Plan, failed: Sequence[Check]) -> Plan | None:
        """The deputies of the failed checks are steered; if they were already, then all are together."""
        courses = {deputy.id: _course_in(plan, deputy.id) for deputy in self.deputies}
        able = {id for id in courses if situation.members[id].spacecraft.working_thrusters}
        steered = {id for id in courses if courses[id].details.get("planner") == PROGRAMME}
        named = able & {id for check in failed for id in check.subjects}
        if together := named <= steered:
            in_turns = len(_turns(Reference(self, situation), self.deputies)) > 1
            if not (in_turns or (able - steered and any(len(check.subjects) > 1 for check in failed))):
                return None
            named = able
        names = " and ".join(dict.fromkeys(check.name for check in failed))
        unfit = {id: f"the first plan failed the check of {names}" for id in courses if id in named | steered}
        kept = {id: course for id, course in courses.items() if id not in unfit}

        def replanned(formation: Thrusting) -> Plan:
            reference, new = formation.reference(situation), dict(kept)
            deputies = [deputy for deputy in self.deputies if deputy.id in unfit]
            for turn, unplanned in [(deputies, frozenset[str]())] if together else _turns(reference, deputies):
                new |= formation._steered(reference, {d.id: unfit[d.id] for d in turn}, new, unplanned)
            return formation._assembled(reference, new)

        mended = self._in_time(situation, replanned)
        still = [warning for warning in plan.warnings if warning.split(" ", 1)[0] in kept]
        return replace(mended, warnings=still + mended.warnings)

    def _by_law(self, situation: Situation) -> Plan:
        reference, courses = self.reference(situation), dict[str, Course]()
        for turn, unplanned in _turns(reference, self.deputies):
            unfit = {}
            for deputy in turn:
                try:
                    courses[deputy.id] = self._lawful(reference, deputy, courses)
                except UnfitError as cause:
                    unfit[deputy.id] = str(cause)
            courses |= self._steered(reference, unfit, courses, unplanned)
        return self._assembled(reference, courses)

    def _in_time(self, situation: Situation, planned: Callable[["Thrusting"], Plan]) -> Plan:
        """A transfer that is due at a cycle's end would be put off for ever by cycles that end early."""
        plan, near = planned(self), Reference(self, situation)
        if plan.end >= near.end or (self.arrive_by and self.arrive_by > situation.start):
            return plan

        def put_off(deputy: Deputy) -> bool:
            if near.on_station(deputy) or plan.details.get(deputy.id, {}).get("arrival") != str(near.end):
                return False
            flown = situation.fly(deputy.id, plan.firings[deputy.id], plan.look_until, keep=True)
            left, whole = map(near.distance, (near.error(deputy, flown, plan.end), near.first_error(deputy)))
            return left > max(self.tolerance_m, _PUT_OFF_SHARE * whole)

        if any(map(put_off, self.deputies)):
            with suppress(PlanningError):
                return planned(replace(self, arrive_by=plan.end))
        return plan

    def progress_checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        """A plan that ends early is judged over the whole cycle, with the burns that it leaves to the next."""
        reference, checks = Reference(self, situation, given_chief=flown[self.chief]), []
        for deputy in self.deputies:
            course, path = _course_in(plan, deputy.id), flown[deputy.id]
            if plan.end < reference.end:
                path = situation.fly(deputy.id, _until(course.firings, reference.end), plan.look_until)
            if hopeless := self._upkeep_failure(reference, deputy):
                checks.append(hopeless)
            elif course.details.get("planner") == PROGRAMME:
                checks.append(arrival_check(reference, deputy, course.firings, Epoch.parse(course.details["arrival"])))
            else:
                checks.append(self.law_check(reference, deputy, course, path))
        return checks

    def _upkeep_failure(self, reference: Reference, deputy: Deputy) -> Check | None:
        """A deputy that drifts fast is not on the orbit whose upkeep counts."""
        motion, member = reference.motion, reference.situation.members[deputy.id]
        if abs(reference.first_error(deputy)[RADIUS]) > self.tolerance_m / 10:
            return None
        authority = Authority.of(member, member.dynamics.mass_at(reference.situation.start))
        return authority.upkeep_failure(deputy.id, motion, reference.unmodelled_rate(deputy), self.tolerance_m)

    def _lawful(self, reference: Reference, deputy: Deputy, others: Mapping[str, Course]) -> Course:
        situation, spacecraft = reference.situation, reference.situation.members[deputy.id].spacecraft
        if spacecraft.working_thrusters and (blind := blind_direction(spacecraft)):
            raise UnfitError(f"none of its working thrusters pushes {blind}")
        course = self.course(reference, deputy, others)
        whole = Plan({deputy.id: course.firings}, reference.end, reference.look_until)
        flyable = flyability_checks(situation, whole, {deputy.id: reference.coast(deputy.id)})
        if too_long := [check for check in failures(flyable) if check.name == "firing_time"]:
            raise UnfitError(f"the law would break a daily limit ({in_words(too_long)})")
        if not self.may_stray and reference.on_station(deputy):
            flown = situation.fly(deputy.id, _until(course.firings, reference.end), reference.look_until, keep=True)
            farthest = reference.farthest_m(deputy, flown, situation.start + reference.motion.period_s, reference.end)
            if farthest > _STRAYING_SHARE * reference.reach_m(deputy):
                raise UnfitError(f"the law would let it stray {farthest:.0f} m from its station")
        return course

    def _steered(
        self, reference: Reference, unfit: Mapping[str, str], others: Mapping[str, Course], unplanned: frozenset[str]
    ) -> dict[str, Course]:
        if not unfit:
            return {}
        near, deputies = Reference(self, reference.situation), [d for d in self.deputies if d.id in unfit]
        arrivals = {deputy.id: arrival_of(near, deputy) for deputy in deputies}
        firings = Steering(near, arrivals, {id: course.firings for id, course in others.items()}, unplanned).firings()
        return {
            d.id: Course(
                firings[d.id],
                {
                    "planner": PROGRAMME,
                    "arrival": str(arrivals[d.id]),
                    "error_at_start_m": near.distance(near.first_error(d)),
                },
                f"{d.id} is planned by the linear programme: {unfit[d.id]}",
            )
            for d in deputies
        }

    def _assembled(self, reference: Reference, courses: Mapping[str, Course]) -> Plan:
        situation, end = reference.situation, reference.end
        warnings = [course.handed_over for course in courses.values() if course.handed_over]
        firings = {d.id: _until(courses[d.id].firings, end) for d in self.deputies}
        if any(firings.values()) and all(map(reference.keeps_gap, reference.gap_limits)):
            flown = {
                id: situation.fly(id, firings.get(id, ()), reference.look_until, keep=True) for id in self.member_ids
            }
            end = safe_end(reference, firings, flown)
        if end < reference.end:
            firings = {id: _until(own, end) for id, own in firings.items()}
            warnings.append(f"the cycle ends early, at {end}: errors of the prediction could break a limit after that")
        later = {id: [firing for firing in courses[id].firings if firing.burn.end > end] for id in firings}
        details = {id: courses[id].details for id in firings if courses[id].details}
        return Plan(firings, end, reference.look_until, details, warnings, later=later)


def _turns(reference: Reference, deputies: Sequence[Deputy]) -> list[tuple[list[Deputy], frozenset[str]]]:
    """Who is planned, and who comes later. Those on station go first, so that none makes way for a transfer."""
    held, away = ([d for d in deputies if reference.on_station(d) == wanted] for wanted in (True, False))
    return [turn for turn in ((held, frozenset(d.id for d in away)), (away, frozenset[str]())) if turn[0]]


def _until(firings: Sequence[Firing], end: Epoch) -> list[Firing]:
    return [firing for firing in firings if firing.burn.end <= end]


def _course_in(plan: Plan, id: str) -> Course:
    return Course([*plan.firings.get(id, ()), *plan.later.get(id, ())], plan.details.get(id, {}))
