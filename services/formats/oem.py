"""CCSDS Orbit Ephemeris Messages."""

from collections.abc import Iterator

from services.astro import time
from services.astro.arrays import Floats, Ints
from services.errors import InvalidInputError
from services.formats import ccsds, ccsds_out
from services.formats.ccsds import Entry
from services.formats.ccsds_out import Item, Part
from services.formats.telemetry import (
    BlockBuilder,
    FileOptions,
    Rejection,
    Telemetry,
    Understanding,
    check_agreement,
)

STATE_UNITS = {"X": "km", "Y": "km", "Z": "km", "X_DOT": "km/s", "Y_DOT": "km/s", "Z_DOT": "km/s"}


def read(text: str, options: FileOptions) -> Telemetry:
    name, segments = ccsds.of_one_object(ccsds.segments(text), options.object)
    blocks, rejected = [], list[Rejection]()
    for segment in segments:
        block = BlockBuilder(segment.frame(), segment.time_scale(), rejected)
        check_agreement("frame", block.frame, options.frame)
        check_agreement("time_scale", block.time_scale, options.time_scale)
        for record in _records(segment.data):
            try:
                block.add(record[0].line, *_state(record))
            except InvalidInputError as error:
                rejected.append(Rejection(record[0].line, str(error)))
        blocks.append(block.build())
    return Telemetry("oem", blocks, rejected, understood=Understanding(name, len(segments)))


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


def write(
    name: str, frame: str, arcs: list[tuple[Ints, Floats]], created: time.Epoch, comments: list[str], xml: bool = False
) -> str:
    """Each arc, in order of time, is a segment."""
    segments = []
    for epochs, states in arcs:
        times = time.to_iso(epochs)
        span = [Item("START_TIME", times[0]), Item("STOP_TIME", times[-1])]
        segments.append(([*ccsds_out.metadata(name, frame), *span], map(state_part, times, states.tolist())))
    return ccsds_out.message("OEM", created, comments, segments, xml)


def state_part(when: str, state: list[float]) -> Part:
    items = [
        Item(key, f"{value / 1e3:.{7 if unit == 'km' else 10}f}", unit)
        for (key, unit), value in zip(STATE_UNITS.items(), state, strict=True)
    ]
    return Part("stateVector", [Item("EPOCH", when), *items], " ".join([when, *(item.value for item in items)]))
