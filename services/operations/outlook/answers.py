"""A group's outlook, as it is stored and as it is shown."""

from dataclasses import replace
from datetime import datetime
from typing import Annotated, Literal

from sqlalchemy import Connection

from db import outlooks as queries
from db import tables
from services.astro.time import Epoch
from services.commands.checks import Check
from services.operations.platform import Store, now
from services.shapes import Answer, Shape, about

OutlookStatus = Literal["ok", "pending", "at_risk", "unknown"]


class Outlook(Answer):
    status: Annotated[
        OutlookStatus,
        about(
            "ok: the limits hold with what is on board. pending: they hold only if the open sets fly. "
            "at_risk: not even then. unknown: there is no orbit to trust"
        ),
    ]
    reason: Annotated[str | None, about("What breaks, and what to do")] = None
    first_violation_at: Annotated[Epoch | None, about("When pending: if the open sets do not fly")] = None
    as_of: Epoch
    until: Epoch
    up_to_date: Annotated[bool, about("Whether it has every change that was made before the request")] = True
    checks: Annotated[tuple[Check, ...], about("With what is on board when ok; otherwise with the open sets too")] = ()
    warnings: tuple[str, ...] = ()
    orbits_fitted_until: Annotated[dict[str, Epoch] | None, about("Later measurements agreed, and took no fit")] = None


class OutlookRow(Shape):
    group_id: str
    status: OutlookStatus
    result: Outlook
    alert_id: str | None
    alert_cause: str | None
    due_at: datetime | None


OUTLOOKS = Store(tables.outlooks, OutlookRow)


def newest_change(connection: Connection, group_id: str) -> int:
    return queries.backlog(connection, group_id)[1] or 0


def has_seen(connection: Connection, group_id: str, change: int | None = None) -> bool:
    """Whether the outlook has every change up to that one, or else all."""
    first, _, due = queries.backlog(connection, group_id)
    return not due and (first is None or (change is not None and first > change))


def get_outlook(connection: Connection, group_id: str, change: int | None = None) -> Outlook:
    up_to_date, row = has_seen(connection, group_id, change), OUTLOOKS.one(connection, group_id=group_id)
    if row is None:
        return Outlook(
            status="unknown", reason="it has not been worked out yet", as_of=now(), until=now(), up_to_date=False
        )
    return replace(row.result, up_to_date=up_to_date)
