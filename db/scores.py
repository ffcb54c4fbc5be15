"""Queries on a spacecraft's earlier orbits and their scores, in the order of their epochs."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import BigInteger, Connection, bindparam, select, text

from db.rows import Record
from db.tables import orbit_determinations as orbits
from db.tables import prediction_scores as scores

_FIRST, _LAST = bindparam("first", type_=BigInteger), bindparam("last", type_=BigInteger)
_GOOD = (
    select(orbits)
    .where(orbits.c.spacecraft_id == bindparam("id"), orbits.c.good_at_ns.between(_FIRST, _LAST))
    .order_by(orbits.c.good_at_ns.desc(), orbits.c.serial.desc())
    .limit(bindparam("most"))
)
_RESIDUALS = _GOOD.with_only_columns(orbits.c.result["measurements"])
_COUNTED = (
    select(scores.c.epoch_ns, scores.c.likelihoods)
    .where(scores.c.spacecraft_id == bindparam("id"), scores.c.epoch_ns <= _LAST, scores.c.likelihoods.is_not(None))
    .order_by(scores.c.epoch_ns.desc(), scores.c.serial.desc())
    .limit(bindparam("most"))
)
_SMALL_BURNS = text("""
    SELECT o.dynamics -> 'small_burns' FROM orbit_determinations o
    WHERE o.id IN (
        SELECT DISTINCT ON (good_at_ns / 43200000000000) id FROM orbit_determinations
        WHERE spacecraft_id = :id AND good_at_ns BETWEEN :first AND :last
        ORDER BY good_at_ns / 43200000000000, good_at_ns DESC, serial DESC
    )
    AND o.dynamics ->> 'small_burns' IS NOT NULL
    AND NOT EXISTS (
        SELECT FROM telemetry_batches b WHERE b.spacecraft_id = :id AND b.withdrawal IS NOT NULL
        AND strpos(o.inputs -> 'telemetry' ->> 'batches', CAST(b.id AS text)) > 0
    )
    ORDER BY o.good_at_ns DESC
""")


def latest_good_orbit(connection: Connection, spacecraft_id: str, first_ns: int, last_ns: int) -> Record | None:
    return connection.execute(_GOOD, {"id": spacecraft_id, "first": first_ns, "last": last_ns, "most": 1}).first()


def latest_residuals(
    connection: Connection, spacecraft_id: str, first_ns: int, last_ns: int, most: int
) -> Sequence[Any]:
    """The `measurements` of good orbits."""
    return connection.scalars(_RESIDUALS, {"id": spacecraft_id, "first": first_ns, "last": last_ns, "most": most}).all()


def small_burns(connection: Connection, spacecraft_id: str, first_ns: int, last_ns: int) -> Sequence[Any]:
    """What the last good orbit of each half day saw, newest first, unless some of its telemetry was withdrawn."""
    return connection.scalars(_SMALL_BURNS, {"id": spacecraft_id, "first": first_ns, "last": last_ns}).all()


def latest_counted(connection: Connection, spacecraft_id: str, last_ns: int, most: int) -> Sequence[Record]:
    return connection.execute(_COUNTED, {"id": spacecraft_id, "last": last_ns, "most": most}).all()
