"""Settings of a slot that can never work, whatever the orbits are. Each refusal has the figure, and what would."""

from collections.abc import Iterator, Mapping

import numpy as np

from services.commands.spacecraft import Spacecraft
from services.geo.box import about_the_figure_eight, figure_eight
from services.geo.burn_scheduler import EAST
from services.geo.hardware import (
    SLOWEST_TILT_M_S_A_DAY,
    can_tilt,
    east_west_m_s_a_day,
    most_m_s_a_day,
    most_tilt_m_s_a_day,
)
from services.geo.slot import Slot, SlotMember

# The Sun's and Moon's daily terms take this much, however the orbit is kept.
_LEAST_HALF_WIDTH_DEG = 0.002


def impossibilities(slot: Slot, spacecraft: Mapping[str, Spacecraft]) -> Iterator[str]:
    if slot.longitude_half_width_deg < _LEAST_HALF_WIDTH_DEG:
        yield (
            f"the Sun and Moon move the longitude by {_LEAST_HALF_WIDTH_DEG} deg or more within each day, "
            "so longitude_half_width_deg must be at least that"
        )
    for place in slot.members:
        if place.commanded and not place.graveyard:
            reasons = (*_of_the_place(slot, place), *_of_the_thrusters(slot, spacecraft[place.id]))
            yield from (f"{place.id} can never be kept: {reason}" for reason in reasons)


def _of_the_place(slot: Slot, place: SlotMember) -> Iterator[str]:
    tilt_deg = float(np.hypot(*place.inclination_centre_deg))
    if not slot.keeps_mean and (eight := figure_eight(np.radians(tilt_deg))) >= slot.longitude_half_width:
        yield about_the_figure_eight(eight)
    if slot.north_south and tilt_deg >= slot.latitude_half_width_deg:
        yield (
            f"its inclination centre of {tilt_deg:.3g} deg is outside the box, so make latitude_half_width_deg larger "
            "than that, or set north_south: false"
        )


def _of_the_thrusters(slot: Slot, spacecraft: Spacecraft) -> Iterator[str]:
    """One that has none at all may yet be given some; its cycles say that it has none."""
    if not spacecraft.thrusters:
        return
    mass, pull = spacecraft.mass_kg, east_west_m_s_a_day(slot.longitude)
    if (most := most_m_s_a_day(spacecraft, mass, EAST, 1 if pull > 0 else -1)) < abs(pull):
        yield (
            f"this longitude takes {abs(pull):.2g} m/s a day {'east' if pull > 0 else 'west'}ward, and its working "
            f"thrusters give at most {most:.2g}, so it needs more thrust that way or a longitude with less pull"
        )
    most = most_tilt_m_s_a_day(spacecraft, mass) * can_tilt(spacecraft)
    if slot.north_south and slot.latitude_half_width_deg < 1 and most < SLOWEST_TILT_M_S_A_DAY:
        yield (
            f"the inclination takes at least {SLOWEST_TILT_M_S_A_DAY} m/s a day, and its working thrusters give at "
            f"most {most:.2g} north and south, so allow more firing time, or set north_south: false"
        )
