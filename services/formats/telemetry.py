"""What every telemetry reader gives: rows of fixes as they were declared, and the rows that are unusable."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from services.astro import elements, time
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import EARTH_RATE, R_EARTH, REENTRY_ALTITUDE
from services.astro.frames import Frame
from services.errors import InvalidInputError
from services.formats import plain_times
from services.shapes import Name, Request, Text, about, dump

LengthUnit = Literal["m", "km"]
SpeedUnit = Literal["m/s", "km/s", "dm/s"]
DateOrder = Literal["dmy", "mdy", "ymd"]
TimeFormat = Literal["unix", "unix_ms", "unix_us", "unix_ns", "gps_seconds", "mjd", "jd", "spreadsheet"]
Sigma = Annotated[float, Field(ge=1e-9, le=1e9)]

NO_VELOCITY = (np.nan, np.nan, np.nan)
FARTHEST_M = 1e9
_LOWEST_M = 6356752.0 + REENTRY_ALTITUDE / 2


@dataclass(frozen=True)
class Rejection:
    """`row` counts from 1: the line of a file, or the place in a list of states."""

    row: int
    reason: str


@dataclass(frozen=True, eq=False)
class Block:
    """Fixes in one frame. States are in metres and seconds; a velocity that is not given is NaN."""

    frame: Frame
    time_scale: time.TimeScale
    rows: Ints
    epochs: Ints
    states: Floats


@dataclass(frozen=True, eq=False)
class Track:
    """Measurements of one kind by one station or observer."""

    kind: str
    source: str
    rows: Ints
    epochs: Ints
    numbers: Floats
    sigma: float | None = None


@dataclass(frozen=True)
class Understanding:
    """What a reader made of a file: whose it is, and for a table the heading and unit of each role."""

    object: str | None = None
    segments: int | None = None
    columns: dict[str, str] | None = None
    units: dict[str, str] | None = None
    time_format: str | None = None


@dataclass(frozen=True)
class Telemetry:
    """`sigmas` are of position and velocity."""

    format: str
    blocks: list[Block]
    rejected: list[Rejection] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    tracks: list[Track] = field(default_factory=list)
    sigmas: tuple[float | None, float | None] = (None, None)
    understood: Understanding = field(default_factory=Understanding)

    @property
    def row_count(self) -> int:
        return (
            sum(len(block.rows) for block in self.blocks)
            + sum(len(track.rows) for track in self.tracks)
            + len(self.rejected)
        )


class FileOptions(Request):
    """What a file does not say itself. Options may not contradict it."""

    frame: Frame | None = None
    time_scale: time.TimeScale | None = None
    object: Annotated[Name | None, about("Which one, if the file has several")] = None
    sigma_position_m: Annotated[Sigma | None, about("Of each axis; estimated if absent")] = None
    sigma_velocity_m_s: Sigma | None = None
    use_velocity: Annotated[bool | None, about("false keeps the positions alone")] = None
    columns: Annotated[Text | None, about("In order, as date,time,x,y,z,-,quality; or by name, as x=East")] = None
    position_unit: LengthUnit | None = None
    velocity_unit: SpeedUnit | None = None
    date_order: DateOrder | None = None
    time_format: Annotated[TimeFormat | None, about("Of a time that is a plain number")] = None
    good_quality: Annotated[Name | None, about("The quality column's values that mean a fix, as 3,4")] = None

    def over(self, profile: "FileOptions | None") -> "FileOptions":
        return replace(profile, **dump(self)) if profile else self


class SeveralObjectsError(InvalidInputError):
    def __init__(self, names: list[str]) -> None:
        super().__init__(f"the file holds several objects ({', '.join(names[:40])}); choose one with object=")
        self.names = names


def choose_object(names: Iterable[str], wanted: str | None) -> str:
    known = list(dict.fromkeys(names))
    if not known:
        raise InvalidInputError("the file holds no states")
    listed = ", ".join(known[:40])
    if wanted is None:
        if len(known) > 1:
            raise SeveralObjectsError(known)
        return known[0]
    for name in known:
        if name.casefold() == wanted.strip().casefold():
            return name
    raise InvalidInputError(f"object {wanted!r} is not in the file, which holds {listed}")


def check_agreement(option: str, declared: str, given: str | None) -> None:
    if given is not None and given != declared:
        raise InvalidInputError(f"{option}={given} contradicts the file, which says {declared}")


class BlockBuilder:
    """Collects rows of one frame and time scale, and sets aside those that cannot be an orbit."""

    def __init__(self, frame: Frame, time_scale: time.TimeScale, rejected: list[Rejection]) -> None:
        self.frame, self.time_scale, self.rejected = frame, time_scale, rejected
        self._rows: list[int] = []
        self._times: list[str] = []
        self._states: list[Sequence[float]] = []

    def add(self, row: int, when: str | time.Calendar, state: Sequence[float]) -> None:
        self._rows.append(row)
        self._times.append(when if isinstance(when, str) else calendar_text(when))
        self._states.append(state)

    def build(self) -> Block:
        states = np.array(self._states, float).reshape(-1, 6)
        return screened(
            timed(self.frame, self.time_scale, self._rows, self._times, states, self.rejected), self.rejected
        )


def calendar_text(calendar: time.Calendar) -> str:
    return "{:04}-{:02}-{:02}T{:02}:{:02}:{:012.9f}".format(*calendar)


def timed(
    frame: Frame,
    scale: time.TimeScale,
    rows: Sequence[int],
    times: Sequence[str],
    states: Floats,
    rejected: list[Rejection],
    as_iso: Callable[[str], str] = str,
) -> Block:
    """The rows whose times can be read. `as_iso` is given those that are not of the usual form."""
    epochs, good = plain_times.read(times, scale)
    others = {}
    for k in np.flatnonzero(~good).tolist():
        try:
            others[k] = time.read_calendar(as_iso(times[k]), scale)
        except ValueError as error:
            rejected.append(Rejection(rows[k], str(error)))
    epochs[list(others)], good[list(others)] = time.from_calendars(list(others.values()), scale), True
    return Block(frame, scale, np.array(rows, np.int64)[good], epochs[good], states[good])


def screened(block: Block, rejected: list[Rejection]) -> Block:
    faults = state_faults(block.states, block.frame)
    rejected += [Rejection(int(block.rows[index]), reason) for index, reason in faults.items()]
    keep = np.ones(len(block.rows), bool)
    keep[list(faults)] = False
    return replace(block, rows=block.rows[keep], epochs=block.epochs[keep], states=block.states[keep])


def state_faults(states: Floats, frame: Frame) -> dict[int, str]:
    with np.errstate(all="ignore"):
        radius, speed = norm(states[:, :3]), norm(states[:, 3:])
        moving = ~np.isnan(states[:, 3:]).all(axis=1)
        inertial, escapes, falls = states[moving], np.zeros(len(states), bool), np.zeros(len(states), bool)
        if frame == "ITRF":
            inertial[:, 3:] += np.cross([0, 0, EARTH_RATE], inertial[:, :3])
        escapes[moving] = ~(elements.semi_major_axis(inertial) > 0)
        falls[moving] = ~(elements.perigee_radius(inertial) > R_EARTH / 2)
        inside = radius < _LOWEST_M
        hint = f"check that it is in m/s and in {frame}, or leave it out"
        tests = [
            (~np.isfinite(states[:, :3]).all(axis=1), "the position is NaN or infinite"),
            (moving & ~np.isfinite(states[:, 3:]).all(axis=1), "the velocity is NaN or infinite"),
            (
                inside & (radius * 1e3 > _LOWEST_M) & (radius < 5e5),
                "the position is inside the Earth, {radius:.0f} m from its centre: were km sent as m?",
            ),
            (inside, "the position is inside the Earth or its lower air, {radius:.0f} m from its centre"),
            (radius > FARTHEST_M, "the position is {radius:.3g} m away, beyond Earth orbit: check its unit"),
            (escapes, "a velocity of {speed:.6g} m/s there escapes the Earth: " + hint),
            (falls, "a velocity of {speed:.6g} m/s there falls into the Earth (km/s sent as m/s?): " + hint),
        ]
    faults: dict[int, str] = {}
    for failing, reason in tests:
        for index in np.flatnonzero(failing).tolist():
            faults.setdefault(index, reason.format(radius=radius[index], speed=speed[index]))
    return faults
