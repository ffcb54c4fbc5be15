"""Earth-orientation and space-weather files as they are published, and the bundled ones."""

import csv
import hashlib
import re
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path
from typing import TypeVar

import astropy_iers_data
import numpy as np

from services.astro.arrays import Floats
from services.astro.environment import EarthOrientation, Environment, SpaceWeather
from services.astro.tables import DATA
from services.astro.time import ORIGIN_MJD, tai_minus_utc
from services.errors import InvalidInputError

Table = TypeVar("Table", EarthOrientation, SpaceWeather)

_MJD_OF_1972 = 41317
_ARCSECOND = np.pi / 648000
# CelesTrak's monthly forecasts give no geomagnetic index; this is about its long-term mean.
_FORECAST_AP = 12.0


def _version_of(values: Floats, *more: float) -> str:
    return hashlib.sha256(np.append(values, more).tobytes()).hexdigest()[:16]


def read_environment_file(text: str) -> EarthOrientation | SpaceWeather:
    head = text.lstrip()[:400].upper()
    if head.startswith("DATE,"):
        return _read_celestrak_csv(text.strip())
    if "CSSISPACEWEATHER" in head:
        return read_cssi(text)
    if re.match(r"[ \d]{6} \d{5}\.00 ", text.lstrip("\n")):
        return read_finals(text)
    raise InvalidInputError(
        "the file is not an IERS finals2000A file, nor CelesTrak's space-weather file (text or CSV) or EOP CSV"
    )


def _read_celestrak_csv(text: str) -> EarthOrientation | SpaceWeather:
    reader, rows, last_observed = csv.DictReader(text.upper().splitlines(), restval=""), [], None
    weather = "F10.7_OBS" in (reader.fieldnames or ())
    try:
        for row in reader:
            mjd = (date.fromisoformat(row["DATE"].strip()) - date(2000, 1, 1)).days + ORIGIN_MJD
            if weather:
                ap = (float(row[name].strip() or _FORECAST_AP) for name in ("AP_AVG", *(f"AP{k}" for k in range(1, 9))))
                rows.append((mjd, float(row["F10.7_OBS"]), float(row["F10.7_OBS_CENTER81"]), *ap))
            else:
                rows.append((mjd, *(float(row[name]) for name in ("X", "Y", "DX", "DY", "UT1-UTC"))))
            if row["F10.7_DATA_TYPE" if weather else "DATA_TYPE"].strip() in ("OBS", "INT", "O"):
                last_observed = mjd
    except (KeyError, ValueError, csv.Error):
        raise InvalidInputError(f"line {reader.line_num} is not a row of one of CelesTrak's CSV files") from None
    return (_space_weather if weather else _earth_orientation)(np.array(rows), last_observed)


def merged(old: Table, new: Table) -> Table:
    """The new rows in place of the old ones of the same days; a forecast does not replace an observation."""
    if new.mjd[0] > old.mjd[-1] + 1 or new.mjd[-1] < old.mjd[0] - 1:
        raise InvalidInputError("the file's days do not join those of the table in use: send the whole history")
    taken = (new.mjd <= new.last_observed_mjd) | (new.last_observed_mjd >= old.last_observed_mjd)
    days, first = np.unique(np.append(new.mjd[taken], old.mjd), return_index=True)
    values = np.vstack([new.values[taken], old.values])[first]
    last = max(old.last_observed_mjd, new.last_observed_mjd)
    return replace(old, mjd=days, values=values, last_observed_mjd=last, version=_version_of(values, days[0], last))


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
            if len(line) < 68 or line[57] not in "IP":
                raise ValueError
        except ValueError:
            raise InvalidInputError(f"line {number} is not a row of an IERS finals2000A file") from None
        if line[57] == "I":
            last_observed = mjd
    return _earth_orientation(np.array(rows), last_observed)


def _earth_orientation(table: Floats, last_observed: float | None) -> EarthOrientation:
    """From rows of MJD, x, y, dX and dY in arcseconds, and UT1-UTC."""
    if len(table) < 2 or last_observed is None:
        raise InvalidInputError("the file has too few observed rows of Earth orientation")
    if not (np.all(np.abs(table[:, 1:]) < 1.0) and 37000 < table[0, 0] < 90000):
        raise InvalidInputError("the file has a date or an Earth-orientation value that is out of range")
    table = table[table[:, 0] >= _MJD_OF_1972]
    if len(table) < 2 or np.any(np.diff(table[:, 0]) != 1):
        raise InvalidInputError("the Earth-orientation rows are not on consecutive days")
    values = np.column_stack([table[:, 1:5] * _ARCSECOND, table[:, 5] - tai_minus_utc(table[:, 0])])
    if np.abs(np.diff(values[:, 4])).max() > 0.1:
        raise InvalidInputError("the file has a leap second that is not known here: upgrade astropy-iers-data")
    return EarthOrientation(table[:, 0].copy(), values, last_observed, _version_of(values, table[0, 0], last_observed))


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
            except ValueError:
                raise InvalidInputError(f"line {number} is not a row of a CSSI space-weather file") from None
            if section == "OBSERVED":
                last_observed = mjd
    if section:
        raise InvalidInputError(f"the space-weather file is cut short in its {section} section")
    return _space_weather(np.array(rows), last_observed)


def _space_weather(table: Floats, last_observed: float | None) -> SpaceWeather:
    if last_observed is None:
        raise InvalidInputError("the file has no observed rows of space weather")
    if not (np.all((table[:, 1:] >= 0) & (table[:, 1:] < 2000)) and 30000 < table[0, 0] <= table[-1, 0] < 90000):
        raise InvalidInputError("the file has a date or a space-weather index that is out of range")
    if np.any(np.diff(table[:, 0]) <= 0):
        raise InvalidInputError("the space-weather rows are not in order of date")
    days = np.arange(table[0, 0], table[-1, 0] + 1)
    values = np.column_stack([np.interp(days, table[:, 0], column) for column in table[:, 1:].T])
    return SpaceWeather(days, values, last_observed, _version_of(values, days[0], last_observed))


@cache
def bundled_environment() -> Environment:
    """What is installed with the service, so that it needs no network."""
    with np.load(DATA / "space_weather.npz") as table:
        values, first, last = table["tenths"] / 10, float(table["first_mjd"]), float(table["last_observed_mjd"])
    weather = SpaceWeather(
        np.arange(first, first + len(values), dtype=float), values, last, _version_of(values, first, last)
    )
    return Environment(read_finals(Path(astropy_iers_data.IERS_A_FILE).read_text()), weather)
