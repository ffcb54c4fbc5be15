"""A place on the ground, and how a spacecraft looks from it."""

from typing import Annotated

import erfa
import numpy as np
from pydantic import Field

from services.astro.arrays import Floats
from services.shapes import Name, Number, Request


class Site(Request):
    """Geodetic, on WGS 84."""

    name: Name | None = None
    latitude_deg: Annotated[Number, Field(ge=-90, le=90)]
    longitude_deg: Annotated[Number, Field(ge=-180, le=360)]
    altitude_m: Annotated[Number, Field(ge=-500, le=9000)]
    min_elevation_deg: Annotated[Number, Field(ge=-5, le=89)] = 5.0

    @property
    def position(self) -> Floats:
        return erfa.gd2gc(1, np.radians(self.longitude_deg), np.radians(self.latitude_deg), self.altitude_m)

    @property
    def axes(self) -> Floats:
        """Rows of north, east and up, in ITRF."""
        angles = np.radians([self.latitude_deg, self.longitude_deg])
        (sin_lat, sin_lon), (cos_lat, cos_lon) = np.sin(angles), np.cos(angles)
        north, east = [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat], [-sin_lon, cos_lon, 0.0]
        return np.array([north, east, np.cross(east, north)])

    def look_angles(self, itrf_positions: Floats) -> tuple[Floats, Floats]:
        """Geometric azimuth and elevation, in degrees."""
        north, east, up = self.axes @ (itrf_positions - self.position).T
        return np.degrees(np.arctan2(east, north)), np.degrees(np.arctan2(up, np.hypot(north, east)))
