"""Which workers are alive."""

from datetime import timedelta

from sqlalchemy import Connection, func

from db import jobs as leases
from db import rows
from db.tables import worker_heartbeats as beats

BEAT_S = 2.0
ALIVE_S = 5 * BEAT_S


def beat(connection: Connection, worker_name: str, simulation_slots: int) -> None:
    rows.upsert(connection, beats, name=worker_name, seen_at=func.clock_timestamp(), simulation_slots=simulation_slots)
    rows.delete(connection, beats, beats.c.seen_at < func.now() - timedelta(hours=1))


def sign_off(connection: Connection, worker_name: str) -> None:
    rows.delete(connection, beats, name=worker_name)


def live_workers(connection: Connection, name_prefix: str = "") -> int:
    return leases.live_workers(connection, ALIVE_S, name_prefix)
