"""What a column's heading says: its role, unit, frame and time scale, and whose it is."""

import re
from dataclasses import dataclass

from services.astro.frames import Frame
from services.astro.time import TimeScale

POSITION, VELOCITY = ("x", "y", "z"), ("vx", "vy", "vz")
# The sets of columns that can give a time, the preferred first.
TIMES = (
    ("date", "time"), ("epoch",), ("time",), ("date",), ("week", "seconds"), ("mjd", "seconds"),
    ("mjd",), ("jd",), ("unix",),
    ("year", "month", "day", "hour", "minute", "seconds"), ("year", "doy", "hour", "minute", "seconds"),
    ("year", "doy", "time"), ("year", "doy", "seconds"), ("date", "seconds"),
)  # fmt: skip
ROLES = (*POSITION, *VELOCITY, *dict.fromkeys(role for roles in TIMES for role in roles), "quality", "frame", "scale")

FRAME_WORDS: dict[str, Frame] = {
    "ecef": "ITRF", "ecf": "ITRF", "itrf": "ITRF", "itrs": "ITRF", "wgs": "ITRF", "gcrf": "GCRF", "gcrs": "GCRF",
    "icrf": "GCRF", "eme": "EME2000", "j2000": "EME2000", "j2k": "EME2000", "teme": "TEME", "tod": "TOD",
}  # fmt: skip
SCALE_WORDS: dict[str, TimeScale] = {
    "utc": "UTC", "utcg": "UTC", "gmt": "UTC", "tai": "TAI", "tt": "TT", "gps": "GPS", "gpst": "GPS",
    "utcgregorian": "UTC", "taigregorian": "TAI",
}  # fmt: skip
_UNIT = r"(k|d|c|m)?(?:m|met(?:er|re)s?)(?:[ _]?(?:/|per|p)?[ _]?(s|sec|second)(?:\^?-1)?)?"
_UNIT_AT_END = re.compile(rf"(?:^|[ _/,])(?:in[ _])?{_UNIT}$")
_BRACKETS = re.compile(r"[\[(]([^\])]*)[\])]")
_PLACE, _SPEED = {"pos", "position", "r", "p"}, {"vel", "velocity", "v", "dot", "speed"}
_GLUED = re.compile(
    r"(ecef|eci|itrf|gcrf|teme)?(pos|position|vel|velocity|r|p|v)?([xyz])(pos|position|vel|velocity|dot)?"
)
_NOT_A_FIX = re.compile(
    r"sig(ma)?|std(dev)?|sd|err(or)?|var|cov|rms|a|acc(el(eration)?)?|rel(ative)?|delta|d|diff|res(idual)?|mag|b|gyro"
    r"|q|quat|sun|moon|rate|bias|omega|w|ddot|unc(ertainty)?"
)
_TIME_WORDS = {
    "week": "week", "wn": "week", "gpsweek": "week", "sow": "seconds", "tow": "seconds", "sod": "seconds",
    "mjd": "mjd", "jd": "jd", "unix": "unix", "unixtime": "unix", "posix": "unix", "doy": "doy", "year": "year",
    "month": "month", "day": "day", "hour": "hour", "minute": "minute", "min": "minute", "datetime": "epoch",
    "epoch": "epoch", "timestamp": "epoch", "date": "date", "time": "time", "t": "time", "seconds": "seconds",
    "second": "seconds", "sec": "seconds", "secs": "seconds", "utcgregorian": "epoch", "taigregorian": "epoch",
}  # fmt: skip
_FILLERS = {"of", "in", "s", "ms", "iso", "stamp", "number", "no", "days", "modified", "julian", "eci"}
_QUALITY = re.compile(
    r"(gps |gnss )?((fix|nav|navigation)( (state|status|quality|type|mode|valid|flag|ok))?|(is )?valid|quality( flag)?)"
)


@dataclass(frozen=True)
class Heading:
    """`owner` is what is left of the name, such as the spacecraft's in a table of several."""

    text: str
    role: str | None = None
    unit: str | None = None
    frame: Frame | None = None
    scale: TimeScale | None = None
    owner: str = ""


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())


