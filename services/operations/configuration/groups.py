"""Making, changing and retiring a group."""

from sqlalchemy import Connection, func

from db import rows
from services.cycle.group import Group
from services.errors import ConflictError, InvalidInputError
from services.operations.commanding import supersede
from services.operations.fleet import (
    GROUPS,
    MEMBERS,
    SPACECRAFT,
    STATIONS,
    GroupRow,
    Membership,
    StoredGroup,
    find_group,
)
from services.operations.platform import append_to_trail


def put_group(connection: Connection, id: str, config: Group, actor: str) -> StoredGroup:
    """A change supersedes the group's unclaimed commands."""
    rows.lock_name(connection, "group membership")
    old = GROUPS.one(connection, id=id, lock=True)
    if old and old.config == config and not old.retired:
        return old.answer
    _check_references(connection, id, config)
    row = GroupRow(
        id=id,
        config=config,
        revision=old.revision + 1 if old else 1,
        retired=False,
        latest_as_of=old.latest_as_of if old and old.config.clock == config.clock else None,
        due_at=old.due_at if old and old.config.schedule == config.schedule else None,
    )
    starts_now = config.schedule and config.schedule.every_s and not (old and old.config.schedule == config.schedule)
    row = GROUPS.upsert(connection, row, due_at=func.now() if starts_now else row.due_at)
    supersede(connection, id, actor, f"group {id} was changed")
    append_to_trail(connection, f"group:{id}", (actor, "configured", config))
    MEMBERS.delete(connection, group_id=id)
    for member in config.strategy.member_ids:
        commanded = member in config.strategy.commanded_ids
        MEMBERS.insert(connection, Membership(group_id=id, spacecraft_id=member, commanded=commanded))
    return row.answer


def _check_references(connection: Connection, id: str, config: Group) -> None:
    for member in config.strategy.member_ids:
        if not SPACECRAFT.one(connection, id=member):
            raise InvalidInputError(f"spacecraft {member!r} is not registered")
    for other in MEMBERS.every(connection, spacecraft_id=config.strategy.commanded_ids, commanded=True):
        if other.group_id != id:
            raise ConflictError(f"{other.spacecraft_id} is already commanded by group {other.group_id}")
    for station in config.contacts.stations if config.contacts else ():
        if not STATIONS.one(connection, id=station):
            raise InvalidInputError(f"station {station!r} is not registered")


def retire_group(connection: Connection, id: str, actor: str) -> None:
    """Frees the members for other groups. The group's cycles and their trails stay."""
    row = find_group(connection, id, lock=True)
    supersede(connection, id, actor, f"group {id} was retired")
    MEMBERS.delete(connection, group_id=id)
    append_to_trail(connection, f"group:{id}", (actor, "retired", {}))
    GROUPS.update(connection, id, retired=True, revision=row.revision + 1)
