"""Keeping outlooks current: gather, compute, record.

This is no job. It leaves no record of its own, nobody has to wait for a turn in the queue's limit, and if a worker
dies the changes are still there for the next one.
"""

import logging
import time

from sqlalchemy import Engine
from sqlalchemy.exc import OperationalError

from db import jobs as leases
from db import outlooks as queries
from db import rows
from services.operations.commanding import SETS, UNCLAIMED, basis_now, lock_group
from services.operations.cycles import queue_of
from services.operations.fleet import GROUPS
from services.operations.outlook.answers import OUTLOOKS, Outlook, has_seen
from services.operations.outlook.compute import compute_outlook
from services.operations.outlook.gather import gather_outlook
from services.operations.outlook.record import drop_outlook, keep_outlook, record_outlook
from services.operations.platform import now
from services.operations.telemetry import current_environment

log = logging.getLogger(__name__)

# Changes come in bursts, so one is left this long for the rest to follow, unless somebody is waiting.
_SETTLED_S = 2.0
_ROUND_S, _MOST_PASSES = 10.0, 4


def any_outlook_behind(engine: Engine) -> bool:
    with engine.connect() as connection:
        return bool(queries.behind(connection, _SETTLED_S))


def refresh_outlooks(engine: Engine, worker_name: str) -> None:
    """One round at a time in each worker, so that jobs find a process. A group in a cycle waits for its orbits."""
    deadline = time.monotonic() + _ROUND_S
    with engine.begin() as guard:
        if not rows.try_lock_name(guard, f"outlook round {worker_name}"):
            return
        for group_id in queries.behind(guard, _SETTLED_S):
            if time.monotonic() < deadline and not leases.is_running(guard, queue_of(group_id)):
                refresh_outlook(engine, group_id)


def refresh_outlook(engine: Engine, group_id: str) -> None:
    """A ruling is itself a change, for the sets that counted on the one ruled on; so it is followed by another pass."""
    with engine.begin() as guard:
        if not rows.try_lock_name(guard, f"outlook {group_id}"):
            return
        for _ in range(_MOST_PASSES):
            if has_seen(guard, group_id):
                return
            try:
                if _pass(engine, group_id):
                    return
            except OperationalError:
                log.warning("an outlook lost the database; it will be tried again")
                return
            except Exception as error:
                log.exception("an outlook failed")
                return _give_up(
                    engine, group_id, f"internal error ({type(error).__name__}); the worker's log has the details"
                )


def _pass(engine: Engine, group_id: str) -> bool:
    """Returns whether that settled it."""
    with engine.begin() as connection:
        if GROUPS.find(connection, group_id).retired:
            if lock_group(connection, group_id).retired:
                drop_outlook(connection, group_id)
            return False
        environment = current_environment(connection)
    with engine.connect().execution_options(isolation_level="REPEATABLE READ") as connection:
        if (group := GROUPS.find(connection, group_id)).retired:
            return False
        gathered = gather_outlook(connection, group, environment, now())
    computed = compute_outlook(gathered)
    with engine.begin() as connection:
        return record_outlook(connection, gathered, computed) and not any(
            one.ends_as for one in computed.rulings.values()
        )


def _give_up(engine: Engine, group_id: str, reason: str) -> None:
    """An outlook that cannot be worked out must not stay green, nor leave a claim waiting."""
    with engine.begin() as connection:
        group = lock_group(connection, group_id)
        queries.forget_changes(connection, queries.unseen_changes(connection, group_id))
        for row in SETS.every(connection, group_id=group_id, status=UNCLAIMED):
            if not (basis := basis_now(connection, group_id, row.cycle_id)).same_as(row.basis):
                SETS.update(connection, row.id, basis=basis, withheld=f"it cannot be judged again: {reason}")
        outlook = Outlook(status="unknown", reason=reason, as_of=now(), until=now())
        keep_outlook(connection, group, outlook, OUTLOOKS.one(connection, group_id=group_id))
