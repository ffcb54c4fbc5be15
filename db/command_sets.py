"""Queries on command sets that look across groups."""

from collections.abc import Sequence
from functools import cache

from sqlalchemy import Connection, Executable, and_, bindparam, func, or_, select

from db.rows import Record
from db.tables import alerts
from db.tables import command_sets as sets

_DUE = and_(sets.c.status.in_(("proposed", "approved")), ~sets.c.simulated, sets.c.uplink_by_ns <= bindparam("by"))
_LAPSED = and_(sets.c.status == "claimed", sets.c.lease_until < func.clock_timestamp())
_OVERDUE = select(sets).where(or_(_DUE, _LAPSED)).order_by(sets.c.group_id, sets.c.serial)
_OVERDUE_IN_GROUP = _OVERDUE.where(sets.c.group_id == bindparam("group"))


def to_claim(connection: Connection, now_ns: int, spacecraft_id: str | None, group_id: str | None) -> Sequence[Record]:
    """The id and group of each approved set, the most urgent first. A simulated one only where its group is named."""
    values = {"now": now_ns, "spacecraft": spacecraft_id, "group": group_id}
    return connection.execute(_to_claim(bool(spacecraft_id), bool(group_id)), values).all()


@cache
def _to_claim(of_spacecraft: bool, of_group: bool) -> Executable:
    live = and_(~sets.c.simulated, sets.c.uplink_by_ns > bindparam("now"))
    query = select(sets.c.id, sets.c.group_id).where(sets.c.status == "approved")
    query = (
        query.where(sets.c.group_id == bindparam("group"), or_(live, sets.c.simulated))
        if of_group
        else query.where(live)
    )
    if of_spacecraft:
        query = query.where(sets.c.spacecraft_id == bindparam("spacecraft"))
    return query.order_by(sets.c.uplink_by_ns, sets.c.serial)


def overdue(connection: Connection, now_ns: int, group_id: str | None = None) -> Sequence[Record]:
    """Sets past their uplink time on the wall clock, and claims past their lease."""
    return connection.execute(_OVERDUE_IN_GROUP if group_id else _OVERDUE, {"by": now_ns, "group": group_id}).all()


def nearly_due(connection: Connection, by_ns: int) -> Sequence[Record]:
    """Unclaimed sets whose time is nearly up, and of which nobody has been told."""
    told = select(alerts.c.id).where(alerts.c.key == func.concat("uplink_deadline ", sets.c.id)).exists()
    return connection.execute(select(sets).where(_DUE, ~told), {"by": by_ns}).all()
