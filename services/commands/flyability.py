"""Whether a spacecraft can fly its commands: their timing, its thrusters' limits, and its propellant."""

import math
from collections.abc import Mapping
from itertools import pairwise

from services.astro.dynamics import AreaChange
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.daily_limits import daily_limits, fired_s, seconds_within, utc_days
from services.commands.firing import Firing
from services.commands.planning import Member, Plan, Situation
from services.commands.windows import clearance_s, shadows


def flyability_checks(situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
    checks = []
    for id, changes in plan.areas.items():
        if changes:
            checks.append(_area_range(situation.members[id], changes))
            checks.append(_lead_time(id, changes[0].start - situation.as_of, situation.lead_time_s))
    for id, firings in plan.firings.items():
        if firings:
            member, ordered = situation.members[id], sorted(firings, key=lambda firing: firing.start)
            checks += [_propellant(member, ordered), _on_time(member, ordered), _spacing(member, ordered)]
            checks.append(_lead_time(id, ordered[0].start - situation.as_of, situation.lead_time_s))
            checks += _windows(situation, id, ordered, flown[id], plan.end)
            checks += _firing_time(member, ordered) + _thrusters_work(member, ordered)
    return checks


def propellant_left_kg(member: Member) -> float:
    """After every burn that it has on board."""
    spent = sum(burn.propellant_kg for burn in member.dynamics.burns)
    return member.dynamics.body.mass_kg - spent - (member.spacecraft.dry_mass_kg or 0.0)


def _windows(situation: Situation, id: str, firings: list[Firing], flown: Trajectory, end: Epoch) -> list[Check]:
    closed = situation.constraints.closed(flown, situation.start, end, margin_s=0.0)
    dark = [] if all(one.thruster.fires_in_eclipse for one in firings) else shadows(flown, situation.start, end, 0.0)
    gap, start = min(
        (clearance_s(one.burn.start, one.burn.end, closed + dark * (not one.thruster.fires_in_eclipse)), one.burn.start)
        for one in firings
    )
    detail = f"{id}'s burn at {start} is {gap:.0f} s clear of the forbidden windows and eclipses"
    return [Check.at_least("windows", (id,), gap, 0.0, "s", detail)] if math.isfinite(gap) else []


def _firing_time(member: Member, firings: list[Firing]) -> list[Check]:
    """The day that is nearest to, or furthest past, a daily limit."""
    checks = []
    for thrusters, most_s in daily_limits(member.spacecraft):
        ids = [thruster.id for thruster in thrusters]
        for day in utc_days(firings[0].burn.start, max(one.burn.end for one in firings)):
            if new := sum(seconds_within(one.burn, day) for one in firings if one.thruster.id in ids):
                total = new + fired_s(member, thrusters, day)
                said = f"{member.id} fires {', '.join(ids)} for {total:.0f} s on {str(day[0])[:10]}"
                detail = f"{said}; {most_s:g} s a day are allowed"
                checks.append(Check.at_most("firing_time", (member.id,), total, most_s, "s", detail))
    return sorted(checks, key=lambda check: check.margin)[:1]


def _thrusters_work(member: Member, firings: list[Firing]) -> list[Check]:
    failed = [one.thruster.id for one in firings if one.thruster.failed]
    detail = f"{member.id} has {len(failed)} burns of {', '.join(dict.fromkeys(failed))}, which is marked as failed"
    return [Check.at_most("failed_thruster", (member.id,), len(failed), 0, "burns", detail)] if failed else []


def _area_range(member: Member, changes: list[AreaChange]) -> Check:
    low, high = member.spacecraft.drag_area_range_m2 or (member.spacecraft.drag_area_m2,) * 2
    room = min(min(change.area_m2 - low, high - change.area_m2) for change in changes)
    return Check.at_least(
        "drag_area", (member.id,), room, 0.0, "m2", f"{member.id}'s areas must lie from {low:g} to {high:g} m2"
    )


def _lead_time(member_id: str, notice_s: float, needed_s: float) -> Check:
    detail = f"{member_id}'s first command starts {notice_s:.0f} s after as_of; {needed_s:.0f} s are needed"
    return Check.at_least("lead_time", (member_id,), notice_s, needed_s, "s", detail)


def _propellant(member: Member, firings: list[Firing]) -> Check:
    needed, left = sum(firing.burn.propellant_kg for firing in firings), propellant_left_kg(member)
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
    """Only thrusters that may fire together overlap, and each thruster rests as long as it must."""
    loaded = member.busy(member.dynamics.burns)
    gaps = [(min(clearance_s(f.start, f.burn.end, loaded), f.start - member.state.epoch), 0.0, f) for f in firings]
    firing_now = list[Firing]()
    for before, after in pairwise(firings):
        last_end = max(one.burn.end for one in (*firing_now, before))
        firing_now = [one for one in (*firing_now, before) if one.burn.end > after.start]
        if not (firing_now and member.spacecraft.may_fire_together([one.thruster.id for one in (*firing_now, after)])):
            gaps.append((after.start - last_end, 0.0, after))
    for thruster in member.spacecraft.thrusters:
        own = [firing for firing in firings if firing.thruster.id == thruster.id]
        gaps += [(b.burn.start - a.burn.end, thruster.min_interval_s, b) for a, b in pairwise(own)]
    gap, needed, firing = min(gaps, key=lambda entry: entry[0] - entry[1])
    detail = f"{member.id} is free {gap:.0f} s before its burn at {firing.burn.start}; {needed:g} s are needed"
    return Check.at_least("spacing", (member.id,), gap, needed, "s", detail)
