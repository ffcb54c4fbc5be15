"""Holding a group: until it is released, nothing is planned for it or handed over."""

from sqlalchemy import Connection

from services.errors import ConflictError
from services.operations.fleet import GROUPS, GroupRow, Hold, StoredGroup, find_group
from services.operations.platform import SYSTEM, append_to_trail, now
from services.operations.watch import emit

_RESTORED = (
    "the database was restored from a backup, so commands may be on board that it does not know of. Resolve the sets "
    "in doubt, report the burns that were sent since, and post the missing telemetry"
)


def _hold(connection: Connection, id: str, hold: Hold) -> StoredGroup:
    append_to_trail(connection, f"group:{id}", (hold.actor, "held", {"reason": hold.reason}))
    emit(connection, "group.held", {"group_id": id, "hold": hold})
    return GROUPS.update(connection, id, hold=hold).answer


def hold_group(connection: Connection, id: str, reason: str, actor: str) -> StoredGroup:
    """A group that is held already keeps its first reason."""
    group = find_group(connection, id, lock=True)
    return group.answer if group.hold else _hold(connection, id, Hold(actor=actor, time=now(), reason=reason))


def release_group(connection: Connection, id: str, reason: str, actor: str) -> StoredGroup:
    if not (group := find_group(connection, id, lock=True)).hold:
        return group.answer
    append_to_trail(connection, f"group:{id}", (actor, "released", {"reason": reason}))
    emit(connection, "group.released", {"group_id": id, "reason": reason})
    return GROUPS.update(connection, id, hold=None).answer


def hold_after_restore(connection: Connection) -> int:
    groups = GROUPS.every(connection, retired=False)
    for group in groups:
        earlier = (
            f". It was held before, too: {group.hold.reason}" if group.hold and not group.hold.after_restore else ""
        )
        _hold(connection, group.id, Hold(actor=SYSTEM, time=now(), reason=_RESTORED + earlier, after_restore=True))
    return len(groups)


def why_held(group: GroupRow) -> str | None:
    if not group.hold:
        return None
    return f"the group is held by {group.hold.actor} until an operator releases it: {group.hold.reason}"


def refuse_if_held(group: GroupRow) -> None:
    if reason := why_held(group):
        raise ConflictError(reason)
