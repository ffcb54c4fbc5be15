"""Orbit determinations: asking for one, computing it, and keeping it."""

import io
from dataclasses import asdict

import numpy as np
from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.astro.arrays import dot, norm
from services.astro.constants import DAY
from services.astro.environment import Environment
from services.astro.time import Epoch, to_iso
from services.errors import EstimationError, InvalidInputError
from services.estimation.quality import UNITS
from services.estimation.solution import Maneuver, Residuals, Solution
from services.operations import alerts, documents, environments, evidence, jobs, records, thrusters
from services.operations.jobs import Commit, Work
from services.operations.records import Document, Paging
from services.simulation.plots import thinned

JOB = "orbit_determination"


def request(connection: Connection, spacecraft_id: str, options: Document, actor: str) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    start, end = (documents.optional_epoch(options.get(name)) for name in ("start", "end"))
    if start and end and start >= end:
        raise InvalidInputError("start must be before end")
    documents.fit_options(options)
    observer = options.get("relative_to")
    if observer and records.find(connection, tables.spacecraft, observer).id == spacecraft_id:
        raise InvalidInputError("relative_to must name another spacecraft")
    return jobs.submit(connection, JOB, {"spacecraft_id": spacecraft_id, **options}, actor)


def compute(work: Work) -> Commit:
    id = work.request["spacecraft_id"]
    solution, inputs = solve(work, id, work.request, environments.pinned(work))

    def commit(connection: Connection) -> str:
        alerts.of_maneuvers(connection, id, solution.maneuvers)
        return f"/v1/orbit-determinations/{store(connection, id, solution, inputs).id}"

    return commit


def solve(work: Work, spacecraft_id: str, options: Document, environment: Environment) -> tuple[Solution, Document]:
    start, end = (documents.optional_epoch(options.get(name)) for name in ("start", "end"))
    with work.snapshot() as connection:
        selection = evidence.select(connection, spacecraft_id, start, end)
        arc, most = selection["telemetry"], work.settings.max_fit_days
        if arc["count"] and Epoch.parse(arc["end"]) - Epoch.parse(arc["start"]) > most * DAY:
            raise InvalidInputError(f"the telemetry spans over the limit of {most:g} days: give a later start")
        known = evidence.load(connection, spacecraft_id, selection, environment)
    observer, inputs = None, selection | {"environment": environment.versions}
    if name := options.get("relative_to"):
        shared: Document = {key: options[key] for key in ("start", "end", "force_model") if key in options}
        try:
            watcher, inputs["observer"] = solve(work, name, shared, environment)
        except EstimationError as error:
            raise EstimationError(f"no orbit for the observer {name}: {error}") from None
        observer = name, watcher
    return known.fit(environment, documents.fit_options(options), observer), inputs


def result_document(solution: Solution) -> Document:
    counted = [one for one in solution.residuals if one.kind != "velocity"]
    lengths = [one for one in counted if one.kind == "position"] or [one for one in counted if UNITS[one.kind] == "m"]
    used = sum(int(one.used.sum()) for one in lengths)
    relative = solution.relative and {
        "to": solution.relative.to,
        "position_rtn_m": solution.relative.state[:3].tolist(),
        "velocity_rtn_m_s": solution.relative.state[3:].tolist(),
        "covariance": solution.relative.covariance.tolist(),
    }
    return {
        "quality": solution.quality,
        **documents.state_document(solution.state),
        "covariance": solution.covariance.tolist(),
        "parameters": {name: estimate.value for name, estimate in solution.coefficients.items()},
        "parameter_sigmas": {name: estimate.sigma for name, estimate in solution.coefficients.items()},
        "mass_kg": solution.dynamics.mass_at(solution.state.epoch),
        "force_model": asdict(solution.dynamics.forces),
        "start": str(Epoch(min(int(one.epochs[0]) for one in solution.residuals))),
        "residual_rms_m": float(np.sqrt(sum(one.rms**2 * one.used.sum() for one in lengths) / used)) if used else None,
        "used": sum(int(one.used.sum()) for one in counted),
        "rejected": sum(int((~one.used).sum()) for one in counted),
        "measurements": [_summary(one) for one in solution.residuals],
        "maneuvers": [maneuver_document(maneuver) for maneuver in solution.maneuvers],
        "relative": relative,
        "warnings": [*solution.doubts, *solution.notices, *solution.warnings],
    }


