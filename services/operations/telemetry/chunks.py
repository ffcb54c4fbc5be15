"""Measurements to and from their packed rows in the database."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from sqlalchemy import Connection

from db import measurements, tables
from db.measurements import CHUNK_SPAN_NS
from services.astro.arrays import Floats, Ints
from services.astro.time import DAY_NS, Epoch
from services.operations.platform import Store
from services.shapes import Shape

STATE = "state"
# Stored as a state. Only the format of its batch tells it from a fix.
ELEMENT_SET = "element_set"
END_OF_TIME = Epoch(2**62)
# A kind of measurement, its station or observer, and its frame.
StreamKey = tuple[str, str, str]


class Chunk(Shape):
    """Measurements of one batch and stream within one day."""

    batch_id: str
    spacecraft_id: str
    kind: str
    source: str
    frame: str
    sigmas: list[float | None]
    first: Epoch
    last: Epoch
    epochs: bytes
    numbers: bytes

    @property
    def times(self) -> Ints:
        return np.frombuffer(self.epochs, "<i8")

    @property
    def values(self) -> Floats:
        return np.frombuffer(self.numbers, "<f8").reshape(len(self.times), -1)


CHUNKS = Store(tables.measurement_chunks, Chunk)


def pack(
    batch_id: str, spacecraft_id: str, stream: StreamKey, sigmas: list[float | None], epochs: Ints, numbers: Floats
) -> Iterator[Chunk]:
    """From rows in order of time."""
    cuts = np.flatnonzero(np.diff(epochs // CHUNK_SPAN_NS)) + 1
    for times, values in zip(np.split(epochs, cuts), np.split(numbers, cuts), strict=True):
        if len(times):
            yield Chunk(
                batch_id=batch_id,
                spacecraft_id=spacecraft_id,
                kind=stream[0],
                source=stream[1],
                frame=stream[2],
                sigmas=sigmas,
                first=Epoch(int(times[0])),
                last=Epoch(int(times[-1])),
                epochs=times.astype("<i8").tobytes(),
                numbers=values.astype("<f8").tobytes(),
            )


def chunks_between(
    connection: Connection, spacecraft_id: str, start: Epoch, end: Epoch, withdrawn_too: bool = False
) -> list[Chunk]:
    return CHUNKS.read_all(measurements.chunks_between(connection, spacecraft_id, start.ns, end.ns, withdrawn_too))


def chunks_since_batch(connection: Connection, spacecraft_id: str, batch_serial: int, start: Epoch) -> list[Chunk]:
    return CHUNKS.read_all(measurements.chunks_since_batch(connection, spacecraft_id, batch_serial, start.ns))


def last_chunks(connection: Connection, spacecraft_id: str, until: Epoch = END_OF_TIME) -> list[Chunk]:
    start = measurements.latest_start(connection, spacecraft_id, until.ns)
    if start is None:
        return []
    return chunks_between(connection, spacecraft_id, Epoch(start), min(Epoch(start + DAY_NS), until))


def last_of(chunks: Sequence[Chunk], until: Epoch = END_OF_TIME) -> Epoch | None:
    return max((Epoch(int(chunk.times[chunk.times <= until.ns][-1])) for chunk in chunks), default=None)


def last_epoch(connection: Connection, spacecraft_id: str) -> Epoch | None:
    return last_of(last_chunks(connection, spacecraft_id))


def joined(chunks: Sequence[Chunk]) -> tuple[Ints, Floats, Floats]:
    """Epochs, numbers and stated deviations (NaN where none) of chunks of one kind, in order of time.

    Only a neighbour's ephemerides can have an epoch twice, and then the later chunk stands.
    """
    epochs = [chunk.times for chunk in chunks]
    sigmas = np.repeat(np.array([chunk.sigmas for chunk in chunks], float), [len(e) for e in epochs], axis=0)
    order = len(sigmas) - 1 - np.unique(np.concatenate(epochs)[::-1], return_index=True)[1]
    return np.concatenate(epochs)[order], np.vstack([chunk.values for chunk in chunks])[order], sigmas[order]


def by_stream(chunks: Iterable[Chunk]) -> dict[StreamKey, list[Chunk]]:
    streams: dict[StreamKey, list[Chunk]] = {}
    for chunk in chunks:
        streams.setdefault((chunk.kind, chunk.source, chunk.frame), []).append(chunk)
    return dict(sorted(streams.items()))