def frame_in(word: str) -> Frame | None:
    return FRAME_WORDS.get(word) or FRAME_WORDS.get(word.rstrip("0123456789"))


def unit_named(text: str) -> str | None:
    match = re.fullmatch(_UNIT, text.strip("[]() ").lower().replace("kilo", "k"))
    return f"{match[1] or ''}m{'/s' if match[2] else ''}" if match else None


def read_heading(text: str) -> Heading:
    """Letter case parts words as in PosX, unless the name reads better without that."""
    text = text[:200].replace("\\", "").strip("#% ")
    plain = _read(text, text.lower())
    return plain if plain.role and not plain.owner else _read(text, text)


def _read(text: str, name: str) -> Heading:
    unit = None
    for inside in _BRACKETS.findall(name):
        if found := unit_named(inside):
            unit, name = found, name.replace(inside + "]", "]").replace(inside + ")", ")")
    if not unit and (match := _UNIT_AT_END.search(name.lower())):
        unit, name = unit_named(match[0].lstrip(" _/,").removeprefix("in")[-12:].strip("_ ")), name[: match.start()]
    words = words_of(name)
    if _QUALITY.fullmatch(" ".join(words)):
        return Heading(text, "quality")
    if words in (["frame"], ["ref", "frame"], ["reference", "frame"]):
        return Heading(text, "frame")
    if words in (["time", "scale"], ["time", "system"], ["timescale"]):
        return Heading(text, "scale")
    return _axis(text, words, unit) or _time(text, words_of(_BRACKETS.sub(_only_scales, name))) or Heading(text)


def _only_scales(match: re.Match[str]) -> str:
    return " " + " ".join(w for w in words_of(match[1]) if w in SCALE_WORDS or w in ("mjd", "jd", "unix"))


def _unglued(word: str) -> tuple[str, ...]:
    match = _GLUED.fullmatch(word)
    return match.groups() if match else (word,)


def _axis(text: str, words: list[str], unit: str | None) -> Heading | None:
    parts = [p for word in words for p in _unglued(word) if p]
    axes = [part for part in parts if part in POSITION]
    rest = [p for p in parts if not (p in axes or p in _PLACE | _SPEED | {"eci"} or frame_in(p) or p in ("84", "2000"))]
    named = bool((_PLACE | _SPEED).intersection(parts))
    if len(axes) != 1 or any(_NOT_A_FIX.fullmatch(part) and not (named and len(part) == 1) for part in rest):
        return None
    moving = bool(_SPEED.intersection(parts)) or bool(unit and unit.endswith("/s"))
    # A bracket that we could not read as a unit must not be passed over: it may say feet.
    foreign = [inside for inside in _BRACKETS.findall(text) if set(words_of(inside)) & set(rest)]
    owner = "_".join(part for part in rest if not any(part in words_of(inside) for inside in foreign))
    frame = next(filter(None, map(frame_in, parts)), None)
    return Heading(text, "v" * moving + axes[0], unit or next(iter(foreign), None), frame, owner=owner.upper())


def _time(text: str, words: list[str]) -> Heading | None:
    scale = next((SCALE_WORDS[word] for word in words if word in SCALE_WORDS), None)
    roles = {_TIME_WORDS[word] for word in words if word in _TIME_WORDS}
    if "julian" in words:
        roles = {"mjd" if "modified" in words else "jd"}
    elif "week" in roles and roles & {"seconds", "time"} and ("of" in words or "seconds" in roles):
        roles = {"seconds"}
    elif "day" in roles and len(roles) > 1:
        roles = {"doy"} if "year" in roles else roles - {"day"}
    elif {"date", "time"} <= roles or (scale and not roles and len(words) == 1):
        roles = {"epoch"}
    role = next((role for role in _TIME_WORDS.values() if role in roles), None)
    rest = [word for word in words if not (word in _TIME_WORDS or word in SCALE_WORDS or word in _FILLERS)]
    return Heading(text, role, scale=scale, owner="_".join(rest).upper()) if role else None
