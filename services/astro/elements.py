"""Two-body quantities and equinoctial elements, all regular at zero eccentricity and inclination.

The elements are those of Broucke and Cefola, "On the equinoctial orbit elements". They are singular
only for an orbit that is exactly retrograde and equatorial. Functions take states of shape (..., 6).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from services.astro.arrays import Floats, cross, dot, norm, unit, wrap
from services.astro.constants import MU_EARTH


class Equinoctial(NamedTuple):
    """(ex, ey) is e(cos, sin)(node + perigee); (hx, hy) is tan(i/2)(cos, sin)(node)."""

    a: Floats
    ex: Floats
    ey: Floats
    hx: Floats
    hy: Floats
    mean_longitude: Floats


def semi_major_axis(states: Floats) -> Floats:
    return 1 / (2 / norm(states[..., :3]) - dot(states[..., 3:], states[..., 3:]) / MU_EARTH)


def mean_motion(a: ArrayLike) -> Floats:
    return np.sqrt(MU_EARTH / np.asarray(a, float) ** 3)


def period(state: Floats) -> float:
    return float(2 * np.pi / mean_motion(semi_major_axis(state)))


def angular_momentum(states: Floats) -> Floats:
    return cross(states[..., :3], states[..., 3:])


def eccentricity_vector(states: Floats) -> Floats:
    return cross(states[..., 3:], angular_momentum(states)) / MU_EARTH - unit(states[..., :3])


def perigee_radius(states: Floats) -> Floats:
    return norm(angular_momentum(states)) ** 2 / MU_EARTH / (1 + norm(eccentricity_vector(states)))


def equation_of_centre(states: Floats) -> Floats:
    """True anomaly less mean anomaly."""
    a = semi_major_axis(states)
    e_cos = 1 - norm(states[..., :3]) / a
    e_sin = dot(states[..., :3], states[..., 3:]) / np.sqrt(MU_EARTH * a)
    return 2 * np.arctan2(e_sin, 1 + np.sqrt(1 - e_cos**2 - e_sin**2) - e_cos) + e_sin


def _plane_axes(hx: Floats, hy: Floats) -> tuple[Floats, Floats]:
    scale = (1 + hx**2 + hy**2)[..., None]
    f = np.stack([1 + hx**2 - hy**2, 2 * hx * hy, -2 * hy], axis=-1)
    g = np.stack([2 * hx * hy, 1 - hx**2 + hy**2, 2 * hx], axis=-1)
    return f / scale, g / scale


def to_equinoctial(states: Floats) -> Equinoctial:
    pole = unit(angular_momentum(states))
    hx, hy = -pole[..., 1] / (1 + pole[..., 2]), pole[..., 0] / (1 + pole[..., 2])
    f, g = _plane_axes(hx, hy)
    e = eccentricity_vector(states)
    true_longitude = np.arctan2(dot(states[..., :3], g), dot(states[..., :3], f))
    mean_longitude = wrap(true_longitude - equation_of_centre(states))
    return Equinoctial(semi_major_axis(states), dot(e, f), dot(e, g), hx, hy, mean_longitude)


def from_equinoctial(
    a: ArrayLike, ex: ArrayLike, ey: ArrayLike, hx: ArrayLike, hy: ArrayLike, mean_longitude: ArrayLike
) -> Floats:
    f, g = _plane_axes(np.asarray(hx, float), np.asarray(hy, float))
    e, perigee = np.hypot(ex, ey), np.arctan2(ey, ex)
    anomaly = _eccentric_anomaly(np.subtract(mean_longitude, perigee), e)
    cos, sin, minor = np.cos(anomaly)[..., None], np.sin(anomaly)[..., None], np.sqrt(1 - e**2)[..., None]
    p = f * np.cos(perigee)[..., None] + g * np.sin(perigee)[..., None]
    q = g * np.cos(perigee)[..., None] - f * np.sin(perigee)[..., None]
    size, e = np.asarray(a, float)[..., None], e[..., None]
    speed = np.sqrt(MU_EARTH / size) / (1 - e * cos)
    return np.concatenate([size * ((cos - e) * p + minor * sin * q), speed * (minor * cos * q - sin * p)], -1)


def _eccentric_anomaly(mean_anomaly: ArrayLike, e: ArrayLike) -> Floats:
    """Kepler's equation by Newton's method from Danby's start. Whole turns are kept."""
    mean, e = np.asarray(mean_anomaly, float), np.asarray(e, float)
    anomaly = mean + 0.85 * e * np.sign(np.sin(mean))
    for _ in range(50):
        step = (anomaly - e * np.sin(anomaly) - mean) / (1 - e * np.cos(anomaly))
        anomaly = anomaly - step
        if not np.any(np.abs(step) > 1e-12):
            break
    return anomaly


def two_body_positions(states: Floats, elapsed_s: ArrayLike) -> Floats:
    """Where elliptic states are after a time, by the f and g functions; the arguments broadcast."""
    position, velocity = states[..., :3], states[..., 3:]
    a, radius, elapsed = semi_major_axis(states), norm(position), np.asarray(elapsed_s, float)
    rate = mean_motion(a)
    e_cos, e_sin = 1 - radius / a, dot(position, velocity) / (rate * a**2)
    first = np.arctan2(e_sin, e_cos)
    turned = _eccentric_anomaly(first - e_sin + rate * elapsed, np.hypot(e_cos, e_sin)) - first
    f = 1 - a / radius * (1 - np.cos(turned))
    g = elapsed - (turned - np.sin(turned)) / rate
    return f[..., None] * position + g[..., None] * velocity
