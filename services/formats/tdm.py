"""CCSDS Tracking Data Messages: two-way range and range rate, and azimuth and elevation."""

import re

from services.errors import InvalidInputError
from services.formats import ccsds
from services.formats.ccsds import Entry, Segment
from services.formats.telemetry import FileOptions, Rejection, Telemetry, Understanding, check_agreement, choose_object
from services.formats.tracking import TrackingBuilder

# Keyword: our kind, its unit in the standard, the factor to ours, and the keyword of its correction.
_DATA = {
    "RANGE": ("range", "km", 1e3, "CORRECTION_RANGE"),
    "DOPPLER_INSTANTANEOUS": ("range_rate", "km/s", 1e3, "CORRECTION_DOPPLER"),
    "DOPPLER_INTEGRATED": ("range_rate", "km/s", 1e3, "CORRECTION_DOPPLER"),
    "ANGLE_1": ("azimuth", "deg", 1.0, "CORRECTION_ANGLE_1"),
    "ANGLE_2": ("elevation", "deg", 1.0, "CORRECTION_ANGLE_2"),
}
_HARMLESS = re.compile(
    r"TRACK_ID|DATA_TYPES|TIME_SYSTEM|(START|STOP)_TIME|PARTICIPANT_\d|PATH|(TRANSMIT|RECEIVE)_BAND|DATA_QUALITY"
    r"|INTEGRATION_(INTERVAL|REF)|TURNAROUND_\w+|FREQ_OFFSET|EPHEMERIS_NAME_\d|INTERPOLATION\w*|CORRECTIONS_APPLIED"
    r"|CORRECTION_(RANGE|DOPPLER|ANGLE_[12])|RANGE_MODE"
)
_ONLY = {"MODE": "SEQUENTIAL", "TIMETAG_REF": "RECEIVE", "RANGE_UNITS": "KM", "ANGLE_TYPE": "AZEL"}
_MUST_BE_ZERO = re.compile(r"RANGE_MODULUS|(TRANSMIT|RECEIVE)_DELAY_\d|CORRECTION_\w+")
_TO_MIDDLE = {"START": 0.5, "MIDDLE": 0.0, "END": -0.5}


def read(text: str, options: FileOptions) -> Telemetry:
    segments = ccsds.segments(text)
    ends = [_ends(segment) for segment in segments]
    chosen = choose_object((spacecraft for _, spacecraft in ends), options.object)
    rejected: list[Rejection] = []
    tracking = TrackingBuilder(rejected)
    for segment, (station, spacecraft) in zip(segments, ends, strict=True):
        if spacecraft == chosen:
            check_agreement("time_scale", segment.time_scale(), options.time_scale)
            _read_segment(segment, station, tracking)
    return Telemetry("tdm", [], rejected, tracks=tracking.build(), understood=Understanding(chosen))


def _ends(segment: Segment) -> tuple[str, str]:
    """The station and the spacecraft, once the metadata is known to hold nothing that we do not model."""
    unmodelled = [entry for entry in segment.meta.values() if not _is_modelled(entry)]
    path = segment.get("PATH").replace(" ", "").split(",")
    two_way = len(path) == 3 and path[0] == path[2]
    if (
        "PATH" in segment.meta
        and not two_way
        and (len(path) != 2 or any(e.key.startswith(("RANGE", "DOPPLER")) for e in segment.data))
    ):
        unmodelled.append(segment.meta["PATH"])
    if unmodelled:
        named = ", ".join(f"{entry.key} = {entry.value[:40]}" for entry in unmodelled[:8])
        raise InvalidInputError(f"the TDM has metadata that is not modelled: {named}")
    if not segment.get("PATH"):
        kinds = ", ".join(sorted({entry.key for entry in segment.data} - {"", "EPOCH"})[:5])
        raise InvalidInputError(f"a TDM segment without a PATH is not supported; this one holds {kinds}")
    station, spacecraft = (segment.require(f"PARTICIPANT_{path[k]}").value for k in (-1, -2))
    return station, spacecraft


def _is_modelled(entry: Entry) -> bool:
    if entry.key in _ONLY:
        return entry.value.upper() == _ONLY[entry.key]
    return bool(
        _HARMLESS.fullmatch(entry.key) or (_MUST_BE_ZERO.fullmatch(entry.key) and entry.number(entry.unit) == 0)
    )


def _read_segment(segment: Segment, station: str, tracking: TrackingBuilder) -> None:
    scale, epoch = segment.time_scale(), ""
    keys = {entry.key for entry in segment.data} & _DATA.keys()
    corrections = {key: _correction(segment, key) for key in keys}
    if keys & {"ANGLE_1", "ANGLE_2"}:
        segment.require("ANGLE_TYPE")
    interval, shift = _count(segment) if "DOPPLER_INTEGRATED" in keys else (0.0, 0.0)
    for entry in segment.data:
        if entry.key == "EPOCH":
            epoch = entry.value
            continue
        *when, value = entry.value.split() or [""]
        try:
            if entry.key not in _DATA:
                raise InvalidInputError(f"{entry.key or 'a line without a keyword'} is not a measurement that we model")
            kind, unit, factor, _ = _DATA[entry.key]
            number = (entry._replace(value=value).number(unit) + corrections[entry.key]) * factor
        except InvalidInputError as error:
            tracking.rejected.append(Rejection(entry.line, str(error)))
            continue
        count, to_middle = (interval, shift) if entry.key == "DOPPLER_INTEGRATED" else (0.0, 0.0)
        numbers = (number, count) if kind == "range_rate" else (number,)
        tracking.add(entry.line, " ".join(when) or epoch, scale, kind, station, numbers, to_middle)


def _correction(segment: Segment, key: str) -> float:
    _, unit, _, name = _DATA[key]
    size = segment.meta[name].number(unit) if name in segment.meta else 0.0
    if not size:
        return 0.0
    applied = segment.require("CORRECTIONS_APPLIED").value.upper()
    if applied not in ("YES", "NO"):
        raise InvalidInputError(f"CORRECTIONS_APPLIED = {applied} is neither YES nor NO")
    return size if applied == "NO" else 0.0


def _count(segment: Segment) -> tuple[float, float]:
    interval, tag = segment.require("INTEGRATION_INTERVAL").number("s"), segment.require("INTEGRATION_REF").value
    if tag.upper() not in _TO_MIDDLE:
        raise InvalidInputError(f"INTEGRATION_REF = {tag} is not one of {', '.join(_TO_MIDDLE)}")
    return interval, interval * _TO_MIDDLE[tag.upper()]
