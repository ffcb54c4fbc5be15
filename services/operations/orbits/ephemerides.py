"""The results of propagations: as they are stored, as JSON and as files."""

from dataclasses import field
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic.json_schema import SkipJsonSchema
from sqlalchemy import Connection

from db import tables
from services.astro.arrays import Floats, Ints
from services.astro.dynamics import ForceChoices
from services.astro.frames import Frame
from services.astro.time import Epoch, to_iso
from services.formats import csv_out, oem
from services.operations.orbits.solutions import Point, points_json
from services.operations.platform import Numbered, Store, epoch_of
from services.shapes import Answer, JsonObject, about, dump, load

_CSV_HEADER = ("epoch_utc", "x_m", "y_m", "z_m", "vx_m_s", "vy_m_s", "vz_m_s", "frame")
BURN_EDGES = ("burn_start", "burn_end")


class OrbitEvent(Answer):
    """Each kind has further fields of its own."""

    kind: str
    epoch: Epoch
    details: SkipJsonSchema[JsonObject] = field(default_factory=dict)

    def to_json(self) -> JsonObject:
        return {"kind": self.kind, "epoch": str(self.epoch), **self.details}


class PredictedPoint(Point):
    covariance: Annotated[list[list[float]] | None, about("6 by 6, in the result's frame; only on request")] = None


class Propagation(Answer):
    id: str
    name: SkipJsonSchema[str]
    frame: Frame
    force_model: ForceChoices
    environment: dict[str, str]
    end_mass_kg: float
    states: list[PredictedPoint]
    events: list[OrbitEvent]
    warnings: list[str]


class _Row(Numbered):
    """`result` is a Propagation without its id and its states, which are packed."""

    result: JsonObject
    epochs: bytes
    states: bytes
    covariances: bytes | None = None

    @property
    def covariance_matrices(self) -> Floats | None:
        return None if self.covariances is None else np.frombuffer(self.covariances, "<f8").reshape(-1, 6, 6)

    @property
    def arrays(self) -> tuple[Ints, Floats]:
        return np.frombuffer(self.epochs, "<i8"), np.frombuffer(self.states, "<f8").reshape(-1, 6)


_PROPAGATIONS = Store(tables.propagations, _Row)


def store_propagation(
    connection: Connection, found: Propagation, epochs: Ints, states: Floats, covariances: Floats | None
) -> str:
    """Returns its URL."""
    result = {name: value for name, value in dump(found).items() if name not in ("id", "states")}
    row = _Row(
        result=result,
        epochs=epochs.astype("<i8").tobytes(),
        states=states.astype("<f8").tobytes(),
        covariances=None if covariances is None else covariances.astype("<f8").tobytes(),
    )
    return f"/v1/propagations/{_PROPAGATIONS.insert(connection, row).id}"


def get_propagation(connection: Connection, id: str) -> JsonObject:
    """The JSON of a Propagation, written directly since it is long."""
    row = _PROPAGATIONS.find(connection, id)
    states = points_json(*row.arrays)
    if (covariances := row.covariance_matrices) is not None:
        states = [state | {"covariance": one} for state, one in zip(states, covariances.tolist(), strict=True)]
    return {"id": row.id, **row.result, "states": states}


def export_propagation(connection: Connection, id: str, format: str) -> str:
    row = _PROPAGATIONS.find(connection, id)
    found, (epochs, states) = load(Propagation, {"id": row.id, **row.result, "states": []}), row.arrays
    if format == "csv":
        lines = zip(to_iso(epochs), states.tolist(), strict=True)
        return csv_out.write(_CSV_HEADER, ([f"{when}Z", *state, found.frame] for when, state in lines))
    edges = [load(Point, event) for event in row.result["events"] if event["kind"] in BURN_EDGES]
    arcs = _split_at_burns(epochs, states, edges)
    return oem.write(found.name, found.frame, arcs, epoch_of(row.created_at), found.warnings, format == "oem-xml")


def _split_at_burns(epochs: Ints, states: Floats, edges: list[Point]) -> list[tuple[Ints, Floats]]:
    """Each arc has the states at both its ends, so that nobody interpolates across a change of thrust."""
    cuts = np.array([edge.epoch.ns for edge in edges], np.int64)
    states = np.vstack([states, *(edge.position_m + edge.velocity_m_s for edge in edges)])
    epochs, first = np.unique(np.append(epochs, cuts), return_index=True)
    ends = sorted({0, len(epochs) - 1, *np.searchsorted(epochs, cuts).tolist()})
    return [(epochs[a : b + 1], states[first[a : b + 1]]) for a, b in list(pairwise(ends)) or [(0, 0)]]
