"""Stored predictions as series to plot: of one cycle, or joined over a group's cycles."""

from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy as np
from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.astro.arrays import Floats, Ints, norm
from services.astro.time import DAY_NS, to_iso
from services.operations import records
from services.operations.records import Document
from services.simulation.plots import rounded, thinned
from services.simulation.prediction import Prediction

_DROPPED = ("rejected", "superseded", "expired")
_MOST_PAIRS = 28


def store(connection: Connection, cycle: Record, prediction: Prediction) -> None:
    connection.execute(
        tables.predictions.insert(),
        {
            "cycle_id": cycle.id,
            "group_id": cycle.group_id,
            "cycle_serial": cycle.serial,
            "first_ns": int(prediction.epochs[0]),
            "layout": {"members": prediction.members, "columns": prediction.columns},
            "epochs": prediction.epochs.astype("<i8").tobytes(),
            "planned": prediction.planned.astype("<f4").tobytes(),
            "coasting": prediction.coasting.astype("<f4").tobytes(),
        },
    )


def _values(row: Record, planned: bool) -> Floats:
    shape = len(row.layout["members"]), -1, len(row.layout["columns"])
    return np.frombuffer(row.planned if planned else row.coasting, "<f4").reshape(shape).astype(float)


def of_cycle(connection: Connection, id: str, points: int) -> Document:
    row = rows.one(connection, tables.predictions, cycle_id=records.find(connection, tables.cycles, id).id)
    if row is None:
        return {"with_commands": None, "without_commands": None}
    epochs = np.frombuffer(row.epochs, "<i8")
    return {
        name: _series(row.layout, epochs, _values(row, planned), points)
        for name, planned in (("with_commands", True), ("without_commands", False))
    }


def of_group(connection: Connection, id: str, days: float, points: int) -> Document:
    """Each cycle counts until the next one's as_of, and with its commands unless all its sets were dropped."""
    records.find(connection, tables.groups, id)
    table = tables.predictions
    latest = connection.execute(
        table.select()
        .where(table.c.group_id == id)
        .order_by(table.c.first_ns.desc(), table.c.cycle_serial.desc())
        .limit(1)
    ).first()
    if latest is None:
        return {"members": {}, "pairs": []}
    since = latest.first_ns - round(days * DAY_NS)
    found = [
        r
        for r in rows.every(connection, table, first_ns=rows.at_least(since), group_id=id)
        if r.layout == latest.layout
    ]
    found.sort(key=lambda row: (row.first_ns, row.cycle_serial))
    flying = _flying(connection, found)
    epochs, values = [], []
    for row, following in pairwise([*found, None]):
        assert row
        times = np.frombuffer(row.epochs, "<i8")
        keep = times < (following.first_ns if following else times[-1] + 1)
        epochs.append(times[keep])
        values.append(_values(row, row.cycle_id in flying)[:, keep])
    return _series(latest.layout, np.concatenate(epochs), np.concatenate(values, axis=1), points)


def _flying(connection: Connection, found: Sequence[Record]) -> set[str]:
    sets = tables.command_sets
    query = sets.select().with_only_columns(sets.c.cycle_id)
    query = query.where(sets.c.group_id == found[0].group_id, sets.c.as_of_ns >= found[0].first_ns)
    return {row.cycle_id for row in connection.execute(query.where(sets.c.status.not_in(_DROPPED)))}


def _series(layout: Document, epochs: Ints, values: Floats, points: int) -> Document:
    def series(names: Sequence[str], columns: Floats) -> Document:
        kept = thinned(columns, points)
        return {
            "epochs": [f"{text}Z" for text in to_iso(epochs[kept])],
            **dict(zip(names, map(rounded, columns[kept].T), strict=True)),
        }

    members = dict(zip(layout["members"], values, strict=True))
    apart = {(a, b): members[b][:, :3] - members[a][:, :3] for a, b in combinations(members, 2)}
    nearest = sorted(apart, key=lambda pair: norm(apart[pair]).min())[:_MOST_PAIRS]
    names = ("radial_m", "normal_m", "distance_m")
    return {
        "members": {id: series(layout["columns"], columns) for id, columns in members.items()},
        "pairs": [
            {"between": pair, **series(names, np.column_stack([apart[pair][:, ::2], norm(apart[pair])]))}
            for pair in nearest
        ],
    }
