"""Measurements to and from their packed rows in the database."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from db.measurements import CHUNK_SPAN_NS
from db.rows import Record
from services.astro.arrays import Floats, Ints
from services.operations.records import Document

STATE = "state"


def pack(epochs: Ints, numbers: Floats) -> Iterator[Document]:
    """Columns for each day's chunk, from rows in order of time."""
    cuts = np.flatnonzero(np.diff(epochs // CHUNK_SPAN_NS)) + 1
    for times, values in zip(np.split(epochs, cuts), np.split(numbers, cuts), strict=True):
        if len(times):
            yield {
                "first_ns": int(times[0]),
                "last_ns": int(times[-1]),
                "epochs": times.astype("<i8").tobytes(),
                "numbers": values.astype("<f8").tobytes(),
            }


def unpack(chunk: Record) -> tuple[Ints, Floats]:
    epochs = np.frombuffer(chunk.epochs, "<i8")
    return epochs, np.frombuffer(chunk.numbers, "<f8").reshape(len(epochs), -1)


def joined(chunks: Sequence[Record]) -> tuple[Ints, Floats, Floats]:
    """Epochs, numbers and stated deviations (NaN where none) of chunks of one kind, in order of time."""
    epochs, numbers = zip(*map(unpack, chunks), strict=True)
    sigmas = np.repeat(np.array([chunk.sigmas for chunk in chunks], float), [len(e) for e in epochs], axis=0)
    order = np.concatenate(epochs).argsort()
    return np.concatenate(epochs)[order], np.vstack(numbers)[order], sigmas[order]


def by_stream(chunks: Iterable[Record]) -> dict[tuple[str, str, str], list[Record]]:
    """Grouped by kind, source and frame."""
    streams: dict[tuple[str, str, str], list[Record]] = {}
    for chunk in chunks:
        streams.setdefault((chunk.kind, chunk.source, chunk.frame), []).append(chunk)
    return dict(sorted(streams.items()))
