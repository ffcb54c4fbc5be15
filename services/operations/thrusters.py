"""Thruster calibrations and the propellant ledger."""

from dataclasses import asdict

import numpy as np
from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.astro.arrays import as_vector, norm
from services.astro.time import Epoch
from services.estimation.calibration import MeasuredBurn, calibrate
from services.estimation.solution import Solution
from services.operations import burns, documents, records
from services.operations.records import Document

_BURNS_REMEMBERED = 30


def note_measured(connection: Connection, selection: Document, solution: Solution, orbit_id: str) -> None:
    """Keep each executed burn's best measurement. A suspect orbit or a burn that went wrong teaches nothing."""
    ids = {documents.burn_from(burn): burn["id"] for burn in selection["burns"]}
    for maneuver in solution.maneuvers:
        if solution.doubts or not (maneuver.burn and maneuver.measured and maneuver.status == "as_reported"):
            continue
        row = records.find(connection, tables.burns, ids[maneuver.burn])
        rated = float(norm(maneuver.reported_rtn_m_s or 0.0)) * row.thrust_n / maneuver.burn.thrust_n
        ratio, sigma = (
            np.divide(vector, rated).tolist() for vector in (maneuver.delta_v_rtn_m_s, maneuver.sigma_rtn_m_s)
        )
        if burns.burn_of(row) == maneuver.burn and (not row.measured or norm(sigma) < norm(row.measured["sigma_rtn"])):
            measured = {"ratio_rtn": ratio, "sigma_rtn": sigma, "orbit_determination_id": orbit_id}
            rows.update(connection, tables.burns, row.id, measured=measured)


def calibrations(connection: Connection, spacecraft: Record, until: Epoch | None = None) -> Document:
    """By thruster. Burns from before its rated thrust or direction was changed do not count."""
    table, found = tables.burns, {}
    wanted = {"measured": rows.NOT_NULL, "status": "executed"} | ({"end_ns": rows.below(until.ns + 1)} if until else {})
    for thruster in spacecraft.config["thrusters"]:
        own = {"spacecraft_id": spacecraft.id, "thruster_id": thruster["id"]}
        if thruster["blowdown_ratio"] == 1:
            own["thrust_n"] = thruster["thrust_n"]
        fixed = thruster.get("direction_rtn")
        measured = [
            MeasuredBurn(*map(as_vector, (row.direction_rtn, row.measured["ratio_rtn"], row.measured["sigma_rtn"])))
            for row in rows.page(connection, table, None, _BURNS_REMEMBERED, **wanted, **own)[0]
            if fixed in (None, row.direction_rtn)
        ]
        if measured:
            found[thruster["id"]] = asdict(calibrate(measured, fixed and as_vector(fixed)))
    return found


def calibration_list(connection: Connection, spacecraft_id: str) -> Document:
    found = calibrations(connection, records.find(connection, tables.spacecraft, spacecraft_id))
    return {"items": [{"thruster_id": id, **one} for id, one in found.items()], "next_cursor": None}


def ledger(connection: Connection, spacecraft_id: str, most: int) -> Document:
    """The latest burns, oldest first, each with the mass that it leaves."""
    spacecraft = records.find(connection, tables.spacecraft, spacecraft_id)
    latest = rows.page(connection, tables.burns, None, most, spacecraft_id=spacecraft_id, status=burns.ACTING)[0]
    mass, flown = burns.since(connection, spacecraft, Epoch(min((row.end_ns for row in latest), default=0)))
    entries = []
    for row in flown:
        delta_v = float(norm(burns.burn_of(row).delta_v_rtn(mass))) if mass > row.propellant_kg else None
        mass -= row.propellant_kg
        entries.append(burns.view(row) | {"delta_v_m_s": delta_v, "mass_after_kg": mass})
    dry = spacecraft.config.get("dry_mass_kg")
    return {"mass_kg": mass, "propellant_left_kg": None if dry is None else mass - dry, "entries": entries}
