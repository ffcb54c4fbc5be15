"""Queries on a spacecraft's earlier orbits and their scores, in the order of their epochs."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import BigInteger, Connection, bindparam, select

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


def latest_good_orbit(connection: Connection, spacecraft_id: str, first_ns: int, last_ns: int) -> Record | None:
    return connection.execute(_GOOD, {"id": spacecraft_id, "first": first_ns, "last": last_ns, "most": 1}).first()


def latest_residuals(
    connection: Connection, spacecraft_id: str, first_ns: int, last_ns: int, most: int
) -> Sequence[Any]:
    """The `measurements` of good orbits."""
    return connection.scalars(_RESIDUALS, {"id": spacecraft_id, "first": first_ns, "last": last_ns, "most": most}).all()


def latest_counted(connection: Connection, spacecraft_id: str, last_ns: int, most: int) -> Sequence[Record]:
    return connection.execute(_COUNTED, {"id": spacecraft_id, "last": last_ns, "most": most}).all()
