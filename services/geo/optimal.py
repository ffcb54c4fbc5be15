"""The optimal planner: least propellant for the whole slot, held only by the box and the separation.

The programme's first cycle becomes burns by the same targeting as in the other planners. If the flown
slot then comes closer than it may, however its burns are timed, the margin is widened. A member that is
leaving its box takes the classical planner's longitude, but keeps the programme's eccentricity and
inclination: the classical ones would put it among its neighbours.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import cumulative_trapezoid

from services.astro.arrays import Floats, norm, shortened
from services.astro.constants import DAY, EARTH_RATE
from services.astro.propagator import propagate
from services.geo import classical, natural_motion, programme
from services.geo.deconfliction import Planner, SlotPlan
from services.geo.options import EAST_WEST_S, early_shares, north_south_time, steered, tilted
from services.geo.pilot import Pilot
from services.geo.programme import SCALE, Answer, Limits, Outlook
from services.geo.targeting import Choice, EastWestGoal
from services.geo.track import SPEED, Track

# The eccentricity turns with the Sun, so a shorter view would let it run to the box's edge and fight it there.
_LOOK_AHEAD_S, _MOST_CYCLES = 250 * DAY, 36
# What the daily means leave out: the Sun's and Moon's daily terms, in longitude.
_DAILY_TERMS = np.radians(0.007)
_PRECESSION = 2 * np.pi / (53 * 365.25 * DAY)
_SEPARATION_MARGINS_M = (1500.0, 2500.0)
# A third over the fastest secular drift: lumping burns together saves nothing and magnifies their errors.
_LARGEST_TILT_A_DAY = np.radians(0.0035)


def planners(pilots: list[Pilot]) -> Iterator[Planner]:
    """By widening margin of separation; each programme is solved only when it is asked for."""
    outlook = _outlook(pilots)
    for margin_m in _SEPARATION_MARGINS_M:
        answer = programme.solve(outlook, _limits(pilots, outlook, margin_m))
        figures = {
            "lower_bound_m_s": answer.lower_bound_m_s,
            "look_ahead_cycles": len(outlook.east_west_times),
            "separation_margin_m": margin_m,
            "limits_met": answer.breach < 1e-3,
        }
        yield partial(_plan_slot, answer, figures)


def _plan_slot(answer: Answer, figures: dict[str, Any], pilots: list[Pilot]) -> SlotPlan:
    return SlotPlan({pilot.place.id: _flown(pilot, answer, k) for k, pilot in enumerate(pilots)}, figures)


def _outlook(pilots: list[Pilot]) -> Outlook:
    cycle_s = pilots[0].slot.cycle_s
    starts = cycle_s * np.arange(int(np.clip(_LOOK_AHEAD_S / cycle_s, 3, _MOST_CYCLES)))
    east_west, north_south = starts + EAST_WEST_S, starts + north_south_time(pilots[0]) + DAY / 4
    # Just after and before each burn, where the extremes are; the first two cycles more closely.
    shares = np.concatenate([np.linspace(1e-6, 1 - 1e-6, 7), np.linspace(1 + 1e-6, 2 - 1e-6, 4)])
    far = east_west[2:, None] + cycle_s * np.array([1e-6, 0.5, (north_south[0] - EAST_WEST_S) / cycle_s - 1e-6])
    times = np.unique(
        np.concatenate([EAST_WEST_S + cycle_s * shares, north_south[:2] - 1, north_south[:2] + 1, far.ravel()])
    )
    longitude, eccentricity, inclination = zip(*(_free_motion(pilot, times) for pilot in pilots), strict=True)
    return Outlook(
        times, east_west, north_south, *(np.array(part) / SCALE for part in (longitude, eccentricity, inclination))
    )


def _free_motion(pilot: Pilot, times: Floats) -> tuple[Floats, Floats, Floats]:
    """A coasting member soon leaves its longitude, so after two cycles the pull at the slot is used instead."""
    member, start, cycle_s = pilot.member, pilot.situation.start, pilot.slot.cycle_s
    flown = propagate(member.state, member.dynamics, pilot.situation.environment, start + (times[-1] + DAY), start)
    longitude, eccentricity, inclination = Track(flown, pilot.slot.longitude).daily_means(start.plus(times))
    near = times <= EAST_WEST_S + 2 * cycle_s
    pull = natural_motion.longitude_acceleration(pilot.slot.longitude) * times**2 / 2
    steady = np.polyval(np.polyfit(times[near], (longitude - pull)[near], 1), times)
    # A free inclination also grows large enough to precess, which a kept one does not.
    grown = cumulative_trapezoid(inclination, times, axis=0, initial=0)
    inclination = inclination + _PRECESSION * np.column_stack([-grown[:, 1], grown[:, 0]])
    if early_shares(pilot)[0] >= 1:
        # Its longitude is recovered outside the programme, where so large a breach would bend every other aim.
        return _on_parabola(pilot, times), eccentricity, inclination
    return np.where(near, longitude, steady + pull), eccentricity, inclination


def _on_parabola(pilot: Pilot, times: Floats) -> Floats:
    pull, since = natural_motion.longitude_acceleration(pilot.slot.longitude), times - EAST_WEST_S
    return classical.parabola_start(pilot) + pull * since * (since + pilot.slot.cycle_s) / 2


def _limits(pilots: list[Pilot], outlook: Outlook, margin_m: float) -> Limits:
    slot, margin = pilots[0].slot, float(np.radians(pilots[0].slot.box_margin_deg))
    tilt = np.full(len(outlook.east_west_times), _LARGEST_TILT_A_DAY * slot.cycle_days * slot.north_south)
    # The first burn may be as large as it takes to get into the box.
    tilt[0] += slot.north_south * max(
        SCALE * float(norm(outlook.inclination[:, 0]).max()) - slot.latitude_half_width / 2, 0
    )
    figure_of_eight = (SCALE * float(norm(outlook.inclination[:, 0]).max())) ** 2 / 4
    return Limits(
        (slot.longitude_half_width - _DAILY_TERMS - figure_of_eight) / SCALE,
        margin / SCALE,
        (slot.latitude_half_width - margin) / SCALE if slot.north_south else None,
        pilots[0].situation.min_separation_m + margin_m,
        tilt / SCALE,
        programme.pair_directions(outlook.eccentricity[:, 0], outlook.inclination[:, 0]),
    )


def _flown(pilot: Pilot, answer: Answer, k: int) -> Choice:
    """The goal is set on the coast, so the E-W burns also undo the N-S burn's cross-coupling in longitude."""
    at, tilt = pilot.end + EAST_WEST_S, answer.inclination[k]
    coasting = pilot.coast.mean_inclination(at)
    base = tilted(pilot, [tilt, shortened(coasting + tilt, pilot.slot.latitude_half_width / 2) - coasting])
    longitude = pilot.coast.mean_longitude(at) - 3 * EARTH_RATE * pilot.slot.cycle_s * answer.drift_m_s[k] / SPEED
    if early_shares(pilot)[0] >= 1:
        longitude = classical.parabola_start(pilot)
    return steered(pilot, base, EastWestGoal(at, float(longitude), answer.eccentricity[k]))
