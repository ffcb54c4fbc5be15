"""CCSDS Orbit Ephemeris Messages."""

from collections.abc import Iterator, Sequence
from itertools import chain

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
_COVARIANCE_UNITS = {
    f"C{row}_{column}": ("km**2", "km**2/s", "km**2/s**2")[f"{row}{column}".count("DOT")]
    for k, row in enumerate(STATE_UNITS)
    for column in list(STATE_UNITS)[: k + 1]
}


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
    name: str,
    frame: str,
    arcs: list[tuple[Ints, Floats]],
    created: time.Epoch,
    comments: list[str],
    xml: bool = False,
    covariances: Sequence[Floats] | None = None,
) -> str:
    """Each arc, in order of time, is a segment. `covariances` has those of each arc's states, in the same frame."""
    segments = []
    for k, (epochs, states) in enumerate(arcs):
        times = time.to_iso(epochs)
        span = [Item("START_TIME", times[0]), Item("STOP_TIME", times[-1])]
        spreads = _covariance_parts(times, frame, covariances[k]) if covariances else ()
        parts = chain(map(state_part, times, states.tolist()), spreads)
        segments.append(([*ccsds_out.metadata(name, frame), *span], parts))
    return ccsds_out.message("OEM", created, comments, segments, xml)


def _covariance_parts(times: list[str], frame: str, covariances: Floats) -> Iterator[Part]:
    for when, terms in zip(times, ccsds_out.lower_triangles(covariances), strict=True):
        head = [Item("EPOCH", when), Item("COV_REF_FRAME", frame)]
        items = [Item(key, term, unit) for (key, unit), term in zip(_COVARIANCE_UNITS.items(), terms, strict=True)]
        rows = (" ".join(terms[k * (k + 1) // 2 :][: k + 1]) for k in range(6))
        yield Part("covarianceMatrix", [*head, *items], "\n".join([*map(ccsds_out.kvn_line, head), *rows]))


def state_part(when: str, state: list[float]) -> Part:
    items = [
        Item(key, f"{value / 1e3:.{7 if unit == 'km' else 10}f}", unit)
        for (key, unit), value in zip(STATE_UNITS.items(), state, strict=True)
    ]
    return Part("stateVector", [Item("EPOCH", when), *items], " ".join([when, *(item.value for item in items)]))
