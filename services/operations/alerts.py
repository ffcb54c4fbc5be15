"""Alerts: what needs a person. Each is raised once for its subject, and stays open until acknowledged."""

from typing import Literal

from sqlalchemy import Connection, func
from sqlalchemy.dialects.postgresql import insert

from db import rows, tables
from db.rows import Record
from services.commands.cycle import Outcome
from services.estimation.solution import Maneuver
from services.operations import clock, events, records
from services.operations.records import Document, Paging

Kind = Literal[
    "box_violation", "separation_violation", "unreported_burn", "failed_burn", "low_propellant", "uplink_deadline",
    "in_doubt", "cycle_failed",
]  # fmt: skip
_CHECK_KINDS: dict[str, Kind] = {
    "longitude_box": "box_violation",
    "latitude_box": "box_violation",
    "separation": "separation_violation",
    "propellant": "low_propellant",
}
_HOUR_NS = 3600 * 10**9
# Without low_propellant_kg, propellant is low when it would last for fewer cycles than this.
_FEWEST_CYCLES = 10


def sound(connection: Connection, kind: Kind, subject: object, message: str, **about: str | None) -> None:
    """`about` may name the group_id, spacecraft_id and cycle_id."""
    values = {"id": rows.new_id(), "kind": kind, "key": f"{kind} {subject}", "message": message, **about}
    query = insert(tables.alerts).values(values).on_conflict_do_nothing(index_elements=["key"])
    if row := connection.execute(query.returning(tables.alerts)).first():
        events.emit(connection, f"alert.{kind}", view(row))


def of_maneuvers(connection: Connection, spacecraft_id: str, maneuvers: list[Maneuver], **about: str | None) -> None:
    for maneuver in maneuvers:
        if maneuver.notice:
            kind: Kind = "unreported_burn" if maneuver.status == "unreported" else "failed_burn"
            subject = spacecraft_id, maneuver.start.ns // (_HOUR_NS if kind == "unreported_burn" else 1)
            sound(
                connection, kind, subject, f"{spacecraft_id}: {maneuver.notice}", spacecraft_id=spacecraft_id, **about
            )


def of_cycle(connection: Connection, cycle: Record, inputs: Document, outcome: Outcome) -> None:
    about = {"group_id": cycle.group_id, "cycle_id": cycle.id}
    if outcome.reason:
        sound(connection, "cycle_failed", cycle.id, f"the cycle is {outcome.status}: {outcome.reason}", **about)
    for id, solution in outcome.solutions.items():
        of_maneuvers(connection, id, solution.maneuvers, **about)
    if not (outcome.plan and outcome.verdict):
        return
    for check in outcome.verdict.checks:
        if not check.passed and check.name in _CHECK_KINDS:
            subject = cycle.id, check.subjects
            sound(connection, _CHECK_KINDS[check.name], subject, check.detail, spacecraft_id=check.subjects[0], **about)
    for id, until in outcome.plan.back_by.items():
        message = f"{id} is outside its limits until {until.rounded_up(1)}, if its recovery is flown"
        sound(connection, "box_violation", (cycle.id, (id,)), message, spacecraft_id=id, **about)
    for id, flown in outcome.verdict.flown.items():
        member = inputs["members"][id]
        if (dry := member["spacecraft"].get("dry_mass_kg")) and member["spacecraft"]["thrusters"]:
            left = flown.dynamics.mass_at(flown.end) - dry
            spent = sum(firing.burn.propellant_kg for firing in outcome.plan.firings.get(id, ()))
            if left < member["spacecraft"].get("low_propellant_kg", _FEWEST_CYCLES * spent):
                message = f"{id} has {left:.4g} kg of propellant left after this cycle, which takes {spent:.4g} kg"
                sound(connection, "low_propellant", (id, member["revision"]), message, spacecraft_id=id, **about)


def acknowledge(connection: Connection, id: str, actor: str) -> Document:
    row = records.find(connection, tables.alerts, id, lock=True)
    if row.open:
        row = rows.update(connection, tables.alerts, id, open=False, acknowledged_by=actor, acknowledged_at=func.now())
        events.emit(connection, "alert.acknowledged", view(row))
    return view(row)


def listing(connection: Connection, paging: Paging, **filters: object) -> Document:
    return records.listing(connection, tables.alerts, paging, view, **filters)


def view(row: Record) -> Document:
    names = ("id", "kind", "message", "group_id", "spacecraft_id", "cycle_id", "open", "acknowledged_by")
    return {name: row._mapping[name] for name in names} | {"created_at": clock.text(row.created_at)}
