"""Fly a plan's quantised commands in the full force model, and check it."""

from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from services.astro import elements
from services.astro.approach import closest_approach
from services.astro.arrays import norm
from services.astro.dynamics import AreaChange
from services.astro.events import Window
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing
from services.commands.planning import Check, Member, Plan, Situation, Strategy
from services.commands.windows import clearance_s


@dataclass(frozen=True)
class Verdict:
    checks: list[Check]
    flown: dict[str, Trajectory]
    warnings: list[str]
    # How near a member comes to each other commanded one if its own commands are not flown.
    if_lost_m: dict[str, dict[str, float]]

    @property
    def failure(self) -> str | None:
        return "; ".join(f"{c.name}: {c.detail}" for c in self.checks if not c.passed) or None


def verify(strategy: Strategy, situation: Situation, plan: Plan) -> Verdict:
    flown = {
        id: situation.fly(id, plan.firings.get(id, ()), plan.look_until, plan.areas.get(id, ()))
        for id in situation.members
    }
    apart = separation_checks(situation, plan.end, flown)
    checks = strategy.checks(situation, plan, flown) + apart
    warnings = [warning for trajectory in flown.values() for warning in trajectory.warnings]
    warnings += _if_a_burn_is_missed(situation, plan, flown, apart)
    for id, changes in plan.areas.items():
        if changes:
            checks.append(_area_range(situation.members[id], changes))
            checks.append(lead_time_check(id, changes[0].start - situation.as_of, situation.lead_time_s))
    for id, firings in plan.firings.items():
        if firings:
            member, ordered = situation.members[id], sorted(firings, key=lambda firing: firing.start)
            checks += [_propellant(member, flown[id]), _on_time(member, ordered), _spacing(member, ordered)]
            checks.append(lead_time_check(id, ordered[0].start - situation.as_of, situation.lead_time_s))
            if closed := situation.constraints.closed(flown[id], situation.start, plan.end, margin_s=0.0):
                checks.append(_windows(id, ordered, closed))
            if member.spacecraft.dry_mass_kg is None:
                warnings.append(f"{id} has no dry_mass_kg, so the propellant that it has left is not known")
    return Verdict(checks, flown, list(dict.fromkeys(warnings)), _if_a_set_is_lost(situation, plan, flown))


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


def _if_a_burn_is_missed(
    situation: Situation, plan: Plan, flown: dict[str, Trajectory], apart: list[Check]
) -> list[str]:
    """For each pair that one missed burn would bring too close, the worst such burn."""
    worst: dict[tuple[str, ...], tuple[float, str]] = {}
    for id, firings in plan.firings.items():
        rate = 2 * np.pi / elements.period(situation.members[id].state.array)
        for missed in firings:
            # No burn moves a spacecraft further than this, which spares most flights.
            _, along, _ = delta_v = missed.burn.delta_v_rtn(flown[id].dynamics.mass_at(missed.burn.start))
            reach = 1.2 * (3 * abs(along) * (plan.end - missed.start) + 5 * float(norm(delta_v)) / rate)
            exposed = [check for check in apart if id in check.subjects and check.passed and check.margin < reach]
            without = exposed and situation.fly(id, (firing for firing in firings if firing is not missed), plan.end)
            for check in exposed:
                assert without
                other = next(name for name in check.subjects if name != id)
                distance = closest_approach(without, flown[other], missed.start, plan.end).distance_m
                if distance < worst.get(check.subjects, (situation.min_separation_m, ""))[0]:
                    said = (
                        f"if {id} misses its burn at {missed.burn.start}, it comes within {distance:.0f} m of {other}"
                    )
                    worst[check.subjects] = (
                        distance,
                        f"{said}: under the separation of {situation.min_separation_m:.0f} m",
                    )
    return [warning for _, warning in worst.values()]


def _if_a_set_is_lost(situation: Situation, plan: Plan, flown: dict[str, Trajectory]) -> dict[str, dict[str, float]]:
    """Separation is a matter of pairs, so this answers for any sets that are lost together."""
    found: dict[str, dict[str, float]] = {id: {} for id in plan.commanded}
    for id in found if len(found) > 1 else ():
        coast = situation.fly(id, (), plan.end)
        found[id] = {
            other: closest_approach(coast, flown[other], situation.start, plan.end).distance_m
            for other in found
            if other != id
        }
    return found


def _windows(member_id: str, firings: list[Firing], closed: list[Window]) -> Check:
    gap, start = min((clearance_s(firing.burn.start, firing.burn.end, closed), firing.burn.start) for firing in firings)
    detail = f"{member_id}'s burn at {start} is {gap:.0f} s clear of the forbidden windows and eclipses"
    return Check.at_least("windows", (member_id,), gap, 0.0, "s", detail)


def _area_range(member: Member, changes: list[AreaChange]) -> Check:
    low, high = member.spacecraft.drag_area_range_m2 or (member.spacecraft.drag_area_m2,) * 2
    room = min(min(change.area_m2 - low, high - change.area_m2) for change in changes)
    return Check.at_least(
        "drag_area", (member.id,), room, 0.0, "m2", f"{member.id}'s areas must lie from {low:g} to {high:g} m2"
    )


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
    loaded = member.busy(member.dynamics.burns)
    gaps = [(min(clearance_s(f.start, f.burn.end, loaded), f.start - member.state.epoch), 0.0, f) for f in firings]
    gaps += [(after.start - before.burn.end, 0.0, after) for before, after in pairwise(firings)]
    for thruster in member.spacecraft.thrusters:
        own = [firing for firing in firings if firing.thruster.id == thruster.id]
        gaps += [(b.burn.start - a.burn.end, thruster.min_interval_s, b) for a, b in pairwise(own)]
    gap, needed, firing = min(gaps, key=lambda entry: entry[0] - entry[1])
    detail = f"{member.id} is free {gap:.0f} s before its burn at {firing.burn.start}; {needed:g} s are needed"
    return Check.at_least("spacing", (member.id,), gap, needed, "s", detail)
