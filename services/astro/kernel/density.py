"""Air density at the nodes: from the exponential table, or from a profile along a nearby trajectory."""

import math

import numpy as np

from services.astro.arrays import Floats
from services.astro.constants import FLATTENING, R_EARTH
from services.astro.kernel.jit import jit
from services.astro.kernel.series import NODES, STENCIL, interpolate

# Base altitude (km), density there (kg/m3) and scale height (km), from Vallado, "Fundamentals of
# Astrodynamics and Applications", the exponential atmosphere.
BANDS = np.array([
    (100, 5.297e-7, 5.877), (110, 9.661e-8, 7.263), (120, 2.438e-8, 9.473), (130, 8.484e-9, 12.636),
    (140, 3.845e-9, 16.149), (150, 2.070e-9, 22.523), (180, 5.464e-10, 29.740), (200, 2.789e-10, 37.105),
    (250, 7.248e-11, 45.546), (300, 2.418e-11, 53.628), (350, 9.518e-12, 53.298), (400, 3.725e-12, 58.515),
    (450, 1.585e-12, 60.828), (500, 6.967e-13, 63.822), (600, 1.454e-13, 71.835), (700, 3.614e-14, 88.667),
    (800, 1.170e-14, 124.64), (900, 5.245e-15, 181.05), (1000, 3.019e-15, 268.00),
])  # fmt: skip

# Columns of a profile: the logarithm of density, the altitude it holds at, its fall with altitude.
LOG_DENSITY, ALTITUDE, FALL = range(3)


@jit
def altitude(radius: float, height: float) -> float:
    """Height over the ellipsoid, to a metre, from the distance to the centre and to the equator's plane."""
    sin2 = (height / radius) ** 2
    bend = 2 * FLATTENING**2 * sin2 * (1 - sin2) * (0.75 - R_EARTH / radius)
    return radius - R_EARTH * (1 - FLATTENING * sin2 - bend)


@jit
def exponential_air(r: Floats, pole: tuple[float, float, float], air: Floats) -> None:
    for j in range(NODES):
        radius = math.sqrt(r[0, j] ** 2 + r[1, j] ** 2 + r[2, j] ** 2)
        km = altitude(radius, r[0, j] * pole[0] + r[1, j] * pole[1] + r[2, j] * pole[2]) / 1e3
        band = len(BANDS) - 1
        while band > 0 and km < BANDS[band, 0]:
            band -= 1
        air[j, LOG_DENSITY] = math.log(BANDS[band, 1])
        air[j, ALTITUDE], air[j, FALL] = BANDS[band, 0] * 1e3, 1e-3 / BANDS[band, 2]


@jit
def profile_air(profile: Floats, first: float, last: float, times: Floats, air: Floats) -> None:
    """The profile's rows are evenly spaced from time `first` to `last`."""
    weights = np.empty(STENCIL)
    for j in range(NODES):
        interpolate(profile, (times[j] - first) / (last - first) * (len(profile) - 1), weights, air[j])
