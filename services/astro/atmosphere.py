"""NRLMSISE-00 along a trajectory, in the form that the kernel interpolates."""

import erfa
import numpy as np
import pymsis

from services.astro import elements, frames
from services.astro.arrays import Floats, norm
from services.astro.constants import DAY, MU_EARTH, R_EARTH
from services.astro.environment import SpaceWeather
from services.astro.time import Epoch, utc_mjd
from services.astro.trajectory import Trajectory

# The indices are constant over each three hours of UTC, and so is the model's form.
BLOCK_S = 3 * 3600.0

_MJD_ZERO = np.datetime64("1858-11-17", "s")
_WGS84, _SAMPLES = 1, 16
# Molecular masses of N2, O2, O, He, H, Ar and N, in the order that pymsis gives their numbers.
_MASSES = np.array([28.0, 32.0, 16.0, 4.0, 1.0, 40.0, 14.0])
_GAS_CONSTANT = 8314.46
_STORM_TIME_AP = pymsis.msis.create_options(geomagnetic_activity=-1)


def profile(mjd: Floats, itrf_positions: Floats, weather: SpaceWeather) -> Floats:
    """Rows of log density, altitude and the fall of log density with altitude, within one block."""
    longitude, latitude, altitude = erfa.ufunc.gc2gd(_WGS84, itrf_positions)[:3]
    middle = (mjd[0] + mjd[-1]) / 2
    flux, mean_flux, ap = weather.indices(middle)
    # The model steps at midnight with the day of the year; a block's ends belong to its own day.
    midnight = int(middle) * 86400
    seconds = np.clip(np.rint(mjd * DAY).astype(np.int64), midnight, midnight + 86399)
    count = len(mjd)
    air = pymsis.calculate(
        _MJD_ZERO + seconds,
        np.degrees(longitude),
        np.degrees(latitude),
        altitude / 1e3,
        np.full(count, flux),
        np.full(count, mean_flux),
        np.broadcast_to(ap, (count, 7)),
        options=_STORM_TIME_AP,
        version=0,
    ).astype(float)
    numbers, temperature = np.fmax(air[:, 1:8], 0.0), air[:, 10]
    mass = (numbers @ _MASSES**2) / (numbers @ _MASSES)
    fall = mass * MU_EARTH / (R_EARTH + altitude) ** 2 / (_GAS_CONSTANT * temperature)
    return np.column_stack([np.log(air[:, 0]), altitude, fall])


def mean_dynamic_pressure(flown: Trajectory, epoch: Epoch) -> float:
    """In pascals, over the orbit that has the trajectory's state at this epoch."""
    if flown.dynamics.forces.drag == "none":
        return 0.0
    state, epochs = flown.state(epoch).array, np.full(_SAMPLES, epoch.ns)
    positions = elements.two_body_positions(state, elements.period(state) * np.arange(_SAMPLES) / _SAMPLES)
    fixed = frames.rotate(frames.rotations("ITRF", epochs, flown.sky), positions)
    density = np.exp(profile(utc_mjd(epochs), fixed, flown.environment.space_weather)[:, 0])
    return float(np.mean(density * MU_EARTH * (1 / norm(positions) - 0.5 / elements.semi_major_axis(state))))
