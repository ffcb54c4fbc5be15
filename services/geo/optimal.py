"""The optimal planner: least propellant for the whole slot, held only by the box and the separation.

The programme's first cycle becomes burns by the same targeting as in the other planners. If the flown
slot then comes closer than it may, however its burns are timed, the margin is widened. A member that is
leaving its box takes the classical planner's longitude, but keeps the programme's eccentricity and
inclination: the classical ones would put it among its neighbours.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.integrate import cumulative_trapezoid

from services.astro.arrays import Floats, norm, shortened
from services.astro.constants import DAY, EARTH_RATE, R_GEO
from services.astro.propagator import propagate
from services.geo import classical, natural_motion, programme
from services.geo.burn_scheduler import BurnScheduler
from services.geo.deconfliction import Planner, SlotPlan
from services.geo.options import EAST_WEST_S, north_south_time, steered, tilted
from services.geo.programme import SCALE, Answer, FreeMotion, Limits
from services.geo.targeting import Choice, EastWestGoal
from services.geo.track import SPEED, Track
from services.shapes import JsonObject

# The eccentricity turns with the Sun, so a shorter view would let it run to the box's edge and fight it there.
_LOOK_AHEAD_S, _MOST_CYCLES = 250 * DAY, 36
_PRECESSION = 2 * np.pi / (53 * 365.25 * DAY)
_SEPARATION_MARGINS_M = (1500.0, 2500.0)
# A third over the fastest secular drift: lumping burns together saves nothing and magnifies their errors.
_LARGEST_TILT_A_DAY = np.radians(0.0035)


def planners(schedulers: list[BurnScheduler]) -> Iterator[Planner]:
    """By widening margin of separation; each programme is solved only when it is asked for."""
    free = _slot_motion(schedulers)
    for margin_m in _SEPARATION_MARGINS_M:
        answer = programme.solve(free, _limits(schedulers, free, margin_m))
        figures = {
            "lower_bound_m_s": answer.lower_bound_m_s,
            "look_ahead_cycles": len(free.east_west_times),
            "separation_margin_m": margin_m,
            "limits_met": answer.breach < 1e-3,
        }
        yield partial(_plan_slot, answer, figures)


def _plan_slot(answer: Answer, figures: JsonObject, schedulers: list[BurnScheduler]) -> SlotPlan:
    return SlotPlan(
        {scheduler.place.id: _flown(scheduler, answer, k) for k, scheduler in enumerate(schedulers)}, figures
    )


def _slot_motion(schedulers: list[BurnScheduler]) -> FreeMotion:
    cycle_s = schedulers[0].slot.cycle_s
    starts = cycle_s * np.arange(int(np.clip(_LOOK_AHEAD_S / cycle_s, 3, _MOST_CYCLES)))
    east_west, north_south = starts + EAST_WEST_S, starts + north_south_time(schedulers[0]) + DAY / 4
    # Just after and before each burn, where the extremes are; the first two cycles more closely.
    shares = np.concatenate([np.linspace(1e-6, 1 - 1e-6, 7), np.linspace(1 + 1e-6, 2 - 1e-6, 4)])
    far = east_west[2:, None] + cycle_s * np.array([1e-6, 0.5, (north_south[0] - EAST_WEST_S) / cycle_s - 1e-6])
    times = np.unique(
        np.concatenate([EAST_WEST_S + cycle_s * shares, north_south[:2] - 1, north_south[:2] + 1, far.ravel()])
    )
    longitude, eccentricity, inclination = zip(
        *(_free_motion(scheduler, times) for scheduler in schedulers), strict=True
    )
    return FreeMotion(
        times, east_west, north_south, *(np.array(part) / SCALE for part in (longitude, eccentricity, inclination))
    )


def _free_motion(scheduler: BurnScheduler, times: Floats) -> tuple[Floats, Floats, Floats]:
    """A coasting member soon leaves its longitude, so after two cycles the pull at the slot is used instead."""
    member, start, cycle_s = scheduler.member, scheduler.situation.start, scheduler.slot.cycle_s
    flown = propagate(member.state, member.dynamics, scheduler.situation.environment, start + (times[-1] + DAY), start)
    longitude, eccentricity, inclination = Track(flown, scheduler.slot.longitude).daily_means(start.plus(times))
    near = times <= EAST_WEST_S + 2 * cycle_s
    pull = natural_motion.longitude_acceleration(scheduler.slot.longitude) * times**2 / 2
    steady = np.polyval(np.polyfit(times[near], (longitude - pull)[near], 1), times)
    # A free inclination also grows large enough to precess, which a kept one does not.
    grown = cumulative_trapezoid(inclination, times, axis=0, initial=0)
    inclination = inclination + _PRECESSION * np.column_stack([-grown[:, 1], grown[:, 0]])
    if scheduler.early_shares[0] >= 1:
        # Its longitude is recovered outside the programme, where so large a breach would bend every other aim.
        return _on_parabola(scheduler, times), eccentricity, inclination
    return np.where(near, longitude, steady + pull), eccentricity, inclination


def _on_parabola(scheduler: BurnScheduler, times: Floats) -> Floats:
    pull, since = natural_motion.longitude_acceleration(scheduler.slot.longitude), times - EAST_WEST_S
    return classical.parabola_start(scheduler) + pull * since * (since + scheduler.slot.cycle_s) / 2


def _limits(schedulers: list[BurnScheduler], free: FreeMotion, margin_m: float) -> Limits:
    slot, margin = schedulers[0].slot, float(np.radians(schedulers[0].slot.box_margin_deg))
    radial_m, east_m, north_m = np.max([scheduler.coast_allowance_m for scheduler in schedulers], axis=0).tolist()
    tilt = np.full(len(free.east_west_times), _LARGEST_TILT_A_DAY * slot.cycle_days * slot.north_south)
    # The first burn may be as large as it takes to get into the box.
    tilt[0] += slot.north_south * max(
        SCALE * float(norm(free.inclination[:, 0]).max()) - slot.latitude_half_width / 2, 0
    )
    figure_of_eight = (SCALE * float(norm(free.inclination[:, 0]).max())) ** 2 / 4 * (not slot.keeps_mean)
    return Limits(
        (slot.longitude_half_width - natural_motion.DAILY_TERMS - figure_of_eight) / SCALE,
        max(margin, min(east_m / R_GEO, slot.longitude_half_width / 2)) / SCALE,
        (slot.latitude_half_width - max(margin, min(north_m / R_GEO, slot.latitude_half_width / 2))) / SCALE
        if slot.north_south
        else None,
        schedulers[0].situation.min_separation_m + max(margin_m, 2 * max(radial_m, north_m)),
        tilt / SCALE,
        programme.pair_directions(free.eccentricity[:, 0], free.inclination[:, 0]),
    )


def _flown(scheduler: BurnScheduler, answer: Answer, k: int) -> Choice:
    """The goal is set on the coast, so the E-W burns also undo the N-S burn's cross-coupling in longitude."""
    at, tilt = scheduler.end + EAST_WEST_S, answer.inclination[k]
    coasting = scheduler.coast.mean_inclination(at)
    base = tilted(scheduler, [tilt, shortened(coasting + tilt, scheduler.slot.latitude_half_width / 2) - coasting])
    longitude = (
        scheduler.coast.mean_longitude(at) - 3 * EARTH_RATE * scheduler.slot.cycle_s * answer.drift_m_s[k] / SPEED
    )
    if scheduler.early_shares[0] >= 1:
        longitude = classical.parabola_start(scheduler)
    return steered(scheduler, base, EastWestGoal(at, float(longitude), answer.eccentricity[k]))
