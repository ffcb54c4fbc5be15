"""A geostationary slot: the box, and each member's place in the eccentricity and inclination planes."""

from dataclasses import dataclass

import numpy as np

from services.astro.constants import DAY


@dataclass(frozen=True)
class SlotMember:
    """Centres are true of date: e(cos, sin)(node + perigee), and i(cos, sin)(node) in degrees."""

    id: str
    eccentricity_centre: tuple[float, float] = (0.0, 0.0)
    inclination_centre_deg: tuple[float, float] = (0.0, 0.0)
    longitude_offset_deg: float = 0.0


@dataclass(frozen=True)
class Sight:
    between: tuple[str, str]
    half_angle_deg: float


@dataclass(frozen=True)
class Slot:
    longitude_deg: float
    longitude_half_width_deg: float
    latitude_half_width_deg: float
    cycle_days: float
    eccentricity_radius: float
    members: tuple[SlotMember, ...]
    chief: str | None = None
    north_south: bool = True
    box_margin_deg: float = 0.015
    line_of_sight: tuple[Sight, ...] = ()

    @property
    def longitude(self) -> float:
        return float(np.radians(self.longitude_deg))

    @property
    def longitude_half_width(self) -> float:
        return float(np.radians(self.longitude_half_width_deg))

    @property
    def latitude_half_width(self) -> float:
        return float(np.radians(self.latitude_half_width_deg))

    @property
    def cycle_s(self) -> float:
        return self.cycle_days * DAY
