"""A slot's plan: by the chosen law for the members that it serves, and by the linear programme for the others."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from services.astro import elements
from services.astro.constants import DAY, R_GEO
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.planning import Plan, Situation
from services.control import separation
from services.control.limits import Rank
from services.errors import PlanningError
from services.geo import classical, line_of_sight, optimal, relative
from services.geo.box import UNCORRECTED_SIGMAS, Box
from services.geo.burn_scheduler import TAIL_S, BurnScheduler
from services.geo.deconfliction import LOST_SHARE, SlotPlan, kept_apart
from services.geo.hardware import why_not_by_law
from services.geo.moves import Drifting, move_of
from services.geo.programmed import Programmed
from services.geo.slot import Slot
from services.geo.track import Track
from services.shapes import JsonObject

_FARTHEST_DEG, _FASTEST_DEG_DAY, _RING_WIDTH_M = 5.0, 1.0, 2.5e6
_LOOK_AHEAD_S = 2.5 * DAY


def plan_slot(slot: Slot, situation: Situation, may_shorten: bool = True) -> Plan:
    schedulers = [BurnScheduler(slot, place, situation) for place in slot.members if place.commanded]
    moving = {one.place.id: move for one in schedulers if (move := move_of(slot, one.place, situation))}
    for scheduler in schedulers:
        _check_keepable(scheduler, scheduler.place.id in moving)
    staying = [one for one in schedulers if one.place.id not in moving and slot.planner != "linear_programme"]
    reasons = {one.place.id: why for one in staying if (why := why_not_by_law(one))}
    # The optimal planner has no centres, so it must say where even a member that is leaving its box belongs.
    by_law = [one for one in staying if one.place.id not in reasons and (slot.planner == "optimal" or not _leaves(one))]
    try:
        lawful = _by_law(slot, by_law)
    except PlanningError as error:
        lawful, reasons = SlotPlan({}), reasons | {one.place.id: str(error) for one in by_law}
    end, details = schedulers[0].end, {"(slot)": lawful.figures} if lawful.figures else {}
    plan = Plan({id: choice.firings for id, choice in lawful.choices.items()}, end, end, details)
    flown = {id: choice.track.trajectory for id, choice in lawful.choices.items()}
    kept = [id for id in flown if Box(slot, situation, id, flown[id]).holds_uncorrected(situation.start, end)]
    kept = [id for id in kept if slot.planner == "optimal" or _stays_apart(situation, flown, id, kept, end)]
    if movers := [id for id in slot.commanded_ids if id not in kept]:
        programmed = _programmed(slot, situation, plan, movers)
        plan = programmed.plan(apart=False)
        boxed = {id: plan.back_by.get(id, situation.start) for id in movers if id not in moving}
        boxed |= {id: move.arrival for id, move in moving.items() if isinstance(move, Drifting) and move.arrival < end}
        if may_shorten and (shorter := _shortened(slot, situation, plan, boxed)):
            return shorter
        plan = programmed.plan() if len(situation.everyone) > 1 else plan
        flown = {id: own for id, own in flown.items() if id in kept}
    notes = [
        f"the {slot.planner} planner cannot keep {id}, since {why}; the linear programme plans it"
        for id, why in reasons.items()
    ]
    return _described(slot, situation, replace(plan, warnings=[*notes, *plan.warnings]), flown)


def replanned(slot: Slot, situation: Situation, plan: Plan, ids: Sequence[str]) -> Plan:
    """With these members taken over by the programme, beside those that it has already."""
    slot = replace(slot, cycle_days=(plan.end - situation.start) / DAY)
    movers = [id for id in slot.commanded_ids if id in ids or plan.details[id]["planner"] == "linear_programme"]
    return _described(slot, situation, _programmed(slot, situation, plan, movers).plan(), {}, movers)


def _leaves(scheduler: BurnScheduler) -> bool:
    return max(scheduler.early_shares[: 1 + scheduler.slot.north_south]) > LOST_SHARE


def _stays_apart(situation: Situation, flown: Mapping[str, Trajectory], id: str, kept: list[str], end: Epoch) -> bool:
    """From the members before it, with errors that nobody corrects. The optimal planner has a margin of its own."""
    least_m, others = situation.min_separation_m, kept[: kept.index(id)]
    limits = (
        separation.kept_apart(situation, flown, (id, other), end, least_m, Rank.MARGIN, UNCORRECTED_SIGMAS, end)
        for other in others
    )
    return not least_m or all(rows.worst_m <= rows.spare_m for rows in limits if len(rows.epochs))


def _by_law(slot: Slot, schedulers: list[BurnScheduler]) -> SlotPlan:
    if not schedulers:
        return SlotPlan({})
    if slot.planner == "optimal":
        return kept_apart(schedulers, optimal.planners(schedulers))
    return kept_apart(schedulers, [classical.plan_slot if slot.planner == "classical" else relative.plan_slot])


def _programmed(slot: Slot, situation: Situation, plan: Plan, movers: Sequence[str]) -> Programmed:
    guided = [id for id in movers if id in plan.firings] if "(slot)" in plan.details else []
    return Programmed(slot, situation, movers, plan, guided)


def _shortened(slot: Slot, situation: Situation, plan: Plan, boxed: Mapping[str, Epoch]) -> Plan | None:
    """A cycle that ends before errors can fill the box, if it keeps that. `boxed` says from when each must be in it."""
    start, flights = situation.start, {id: situation.fly(id, plan.firings[id], plan.end + TAIL_S) for id in boxed}
    times = (Box(slot, situation, id, flights[id]).lost_from(since, plan.end) for id, since in boxed.items())
    days = max(math.floor((min(filter(None, times), default=plan.end + DAY) - start - TAIL_S) / DAY + 1e-6), 1)
    if days > slot.cycle_days - 1:
        return None
    # An early end must not hide a burn on board that no plan can make up for.
    loaded = (id for id in boxed if any(one.end > start + days * DAY for one in situation.members[id].dynamics.burns))
    if any(_leaves_in(slot, situation, plan, id, boxed[id]) for id in loaded):
        return None
    shorter = plan_slot(replace(slot, cycle_days=days), situation, may_shorten=days > 3)
    if any(_leaves_in(slot, situation, shorter, id, since) for id, since in boxed.items()):
        return None
    said = (
        f"errors of the orbits and the burns could fill the box within {slot.cycle_days:g} days, so this cycle has "
        f"only {(shorter.end - start) / DAY:g}: run the next at its next_as_of"
    )
    return replace(shorter, warnings=[said, *(one for one in shorter.warnings if "next_as_of" not in one)])


def _leaves_in(slot: Slot, situation: Situation, plan: Plan, id: str, since: Epoch) -> bool:
    """`since` counts only for a member on the move. Any other has the plan's own time to be back by."""
    place = next(one for one in slot.members if one.id == id)
    first = since if move_of(slot, place, situation) else plan.back_by.get(id, situation.start)
    box = Box(slot, situation, id, situation.fly(id, plan.firings[id], plan.end + TAIL_S))
    return first < plan.end and any(map(len, box.outside(first, plan.end)))


