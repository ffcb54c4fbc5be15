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
from services.geo.deconfliction import SlotPlan
from services.geo.options import EAST_WEST_S, steered, tilted
from services.geo.pilot import Pilot, UnflyableError
from services.geo.targeting import Choice, EastWestGoal, east_west

# The paper's three burns within a day are taken unless a later third burn saves more than this share.
_WORTH_WAITING = 0.02


def plan_slot(pilots: list[Pilot]) -> SlotPlan:
    chief = next((pilot for pilot in pilots if pilot.place.id == pilot.slot.chief), pilots[0])
    lead = classical.plan_member(chief, classical.common_inclination([chief]))
    return SlotPlan({pilot.place.id: lead if pilot is chief else _plan_deputy(pilot, chief, lead) for pilot in pilots})


def _plan_deputy(pilot: Pilot, chief: Pilot, lead: Choice) -> Choice:
    own, theirs, at = pilot.place, chief.place, pilot.end + EAST_WEST_S
    tilt = lead.track.mean_inclination(at) + np.radians(
        np.subtract(own.inclination_centre_deg, theirs.inclination_centre_deg)
    )
    base = tilted(pilot, [tilt - pilot.coast.mean_inclination(at)])

    middle = pilot.situation.start + (EAST_WEST_S + pilot.slot.cycle_s / 2)
    shape = lead.track.mean_eccentricity(middle) + np.subtract(own.eccentricity_centre, theirs.eccentricity_centre)
    goal = EastWestGoal(
        at,
        lead.track.mean_longitude(at) + float(np.radians(own.longitude_offset_deg - theirs.longitude_offset_deg)),
        shape - base.track.mean_eccentricity(middle),
        lead.track.mean_drift(at),
    )
    return steered(pilot, base, goal, _three_burns(pilot, base, goal))


def _three_burns(pilot: Pilot, base: Choice, goal: EastWestGoal) -> list[Choice]:
    """The cheapest first. A late third burn has the leverage to undo the N-S burn's cross-coupling."""
    late = int(2 * (pilot.end - pilot.start - DAY) / SIDEREAL_DAY) - 1
    found = []
    for half_days in dict.fromkeys([(0, 1, 2), (1, 2, 3), (0, 1, max(late, 2)), (0, 1, max(late - 1, 2))]):
        with suppress(UnflyableError):
            choice = east_west(pilot, base, goal, half_days)
            cost = sum(firing.burn.propellant_kg for firing in choice.firings[len(base.firings) :])
            found.append((cost * (1 + _WORTH_WAITING * (half_days[2] > 3)), choice))
    return [choice for _, choice in sorted(found, key=lambda pair: pair[0])]
