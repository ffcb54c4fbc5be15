"""Registering spacecraft."""

from sqlalchemy import Connection

from db import measurements, rows, tables
from db.rows import Record
from services.astro.time import Epoch
from services.operations import audit, burns, command_sets, records
from services.operations.records import Document, Paging


def put(connection: Connection, id: str, config: Document, actor: str) -> Document:
    """A change supersedes the unclaimed commands that were verified with the old values."""
    rows.lock_name(connection, f"spacecraft {id}")
    old = rows.one(connection, tables.spacecraft, id=id)
    if old and old.config == config:
        return _view(connection, old)
    command_sets.supersede_for_spacecraft(connection, id, actor, f"spacecraft {id} was changed")
    if old and old.config["mass_kg"] == config["mass_kg"]:
        spent = old.spent_before_kg
    else:
        spent = measurements.propellant_spent(connection, id, ("executed",))
    revision = old.revision + 1 if old else 1
    row = rows.upsert(connection, tables.spacecraft, id=id, config=config, revision=revision, spent_before_kg=spent)
    audit.append(connection, f"spacecraft:{id}", (actor, "configured", config))
    return _view(connection, row)


def put_contacts(connection: Connection, id: str, windows: list[Document]) -> Document:
    ordered = sorted(windows, key=lambda window: Epoch.parse(window["end"]))
    rows.update(connection, tables.spacecraft, records.find(connection, tables.spacecraft, id).id, contacts=ordered)
    return {"windows": ordered}


def contacts(connection: Connection, id: str) -> Document:
    return {"windows": records.find(connection, tables.spacecraft, id).contacts or []}


def get(connection: Connection, id: str) -> Document:
    return _view(connection, records.find(connection, tables.spacecraft, id))


def listing(connection: Connection, paging: Paging) -> Document:
    page = records.listing(connection, tables.spacecraft, paging, _as_set)
    return page | {"items": _less_burnt(connection, page["items"])}


def _view(connection: Connection, row: Record) -> Document:
    return _less_burnt(connection, [_as_set(row)])[0]


def _as_set(row: Record) -> Document:
    return {"id": row.id, **row.config, "revision": row.revision, "current_mass_kg": burns.first_mass(row)}


def _less_burnt(connection: Connection, views: list[Document]) -> list[Document]:
    spent = measurements.propellant_spent_by_each(connection, [view["id"] for view in views], ("executed",))
    return [view | {"current_mass_kg": view["current_mass_kg"] - spent[view["id"]]} for view in views]
