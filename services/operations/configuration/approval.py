"""Where a second approver is required, a group's approval is loosened only by two people."""

from dataclasses import replace

from sqlalchemy import Connection

from services.cycle.group import ApprovalRule, Auto
from services.errors import ConflictError, ForbiddenError
from services.operations.fleet import GROUPS, StoredGroup, find_group
from services.operations.platform import append_to_trail
from services.operations.watch import emit


def is_looser(new: ApprovalRule, old: ApprovalRule) -> bool:
    if not isinstance(new, Auto):
        return False
    return not isinstance(old, Auto) or new.max_delta_v_m_s > old.max_delta_v_m_s or new.best_effort > old.best_effort


def confirm_approval(connection: Connection, id: str, approval: ApprovalRule, actor: str) -> StoredGroup:
    """The approver repeats the rule, so that it is the one that they read."""
    group = find_group(connection, id, lock=True)
    if not (pending := group.pending_approval):
        raise ConflictError("no change of the group's approval is waiting")
    if pending.requested_by == actor:
        raise ForbiddenError("a looser approval must be confirmed by someone other than whoever asked for it")
    if pending.approval != approval:
        raise ConflictError("this is not the approval that is waiting: read the group's pending_approval again")
    append_to_trail(connection, f"group:{id}", (actor, "approval_confirmed", pending))
    emit(connection, "group.approval_confirmed", {"group_id": id, "approval": approval})
    config = replace(group.config, approval=approval)
    return GROUPS.update(connection, id, config=config, revision=group.revision + 1, pending_approval=None).answer


def decline_approval(connection: Connection, id: str, reason: str, actor: str) -> StoredGroup:
    if not (pending := find_group(connection, id, lock=True).pending_approval):
        raise ConflictError("no change of the group's approval is waiting")
    append_to_trail(connection, f"group:{id}", (actor, "approval_declined", {"request": pending, "reason": reason}))
    emit(connection, "group.approval_declined", {"group_id": id, "reason": reason})
    return GROUPS.update(connection, id, pending_approval=None).answer
