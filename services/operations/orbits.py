"""Orbit determinations: asking for one, computing it, and keeping it."""

import io
from dataclasses import asdict

import numpy as np
from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.astro.constants import DAY
from services.astro.time import Epoch, to_iso
from services.errors import InvalidInputError
from services.estimation.determination import determine
from services.estimation.quality import UNITS
from services.estimation.solution import Residuals, Solution
from services.formats.environment_files import bundled_environment
from services.operations import documents, evidence, jobs, records
from services.operations.jobs import Commit, Work
from services.operations.records import Document, Paging

JOB = "orbit_determination"


def request(connection: Connection, spacecraft_id: str, options: Document, actor: str) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    start, end = (documents.optional_epoch(options.get(name)) for name in ("start", "end"))
    if start and end and start >= end:
        raise InvalidInputError("start must be before end")
    return jobs.submit(connection, JOB, {"spacecraft_id": spacecraft_id, **options}, actor)


def compute(work: Work) -> Commit:
    id = work.request["spacecraft_id"]
    solution, inputs = solve(work, id, work.request)
    return lambda connection: f"/v1/orbit-determinations/{store(connection, id, solution, inputs).id}"


def solve(work: Work, spacecraft_id: str, options: Document) -> tuple[Solution, Document]:
    start, end = (documents.optional_epoch(options.get(name)) for name in ("start", "end"))
    environment = bundled_environment()
    with work.snapshot() as connection:
        selection = evidence.select(connection, spacecraft_id, start, end)
        arc, most = selection["telemetry"], work.settings.max_fit_days
        if arc["count"] and Epoch.parse(arc["end"]) - Epoch.parse(arc["start"]) > most * DAY:
            raise InvalidInputError(f"the telemetry spans over the limit of {most:g} days: give a later start")
        known = evidence.load(connection, spacecraft_id, selection, environment)
    solution = determine(known.fixes, known.body, known.burns, environment, options.get("force_model"))
    return solution, selection | {"environment": environment.versions}


def result_document(solution: Solution) -> Document:
    main = solution.residuals[0]
    return {
        "quality": solution.quality,
        **documents.state_document(solution.state),
        "covariance": solution.covariance.tolist(),
        "parameters": {name: estimate.value for name, estimate in solution.coefficients.items()},
        "parameter_sigmas": {name: estimate.sigma for name, estimate in solution.coefficients.items()},
        "mass_kg": solution.dynamics.mass_at(solution.state.epoch),
        "force_model": asdict(solution.dynamics.forces),
        "start": str(Epoch(min(int(one.epochs[0]) for one in solution.residuals))),
        "residual_rms_m": main.rms,
        "used": int(main.used.sum()),
        "rejected": int((~main.used).sum()),
        "measurements": [_summary(one) for one in solution.residuals],
        "maneuvers": [
            {
                "start": str(maneuver.burn.start),
                "duration_s": maneuver.burn.duration_s,
                "delta_v_rtn_m_s": list(maneuver.delta_v_rtn_m_s),
                "sigma_rtn_m_s": list(maneuver.sigma_rtn_m_s),
                "reported_delta_v_rtn_m_s": list(maneuver.reported_rtn_m_s),
            }
            for maneuver in solution.maneuvers
        ],
        "warnings": [*solution.doubts, *solution.warnings],
    }


def _summary(one: Residuals) -> Document:
    return {
        "kind": one.kind,
        "source": one.source,
        "unit": UNITS[one.kind],
        "used": int(one.used.sum()),
        "rejected": int((~one.used).sum()),
        "rms": one.rms,
    }


def dynamics_document(solution: Solution) -> Document:
    dynamics = solution.dynamics
    return {"body": asdict(dynamics.body), "pushes": [documents.push_document(push) for push in dynamics.pushes]}


def store(connection: Connection, spacecraft_id: str, solution: Solution, inputs: Document) -> Record:
    packed = io.BytesIO()
    np.savez(packed, *(array for one in solution.residuals for array in (one.epochs, one.values, one.used)))
    return rows.insert(
        connection,
        tables.orbit_determinations,
        spacecraft_id=spacecraft_id,
        result=result_document(solution),
        dynamics=dynamics_document(solution),
        inputs=inputs,
        residuals=packed.getvalue(),
    )


def view(row: Record) -> Document:
    pinned = {name: row.inputs[name] for name in ("telemetry", "environment")}
    return {"id": row.id, "spacecraft_id": row.spacecraft_id, **row.result, **pinned}


def get(connection: Connection, id: str) -> Document:
    return view(records.find(connection, tables.orbit_determinations, id))


def listing(connection: Connection, spacecraft_id: str, paging: Paging) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    return records.listing(connection, tables.orbit_determinations, paging, view, spacecraft_id=spacecraft_id)


def residuals(connection: Connection, id: str) -> Document:
    row = records.find(connection, tables.orbit_determinations, id)
    series = []
    with np.load(io.BytesIO(row.residuals)) as arrays:
        for index, summary in enumerate(row.result["measurements"]):
            epochs, values, used = (arrays[f"arr_{3 * index + part}"] for part in range(3))
            points = zip(to_iso(epochs), values.tolist(), used.tolist(), strict=True)
            series.append(summary | {"points": [{"epoch": f"{t}Z", "values": v, "used": u} for t, v, u in points]})
    return {"series": series}
