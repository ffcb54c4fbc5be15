"""Each spacecraft keeps score: a new orbit is compared with what earlier ones predicted."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from sqlalchemy import Connection

from db import scores as queries
from db import tables
from services.astro.arrays import Vector, norm
from services.astro.constants import DAY
from services.astro.environment import Environment
from services.astro.time import Epoch
from services.cycle.evidence import arc_s_of
from services.errors import InvalidInputError, PropagationError
from services.estimation import ground, scoring
from services.estimation.dump_record import MEMORY_S, DumpRecord
from services.estimation.solution import Solution
from services.operations.fleet import SPACECRAFT
from services.operations.orbits.origins import Origin, origin_of
from services.operations.orbits.selection import FitInputs, SensorRms, TrackRecord
from services.operations.orbits.solutions import SOLUTIONS, Orbit, SeriesSummary, SolutionRow, store_solution
from services.operations.platform import Numbered, Page, Paging, Store
from services.operations.telemetry import any_withdrawn
from services.shapes import Answer, about, load, values_of

# In usual arcs: the least ages of the predictions that count. Scores that count are also the first of these apart.
_HORIZONS = (0.25, 2.0)
_OLDEST_S, _SCORES_COUNTED = 30 * DAY, 20
_SENSOR_MEMORY_S, _FITS_REMEMBERED = 90 * DAY, 10


class Score(Answer):
    orbit_determination_id: str
    predicted_by: Annotated[str, about("The earlier orbit determination")]
    epoch: Epoch
    horizon_s: float
    error_m: float
    error_rtn_m: Annotated[Vector, about("The new orbit less the prediction")]
    sigma_rtn_m: Annotated[Vector, about("Of the prediction and the new orbit together")]
    mahalanobis: Annotated[float, about("The error in units of that covariance; its median is 1.5 for a true one")]
    counted: Annotated[bool, about("Whether it bears on the spacecraft's noise_scales")]


class _Row(Numbered):
    spacecraft_id: str
    epoch: Epoch
    score: Score
    likelihoods: list[float] | None


_SCORES = Store(tables.prediction_scores, _Row)


@dataclass(frozen=True)
class EarlierOrbit:
    """An earlier orbit that a new one is to score."""

    orbit_id: str
    origin: Origin
    counts: bool


Scores = list[tuple[EarlierOrbit, scoring.Scored]]


def track_record(connection: Connection, spacecraft_id: str, end: Epoch | None, tracked: bool) -> TrackRecord:
    """As it was when the telemetry ends. Only a spacecraft that is `tracked` from the ground has stations in it."""
    if end is None:
        return TrackRecord()
    counted = queries.latest_counted(connection, spacecraft_id, end.ns, _SCORES_COUNTED)
    seen, span = defaultdict[tuple[str, str], list[float]](list), ((end + -_SENSOR_MEMORY_S).ns, end.ns - 1)
    for fit in queries.latest_residuals(connection, spacecraft_id, *span, _FITS_REMEMBERED) if tracked else ():
        for one in load(list[SeriesSummary], fit):
            seen[one.kind, one.source] += [one.rms] * (one.kind in ground.KINDS and one.used > 0)
    sensors = (SensorRms(kind=kind, source=id, rms=float(np.median(rms))) for (kind, id), rms in seen.items() if rms)
    return TrackRecord(
        noise_scales=scoring.noise_scales([row.likelihoods for row in counted]),
        sensors=tuple(sensors),
        small_burns=_small_burns(connection, spacecraft_id, end),
    )


def _small_burns(connection: Connection, spacecraft_id: str, end: Epoch) -> DumpRecord:
    record = DumpRecord()
    for seen in queries.small_burns(connection, spacecraft_id, (end + -MEMORY_S).ns, end.ns):
        record = record.after(load(DumpRecord, seen))
    return record


def orbits_to_score(connection: Connection, spacecraft_id: str, end: Epoch | None) -> list[EarlierOrbit]:
    """Those that a fit which ends then will score: two that count, or else just the last one."""

    def latest(age_s: float) -> SolutionRow | None:
        assert end
        record = queries.latest_good_orbit(connection, spacecraft_id, (end + -_OLDEST_S).ns, (end + -age_s).ns)
        row = SOLUTIONS.read(record) if record else None
        return row if row and not any_withdrawn(connection, row.inputs.telemetry.batches) else None

    if end is None or not (last := latest(1.0)):
        return []
    arc_s, counted = arc_s_of(last.orbit.state), queries.latest_counted(connection, spacecraft_id, end.ns, 1)
    due = not counted or end - Epoch(counted[0].epoch_ns) >= _HORIZONS[0] * arc_s
    older = {row.id: row for arcs in _HORIZONS if due and (row := latest(arcs * arc_s))}
    return [
        EarlierOrbit(row.id, origin_of(connection, row.orbit, row.dynamics, end), bool(older))
        for row in older.values() or [last]
    ]


def scores_of(
    predictions: Sequence[EarlierOrbit], new: Solution, environment: Environment, odd_burn: bool = False
) -> Scores:
    """A suspect orbit judges nothing, and a burn that went wrong or was not reported is no process noise."""
    found = []
    for one in predictions if new.quality == "good" else ():
        with suppress(PropagationError, InvalidInputError):
            scored = scoring.scored(one.origin.uncertainty, one.origin.dynamics, new, environment)
            found.append(
                (one, scored if one.counts and not (odd_burn or new.notices) else replace(scored, likelihoods=None))
            )
    return found


def store_scored(
    connection: Connection, spacecraft_id: str, solution: Solution, inputs: FitInputs, scores: Scores
) -> Orbit:
    """The orbit's own scores already count for its predictions."""
    epoch, new = solution.state.epoch, [one.likelihoods for _, one in scores if one.likelihoods]
    older = queries.latest_counted(connection, spacecraft_id, epoch.ns, _SCORES_COUNTED - len(new))
    scales = scoring.noise_scales([*new, *(row.likelihoods for row in older)])
    orbit = store_solution(connection, spacecraft_id, solution, inputs, scales)
    for prediction, scored in scores:
        score = Score(
            **{name: value for name, value in values_of(scored).items() if name != "likelihoods"},
            orbit_determination_id=orbit.id,
            predicted_by=prediction.orbit_id,
            epoch=epoch,
            horizon_s=epoch - prediction.origin.state.epoch,
            error_m=float(norm(scored.error_rtn_m)),
            counted=scored.likelihoods is not None,
        )
        _SCORES.insert(
            connection, _Row(spacecraft_id=spacecraft_id, epoch=epoch, score=score, likelihoods=scored.likelihoods)
        )
    return orbit


def list_scores(connection: Connection, spacecraft_id: str, paging: Paging) -> Page[Score]:
    SPACECRAFT.find(connection, spacecraft_id)
    return _SCORES.page(connection, paging, spacecraft_id=spacecraft_id).viewed(lambda row: row.score)
