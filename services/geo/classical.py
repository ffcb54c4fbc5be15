"""The classical planner, after Rausch, "Relative orbit control of collocated geostationary spacecraft".

Two E-W burns at the start of a cycle put the longitude on its drift parabola and the perigee towards
the Sun; one N-S burn near the end takes out the inclination's secular drift.
"""

import numpy as np

from services.astro.arrays import Floats, norm, shortened
from services.astro.constants import DAY
from services.geo import natural_motion
from services.geo.burn_scheduler import BurnScheduler
from services.geo.deconfliction import SlotPlan
from services.geo.options import EAST_WEST_S, north_south_time, steered, tilted
from services.geo.targeting import Choice, EastWestGoal

# In a latitude box this wide, half a year's drift, the inclination is left to run until it must turn.
INCLINED_HALF_WIDTH_DEG = 0.5
# A member far from its inclination centre gets there at this many times the natural drift.
_CATCHING_UP = 3.0


def plan_slot(schedulers: list[BurnScheduler]) -> SlotPlan:
    offset = common_inclination(schedulers)
    return SlotPlan({scheduler.place.id: plan_member(scheduler, offset) for scheduler in schedulers})


def plan_member(scheduler: BurnScheduler, inclination_offset: Floats) -> Choice:
    off, drift = off_centre(scheduler)
    change, wobble = inclination_offset - off, natural_motion.inclination_wobble(scheduler.coast, scheduler.end)
    base = tilted(scheduler, [shortened(change, _CATCHING_UP * float(norm(drift))), change - wobble, change])
    return steered(scheduler, base, _east_west_goal(scheduler, base))


def off_centre(scheduler: BurnScheduler) -> tuple[Floats, Floats]:
    """The coasting secular inclination less its centre, midway between this N-S burn and the next; and its drift."""
    first, last = scheduler.situation.start + DAY / 2, scheduler.end
    early, late, loaded = (
        track.mean_inclination(at) - natural_motion.inclination_wobble(track, at)
        for track, at in ((scheduler.natural, first), (scheduler.natural, last), (scheduler.coast, last))
    )
    drift = (late - early) * scheduler.slot.cycle_s / (last - first)
    midway = (north_south_time(scheduler) + DAY / 4) / scheduler.slot.cycle_s - 0.5
    return loaded + midway * drift - np.radians(scheduler.place.inclination_centre_deg), drift


def common_inclination(schedulers: list[BurnScheduler]) -> Floats:
    """How far all the inclination centres move together: not at all, unless the box is wide."""
    slot = schedulers[0].slot
    if slot.latitude_half_width_deg < INCLINED_HALF_WIDTH_DEG:
        return np.zeros(2)
    offsets, drifts = zip(*map(off_centre, schedulers), strict=True)
    spread = max(float(norm(np.radians(scheduler.place.inclination_centre_deg))) for scheduler in schedulers)
    wobble = natural_motion.inclination_wobble(schedulers[0].coast, schedulers[0].end)
    room = 0.99 * slot.latitude_half_width - spread - float(norm(drifts[0]))
    return shortened(np.mean(offsets, axis=0) + wobble, room) - wobble


def parabola_start(scheduler: BurnScheduler) -> float:
    """The mean longitude from which a cycle's drift parabola is centred on the member's place."""
    swing = natural_motion.longitude_acceleration(scheduler.slot.longitude) * scheduler.slot.cycle_s**2 / 16
    return swing + float(np.radians(scheduler.place.longitude_offset_deg))


def _east_west_goal(scheduler: BurnScheduler, base: Choice) -> EastWestGoal:
    """The start of the next parabola, and the point of the control circle under the Sun at mid-cycle."""
    slot, middle = scheduler.slot, scheduler.situation.start + (EAST_WEST_S + scheduler.slot.cycle_s / 2)
    circle = np.add(
        scheduler.place.eccentricity_centre, slot.eccentricity_radius * scheduler.coast.sun_direction(middle)
    )
    return EastWestGoal(
        scheduler.end + EAST_WEST_S,
        parabola_start(scheduler),
        circle + natural_motion.eccentricity_wobble(scheduler.coast, middle) - base.track.mean_eccentricity(middle),
    )
