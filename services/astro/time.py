"""Epochs, held as whole nanoseconds of TAI since 2000-01-01T00:00:00 TAI.

An integer makes equality, hashing and storage exact. Many epochs travel as an int64 array of the
same count. ERFA does the calendar and the leap seconds.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

import astropy_iers_data
import erfa
import numpy as np
from numpy.typing import ArrayLike
from pydantic import WithJsonSchema
from pydantic_core import core_schema

from services.astro.arrays import Floats, Ints
from services.errors import InvalidInputError

TimeScale = Literal["UTC", "TAI", "TT", "GPS"]
TIME_SCALES: tuple[TimeScale, ...] = get_args(TimeScale)
Calendar = tuple[int, int, int, int, int, float]

NS = 10**9
DAY_NS = 86400 * NS
ORIGIN_JD = 2451544.5
ORIGIN_MJD = 51544
FIRST_YEAR, LAST_YEAR = 1972, 2099
TT_MINUS_TAI_S = 32.184

_LONGEST_TEXT = 64
_AHEAD_OF_TAI_NS = {"UTC": 0, "TAI": 0, "TT": 32_184_000_000, "GPS": -19 * NS}
_ISO = re.compile(
    r"(\d{4})-(?:(\d\d)-(\d\d)|(\d{3}))[Tt ](\d\d):(\d\d)(?::(\d\d(?:\.\d*)?))?([Zz]|[+-]\d\d(?::?\d\d)?)?",
    re.ASCII,
)


def _load_leap_seconds() -> None:
    """Give ERFA the IERS list, which is released more often than ERFA's own."""
    rows = np.loadtxt(Path(astropy_iers_data.IERS_LEAP_SECOND_FILE))
    table = [(int(year), int(month), offset) for _, _, month, year, offset in rows]
    erfa.leap_seconds.update(np.array(table, dtype=erfa.dt_eraLEAPSECOND))


_load_leap_seconds()