def maneuver_document(maneuver: Maneuver) -> Document:
    seen, reported = maneuver.delta_v_rtn_m_s, maneuver.reported_rtn_m_s
    return {
        "start": str(maneuver.start),
        "duration_s": maneuver.duration_s,
        "status": maneuver.status,
        "delta_v_rtn_m_s": seen,
        "sigma_rtn_m_s": maneuver.sigma_rtn_m_s,
        "reported_delta_v_rtn_m_s": reported,
        "magnitude_error": reported and float(norm(seen) / norm(reported) - 1),
        "direction_error_deg": reported
        and float(np.degrees(np.arctan2(norm(np.cross(seen, reported)), dot(seen, reported)))),
    }


def _summary(one: Residuals) -> Document:
    return {
        "kind": one.kind,
        "source": one.source,
        "unit": UNITS[one.kind],
        "used": int(one.used.sum()),
        "rejected": int((~one.used).sum()),
        "rms": one.rms,
        "bias": one.bias and one.bias.value,
        "bias_sigma": one.bias and one.bias.sigma,
    }


def dynamics_document(solution: Solution) -> Document:
    dynamics = solution.dynamics
    return {"body": asdict(dynamics.body), "pushes": [documents.push_document(push) for push in dynamics.pushes]}


def store(connection: Connection, spacecraft_id: str, solution: Solution, inputs: Document) -> Record:
    packed = io.BytesIO()
    arrays = (array for one in solution.residuals for array in (one.epochs, one.values, one.used))
    np.savez(packed, *arrays, epochs=solution.epochs, smoothed=solution.smoothed)
    row = rows.insert(
        connection,
        tables.orbit_determinations,
        spacecraft_id=spacecraft_id,
        result=result_document(solution),
        dynamics=dynamics_document(solution),
        inputs=inputs,
        residuals=packed.getvalue(),
    )
    thrusters.note_measured(connection, inputs, solution, row.id)
    return row


def view(row: Record) -> Document:
    pinned = {name: row.inputs[name] for name in ("telemetry", "environment")}
    return {"id": row.id, "spacecraft_id": row.spacecraft_id, **row.result, **pinned}


def get(connection: Connection, id: str) -> Document:
    return view(records.find(connection, tables.orbit_determinations, id))


def listing(connection: Connection, spacecraft_id: str, paging: Paging) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    return records.listing(connection, tables.orbit_determinations, paging, view, spacecraft_id=spacecraft_id)


def residuals(connection: Connection, id: str, most: int | None = None) -> Document:
    row = records.find(connection, tables.orbit_determinations, id)
    series = []
    with np.load(io.BytesIO(row.residuals)) as arrays:
        for index, summary in enumerate(row.result["measurements"]):
            epochs, values, used = (arrays[f"arr_{3 * index + part}"] for part in range(3))
            if most:
                parts = (np.flatnonzero(used), np.flatnonzero(~used))
                kept = np.sort(np.concatenate([part[thinned(values[part], most)] for part in parts if len(part)]))
                epochs, values, used = epochs[kept], values[kept], used[kept]
            points = zip(to_iso(epochs), values.tolist(), used.tolist(), strict=True)
            series.append(summary | {"points": [{"epoch": f"{t}Z", "values": v, "used": u} for t, v, u in points]})
    return {"series": series}


def smoothed(connection: Connection, id: str) -> Document:
    with np.load(io.BytesIO(records.find(connection, tables.orbit_determinations, id).residuals)) as arrays:
        return {"frame": "GCRF", "states": documents.state_rows(arrays["epochs"], arrays["smoothed"])}
