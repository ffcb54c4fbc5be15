"""Fly a plan's quantised commands in the full force model, and check it."""

from dataclasses import dataclass
from itertools import combinations, pairwise

from services.astro.approach import closest_approach
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing
from services.commands.planning import Check, Member, Plan, Situation, Strategy


@dataclass(frozen=True)
class Verdict:
    checks: list[Check]
    flown: dict[str, Trajectory]
    warnings: list[str]

    @property
    def failure(self) -> str | None:
        return "; ".join(f"{c.name}: {c.detail}" for c in self.checks if not c.passed) or None


def verify(strategy: Strategy, situation: Situation, plan: Plan) -> Verdict:
    flown = {id: situation.fly(id, plan.firings.get(id, ()), plan.look_until) for id in situation.members}
    checks = strategy.checks(situation, plan, flown) + separation_checks(situation, plan.end, flown)
    warnings = [warning for trajectory in flown.values() for warning in trajectory.warnings]
    for id, firings in plan.firings.items():
        if firings:
            member, ordered = situation.members[id], sorted(firings, key=lambda firing: firing.start)
            checks += [_propellant(member, flown[id]), _on_time(member, ordered), _spacing(member, ordered)]
            checks.append(lead_time_check(id, ordered[0].start - situation.as_of, situation.lead_time_s))
            if member.spacecraft.dry_mass_kg is None:
                warnings.append(f"{id} has no dry_mass_kg, so the propellant that it has left is not known")
    return Verdict(checks, flown, list(dict.fromkeys(warnings)))


def separation_checks(situation: Situation, end: Epoch, flown: dict[str, Trajectory]) -> list[Check]:
    checks, limit = [], situation.min_separation_m
    for one, other in combinations(flown, 2):
        closest = closest_approach(flown[one], flown[other], situation.start, end)
        detail = (
            f"{one} and {other} come within {closest.distance_m:.0f} m at {closest.epoch.rounded_up(1)}; "
            f"the least allowed is {limit:.0f} m"
        )
        checks.append(Check.at_least("separation", (one, other), closest.distance_m, limit, "m", detail))
    return checks


def lead_time_check(member_id: str, notice_s: float, needed_s: float) -> Check:
    detail = f"{member_id}'s first command starts {notice_s:.0f} s after as_of; {needed_s:.0f} s are needed"
    return Check.at_least("lead_time", (member_id,), notice_s, needed_s, "s", detail)


def _propellant(member: Member, flown: Trajectory) -> Check:
    before = member.dynamics.mass_at(flown.end)
    needed, left = before - flown.dynamics.mass_at(flown.end), before - (member.spacecraft.dry_mass_kg or 0.0)
    have = f"{left:.6g} kg left" if member.spacecraft.dry_mass_kg else f"a whole mass of {left:.6g} kg"
    detail = f"{member.id} needs {needed:.6g} kg of propellant and has {have}"
    return Check.at_most("propellant", (member.id,), needed, left, "kg", detail)


def _on_time(member: Member, firings: list[Firing]) -> Check:
    """The burn that is nearest to, or furthest past, a limit of its thruster."""
    checks = []
    for firing in firings:
        thruster, duration = firing.thruster, firing.burn.duration_s
        said = f"{member.id} burns {thruster.id} for {duration:.3f} s; its"
        detail = f"{said} minimum on-time is {thruster.min_on_s:g} s"
        checks.append(Check.at_least("on_time", (member.id,), duration, thruster.min_on_s, "s", detail))
        if thruster.max_on_s is not None:
            detail = f"{said} maximum on-time is {thruster.max_on_s:g} s"
            checks.append(Check.at_most("on_time", (member.id,), duration, thruster.max_on_s, "s", detail))
    return min(checks, key=lambda check: check.margin)


def _spacing(member: Member, firings: list[Firing]) -> Check:
    """No command overlaps another, and each thruster rests as long as it must."""
    gaps = [(firings[0].start - member.free_from(member.state.epoch), 0.0, firings[0])]
    gaps += [(after.start - before.burn.end, 0.0, after) for before, after in pairwise(firings)]
    for thruster in member.spacecraft.thrusters:
        own = [firing for firing in firings if firing.thruster.id == thruster.id]
        gaps += [(b.burn.start - a.burn.end, thruster.min_interval_s, b) for a, b in pairwise(own)]
    gap, needed, firing = min(gaps, key=lambda entry: entry[0] - entry[1])
    detail = f"{member.id} is free {gap:.0f} s before its burn at {firing.burn.start}; {needed:g} s are needed"
    return Check.at_least("spacing", (member.id,), gap, needed, "s", detail)
