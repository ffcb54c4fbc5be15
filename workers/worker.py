"""The worker: a pool of processes that run jobs, and the sweeper in their parent."""

import logging
import os
import socket
import warnings
from contextlib import suppress
from functools import cache
from typing import Any

from celery import Celery, signals
from celery.exceptions import SecurityWarning
from sqlalchemy import Engine
from sqlalchemy.exc import OperationalError

from db import engine
from services.operations import dispatch, outlook, watch
from services.operations.platform import BEAT_S, Settings, sign_off
from services.simulation.warm_up import warm_up
from workers import queue

log = logging.getLogger(__name__)

# On a shared machine, the API and the database answer before the workers compute.
_NICENESS = 10


def run_worker(settings: Settings) -> int:
    """Blocks until the worker is told to stop, and returns its exit code."""
    app, name = queue.make_celery(settings), f"{socket.gethostname()}-{os.getpid()}"

    @cache
    def child_engine() -> Engine:
        return engine.connect(settings.database_url)

    @app.task(name=queue.TASK)
    def run_job(job_id: str) -> None:
        for waiting in dispatch.run_job(child_engine(), settings, job_id):
            queue.announce(app, waiting)

    @app.task(name=queue.WEBHOOK_TASK)
    def deliver_webhooks() -> None:
        watch.deliver_due(child_engine(), settings)

    @app.task(name=queue.OUTLOOK_TASK)
    def refresh_outlooks(group_id: str | None = None) -> None:
        if group_id:
            outlook.refresh_outlook(child_engine(), group_id)
        else:
            outlook.refresh_outlooks(child_engine(), name)

    sweeper = _Sweeper(app, settings, name)
    signals.worker_ready.connect(sweeper.start)
    signals.worker_shutdown.connect(sweeper.stop)
    signals.setup_logging.connect(_keep_logging)
    warnings.filterwarnings("ignore", category=SecurityWarning)  # about root and pickle; messages are JSON
    os.nice(_NICENESS)
    warm_up()  # before the fork, so that every child has the compiled kernel and the tables
    worker = app.Worker(
        hostname=f"stationkeeper@{name}",
        pool_cls="prefork",
        concurrency=settings.worker_processes + settings.simulation_processes,
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return worker.exitcode or 0


def _keep_logging(**_: Any) -> None:
    """With a receiver on this signal, Celery leaves the logging configuration alone."""


class _Sweeper:
    """Runs on the worker's own timer, and holds no connection between rounds, since its process forks."""

    def __init__(self, app: Celery, settings: Settings, name: str) -> None:
        self.app, self.settings, self.name = app, settings, name
        self.engine = engine.connect(settings.database_url, pooled=False)

    def start(self, sender: Any, **_: Any) -> None:
        self.sweep()
        sender.timer.call_repeatedly(BEAT_S, self.sweep)

    def sweep(self) -> None:
        try:
            for job_id in dispatch.sweep(self.engine, self.settings, self.name):
                queue.announce(self.app, job_id)
            if watch.has_deliveries(self.engine):
                queue.announce(self.app, task=queue.WEBHOOK_TASK)
            if outlook.any_outlook_behind(self.engine):
                queue.announce(self.app, task=queue.OUTLOOK_TASK)
        except OperationalError:
            log.warning("the sweeper cannot reach the database; it will try again")
        except Exception:
            log.exception("the sweeper failed; it will try again")

    def stop(self, **_: Any) -> None:
        with suppress(OperationalError), self.engine.begin() as connection:
            sign_off(connection, self.name)