def _described(
    slot: Slot, situation: Situation, plan: Plan, by_law: dict[str, Trajectory], movers: Sequence[str] | None = None
) -> Plan:
    """With each member's planner and its orbit at the end, and with any line of sight that is lost."""
    flown = {
        id: by_law.get(id) or situation.fly(id, plan.firings.get(id, ()), plan.end + _LOOK_AHEAD_S)
        for id in slot.member_ids
    }
    movers = [id for id in slot.commanded_ids if id not in by_law] if movers is None else movers
    details = {
        id: {"planner": "linear_programme" if id in movers else slot.planner}
        | _mean_orbit(slot.track(flown[id]), plan.end)
        for id in slot.commanded_ids
    }
    kept = [warning for warning in plan.warnings if not warning.startswith("the line of sight")]
    return replace(plan, details=plan.details | details, warnings=[*kept, *_lost_lines(slot, situation, plan, flown)])


def _lost_lines(slot: Slot, situation: Situation, plan: Plan, flown: dict[str, Trajectory]) -> Iterator[str]:
    for line in slot.line_of_sight:
        one, other = line.between
        if lost := line_of_sight.violations(line, flown[one], flown[other], situation.start, plan.end):
            yield (
                f"the line of sight between {one} and {other} is lost from {lost[0].start.rounded_up(1)}, "
                f"by up to {max(each.worst_deg for each in lost):.2f} deg against a cone of {line.half_angle_deg:g}"
            )


def _check_keepable(scheduler: BurnScheduler, moving: bool) -> None:
    spacecraft, id = scheduler.member.spacecraft, scheduler.place.id
    if not spacecraft.working_thrusters:
        raise PlanningError(f"{id} has no thruster" + " that works" * bool(spacecraft.thrusters))
    longitude = np.degrees(scheduler.coast.angles(scheduler.situation.start.plus(np.linspace(0, DAY, 25)))[0])
    on_ring = bool(abs(elements.semi_major_axis(scheduler.member.state.array) - R_GEO) < _RING_WIDTH_M)
    near = np.abs(longitude.mean()) <= _FARTHEST_DEG and abs(longitude[-1] - longitude[0]) <= _FASTEST_DEG_DAY
    if not (on_ring and (near or moving)):
        raise PlanningError(
            f"{id} is not geostationary near the box at longitude {scheduler.slot.longitude_deg:g} deg: it is "
            f"{longitude[0]:+.2f} deg from it, and {longitude[-1]:+.2f} deg a day later"
            + ". To bring it there, give the member a relocation"
            * on_ring
        )


def _mean_orbit(track: Track, at: Epoch) -> JsonObject:
    return {
        "mean_longitude_offset_at_end_deg": float(np.degrees(track.mean_longitude(at))),
        "mean_eccentricity_at_end": track.mean_eccentricity(at).tolist(),
        "mean_inclination_at_end_deg": np.degrees(track.mean_inclination(at)).tolist(),
    }
