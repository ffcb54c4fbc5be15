"""Earth's orientation, the Sun and the Moon from a daily table. Times are seconds from its first row."""

import math

import numpy as np

from services.astro.arrays import Floats
from services.astro.constants import DAY, EARTH_RATE
from services.astro.kernel.jit import jit
from services.astro.kernel.series import STENCIL as STENCIL
from services.astro.kernel.series import interpolate

# The pole in GCRF, the CIO locator, polar motion; angles about the pole that lead to ITRF (less the
# steady spin), TEME and true of date; the two bodies.
X, Y, S, XP, YP, SPIN, TO_TEME, TO_TOD = range(8)
SUN, MOON, COLUMNS = 8, 11, 14


@jit
def values(table: Floats, times: Floats) -> Floats:
    out, weights = np.empty((len(times), COLUMNS)), np.empty(STENCIL)
    for i in range(len(times)):
        interpolate(table, times[i] / DAY, weights, out[i])
    return out


@jit
def rotations_from(rows: Floats, times: Floats, angle_column: int) -> Floats:
    """Matrices from GCRF (IERS Conventions 2010, equations 5.3 and 5.10), given interpolated rows."""
    out = np.empty((len(times), 3, 3))
    for i in range(len(times)):
        x, y = rows[i, X], rows[i, Y]
        z = math.sqrt(1 - x * x - y * y)
        a = 1 / (1 + z)
        angle, xp, yp = rows[i, angle_column] - rows[i, S], 0.0, 0.0
        if angle_column == SPIN:
            angle, xp, yp = angle + EARTH_RATE * times[i], rows[i, XP], rows[i, YP]
        cos, sin = math.cos(angle), math.sin(angle)
        cos_x, cos_y = 1 - xp * xp / 2, 1 - yp * yp / 2
        columns = ((1 - a * x * x, -a * x * y, x), (-a * x * y, 1 - a * y * y, y), (-x, -y, z))
        for j in range(3):
            p, q, w = columns[j]
            u, v = cos * p + sin * q, cos * q - sin * p
            u, w = cos_x * u + xp * w, cos_x * w - xp * u
            out[i, 0, j], out[i, 1, j], out[i, 2, j] = u, cos_y * v - yp * w, cos_y * w + yp * v
    return out


@jit
def rotations(table: Floats, times: Floats, angle_column: int) -> Floats:
    return rotations_from(values(table, times), times, angle_column)
