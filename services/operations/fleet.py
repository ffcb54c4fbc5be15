"""Each group at a glance: what needs a person."""

from sqlalchemy import Connection

from db import measurements, rows, tables
from db.rows import Record
from services.astro.time import Epoch
from services.operations import alerts, burns, clock, command_sets, evidence, records
from services.operations.records import Document, Paging

_OPEN = (*command_sets.UNCLAIMED, *command_sets.UNCERTAIN, "uplinked")
_LIMITS = ("longitude_box", "latitude_box", "geometry", "separation")
_MOST_ALERTS = 20


def listing(connection: Connection, paging: Paging) -> Document:
    return records.listing(connection, tables.groups, paging, lambda row: _status(connection, row), retired=False)


def _status(connection: Connection, group: Record) -> Document:
    ids = tuple(row.spacecraft_id for row in rows.every(connection, tables.group_members, group_id=group.id))
    ends = {id: evidence.last_epoch(connection, id) for id in ids}
    present = clock.now()
    if group.config["clock"] == "simulated":
        as_of = None if group.latest_as_of_ns is None else Epoch(group.latest_as_of_ns)
        present = as_of or max(filter(None, ends.values()), default=present)
    sets = [
        command_sets.view(row) for row in rows.every(connection, tables.command_sets, group_id=group.id, status=_OPEN)
    ]
    firings = [
        {"spacecraft_id": one["spacecraft_id"], "start": command["start"], "status": one["status"]}
        for one in sets
        for command in one["commands"]
        if command["kind"] == "burn" and command["start"] >= str(present)
    ]
    cycle = rows.newest(connection, tables.cycles, group_id=group.id)
    return {
        "id": group.id,
        "name": group.config.get("name"),
        "kind": group.config["strategy"]["kind"],
        "clock": group.config["clock"],
        "present": str(present),
        "cycle": cycle and _cycle(cycle),
        "members": [
            _member(connection, row, ends[row.id], present) for row in rows.every(connection, tables.spacecraft, id=ids)
        ],
        "next_burn": min(firings, key=lambda firing: firing["start"], default=None),
        "open_sets": [{k: one[k] for k in ("id", "cycle_id", "spacecraft_id", "status", "uplink_by")} for one in sets],
        "alerts": alerts.listing(connection, Paging(limit=_MOST_ALERTS), group_id=group.id, open=True)["items"],
    }


def _cycle(row: Record) -> Document:
    checks = sorted(row.result["checks"], key=lambda check: check["margin"] / (abs(check["limit"]) or 1), reverse=True)
    return {
        "id": row.id,
        "status": row.status,
        "as_of": str(Epoch(row.as_of_ns)),
        "next_as_of": row.result["next_as_of"],
        "reason": row.result["reason"],
        "margins": list({check["name"]: check for check in checks if check["name"] in _LIMITS}.values()),
    }


def _member(connection: Connection, row: Record, end: Epoch | None, present: Epoch) -> Document:
    dry = row.config.get("dry_mass_kg")
    return {
        "id": row.id,
        "telemetry_end": end and str(end),
        "telemetry_age_s": end and present - end,
        "propellant_left_kg": dry
        and burns.first_mass(row) - measurements.propellant_spent(connection, row.id, burns.ACTING) - dry,
    }
