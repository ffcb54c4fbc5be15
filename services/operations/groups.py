"""Groups: what is kept together, and how."""

from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.astro.time import Epoch
from services.errors import ConflictError, InvalidInputError, NotFoundError
from services.operations import audit, command_sets, documents, records, schedules
from services.operations.records import Document, Paging


def put(connection: Connection, id: str, config: Document, actor: str) -> Document:
    """A change supersedes the group's unclaimed commands."""
    strategy = documents.group_from(config).strategy
    rows.lock_name(connection, "group membership")
    old = rows.one(connection, tables.groups, id=id, lock=True)
    if old and old.config == config and not old.retired:
        return view(old)
    for member in strategy.member_ids:
        if not rows.one(connection, tables.spacecraft, id=member):
            raise InvalidInputError(f"spacecraft {member!r} is not registered")
    for other in rows.every(connection, tables.group_members, spacecraft_id=strategy.commanded_ids, commanded=True):
        if other.group_id != id:
            raise ConflictError(f"{other.spacecraft_id} is already commanded by group {other.group_id}")

    for station in config.get("contacts", {}).get("stations", ()):
        if not rows.one(connection, tables.stations, id=station):
            raise InvalidInputError(f"station {station!r} is not registered")

    same_clock = old and old.config["clock"] == config["clock"]
    row = rows.upsert(
        connection,
        tables.groups,
        id=id,
        config=config,
        revision=old.revision + 1 if old else 1,
        retired=False,
        due_at=old.due_at
        if old and old.config.get("schedule") == config.get("schedule")
        else schedules.first_due(config),
        latest_as_of_ns=old.latest_as_of_ns if old and same_clock else None,
    )
    command_sets.supersede(connection, id, actor, f"group {id} was changed")
    audit.append(connection, f"group:{id}", (actor, "configured", config))
    rows.delete(connection, tables.group_members, group_id=id)
    for member in strategy.member_ids:
        commanded = member in strategy.commanded_ids
        rows.insert(connection, tables.group_members, group_id=id, spacecraft_id=member, commanded=commanded)
    return view(row)


def retire(connection: Connection, id: str, actor: str) -> None:
    """Frees the members for other groups. The group's cycles and their trails stay."""
    row = find(connection, id, lock=True)
    command_sets.supersede(connection, id, actor, f"group {id} was retired")
    rows.delete(connection, tables.group_members, group_id=id)
    audit.append(connection, f"group:{id}", (actor, "retired", {}))
    rows.update(connection, tables.groups, id, retired=True, revision=row.revision + 1)


def find(connection: Connection, id: str, *, lock: bool = False) -> Record:
    row = records.find(connection, tables.groups, id, lock=lock)
    if row.retired:
        raise NotFoundError(f"group {id!r} was retired")
    return row


def get(connection: Connection, id: str) -> Document:
    return view(find(connection, id))


def listing(connection: Connection, paging: Paging) -> Document:
    return records.listing(connection, tables.groups, paging, view, retired=False)


def view(row: Record) -> Document:
    latest = None if row.latest_as_of_ns is None else str(Epoch(row.latest_as_of_ns))
    return {"id": row.id, **row.config, "revision": row.revision, "latest_as_of": latest}
