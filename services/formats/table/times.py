"""A table's times. The form is settled once, from all rows, so that no row is read differently from the rest."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import compress
from statistics import median

from services.astro.time import Calendar, TimeScale
from services.errors import InvalidInputError
from services.formats import plain_times
from services.formats.table.cells import Numbers, count_numbers
from services.formats.telemetry import FileOptions, calendar_text

# Between the cells of one time. No text that was decoded holds it.
JOINT = "\0"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d*)?))? *([ap]m)? *(z|utc|gmt|gps|tai|tt|[+-]\d\d(?::?\d\d)?)?"
_WRITTEN = re.compile(rf"(.*?)(?:[t_:/ -]|, ) *{_CLOCK}", re.ASCII)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)[t _](\d\d):?(\d\d):?(\d\d(?:[.,]\d*)?)(z?)", re.ASCII)
_DATE_PARTS = re.compile(r"\d+|[a-z]+", re.ASCII)
_IN_MS = re.compile(r"(?<![a-z])(ms|msec|millis(econds?)?)(?![a-z])", re.I)
_GPS_START, _WEEK_S, _DAY_S = date(1980, 1, 6), 604800, 86400
# A count's origin, its unit in seconds, and the range that it has between 1972 and 2100.
_COUNTS = {
    "mjd": (date(1858, 11, 17), Decimal(_DAY_S), 41317, 88069),
    "jd": (date(1858, 11, 17), Decimal(_DAY_S), 2441317, 2488070),
    "unix": (date(1970, 1, 1), Decimal(1), 6.3e7, 4.2e9),
    "unix_ms": (date(1970, 1, 1), Decimal("1e-3"), 6.3e10, 4.2e12),
    "unix_us": (date(1970, 1, 1), Decimal("1e-6"), 6.3e13, 4.2e15),
    "unix_ns": (date(1970, 1, 1), Decimal("1e-9"), 6.3e16, 4.2e18),
    "gps_seconds": (_GPS_START, Decimal(1), 0, 0),
    "spreadsheet": (date(1899, 12, 30), Decimal(_DAY_S), 0, 0),
}
# A spreadsheet counts days too: its years to 2040 look like the MJDs of the last century.
_FIRST_SURE_MJD = 51544


@dataclass(frozen=True)
class Times:
    """`read` takes a row's time cells. `scale` is what the form or the cells themselves say."""

    form: str
    read: Callable[[Sequence[str]], Calendar | str]
    scale: TimeScale | None = None

    def as_iso(self, joined: str) -> str:
        when = self.read(joined.split(JOINT))
        return when if isinstance(when, str) else calendar_text(when)


def settle(
    headings: Mapping[str, str], rows: list[str], numbers: Numbers, options: FileOptions, scale: TimeScale | None
) -> Times:
    """`headings` are those of the time's columns, by role."""
    roles = tuple(headings)

    def exact(cell: str) -> Decimal:
        if not abs(numbers.read(cell, "the time")) < 1e20:
            raise ValueError(f"the time {cell[:40]!r} is out of range")
        return Decimal(numbers.plain(cell))

    if roles == ("week", "seconds"):
        name, ticks = ("milliseconds", 1000) if _IN_MS.search(headings["seconds"]) else ("seconds", 1)
        return Times(f"GPS week and {name}", lambda cells: _of_week(exact(cells[0]), exact(cells[1]) / ticks), "GPS")
    if roles == ("mjd", "seconds"):
        return Times("mjd and seconds", lambda c: _after(_COUNTS["mjd"][0], int(exact(c[0])) * _DAY_S + exact(c[1])))
    sample = [row.rpartition(JOINT)[2] for row in rows[:200]]
    numeric = 2 * count_numbers(sample) > len(sample)
    if len(roles) == 1 and numeric:
        form = options.time_format or _count_form(roles[0], sample, numbers, scale)
        origin, unit, _, _ = _COUNTS[form]
        shift = Decimal("2400000.5") if form == "jd" else 0
        said: TimeScale | None = "GPS" if form == "gps_seconds" else "UTC" if "unix" in form and not scale else None
        return Times(form, lambda cells: _after(origin, (exact(cells[0]) - shift) * unit), said)

    def joined(cells: Sequence[str]) -> str:
        if roles[0] == "year":
            count = 3 if "month" in roles else 2
            day = "-".join(cell.zfill(3 if count == 2 else 2) for cell in cells[:count])
            cells = day, *cells[count:]
        if len(cells) == 4:
            whole, point, rest = numbers.plain(cells[3]).partition(".")
            return f"{cells[0]} {cells[1]}:{cells[2]:0>2}:{whole:0>2}{point}{rest}"
        if len(cells) == 2 and roles[-1] == "seconds":
            return "{} {}:{:02}:{:012.9f}".format(cells[0], *_clock(exact(cells[1])))
        has_its_date = len(cells) == 1 or (":" in cells[-1] and cells[-1].index(":") > 2)
        return cells[-1] if has_its_date else " ".join(cells)

    return _written(joined, rows, options)


def _count_form(role: str, sample: list[str], numbers: Numbers, scale: TimeScale | None) -> str:
    values = []
    for cell in sample:
        with suppress(ValueError):
            values.append(numbers.read(cell, "the time"))
    values = values or [0.0]
    typical = median(values)
    form = next((name for name, (_, _, low, high) in _COUNTS.items() if low < typical < high), None)
    if role in ("mjd", "jd"):
        return role
    if form and "unix" in form and (role == "unix" or scale == "UTC"):
        return form
    of_days = form in ("mjd", "jd") and max(values) - min(values) < 0.9 * (len(values) - 1)
    if form and of_days and role != "unix" and typical >= _FIRST_SURE_MJD:
        return form
    raise InvalidInputError(
        f"the time is a plain number, such as {sample[0][:30]}; say what it counts with time_format= "
        f"({', '.join(_COUNTS)})"
    )


