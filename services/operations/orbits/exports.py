"""A stored propagation as a file."""

from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from sqlalchemy import Connection

from services.astro import frames
from services.astro.arrays import Floats, Ints
from services.astro.time import Epoch, to_iso
from services.formats import csv_out, itc, ocm, oem
from services.formats.ocm import Submission
from services.operations.orbits.ephemerides import BURN_EDGES, PROPAGATIONS, Propagation
from services.operations.orbits.solutions import PredictedPoint
from services.operations.platform import epoch_of
from services.operations.telemetry import load_environment
from services.shapes import load

_CSV_HEADER = ("epoch_utc", "x_m", "y_m", "z_m", "vx_m_s", "vy_m_s", "vz_m_s", "frame")


class Export(NamedTuple):
    """`file_name` is given where the format has a rule for it."""

    text: str
    file_name: str | None = None


class _Series(NamedTuple):
    epochs: Ints
    states: Floats
    covariances: Floats | None


def export_propagation(
    connection: Connection, id: str, format: Literal["oem", "oem-xml", "ocm", "itc", "csv"], submission: Submission
) -> Export:
    row = PROPAGATIONS.find(connection, id)
    found, created = load(Propagation, {"id": row.id, **row.result, "states": []}), epoch_of(row.created_at)
    series = _Series(*row.arrays, row.covariance_matrices)
    if format == "csv":
        lines = zip(to_iso(series.epochs), series.states.tolist(), strict=True)
        return Export(csv_out.write(_CSV_HEADER, ([f"{when}Z", *state, found.frame] for when, state in lines)))

    # An ITC file has no segments, and the margins that TraCSS wants in each would leave gaps around the burns.
    unbroken = format == "itc" or (format == "ocm" and submission.purpose is not None)
    edges = [load(PredictedPoint, one) for one in row.result["events"] if one["kind"] in BURN_EDGES and not unbroken]
    series = _ascending_with(series, edges)
    if format in ("ocm", "itc"):
        series = _in_eme2000(connection, series, found)
    if format == "itc":
        operational = submission.purpose == "operational"
        name = itc.file_name(submission.catalog_number, found.name, series.epochs, operational, found.id)
        return Export(itc.write(*series, created), name)

    parts = _between(series.epochs, [edge.epoch for edge in edges])
    arcs = [(series.epochs[part], series.states[part]) for part in parts]
    covariances = None if series.covariances is None else [series.covariances[part] for part in parts]
    if format == "ocm":
        return Export(ocm.write(found.name, arcs, covariances, created, found.warnings, found.id, submission))
    return Export(oem.write(found.name, found.frame, arcs, created, found.warnings, format == "oem-xml", covariances))


def _ascending_with(series: _Series, edges: list[PredictedPoint]) -> _Series:
    cuts = np.array([edge.epoch.ns for edge in edges], np.int64)
    epochs, first = np.unique(np.append(series.epochs, cuts), return_index=True)
    states = np.vstack([series.states, *(edge.position_m + edge.velocity_m_s for edge in edges)])[first]
    if series.covariances is None:
        return _Series(epochs, states, None)
    at_edges = np.array([edge.covariance for edge in edges], float).reshape(-1, 6, 6)
    return _Series(epochs, states, np.concatenate([series.covariances, at_edges])[first])


def _between(epochs: Ints, cuts: list[Epoch]) -> list[slice]:
    """Each arc has the states at both its ends, so that nobody interpolates across a change of thrust."""
    ends = sorted({0, len(epochs) - 1, *np.searchsorted(epochs, [cut.ns for cut in cuts]).tolist()})
    return [slice(a, b + 1) for a, b in list(pairwise(ends)) or [(0, 0)]]


def _in_eme2000(connection: Connection, series: _Series, found: Propagation) -> _Series:
    """With the Earth orientation that the propagation used, whatever has been uploaded since."""
    earth = load_environment(connection, found.environment).earth_orientation

    def converted(states: Floats) -> Floats:
        return frames.convert(states, series.epochs, found.frame, "EME2000", earth)

    covariances = series.covariances
    if covariances is not None:
        turn = np.stack([converted(np.tile(one, (len(series.epochs), 1))) for one in np.eye(6)], axis=-1)
        covariances = turn @ covariances @ turn.mT
    return _Series(series.epochs, converted(series.states), covariances)
