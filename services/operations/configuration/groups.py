"""Making, changing and retiring a group."""

from dataclasses import replace

from sqlalchemy import Connection, func

from db import rows
from services.cycle.group import MANUAL, Group
from services.errors import ConflictError, InvalidInputError
from services.operations.commanding import supersede, supersede_after_change
from services.operations.configuration.approval import is_looser
from services.operations.fleet import (
    GROUP_LABELS,
    GROUPS,
    MEMBERS,
    SPACECRAFT,
    STATIONS,
    GroupRow,
    Membership,
    PendingApproval,
    StoredGroup,
    find_group,
)
from services.operations.platform import append_to_trail, check_match
from services.operations.watch import emit
from services.shapes import differing


def put_group(
    connection: Connection,
    id: str,
    config: Group,
    actor: str,
    if_match: str | None = None,
    second_approver: bool = False,
) -> StoredGroup:
    """With a second approver required, a looser approval waits as pending_approval, and the rest takes effect.

    A request that is waiting outlasts an edit that leaves the approval alone.
    """
    rows.lock_name(connection, "group membership")
    old = GROUPS.one(connection, id=id, lock=True)
    live = old if old and not old.retired else None
    check_match(if_match, live.config if live else None)
    in_force, waiting = (live.config.approval, live.pending_approval) if live else (MANUAL, None)
    pending = waiting if config.approval == in_force else None
    if second_approver and is_looser(config.approval, in_force):
        asked = PendingApproval(approval=config.approval, requested_by=actor)
        pending, config = (
            waiting if waiting and waiting.approval == asked.approval else asked,
            replace(config, approval=in_force),
        )
    if live and (live.config, live.pending_approval) == (config, pending):
        return live.answer
    _check_references(connection, id, config)
    # A group whose spacecraft has since lost a thruster can still have its other settings changed.
    if not live or live.config.strategy != config.strategy:
        config.check_possible(
            {one.id: one.config for one in SPACECRAFT.every(connection, id=config.strategy.member_ids)}
        )
    same_schedule = old and old.config.schedule == config.schedule
    row = GroupRow(
        id=id,
        config=config,
        revision=old.revision + 1 if old else 1,
        retired=False,
        latest_as_of=old.latest_as_of if old and old.config.clock == config.clock else None,
        due_at=old.due_at if old and same_schedule else None,
        hold=old.hold if old else None,
        pending_approval=pending,
    )
    starts_now = config.schedule and config.schedule.every_s and not same_schedule
    row = GROUPS.upsert(connection, row, due_at=func.now() if starts_now else row.due_at)
    if live and differing(live.config, config) - set(GROUP_LABELS):
        supersede_after_change(connection, id, actor, f"group {id} was changed")
    append_to_trail(connection, f"group:{id}", (actor, "configured", config))
    if pending and pending != (live and live.pending_approval):
        append_to_trail(connection, f"group:{id}", (actor, "approval_requested", pending))
        emit(connection, "group.approval_requested", {"group_id": id, "pending_approval": pending})
    MEMBERS.delete(connection, group_id=id)
    for member in config.strategy.member_ids:
        commanded = member in config.strategy.commanded_ids
        MEMBERS.insert(connection, Membership(group_id=id, spacecraft_id=member, commanded=commanded))
    return row.answer


def _check_references(connection: Connection, id: str, config: Group) -> None:
    for member in config.strategy.member_ids:
        if not SPACECRAFT.one(connection, id=member, retired=False):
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
