"""The results of propagations: as they are stored, and as JSON."""

from dataclasses import field

import numpy as np
from pydantic.json_schema import SkipJsonSchema
from sqlalchemy import Connection

from db import tables
from services.astro.arrays import Floats, Ints
from services.astro.dynamics import ForceChoices
from services.astro.frames import Frame
from services.astro.time import Epoch
from services.operations.orbits.solutions import PredictedPoint, points_json
from services.operations.platform import Numbered, Store
from services.shapes import Answer, JsonObject, dump

BURN_EDGES = ("burn_start", "burn_end")


class OrbitEvent(Answer):
    """Each kind has further fields of its own."""

    kind: str
    epoch: Epoch
    details: SkipJsonSchema[JsonObject] = field(default_factory=dict)

    def to_json(self) -> JsonObject:
        return {"kind": self.kind, "epoch": str(self.epoch), **self.details}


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


PROPAGATIONS = Store(tables.propagations, _Row)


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
    return f"/v1/propagations/{PROPAGATIONS.insert(connection, row).id}"


def get_propagation(connection: Connection, id: str) -> JsonObject:
    """The JSON of a Propagation, written directly since it is long."""
    row = PROPAGATIONS.find(connection, id)
    states = points_json(*row.arrays)
    if (covariances := row.covariance_matrices) is not None:
        states = [state | {"covariance": one} for state, one in zip(states, covariances.tolist(), strict=True)]
    return {"id": row.id, **row.result, "states": states}
