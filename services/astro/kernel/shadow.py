"""The Earth's conical shadow.

Sunlight switches too fast for the nodes to follow. Instead of cutting a segment there, the light is
projected on the segment's Legendre basis, which keeps the impulse of radiation pressure exact.
"""

import math

import numpy as np

from services.astro.arrays import Floats
from services.astro.constants import FLATTENING, R_EARTH, R_SUN
from services.astro.kernel.jit import jit
from services.astro.kernel.series import FRACTIONS, NODES, TO_SERIES, WEIGHTS, integrals

_STEPS_IN_PENUMBRA = 6
_STRETCH = 1 / (1 - FLATTENING)


@jit
def discs(x: float, y: float, z: float, sx: float, sy: float, sz: float) -> tuple[float, float, float]:
    """Apparent radii of the Sun and the Earth from (x, y, z), and the angle between their centres.

    Space is stretched along the pole, which makes the Earth a sphere.
    """
    z, sz = z * _STRETCH, sz * _STRETCH
    dx, dy, dz = sx - x, sy - y, sz - z
    radius, distance = math.sqrt(x * x + y * y + z * z), math.sqrt(dx * dx + dy * dy + dz * dz)
    cosine = -(x * dx + y * dy + z * dz) / (radius * distance)
    return R_SUN / distance, math.asin(min(R_EARTH / radius, 1.0)), math.acos(min(max(cosine, -1.0), 1.0))


@jit
def visible_share(sun: float, earth: float, apart: float) -> float:
    if apart >= sun + earth:
        return 1.0
    if apart <= abs(earth - sun):
        return max(1 - (earth / sun) ** 2, 0.0)
    chord = (apart * apart + sun * sun - earth * earth) / (2 * apart)
    hidden = (
        sun * sun * math.acos(min(max(chord / sun, -1.0), 1.0))
        + earth * earth * math.acos(min((apart - chord) / earth, 1.0))
        - apart * math.sqrt(max(sun * sun - chord * chord, 0.0))
    )
    return 1 - hidden / (math.pi * sun * sun)


@jit
def sunlight(start: Floats, length: float, series: Floats, sun: Floats, rate: float, out: Floats) -> None:
    """Effective sunlight at the nodes. `rate` bounds how fast the Earth's limb moves against the Sun."""
    once, twice, moments, r = np.empty(NODES + 1), np.empty(NODES), np.zeros(NODES), np.empty(6)
    fraction = last_fraction = 0.0
    light, changed = -1.0, False
    while True:
        integrals(fraction, once, twice)
        along = (fraction - FRACTIONS[0]) / (FRACTIONS[-1] - FRACTIONS[0])
        for i in range(3):
            total = 0.0
            for k in range(NODES):
                total += series[i, k] * twice[k]
            r[i] = start[i] + (start[3 + i] * fraction + total * length) * length
            r[3 + i] = sun[0, i] + (sun[-1, i] - sun[0, i]) * along
        sun_radius, earth_radius, apart = discs(r[0], r[1], r[2], r[3], r[4], r[5])
        now = visible_share(sun_radius, earth_radius, apart)
        if light >= 0 and now != light:
            changed = True
            integrals((fraction + last_fraction) / 2, once, twice)
            for k in range(NODES):
                moments[k] -= (now - light) * once[k]
        light = now
        if not fraction < 1:
            break
        clear = max(abs(apart - earth_radius) - sun_radius, 2 * sun_radius / _STEPS_IN_PENUMBRA)
        last_fraction, fraction = fraction, min(fraction + clear / (rate * abs(length)), 1.0)

    for j in range(NODES):
        out[j] = light
        if changed:
            for k in range(NODES):
                out[j] += TO_SERIES[j, k] * moments[k] / WEIGHTS[j]


@jit
def all_discs(rows: Floats) -> Floats:
    """`discs` as three rows, for rows of the spacecraft's and the Sun's position."""
    out = np.empty((3, len(rows)))
    for i in range(len(rows)):
        out[0, i], out[1, i], out[2, i] = discs(rows[i, 0], rows[i, 1], rows[i, 2], rows[i, 3], rows[i, 4], rows[i, 5])
    return out
