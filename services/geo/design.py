"""Slot design: eccentricity and inclination centres for a number of members, with their budget."""

from dataclasses import dataclass
from itertools import combinations
from typing import Annotated, Literal

import erfa
import numpy as np
from pydantic import Field

from services.astro.arrays import Floats, norm
from services.astro.constants import DAY, R_GEO, SOLAR_PRESSURE_AT_1_AU
from services.astro.time import Epoch, Time
from services.errors import PlanningError
from services.geo.natural_motion import longitude_acceleration
from services.geo.slot import CycleDays, LatitudeHalfWidth, Longitude, LongitudeHalfWidth
from services.geo.track import SPEED, heading
from services.shapes import Number, Positive, Request, Whole, about

_YEAR = 365.25 * DAY
# What a pair's radial-normal distance can lose to unequal burns, and to errors of a few percent in them.
CONTROL_ALLOWANCE_M = 2000.0
# Sun and Moon in longitude (daily, fortnightly and monthly terms) and in latitude (half-yearly and
# fortnightly), and the room left for errors; in degrees.
_LUNISOLAR_LONGITUDE, _LUNISOLAR_LATITUDE, _ERROR_ROOM = 0.014, 0.028, 0.008
# The Sun's mean share in the equator's plane.
_SUN_IN_PLANE = 0.96


class SlotDesignRequest(Request):
    member_count: Annotated[Whole, Field(ge=1, le=16)]
    longitude_deg: Longitude
    longitude_half_width_deg: LongitudeHalfWidth
    latitude_half_width_deg: LatitudeHalfWidth
    min_separation_m: Positive
    cycle_days: CycleDays = 14.0
    area_to_mass_m2_kg: Annotated[Number, Field(ge=0, le=1)] = 0.03767
    cr: Annotated[Number, Field(ge=0, le=5)] = 1.3
    layout: Annotated[Literal["centred", "polygon"], about("centred has the chief in the middle")] = "centred"
    epoch: Annotated[Time | None, about("Where the budget's year starts; now by default")] = None


@dataclass(frozen=True, eq=False)
class SlotDesign:
    eccentricity_centres: Floats
    inclination_centres_deg: Floats
    eccentricity_radius: float
    guaranteed_separation_m: float | None
    east_west_m_s_a_year: float
    north_south_m_s_a_year: float


def pattern(count: int, layout: str) -> Floats:
    """Points on or in the unit circle. The first on it lies along -x, as in Rausch's table 4.1."""
    ring = count - (layout == "centred" or count == 1)
    points = heading(np.pi + 2 * np.pi * np.arange(ring) / max(ring, 1)).round(15)
    return np.vstack([np.zeros((count - ring, 2)), points]) + 0.0


def secular_tilt_deg_a_year(epoch: Epoch) -> float:
    """It follows the Moon's node over 18.6 years."""
    node = erfa.faom03((epoch - Epoch(0) + _YEAR / 2) / (100 * _YEAR))
    return float(np.hypot(0.852 + 0.098 * np.cos(node), 0.132 * np.sin(node)))


def design_slot(request: SlotDesignRequest, epoch: Epoch) -> SlotDesign:
    points = pattern(request.member_count, request.layout)
    nearest = min((float(norm(a - b)) for a, b in combinations(points, 2)), default=None)
    spread = (request.min_separation_m + CONTROL_ALLOWANCE_M) / R_GEO / nearest if nearest else 0.0
    cycle_s, pull = request.cycle_days * DAY, abs(longitude_acceleration(np.radians(request.longitude_deg)))
    natural = (
        1.5
        * _SUN_IN_PLANE
        * SOLAR_PRESSURE_AT_1_AU
        * request.cr
        * request.area_to_mass_m2_kg
        * _YEAR
        / (2 * np.pi * SPEED)
    )
    tilt = secular_tilt_deg_a_year(epoch)

    # Between two burns the eccentricity leaves its circle along a chord, and the burns shift the longitude.
    wander = natural * np.pi * cycle_s / _YEAR
    fixed = np.degrees(pull * cycle_s**2 / 16 + 2 * spread + 2 * wander) + _LUNISOLAR_LONGITUDE + _ERROR_ROOM
    latitude = np.degrees(spread) + _LUNISOLAR_LATITUDE + tilt * cycle_s / _YEAR / 2 + _ERROR_ROOM
    for name, needed, given in (
        ("longitude", fixed, request.longitude_half_width_deg),
        ("latitude", latitude, request.latitude_half_width_deg),
    ):
        if needed > given:
            raise PlanningError(
                f"{request.member_count} members {request.min_separation_m:g} m apart on this cycle need "
                f"a {name} half width of {needed:.4f} deg, and the box has {given:g}: widen it, or take fewer members, "
                "less separation or a shorter cycle"
            )
    radius = float(min(natural, np.radians(request.longitude_half_width_deg - fixed) / 2))
    east_west = max(np.pi * SPEED * (natural - radius), pull * R_GEO * _YEAR / 3)
    return SlotDesign(
        spread * points,
        np.degrees(spread) * points,
        radius,
        nearest and spread * nearest * R_GEO - CONTROL_ALLOWANCE_M,
        float(east_west),
        float(SPEED * np.radians(tilt)),
    )
