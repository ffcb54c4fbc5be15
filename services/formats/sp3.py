"""SP3 precise orbits, versions a to d. Fields can touch, so they are read by column."""

import re

from services.astro import time
from services.errors import InvalidInputError
from services.formats.telemetry import (
    NO_VELOCITY,
    BlockBuilder,
    FileOptions,
    Rejection,
    Telemetry,
    Understanding,
    check_agreement,
    choose_object,
)

_FIRST_LINE = re.compile(r"\s*#[a-d][PV ]\d{4}")
_EARTH_FIXED = re.compile(r"ITR|IER|IG[SBb]|SLR|DPOD|WGS|ECEF|ECF|PZ|CGC|GTRF|JGS", re.IGNORECASE)
# Galileo and QZSS time are steered to GPS time within tens of nanoseconds.
_SAME_AS_GPS = {"GAL", "QZS"}
_KM, _DM_S = 1e3, 0.1


def recognises(text: str) -> bool:
    return bool(_FIRST_LINE.match(text))


def read(text: str, options: FileOptions) -> Telemetry:
    lines = text.split("\n")
    header = text.lstrip().partition("\n")[0]
    _check_frame(header[46:51].strip(), options)
    chosen = choose_object((_name(line) for line in lines if line.startswith("P")), options.object)
    rejected: list[Rejection] = []
    block = BlockBuilder("ITRF", _time_scale(header[1], lines, options), rejected)

    epoch_line, state = "", None
    for number, line in enumerate(lines, 1):
        try:
            if line.startswith("*"):
                epoch_line, state = line, None
            elif line.startswith("P") and _name(line) == chosen:
                repeated, state = state is not None, None
                if repeated:
                    epoch_line = ""
                state = [*_vector(line, _KM), *NO_VELOCITY]
                if not any(state[:3]):
                    raise ValueError("the position is marked as missing")
                block.add(number, _calendar(epoch_line), state)
            elif line.startswith("V") and _name(line) == chosen and state and any(rate := _vector(line, _DM_S)):
                state[3:] = rate
        except ValueError as error:
            rejected.append(Rejection(number, str(error)))
    complete = any(line.startswith("EOF") for line in lines)
    warnings = [] if complete else ["the SP3 file has no EOF line, so it may have been cut short"]
    return Telemetry("sp3", [block.build()], rejected, warnings, understood=Understanding(chosen))


def _name(line: str) -> str:
    """A blank system letter means GPS."""
    return (line[1:2].strip() or "G") + line[2:4].replace(" ", "0")


def _vector(line: str, unit: float) -> list[float]:
    try:
        if len(line.rstrip()) < 46:
            raise ValueError
        return [float(line[at : at + 14]) * unit for at in (4, 18, 32)]
    except ValueError:
        raise ValueError("columns 5-46 do not hold three numbers") from None


def _calendar(line: str) -> time.Calendar:
    try:
        year, month, day, hour, minute, second = line[1:].split()
        return int(year), int(month), int(day), int(hour), int(minute), float(second)
    except ValueError:
        raise ValueError("the record has no readable epoch line of its own") from None


def _check_frame(system: str, options: FileOptions) -> None:
    if _EARTH_FIXED.match(system):
        check_agreement("frame", "ITRF", options.frame)
    elif options.frame != "ITRF":
        raise InvalidInputError(
            f"the SP3 coordinate system {system!r} is not known; if it is Earth-fixed, give frame=ITRF"
        )


def _time_scale(version: str, lines: list[str], options: FileOptions) -> time.TimeScale:
    named = next((line[9:12].strip() for line in lines if line.startswith("%c")), "")
    if version in "ab" or named in _SAME_AS_GPS:
        named = "GPS"
    if named in ("", "ccc"):
        if options.time_scale is None:
            raise InvalidInputError("the SP3 file names no time system; give time_scale=")
        return options.time_scale
    scale = time.time_scale_named(named)
    check_agreement("time_scale", scale, options.time_scale)
    return scale
