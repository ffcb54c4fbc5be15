"""Earth-orientation and space-weather files as they are published, and the bundled ones."""

import hashlib
from datetime import date
from functools import cache
from pathlib import Path

import astropy_iers_data
import numpy as np

from services.astro.environment import EarthOrientation, Environment, SpaceWeather
from services.astro.tables import DATA
from services.astro.time import ORIGIN_MJD, tai_minus_utc
from services.errors import InvalidInputError

_ARCSECOND = np.pi / 648000
# CelesTrak's monthly forecasts give no geomagnetic index; this is about its long-term mean.
_FORECAST_AP = 12.0


def version_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _number(line: str, first: int, last: int, default: float | None = None) -> float:
    field = line[first:last].strip()
    return default if not field and default is not None else float(field)


def read_finals(text: str) -> EarthOrientation:
    """The IERS Rapid Service's finals2000A file. Its Bulletin A columns are taken."""
    rows, last_observed = [], None
    for number, line in enumerate(text.splitlines(), 1):
        if not line[16:].strip():
            continue
        try:
            mjd, pole = _number(line, 7, 15), (_number(line, 18, 27), _number(line, 37, 46))
            offsets = _number(line, 97, 106, 0.0) / 1e3, _number(line, 116, 125, 0.0) / 1e3
            rows.append((mjd, *pole, *offsets, _number(line, 58, 68)))
            if line[57] not in "IP" or len(line) < 68 or not np.all(np.abs(rows[-1][1:]) < 1.0):
                raise ValueError
        except ValueError:
            raise InvalidInputError(f"line {number} is not a row of an IERS finals2000A file") from None
        if line[57] == "I":
            last_observed = mjd
    if len(rows) < 2 or last_observed is None:
        raise InvalidInputError("the file has too few observed rows of Earth orientation")
    table = np.array(rows)
    if np.any(np.diff(table[:, 0]) != 1):
        raise InvalidInputError("the Earth-orientation rows are not on consecutive days")
    values = np.column_stack([table[:, 1:5] * _ARCSECOND, table[:, 5] - tai_minus_utc(table[:, 0])])
    if np.abs(np.diff(values[:, 4])).max() > 0.1:
        raise InvalidInputError("the file has a leap second that is not known here: upgrade astropy-iers-data")
    return EarthOrientation(table[:, 0].copy(), values, last_observed, version_of(text))


def read_cssi(text: str) -> SpaceWeather:
    """CelesTrak's fixed-column space-weather file. Days between monthly forecasts are interpolated."""
    rows, section, last_observed = [], "", None
    for number, line in enumerate(text.splitlines(), 1):
        if line.startswith(("BEGIN", "END")):
            section = line[6:].strip() if line.startswith("BEGIN") else ""
        elif section and line.strip():
            try:
                day = date(int(line[:4]), int(line[4:7]), int(line[7:10]))
                mjd = (day - date(2000, 1, 1)).days + ORIGIN_MJD
                ap = [_number(line, at, at + 4, _FORECAST_AP) for at in (78, *range(46, 78, 4))]
                rows.append((mjd, _number(line, 112, 118), _number(line, 118, 124), *ap))
                if not all(0 <= value < 2000 for value in rows[-1][1:]):
                    raise ValueError
            except ValueError:
                raise InvalidInputError(f"line {number} is not a row of a CSSI space-weather file") from None
            if section == "OBSERVED":
                last_observed = mjd
    if section:
        raise InvalidInputError(f"the space-weather file is cut short in its {section} section")
    if last_observed is None:
        raise InvalidInputError("the file has no BEGIN OBSERVED section of space weather")
    table = np.array(rows)
    if np.any(np.diff(table[:, 0]) <= 0):
        raise InvalidInputError("the space-weather rows are not in order of date")
    days = np.arange(table[0, 0], table[-1, 0] + 1)
    values = np.column_stack([np.interp(days, table[:, 0], column) for column in table[:, 1:].T])
    return SpaceWeather(int(days[0]), values, last_observed, version_of(text))


@cache
def bundled_environment() -> Environment:
    """What is installed with the service, so that it needs no network."""
    with np.load(DATA / "space_weather.npz") as table:
        weather = SpaceWeather(
            int(table["first_mjd"]), table["tenths"] / 10, int(table["last_observed_mjd"]), str(table["version"])
        )
    return Environment(read_finals(Path(astropy_iers_data.IERS_A_FILE).read_text()), weather)
