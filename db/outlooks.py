"""Which outlooks are behind."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ARRAY, BigInteger, Connection, any_, bindparam, func, select, union_all

from db.tables import group_changes as changes
from db.tables import outlooks

_NOW = func.clock_timestamp()
_OF_GROUP = changes.c.group_id == bindparam("group")
_UNSEEN = select(changes.c.id).where(_OF_GROUP)
_SEEN = changes.delete().where(changes.c.id == any_(bindparam("ids", type_=ARRAY(BigInteger))))
_STATE = select(
    select(func.min(changes.c.id)).where(_OF_GROUP).scalar_subquery(),
    select(func.max(changes.c.id)).where(_OF_GROUP).scalar_subquery(),
    select(outlooks.c.due_at <= _NOW).where(outlooks.c.group_id == bindparam("group")).scalar_subquery(),
)


def unseen_changes(connection: Connection, group_id: str) -> list[int]:
    return list(connection.scalars(_UNSEEN, {"group": group_id}))


def forget_changes(connection: Connection, ids: list[int]) -> None:
    connection.execute(_SEEN, {"ids": ids})


def backlog(connection: Connection, group_id: str) -> tuple[int | None, int | None, bool]:
    """The first and last change that the outlook has not seen, and whether its time has come."""
    first, last, due = connection.execute(_STATE, {"group": group_id}).one()
    return first, last, bool(due)


def behind(connection: Connection, settled_s: float) -> Sequence[str]:
    """Groups with a change that is at least so old, or whose time has come; the longest waiting first."""
    waiting = union_all(
        select(changes.c.group_id, (changes.c.created_at + timedelta(seconds=settled_s)).label("due_at")),
        select(outlooks.c.group_id, outlooks.c.due_at).where(outlooks.c.due_at <= _NOW),
    ).subquery()
    query = select(waiting.c.group_id).where(waiting.c.due_at <= _NOW).group_by(waiting.c.group_id)
    return connection.scalars(query.order_by(func.min(waiting.c.due_at))).all()
