"""The burns and drag areas that a spacecraft has flown or has on board, and the mass that they leave."""

from dataclasses import replace

from sqlalchemy import Connection

from db import measurements, rows, tables
from db.rows import Record
from services.astro.arrays import as_vector, norm, unit
from services.astro.dynamics import AreaChange, Burn
from services.astro.time import Epoch
from services.errors import ConflictError, InvalidInputError
from services.operations import documents, records
from services.operations.records import Document, Paging

ACTING = ("uplinked", "executed")


def first_mass(spacecraft: Record) -> float:
    """The mass before every burn on record."""
    return spacecraft.config["mass_kg"] + spacecraft.spent_before_kg


def since(connection: Connection, spacecraft: Record, epoch: Epoch) -> tuple[float, list[Record]]:
    """The mass before them, and the burns that end at or after an epoch."""
    spent = measurements.propellant_spent(connection, spacecraft.id, ACTING, epoch.ns)
    found = rows.every(
        connection, tables.burns, end_ns=rows.at_least(epoch.ns), spacecraft_id=spacecraft.id, status=ACTING
    )
    return first_mass(spacecraft) - spent, sorted(found, key=lambda row: row.start_ns)


def areas_since(connection: Connection, spacecraft_id: str, epoch: Epoch) -> list[AreaChange]:
    """The drag area that was commanded last before an epoch, and every change after it."""
    table = tables.area_changes
    before = rows.newest(connection, table, start_ns=rows.below(epoch.ns), spacecraft_id=spacecraft_id)
    after = rows.every(connection, table, start_ns=rows.at_least(epoch.ns), spacecraft_id=spacecraft_id)
    return [AreaChange(Epoch(row.start_ns), row.area_m2) for row in filter(None, [before, *after])]


def burn_of(row: Record) -> Burn:
    """As it is expected to act: with the calibration that it was planned with."""
    rated, known = _rated(row), row.calibration
    if not known:
        return rated
    thrust, isp = rated.thrust_n * known["efficiency"], rated.isp_s * known["efficiency"]
    return replace(rated, thrust_n=thrust, isp_s=isp, direction_rtn=as_vector(known["direction_rtn"]))


def _calibration(command: Document) -> Document | None:
    rated, expected = command["delta_v_rtn_m_s"], command["expected_delta_v_rtn_m_s"]
    if rated == expected:
        return None
    return {"efficiency": float(norm(expected) / norm(rated)), "direction_rtn": unit(expected).tolist()}


def _rated(row: Record) -> Burn:
    start = Epoch(row.start_ns)
    return Burn(start, Epoch(row.end_ns) - start, row.thrust_n, row.isp_s, as_vector(row.direction_rtn))


def _columns(burn: Burn) -> Document:
    return {
        "start_ns": burn.start.ns,
        "end_ns": burn.end.ns,
        "thrust_n": burn.thrust_n,
        "isp_s": burn.isp_s,
        "direction_rtn": list(burn.direction_rtn),
        "propellant_kg": burn.propellant_kg,
    }


def record_uplinked(connection: Connection, command_set: Record) -> None:
    for command in command_set.commands:
        if command["kind"] == "drag_area":
            owner = {
                "spacecraft_id": command_set.spacecraft_id,
                "command_set_id": command_set.id,
                "command_id": command["id"],
            }
            rows.insert(
                connection,
                tables.area_changes,
                start_ns=Epoch.parse(command["start"]).ns,
                area_m2=command["area_m2"],
                **owner,
            )
        if command["kind"] == "burn":
            rows.insert(
                connection,
                tables.burns,
                spacecraft_id=command_set.spacecraft_id,
                command_set_id=command_set.id,
                command_id=command["id"],
                thruster_id=command["thruster_id"],
                status="uplinked",
                calibration=_calibration(command),
                **_columns(documents.burn_from(command)),
            )


def record_executed(connection: Connection, command_set: Record, reports: dict[str, Document]) -> bool:
    """A burn without a report flew as planned. Returns whether any did not."""
    differed = False
    for row in rows.every(connection, tables.burns, command_set_id=command_set.id):
        report, planned = reports.get(row.command_id, {"executed": True}), _rated(row)
        start = documents.optional_epoch(report.get("start")) or planned.start
        flown = replace(planned, start=start, duration_s=report.get("duration_s", planned.duration_s))
        status = "executed" if report["executed"] and flown.duration_s else "missed"
        rows.update(
            connection,
            tables.burns,
            row.id,
            status=status,
            measured=row.measured if flown == planned else None,
            **_columns(flown),
        )
        differed |= status == "missed" or flown != planned
    for row in rows.every(connection, tables.area_changes, command_set_id=command_set.id):
        report = reports.get(row.command_id, {"executed": True})
        if not report["executed"]:
            rows.delete(connection, tables.area_changes, id=row.id)
        elif "start" in report:
            rows.update(connection, tables.area_changes, row.id, start_ns=Epoch.parse(report["start"]).ns)
        differed |= not report["executed"] or "start" in report
    check_mass_left(connection, command_set.spacecraft_id)
    return differed


def record_outside(connection: Connection, spacecraft_id: str, report: Document) -> Document:
    """A burn that this service did not command."""
    records.find(connection, tables.spacecraft, spacecraft_id, lock=True)
    burn, table = documents.burn_from(report), tables.burns
    overlapping = {"end_ns": rows.above(burn.start.ns), "start_ns": rows.below(burn.end.ns)}
    for known in rows.every(connection, table, spacecraft_id=spacecraft_id, status=ACTING, **overlapping):
        if _rated(known) == burn:
            return view(known)
        raise ConflictError(f"the burn overlaps one on record that starts at {Epoch(known.start_ns)}")
    columns = _columns(burn) | {"thruster_id": report.get("thruster_id")}
    row = rows.insert(connection, table, spacecraft_id=spacecraft_id, status="executed", **columns)
    check_mass_left(connection, spacecraft_id)
    return view(row)


def check_mass_left(connection: Connection, spacecraft_id: str) -> None:
    spacecraft = records.find(connection, tables.spacecraft, spacecraft_id)
    if measurements.propellant_spent(connection, spacecraft_id, ACTING) >= first_mass(spacecraft):
        raise InvalidInputError(f"the burns would use more than {spacecraft_id}'s whole mass: check duration_s")


def listing(connection: Connection, spacecraft_id: str, paging: Paging) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    return records.listing(connection, tables.burns, paging, view, spacecraft_id=spacecraft_id)


def view(row: Record) -> Document:
    names = ("id", "status", "command_set_id", "command_id", "thruster_id", "propellant_kg", "measured")
    return {name: row._mapping[name] for name in names} | documents.burn_document(_rated(row))