@dataclass(frozen=True, order=True, slots=True)
class Epoch:
    """An instant. Adding seconds gives an epoch; subtracting an epoch gives elapsed SI seconds."""

    ns: int

    @classmethod
    def parse(cls, text: str, scale: TimeScale = "UTC") -> "Epoch":
        return cls.from_calendar(read_calendar(text, scale), scale)

    @classmethod
    def from_calendar(cls, calendar: Calendar, scale: TimeScale = "UTC") -> "Epoch":
        check_calendar(calendar, scale)
        return cls(int(from_calendars([calendar], scale)[0]))

    def __add__(self, seconds: float) -> "Epoch":
        return Epoch(self.ns + round(float(seconds) * NS))

    def __sub__(self, other: "Epoch") -> float:
        return (self.ns - other.ns) / NS

    def __str__(self) -> str:
        return _as_json(self.ns)

    def to_json(self) -> str:
        return str(self)

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: Any) -> core_schema.CoreSchema:
        """In JSON an epoch is UTC text."""

        def parsed(given: object, as_text: core_schema.ValidatorFunctionWrapHandler) -> "Epoch":
            return given if isinstance(given, cls) else _from_json(as_text(given))

        return core_schema.no_info_wrap_validator_function(
            parsed,
            core_schema.str_schema(max_length=_LONGEST_TEXT),
            serialization=core_schema.to_string_ser_schema(when_used="always"),
        )

    @classmethod
    def __get_pydantic_json_schema__(cls, *_: Any) -> dict[str, Any]:
        return {"type": "string"}

    def rounded_up(self, step_s: float) -> "Epoch":
        step = round(step_s * NS)
        return Epoch(-(-self.ns // step) * step)

    def plus(self, seconds: ArrayLike) -> Ints:
        """The epochs that lie these many seconds later."""
        return self.ns + np.rint(np.asarray(seconds, float) * NS).astype(np.int64)

    def until(self, epochs: Ints) -> Floats:
        """Seconds from this epoch to each of many."""
        return (epochs - self.ns) / NS


# An epoch that a user gives.
Time = Annotated[
    Epoch, WithJsonSchema({"type": "string", "maxLength": _LONGEST_TEXT, "examples": ["2024-03-01T00:00:00Z"]})
]


# The same few epochs go in and out of a group's stored records again and again.
@lru_cache(maxsize=4096)
def _from_json(text: str) -> Epoch:
    return Epoch.parse(text)


@lru_cache(maxsize=4096)
def _as_json(ns: int) -> str:
    return to_iso(np.array([ns]))[0] + "Z"


def spaced(start: Epoch, end: Epoch, step_s: float) -> Ints:
    """Epochs a step apart from start, and end itself. End may lie before start."""
    step = round(step_s * NS) * (1 if end >= start else -1)
    count = -((start.ns - end.ns) // step)
    return np.append(start.ns + step * np.arange(count, dtype=np.int64), end.ns)


def time_scale_named(name: str) -> TimeScale:
    for scale in TIME_SCALES:
        if name.strip().upper() == scale:
            return scale
    raise InvalidInputError(f"time scale {name!r} is not supported; use one of {', '.join(TIME_SCALES)}")


def read_calendar(text: str, scale: TimeScale) -> Calendar:
    """Calendar fields from ISO 8601, by month and day or by day of year."""
    match = _ISO.fullmatch(text.strip())
    if not match:
        raise InvalidInputError(f"{text[:60]!r} is not an ISO 8601 time such as 2024-03-01T12:00:00Z")
    year, month, day, day_of_year, hour, minute, second, zone = match.groups()
    fields = [int(year), int(month or 1), int(day or 1), int(hour), int(minute)]
    try:
        if day_of_year:
            found = date(fields[0], 1, 1) + timedelta(int(day_of_year) - 1)
            if found.year != fields[0]:
                raise ValueError(f"{year} has no day {day_of_year}")
            fields[1:3] = found.month, found.day
        if zone and zone.strip("Zz+-0:"):
            fields = _without_offset(fields, zone, scale)
    except (ValueError, OverflowError) as error:
        raise InvalidInputError(f"{text!r} is not a valid time: {error}") from None
    calendar = (fields[0], fields[1], fields[2], fields[3], fields[4], float(second or 0))
    check_calendar(calendar, scale)
    return calendar


def _without_offset(fields: list[int], zone: str, scale: TimeScale) -> list[int]:
    if scale != "UTC":
        raise ValueError(f"an offset from UTC has no meaning in {scale}")
    hours, minutes = int(zone[1:3]), int(zone[3:].lstrip(":") or 0)
    if max(hours, fields[3]) > 23 or max(minutes, fields[4]) > 59:
        raise ValueError("hours or minutes are out of range")
    offset = (hours * 60 + minutes) * (1 if zone[0] == "+" else -1)
    days, minute_of_day = divmod(fields[3] * 60 + fields[4] - offset, 1440)
    day = date(*fields[:3]) + timedelta(days)
    return [day.year, day.month, day.day, *divmod(minute_of_day, 60)]


def check_calendar(calendar: Calendar, scale: TimeScale) -> None:
    """Refuse a time that never was, such as second 60 on a day without a leap second."""
    year, month, day, hour, minute, second = calendar
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise InvalidInputError(f"year {year} is outside {FIRST_YEAR}-{LAST_YEAR}")
    if 1 <= month <= 12 and 1 <= day <= 28 and 0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60:
        return
    status = erfa.ufunc.dtf2d(scale.encode(), *calendar)[2]
    if status not in (0, 1) or not np.isfinite(second):  # 1 only says that the year is far ahead
        when = f"{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:06.3f}"
        raise InvalidInputError(f"{when} does not exist in {scale}")


def from_calendars(calendars: Sequence[Calendar], scale: TimeScale) -> Ints:
    """Epochs from calendar fields that check_calendar has passed."""
    table = np.array(calendars, float).reshape(-1, 6)
    day, fraction, _ = erfa.ufunc.dtf2d(scale.encode(), *table[:, :5].astype(np.int32).T, table[:, 5])
    if scale == "UTC":
        day, fraction, _ = erfa.ufunc.utctai(day, fraction)
    days = np.rint(day - ORIGIN_JD).astype(np.int64)
    return days * DAY_NS + np.rint(fraction * DAY_NS).astype(np.int64) - _AHEAD_OF_TAI_NS[scale]


def julian_dates(epochs: Ints, scale: TimeScale) -> tuple[Floats, Floats]:
    """Two-part Julian dates. In UTC a day with a leap second is stretched, as ERFA defines."""
    days, rest = np.divmod(epochs + _AHEAD_OF_TAI_NS[scale], DAY_NS)
    if scale == "UTC":
        return erfa.ufunc.taiutc(days + ORIGIN_JD, rest / DAY_NS)[:2]
    return days + ORIGIN_JD, rest / DAY_NS


def utc_mjd(epochs: Ints) -> Floats:
    day, fraction = julian_dates(epochs, "UTC")
    return (day - 2400000.5) + fraction


def tai_minus_utc(mjd: Floats) -> Floats:
    """Leap seconds in force on these UTC dates."""
    return erfa.ufunc.dat(*erfa.jd2cal(2400000.5, mjd))[0]


def mjd_to_date(mjd: float) -> date:
    return date(2000, 1, 1) + timedelta(int(mjd) - ORIGIN_MJD)


def to_iso(epochs: Ints, scale: TimeScale = "UTC") -> list[str]:
    """ISO 8601 without a zone, to the millisecond or as many more digits as the epoch has."""
    years, months, days, clocks, _ = erfa.ufunc.d2dtf(scale.encode(), 9, *julian_dates(epochs, scale))
    rows = zip(years.tolist(), months.tolist(), days.tolist(), clocks.tolist(), strict=True)
    return [
        f"{year:04}-{month:02}-{day:02}T{h:02}:{m:02}:{s:02}."
        + f"{ns:09}"[: 3 if ns % 10**6 == 0 else 6 if ns % 1000 == 0 else 9]
        for year, month, day, (h, m, s, ns) in rows
    ]
