"""Alerts: what needs a person. Each is raised once for its subject, and stays open until it is acknowledged or over."""

from typing import Literal, NamedTuple

from sqlalchemy import Connection, func
from sqlalchemy.dialects.postgresql import insert

from db import rows, tables
from services.estimation.solution import Maneuver
from services.operations.platform import Page, Paging, Store
from services.operations.watch.events import emit
from services.shapes import Answer, Moment

AlertKind = Literal[
    "box_violation", "separation_violation", "unreported_burn", "failed_burn", "low_propellant", "uplink_deadline",
    "in_doubt", "cycle_failed", "outlook_at_risk", "outlook_unknown", "set_refused",
]  # fmt: skip
_HOUR_NS = 3600 * 10**9


class Alert(Answer):
    id: str
    kind: AlertKind
    message: str
    group_id: str | None
    spacecraft_id: str | None
    cycle_id: str | None
    open: bool
    acknowledged_by: str | None
    created_at: Moment


class Concerning(NamedTuple):
    group_id: str | None = None
    spacecraft_id: str | None = None
    cycle_id: str | None = None


_ALERTS = Store(tables.alerts, Alert)


def raise_alert(connection: Connection, kind: AlertKind, subject: object, message: str, about: Concerning) -> str:
    """Returns the id that the alert has, if it is new."""
    id = rows.new_id()
    values = {"id": id, "kind": kind, "key": f"{kind} {subject}", "message": message, **about._asdict()}
    query = insert(_ALERTS.table).values(values).on_conflict_do_nothing(index_elements=["key"])
    if record := connection.execute(query.returning(_ALERTS.table)).first():
        emit(connection, f"alert.{kind}", _ALERTS.read(record))
    return id


def reword_alert(connection: Connection, id: str, message: str) -> None:
    _ALERTS.update(connection, id, message=message)


def close_alert(connection: Connection, id: str) -> None:
    """Its cause is over."""
    if _ALERTS.find(connection, id, lock=True).open:
        emit(connection, "alert.closed", _ALERTS.update(connection, id, open=False))


def close_alert_about(connection: Connection, kind: AlertKind, subject: object) -> None:
    if alert := _ALERTS.one(connection, key=f"{kind} {subject}"):
        close_alert(connection, alert.id)


def alert_of_maneuvers(connection: Connection, maneuvers: list[Maneuver], about: Concerning) -> None:
    for maneuver in maneuvers:
        if maneuver.notice:
            kind: AlertKind = "unreported_burn" if maneuver.status == "unreported" else "failed_burn"
            subject = about.spacecraft_id, maneuver.start.ns // (_HOUR_NS if kind == "unreported_burn" else 1)
            raise_alert(connection, kind, subject, f"{about.spacecraft_id}: {maneuver.notice}", about)


def acknowledge_alert(connection: Connection, id: str, actor: str) -> Alert:
    alert = _ALERTS.find(connection, id, lock=True)
    if alert.open:
        alert = _ALERTS.update(connection, id, open=False, acknowledged_by=actor, acknowledged_at=func.now())
        emit(connection, "alert.acknowledged", alert)
    return alert


def list_alerts(
    connection: Connection, paging: Paging, open: bool | None, group_id: str | None, spacecraft_id: str | None = None
) -> Page[Alert]:
    return _ALERTS.page(connection, paging, open=open, group_id=group_id, spacecraft_id=spacecraft_id)
