"""Earth orientation and space weather: the measured inputs that a computation is pinned to."""

from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Floats
from services.astro.time import Epoch, mjd_to_date, utc_mjd

# IERS predictions of UT1 are good to about 3 ms after a month: 1.5 m in LEO, 9 m in GEO.
FRESH_EARTH_ORIENTATION_DAYS = 30
# NRLMSISE-00 looks back 57 hours, in slots of three.
_AP_HISTORY_SLOTS = 19
_AVERAGE_ACTIVITY = (150.0, 150.0, 15.0)


def _span_mjd(start: Epoch, end: Epoch) -> tuple[float, float]:
    first, last = utc_mjd(np.array(sorted((start.ns, end.ns)))).tolist()
    return first, last


@dataclass(frozen=True, eq=False)
class EarthOrientation:
    """Daily IERS values. Columns: x and y of the pole, dX and dY in radians, UT1-TAI in seconds."""

    mjd: Floats
    values: Floats
    last_observed_mjd: float
    version: str

    def at(self, mjd: Floats) -> Floats:
        """Values on these UTC dates; the nearest row stands in outside the table."""
        row = np.clip(np.searchsorted(self.mjd, mjd) - 1, 0, len(self.mjd) - 2)
        share = np.clip((mjd - self.mjd[row]) / (self.mjd[row + 1] - self.mjd[row]), 0, 1)[:, None]
        return self.values[row] * (1 - share) + self.values[row + 1] * share

    def warnings(self, start: Epoch, end: Epoch) -> list[str]:
        first, last = _span_mjd(start, end)
        if first < self.mjd[0] or last > self.mjd[-1]:
            return [
                f"Earth-orientation data is missing outside {mjd_to_date(self.mjd[0])} to "
                f"{mjd_to_date(self.mjd[-1])}; the nearest values stand in, and Earth-fixed positions "
                "can be off by hundreds of metres"
            ]
        if last > self.last_observed_mjd + FRESH_EARTH_ORIENTATION_DAYS:
            return [
                f"Earth-orientation data is stale: observed until {mjd_to_date(self.last_observed_mjd)}, "
                f"and predictions over {FRESH_EARTH_ORIENTATION_DAYS} days old are used"
            ]
        return []


@dataclass(frozen=True, eq=False)
class SpaceWeather:
    """One row a day. Columns: observed F10.7, its centred 81-day mean, daily Ap, eight 3-hour ap."""

    mjd: Floats
    values: Floats
    last_observed_mjd: float
    version: str

    def indices(self, mjd: float) -> tuple[float, float, Floats]:
        """What NRLMSISE-00 takes: yesterday's flux, the 81-day mean, and its seven ap values."""
        day = int(mjd) - int(self.mjd[0])
        if not 3 <= day < len(self.values):
            return _AVERAGE_ACTIVITY[0], _AVERAGE_ACTIVITY[1], np.full(7, _AVERAGE_ACTIVITY[2])
        slot = 24 + int(mjd % 1 * 8)
        ap = self.values[day - 3 : day + 1, 3:].ravel()[slot - _AP_HISTORY_SLOTS : slot + 1][::-1]
        history = np.array([self.values[day, 2], *ap[:4], ap[4:12].sum() / 8, ap[12:].sum() / 8])
        return self.values[day - 1, 0], self.values[day, 1], history

    def warnings(self, start: Epoch, end: Epoch) -> list[str]:
        first, last = _span_mjd(start, end)
        last_mjd = self.mjd[-1]
        if first < self.mjd[0] + 3 or last >= last_mjd + 1:
            return [
                f"space-weather data is missing outside {mjd_to_date(self.mjd[0] + 3)} to "
                f"{mjd_to_date(last_mjd)}; F10.7 = {_AVERAGE_ACTIVITY[0]:.0f} and Ap = {_AVERAGE_ACTIVITY[2]:.0f} "
                "stand in, and drag can be off severalfold"
            ]
        if last >= self.last_observed_mjd + 1:
            return [
                f"space-weather data is stale: observed until {mjd_to_date(self.last_observed_mjd)}, "
                "so drag after that rests on a forecast"
            ]
        return []


@dataclass(frozen=True)
class Environment:
    earth_orientation: EarthOrientation
    space_weather: SpaceWeather

    @property
    def versions(self) -> dict[str, str]:
        return {
            "earth_orientation": self.earth_orientation.version,
            "space_weather": self.space_weather.version,
        }
