"""Queries on stored measurements and burns."""

from collections.abc import Sequence

from sqlalchemy import ARRAY, BigInteger, Connection, Text, any_, bindparam, func, select

from db.rows import Record
from db.tables import burns
from db.tables import measurement_chunks as chunks
from db.tables import telemetry_batches as batches

CHUNK_SPAN_NS = 86400 * 10**9

_OF_ONE = chunks.c.spacecraft_id == bindparam("id")
_FIRST, _LAST = bindparam("first", type_=BigInteger), bindparam("last", type_=BigInteger)
_BETWEEN = (
    select(chunks)
    .where(_OF_ONE, chunks.c.first_ns.between(_FIRST - CHUNK_SPAN_NS, _LAST), chunks.c.last_ns >= _FIRST)
    .order_by(chunks.c.id)
)
_KEPT_BETWEEN = _BETWEEN.where(~chunks.c.withdrawn)
_LATEST_START = select(func.max(chunks.c.first_ns)).where(~chunks.c.withdrawn, _OF_ONE, chunks.c.first_ns <= _LAST)
_SINCE_BATCH = _KEPT_BETWEEN.join(batches).where(
    batches.c.spacecraft_id == bindparam("id"), batches.c.serial > bindparam("batch")
)

_IN_STATUS = burns.c.status.in_(bindparam("statuses"))
_SPENT = select(func.coalesce(func.sum(burns.c.propellant_kg), 0.0)).where(
    burns.c.spacecraft_id == bindparam("id"), _IN_STATUS
)
_SPENT_BEFORE = _SPENT.where(burns.c.end_ns < _LAST)
_SPENT_BY_EACH = (
    select(burns.c.spacecraft_id, func.sum(burns.c.propellant_kg))
    .where(burns.c.spacecraft_id == any_(bindparam("ids", type_=ARRAY(Text))), _IN_STATUS)
    .group_by(burns.c.spacecraft_id)
)


def chunks_between(
    connection: Connection, spacecraft_id: str, first_ns: int, last_ns: int, withdrawn_too: bool = False
) -> Sequence[Record]:
    values = {"id": spacecraft_id, "first": first_ns, "last": last_ns}
    return connection.execute(_BETWEEN if withdrawn_too else _KEPT_BETWEEN, values).all()


def chunks_since_batch(
    connection: Connection, spacecraft_id: str, batch_serial: int, first_ns: int
) -> Sequence[Record]:
    values = {"id": spacecraft_id, "batch": batch_serial, "first": first_ns, "last": 2**62}
    return connection.execute(_SINCE_BATCH, values).all()


def latest_start(connection: Connection, spacecraft_id: str, until_ns: int) -> int | None:
    """Where the last chunk that starts by this epoch starts."""
    return connection.scalar(_LATEST_START, {"id": spacecraft_id, "last": until_ns})


def withdraw(connection: Connection, spacecraft_id: str, batch_id: str, first_ns: int, last_ns: int) -> None:
    span = chunks.c.spacecraft_id == spacecraft_id, chunks.c.first_ns.between(first_ns, last_ns)
    connection.execute(chunks.update().where(*span, chunks.c.batch_id == batch_id).values(withdrawn=True))


def propellant_spent(
    connection: Connection, spacecraft_id: str, statuses: tuple[str, ...], before_ns: int | None = None
) -> float:
    values = {"id": spacecraft_id, "statuses": statuses, "last": before_ns}
    return connection.execute(_SPENT if before_ns is None else _SPENT_BEFORE, values).scalar_one()


def propellant_spent_by_each(connection: Connection, ids: list[str], statuses: tuple[str, ...]) -> dict[str, float]:
    found = connection.execute(_SPENT_BY_EACH, {"ids": ids, "statuses": statuses})
    return dict.fromkeys(ids, 0.0) | dict(found.tuples().all())
