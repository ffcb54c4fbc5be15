"""Stored predictions as series to plot: of one cycle, or joined over a group's cycles."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Annotated

import numpy as np
from sqlalchemy import Connection

from db import rows, tables
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import DAY
from services.astro.time import Epoch, to_iso
from services.operations.commanding import SETS
from services.operations.cycles.history import CYCLES, CycleRow
from services.operations.fleet import GROUPS
from services.operations.platform import Store
from services.shapes import Answer, JsonObject, Shape, about
from services.simulation.plots import rounded, thinned
from services.simulation.prediction import Prediction

_DROPPED = ("rejected", "superseded", "expired", "cancelled")
# A dry run is no part of its group's tracks.
_NO_GROUP = ""
_MOST_PAIRS = 28
Column = list[float] | None


class Track(Answer):
    """Curvilinear offsets from the first member. Thinning keeps every column's extremes."""

    epochs: list[str]
    radial_m: list[float]
    along_m: list[float]
    normal_m: list[float]
    longitude_deg: Annotated[Column, about("In a slot, from the box's centre")] = None
    latitude_deg: Column = None
    ex: Annotated[Column, about("Osculating and true of date, as are ey, ix_deg and iy_deg")] = None
    ey: Column = None
    ix_deg: Column = None
    iy_deg: Column = None
    target_radial_m: Annotated[Column, about("In a formation")] = None
    target_along_m: Column = None
    target_normal_m: Column = None
    error_m: Column = None


class Pair(Answer):
    between: tuple[str, str]
    epochs: list[str]
    radial_m: list[float]
    normal_m: list[float]
    distance_m: list[float]


class Tracks(Answer):
    members: dict[str, Track]
    pairs: Annotated[list[Pair], about("The nearest first, 28 at most")]


class CycleTracks(Answer):
    with_commands: Annotated[Tracks | None, about("Null where the cycle came to no plan")]
    without_commands: Tracks | None


class _Layout(Shape):
    members: tuple[str, ...]
    columns: tuple[str, ...]


class _Row(Shape):
    cycle_id: str
    group_id: str
    cycle_serial: int
    first: Epoch
    layout: _Layout
    epochs: bytes
    planned: bytes
    coasting: bytes

    @property
    def times(self) -> Ints:
        return np.frombuffer(self.epochs, "<i8")

    def values(self, planned: bool) -> Floats:
        shape = len(self.layout.members), -1, len(self.layout.columns)
        return np.frombuffer(self.planned if planned else self.coasting, "<f4").reshape(shape).astype(float)


_PREDICTIONS = Store(tables.predictions, _Row)


def store_prediction(connection: Connection, cycle: CycleRow, prediction: Prediction) -> None:
    row = _Row(
        cycle_id=cycle.id,
        group_id=_NO_GROUP if cycle.dry_run else cycle.group_id,
        cycle_serial=cycle.serial,
        first=Epoch(int(prediction.epochs[0])),
        layout=_Layout(members=prediction.members, columns=prediction.columns),
        epochs=prediction.epochs.astype("<i8").tobytes(),
        planned=prediction.planned.astype("<f4").tobytes(),
        coasting=prediction.coasting.astype("<f4").tobytes(),
    )
    connection.execute(_PREDICTIONS.table.insert(), _PREDICTIONS.new_values(row))


def tracks_of_cycle(connection: Connection, id: str, points: int) -> JsonObject:
    """The JSON of CycleTracks, written directly since it is long and its columns depend on the strategy."""
    row = _PREDICTIONS.one(connection, cycle_id=CYCLES.find(connection, id).id)
    return {
        name: row and _series(row.layout, row.times, row.values(planned), points)
        for name, planned in (("with_commands", True), ("without_commands", False))
    }


def tracks_of_group(connection: Connection, id: str, days: float, points: int) -> JsonObject:
    """The JSON of Tracks. A cycle counts until the next one's as_of, with its commands unless all were dropped."""
    GROUPS.find(connection, id)
    table = _PREDICTIONS.table
    newest = table.select().where(table.c.group_id == id).order_by(table.c.first_ns.desc(), table.c.cycle_serial.desc())
    if (record := connection.execute(newest.limit(1)).first()) is None:
        return {"members": {}, "pairs": []}
    latest = _PREDICTIONS.read(record)
    found = _PREDICTIONS.every(connection, first=rows.at_least(latest.first + -days * DAY), group_id=id)
    found = sorted((row for row in found if row.layout == latest.layout), key=lambda row: (row.first, row.cycle_serial))
    flying = _flying(connection, id, found[0].first)
    epochs, values = [], []
    for row, following in pairwise([*found, None]):
        assert row
        keep = row.times < (following.first.ns if following else row.times[-1] + 1)
        epochs.append(row.times[keep])
        values.append(row.values(row.cycle_id in flying)[:, keep])
    return _series(latest.layout, np.concatenate(epochs), np.concatenate(values, axis=1), points)


def _flying(connection: Connection, group_id: str, since: Epoch) -> set[str]:
    sets = SETS.table
    query = sets.select().with_only_columns(sets.c.cycle_id)
    query = query.where(sets.c.group_id == group_id, sets.c.as_of_ns >= since.ns, sets.c.status.not_in(_DROPPED))
    return set(connection.scalars(query))


def _series(layout: _Layout, epochs: Ints, values: Floats, points: int) -> JsonObject:
    def series(names: Sequence[str], columns: Floats) -> JsonObject:
        kept = thinned(columns, points)
        return {
            "epochs": [f"{text}Z" for text in to_iso(epochs[kept])],
            **dict(zip(names, map(rounded, columns[kept].T), strict=True)),
        }

    members = dict(zip(layout.members, values, strict=True))
    apart = {(a, b): members[b][:, :3] - members[a][:, :3] for a, b in combinations(members, 2)}
    nearest = sorted(apart, key=lambda pair: norm(apart[pair]).min())[:_MOST_PAIRS]
    names = ("radial_m", "normal_m", "distance_m")
    return {
        "members": {id: series(layout.columns, columns) for id, columns in members.items()},
        "pairs": [
            {"between": pair, **series(names, np.column_stack([apart[pair][:, ::2], norm(apart[pair])]))}
            for pair in nearest
        ],
    }
