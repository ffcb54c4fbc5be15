"""The relative planner, after Rausch, section 4.3.

The chief is kept classically. Each deputy gets three E-W burns and one N-S, which bring the differences
of its elements from the chief's planned ones to their nominal values at the cycle's end. Both orbits are
flown in the full force model, so the difference of radiation pressure, which the paper leaves out, is
in the goal: the eccentricity is aimed so that it is nominal in the middle of the cycle.
"""

from contextlib import suppress

import numpy as np

from services.astro.constants import DAY, SIDEREAL_DAY
from services.geo import classical
from services.geo.burn_scheduler import BurnScheduler, UnflyableError
from services.geo.deconfliction import SlotPlan
from services.geo.options import EAST_WEST_S, steered, tilted
from services.geo.targeting import Choice, EastWestGoal, east_west

# The paper's three burns within a day are taken unless a later third burn saves more than this share.
_WORTH_WAITING = 0.02


def plan_slot(schedulers: list[BurnScheduler]) -> SlotPlan:
    chief = next((scheduler for scheduler in schedulers if scheduler.place.id == scheduler.slot.chief), schedulers[0])
    lead = classical.plan_member(chief, classical.common_inclination([chief]))
    return SlotPlan(
        {
            scheduler.place.id: lead if scheduler is chief else _plan_deputy(scheduler, chief, lead)
            for scheduler in schedulers
        }
    )


def _plan_deputy(scheduler: BurnScheduler, chief: BurnScheduler, lead: Choice) -> Choice:
    own, theirs, at = scheduler.place, chief.place, scheduler.end + EAST_WEST_S
    tilt = lead.track.mean_inclination(at) + np.radians(
        np.subtract(own.inclination_centre_deg, theirs.inclination_centre_deg)
    )
    base = tilted(scheduler, [tilt - scheduler.coast.mean_inclination(at)])

    middle = scheduler.situation.start + (EAST_WEST_S + scheduler.slot.cycle_s / 2)
    shape = lead.track.mean_eccentricity(middle) + np.subtract(own.eccentricity_centre, theirs.eccentricity_centre)
    goal = EastWestGoal(
        at,
        lead.track.mean_longitude(at) + float(np.radians(own.longitude_offset_deg - theirs.longitude_offset_deg)),
        shape - base.track.mean_eccentricity(middle),
        lead.track.mean_drift(at),
    )
    return steered(scheduler, base, goal, _three_burns(scheduler, base, goal))


def _three_burns(scheduler: BurnScheduler, base: Choice, goal: EastWestGoal) -> list[Choice]:
    """The cheapest first. A late third burn has the leverage to undo the N-S burn's cross-coupling."""
    late = int(2 * (scheduler.end - scheduler.start - DAY) / SIDEREAL_DAY) - 1
    found = []
    for half_days in dict.fromkeys([(0, 1, 2), (1, 2, 3), (0, 1, max(late, 2)), (0, 1, max(late - 1, 2))]):
        with suppress(UnflyableError):
            choice = east_west(scheduler, base, goal, half_days)
            cost = sum(firing.burn.propellant_kg for firing in choice.firings[len(base.firings) :])
            found.append((cost * (1 + _WORTH_WAITING * (half_days[2] > 3)), choice))
    return [choice for _, choice in sorted(found, key=lambda pair: pair[0])]