def _clock(seconds: Decimal) -> tuple[int, int, float]:
    """Past the day's last second is a leap second, if that day has one."""
    if not 0 <= seconds < _DAY_S + 1:
        raise ValueError(f"{seconds} is not a second of a day")
    minutes = min(int(seconds // 60), 1439)
    return minutes // 60, minutes % 60, float(seconds - 60 * minutes)


def _after(origin: date, seconds: Decimal) -> Calendar:
    if not 0 <= seconds < 9e9:
        raise ValueError("the time is out of range")
    days, rest = divmod(seconds.quantize(Decimal("1e-9")), _DAY_S)
    day = origin + timedelta(int(days))
    return day.year, day.month, day.day, *_clock(rest)


def _of_week(week: Decimal, seconds: Decimal) -> Calendar:
    if week < 1024 or week % 1:
        raise ValueError(f"GPS week {week} may have rolled over; give the full week number, counted from 1980")
    if not 0 <= seconds <= _WEEK_S:
        raise ValueError(f"{seconds} is not a second of a week")
    return _after(_GPS_START, week * _WEEK_S + seconds)


def _parts(text: str) -> tuple[str, ...]:
    """The date, hour, minute, second, half of the day and zone."""
    text = text.lower()[:80]
    if compact := _COMPACT.fullmatch(text):
        return "-".join(compact.groups()[:3]), *compact.groups()[3:6], "", compact[7]
    if not (match := _WRITTEN.fullmatch(text)):
        raise ValueError(f"{text[:60]!r} is not a date with a time of day")
    return match.groups("")


def _written(joined: Callable[[Sequence[str]], str], rows: list[str], options: FileOptions) -> Times:
    days, zones = dict[str, int](), set[str]()
    usual = plain_times.read(rows, "UTC")[1]
    days["usual"] = int(usual.sum())
    zones |= {"UTC"} if "Z" in "".join(compress(rows, usual.tolist())) else set()
    for row in compress(rows, (~usual).tolist()):
        try:
            day, *_, zone = _parts(joined(row.split(JOINT)))
        except ValueError:
            continue
        days[day] = days.get(day, 0) + 1
        zones.add(zone.upper() if zone in ("", "gps", "tai", "tt") else "UTC")
    order = options.date_order or _order_of(days)
    if len(zones - {""}) > 1:
        raise InvalidInputError(f"the times are on several scales ({', '.join(sorted(zones - {''}))}); send each apart")
    dates: dict[str, str] = {}

    def read(cells: Sequence[str]) -> str:
        day, hour, minute, second, half, zone = _parts(joined(cells))
        if half and not 1 <= int(hour) <= 12:
            raise ValueError(f"hour {hour} does not go with {half.upper()}")
        hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
        if day not in dates:
            dates[day] = _iso_date(day, order)
        return f"{dates[day]}T{hours:02}:{minute}:{(second or '00').replace(',', '.')}{zone * (zone[:1] in '+-')}"

    said: dict[str, TimeScale] = {"UTC": "UTC", "GPS": "GPS", "TAI": "TAI", "TT": "TT"}
    return Times(f"date ({order or 'ymd'}) and time", read, said.get(max(zones, default="")))


def _order_of(days: dict[str, int]) -> str | None:
    """Only an order in which nearly every date exists, where the other order fails for many, is taken."""
    unsure = {day: n for day, n in days.items() if re.fullmatch(r"\d\d?\D\d\d?\D\d\d(\d\d)?", day)}
    if 2 * sum(unsure.values()) <= sum(days.values()):
        return None
    parts = {day: [int(part) for part in _DATE_PARTS.findall(day)] for day in unsure}
    against = [sum(n for day, n in unsure.items() if parts[day][k] > 12) for k in (1, 0)]
    if all(year > 99 for _, _, year in parts.values()):
        if max(against) > max(10 * min(against), min(2, sum(unsure.values()) - 1)):
            return "dmy" if against[0] < against[1] else "mdy"
        if all(first == second for first, second, _ in parts.values()):
            return "dmy"
    raise InvalidInputError(
        f"the date {next(iter(unsure))} is ambiguous; give date_order=dmy, date_order=mdy or date_order=ymd"
    )


def _iso_date(text: str, order: str | None) -> str:
    parts = _DATE_PARTS.findall(text)
    named = [k for k, part in enumerate(parts) if part[:3] in _MONTHS]
    if len(parts) == 1 and len(text) == 8:
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts) == 2 and len(parts[0]) == 4 and len(parts[1]) == 3 and not named:
        return "-".join(parts)
    if len(parts) == 3:
        if len(parts[0]) == 4 and parts[0].isdigit():
            order = "ymd"
        elif named and len(parts[2]) == 4:
            order = "dmy" if named[0] else "mdy"
        for k in named:
            parts[k] = str(_MONTHS.index(parts[k][:3]) + 1)
        if order and all(part.isdigit() for part in parts):
            year, month, day = (int(parts[order.index(letter)]) for letter in "ymd")
            return f"{year + (0 if year > 99 else 1900 if year >= 72 else 2000)}-{month:02}-{day:02}"
    raise ValueError(f"{text[:40]!r} is not a date in the form of the other rows")
