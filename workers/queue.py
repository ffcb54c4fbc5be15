"""The broker. A message only wakes a worker: it carries a job's id, and may be lost or repeated."""

import logging
from contextlib import suppress

from celery import Celery

from db.engine import psycopg_url
from services.operations.platform import Settings

log = logging.getLogger(__name__)

TASK, WEBHOOK_TASK = "stationkeeper.run_job", "stationkeeper.deliver_webhooks"
OUTLOOK_TASK = "stationkeeper.refresh_outlooks"
# As the broker's URL, this keeps the queue in the service's own database.
DATABASE_BROKER = "database"


def make_celery(settings: Settings) -> Celery:
    in_database = settings.broker_url == DATABASE_BROKER
    timeouts = {"socket_timeout": 5, "socket_connect_timeout": 2, "max_retries": 1, "interval_start": 0}
    app = Celery(
        "stationkeeper", broker="memory://database" if in_database else settings.broker_url, set_as_current=False
    )
    app.conf.update(
        # Installations that share a Redis do not take each other's messages.
        task_default_queue=f"stationkeeper.{psycopg_url(settings.database_url).database}",
        task_ignore_result=True,
        task_publish_retry=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport="workers.transport:Transport" if in_database else None,
        broker_transport_options={"database_url": settings.database_url} if in_database else timeouts,
        # On a polling transport Celery sends acknowledgements only every two seconds, which would stall
        # a worker that is at its prefetch limit. The embedded stack has one worker, so it takes all.
        worker_prefetch_multiplier=0 if in_database else 1,
        worker_max_memory_per_child=900_000,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
    )
    return app


def announce(app: Celery, *job_id: str, task: str = TASK) -> None:
    """If the broker is down the job stays queued, and the sweeper announces it later."""
    try:
        app.send_task(task, job_id, ignore_result=True)
    except Exception as error:
        log.warning("the broker took no message (%s); the sweeper will retry", type(error).__name__)


def is_reachable(app: Celery) -> bool:
    with suppress(Exception), app.connection_for_write() as connection:
        connection.ensure_connection(max_retries=1, interval_start=0, timeout=2)
        return True
    return False
