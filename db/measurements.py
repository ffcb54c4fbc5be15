"""Queries on stored measurements and burns."""

from collections.abc import Sequence

from sqlalchemy import Connection, func, select

from db.rows import Record
from db.tables import burns
from db.tables import measurement_chunks as chunks

CHUNK_SPAN_NS = 86400 * 10**9


def chunks_between(
    connection: Connection, spacecraft_id: str, first_ns: int, last_ns: int, withdrawn_too: bool = False
) -> Sequence[Record]:
    query = select(chunks).where(
        chunks.c.spacecraft_id == spacecraft_id,
        chunks.c.first_ns.between(first_ns - CHUNK_SPAN_NS, last_ns),
        chunks.c.last_ns >= first_ns,
    )
    query = query if withdrawn_too else query.where(~chunks.c.withdrawn)
    return connection.execute(query.order_by(chunks.c.id)).all()


def latest_start(connection: Connection, spacecraft_id: str, until_ns: int) -> int | None:
    """Where the last chunk that starts by this epoch starts."""
    query = select(func.max(chunks.c.first_ns)).where(~chunks.c.withdrawn)
    return connection.scalar(query.where(chunks.c.spacecraft_id == spacecraft_id, chunks.c.first_ns <= until_ns))


def withdraw(connection: Connection, batch: Record) -> None:
    span = chunks.c.spacecraft_id == batch.spacecraft_id, chunks.c.first_ns.between(batch.first_ns, batch.last_ns)
    connection.execute(chunks.update().where(*span, chunks.c.batch_id == batch.id).values(withdrawn=True))


def propellant_spent(
    connection: Connection, spacecraft_id: str, statuses: tuple[str, ...], before_ns: int | None = None
) -> float:
    query = select(func.coalesce(func.sum(burns.c.propellant_kg), 0.0))
    query = query.where(burns.c.spacecraft_id == spacecraft_id, burns.c.status.in_(statuses))
    if before_ns is not None:
        query = query.where(burns.c.end_ns < before_ns)
    return connection.execute(query).scalar_one()


def propellant_spent_by_each(connection: Connection, ids: list[str], statuses: tuple[str, ...]) -> dict[str, float]:
    query = select(burns.c.spacecraft_id, func.sum(burns.c.propellant_kg)).group_by(burns.c.spacecraft_id)
    found = connection.execute(query.where(burns.c.spacecraft_id.in_(ids), burns.c.status.in_(statuses)))
    return dict.fromkeys(ids, 0.0) | dict(found.tuples().all())
