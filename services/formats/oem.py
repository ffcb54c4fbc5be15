"""CCSDS Orbit Ephemeris Messages."""

from collections.abc import Iterator

from services.astro import time
from services.astro.arrays import Floats, Ints
from services.errors import InvalidInputError
from services.formats import ccsds
from services.formats.ccsds import Entry
from services.formats.telemetry import (
    BlockBuilder,
    ReadOptions,
    Rejection,
    Telemetry,
    check_agreement,
    choose_object,
)

STATE_UNITS = {"X": "km", "Y": "km", "Z": "km", "X_DOT": "km/s", "Y_DOT": "km/s", "Z_DOT": "km/s"}


def read(text: str, options: ReadOptions) -> Telemetry:
    segments = ccsds.segments(text)
    by_id = {s.get("OBJECT_ID"): s.get("OBJECT_NAME") for s in segments}
    names = [segment.require("OBJECT_NAME").value for segment in segments]
    chosen = choose_object(names, by_id.get(options.object or "?", options.object))
    blocks, rejected = [], list[Rejection]()
    for segment in segments:
        if segment.get("OBJECT_NAME") != chosen:
            continue
        block = BlockBuilder(segment.frame(), segment.time_scale(), rejected)
        check_agreement("frame", block.frame, options.frame)
        check_agreement("time_scale", block.time_scale, options.time_scale)
        for record in _records(segment.data):
            try:
                block.add(record[0].line, *_state(record))
            except InvalidInputError as error:
                rejected.append(Rejection(record[0].line, str(error)))
        blocks.append(block.build())
    return Telemetry("oem", blocks, rejected)


def _records(entries: list[Entry]) -> Iterator[list[Entry]]:
    """A KVN line is a record by itself; in XML one runs from an EPOCH to the next."""
    record: list[Entry] = []
    for entry in entries:
        if record and (entry.key in ("", "EPOCH") or record[0].key != "EPOCH"):
            yield record
            record = []
        record.append(entry)
    if record:
        yield record


def _state(record: list[Entry]) -> tuple[str, list[float]]:
    if record[0].key == "EPOCH":
        values = {entry.key: entry for entry in record}
        if missing := [key for key in STATE_UNITS if key not in values]:
            raise InvalidInputError(f"the state has no {', '.join(missing)}")
        return record[0].value, [values[key].number(unit) * 1e3 for key, unit in STATE_UNITS.items()]
    try:
        epoch, *fields = record[0].value.split()
        if record[0].key or len(fields) not in (6, 9):
            raise ValueError
        return epoch, [float(field) * 1e3 for field in fields[:6]]
    except ValueError:
        raise InvalidInputError("the line is not an epoch followed by six or nine numbers") from None


def write(name: str, frame: str, epochs: Ints, states: Floats, created: time.Epoch, comments: list[str]) -> str:
    if frame == "TEME":
        raise InvalidInputError("CCSDS allows TEME only in an OMM; propagate in another frame, or take CSV")
    order = epochs.argsort()
    times = time.to_iso(epochs[order])
    lines = [
        *ccsds.kvn(ccsds.header("OEM", created, comments)),
        "",
        "META_START",
        *ccsds.kvn([*ccsds.metadata(name, frame), ("START_TIME", times[0]), ("STOP_TIME", times[-1])]),
        "META_STOP",
        "",
    ]
    for when, (x, y, z, vx, vy, vz) in zip(times, (states[order] / 1e3).tolist(), strict=True):
        lines.append(f"{when} {x:.7f} {y:.7f} {z:.7f} {vx:.10f} {vy:.10f} {vz:.10f}")
    return "\n".join(lines) + "\n"
