"""The parts of a geostationary orbit's natural motion that are not worth correcting, and its pull."""

from dataclasses import replace

import numpy as np
from scipy.special import factorial, lpmv

from services.astro import elements, frames
from services.astro.arrays import Floats, cross, unit
from services.astro.constants import DAY, EARTH_RATE, MU_EARTH, MU_MOON, MU_SUN, R_GEO, R_GRAVITY
from services.astro.dynamics import Dynamics
from services.astro.propagator import propagate
from services.astro.tables import gravity_coefficients
from services.astro.time import Epoch
from services.geo.track import Track

# What the daily means leave out: the Sun's and Moon's daily terms, in longitude.
DAILY_TERMS = float(np.radians(0.007))
_MONTH = 27.32 * DAY
_YEAR = 365.256 * DAY
_SUN_DISTANCE, _MOON_DISTANCE = 1.496e11, 3.844e8


def longitude_acceleration(longitude: float) -> float:
    """From the tesseral harmonics to degree 4, in radians a second squared."""
    n, m = np.tril_indices(5)
    legendre = (-1.0) ** m * lpmv(m, n, 0.0) * np.sqrt(2 * (2 * n + 1) * factorial(n - m) / factorial(n + m))
    c, s = gravity_coefficients()[:, n, m]
    east = (R_GRAVITY / R_GEO) ** n * m * legendre * (s * np.cos(m * longitude) - c * np.sin(m * longitude))
    return float(-3 * MU_EARTH / R_GEO**3 * east.sum())


def inclination_wobble(track: Track, at: Epoch) -> Floats:
    """The half-yearly and half-monthly terms of the inclination vector; the rest is secular drift.

    They are the periodic part of each body's averaged torque, for a body on a circular orbit.
    """
    epochs, sky = at.plus([0.0, 3600.0]), track.trajectory.sky
    to_date = track.to_date(epochs)
    pole = unit(to_date[0] @ elements.angular_momentum(track.trajectory.state(at).array))
    shift = np.zeros(3)
    for mu, distance, period, positions in (
        (MU_SUN, _SUN_DISTANCE, _YEAR, sky.sun(epochs)),
        (MU_MOON, _MOON_DISTANCE, _MONTH, sky.moon(epochs)),
    ):
        towards, later = unit(frames.rotate(to_date, positions))
        forwards = unit(cross(cross(towards, later), towards))
        size = 3 * mu / (2 * EARTH_RATE * distance**3) * period / (8 * np.pi)
        shift -= size * (pole @ towards * cross(forwards, pole) + pole @ forwards * cross(towards, pole))
    return np.array([-shift[1], shift[0]])


def eccentricity_wobble(track: Track, at: Epoch) -> Floats:
    """The Moon's monthly term of the eccentricity vector, from a month flown without radiation pressure."""
    flown = track.trajectory
    dynamics = Dynamics(replace(flown.dynamics.forces, srp=False), flown.dynamics.body)
    month = propagate(flown.state(at), dynamics, flown.environment, at + _MONTH / 2, at + -_MONTH / 2)
    unlit = Track(month, track.slot_longitude)
    samples = at.plus(((np.arange(256) + 0.5) / 256 - 0.5) * _MONTH)
    return unlit.mean_eccentricity(at) - unlit.vectors(samples)[0].mean(axis=0)
