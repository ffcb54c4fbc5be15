"""The outbox: events, their order, and their deliveries to webhooks."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import Connection, bindparam, func, select

from db.rows import Record, lock_name
from db.tables import deliveries, events, webhooks

_NOW = func.clock_timestamp()
_FAN_OUT = deliveries.insert().from_select(
    ["event_id", "webhook_id"],
    select(bindparam("event", type_=events.c.id.type), webhooks.c.id).where(
        (func.cardinality(webhooks.c.topics) == 0) | webhooks.c.topics.contains(bindparam("topic"))
    ),
    include_defaults=False,
)


def fan_out(connection: Connection, event_id: str, type: str) -> None:
    connection.execute(_FAN_OUT, {"event": event_id, "topic": [type.partition(".")[0]]})


def put_in_order(connection: Connection) -> None:
    """Numbers the committed events, one transaction at a time.

    Serial numbers are drawn before a commit, so a reader that went by them could pass an event that commits late.
    """
    waiting = select(events.c.id).where(events.c.position.is_(None))
    if connection.scalar(waiting.limit(1)):
        lock_name(connection, "event order")
        place = func.row_number().over(order_by=events.c.serial) + last_position(connection)
        new = waiting.add_columns(place.label("place")).subquery()
        connection.execute(events.update().where(events.c.id == new.c.id).values(position=new.c.place))


def last_position(connection: Connection) -> int:
    return connection.scalar(select(func.max(events.c.position))) or 0


def after(connection: Connection, position: int, most: int) -> Sequence[Record]:
    return connection.execute(
        select(events).where(events.c.position > position).order_by(events.c.position).limit(most)
    ).all()


def any_delivery_due(connection: Connection) -> bool:
    return connection.scalar(select(deliveries.c.serial).where(deliveries.c.due_at <= _NOW).limit(1)) is not None


def take_delivery(connection: Connection, lease_s: float, not_to: set[str]) -> Record | None:
    due = select(deliveries.c.serial).where(deliveries.c.due_at <= _NOW, deliveries.c.webhook_id.not_in(not_to))
    oldest = due.order_by(deliveries.c.serial).limit(1).with_for_update(skip_locked=True).scalar_subquery()
    values = {"attempts": deliveries.c.attempts + 1, "due_at": _NOW + timedelta(seconds=lease_s)}
    return connection.execute(
        deliveries.update().where(deliveries.c.serial == oldest).values(values).returning(deliveries)
    ).first()
