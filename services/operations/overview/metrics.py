"""Figures about the whole installation, read from the database when they are asked for."""

from typing import get_args

from sqlalchemy import Connection, func, select

from db import jobs as leases
from db import outlooks as backlog
from db import tables
from services.operations.outlook import OutlookStatus
from services.operations.platform import live_workers

Gauge = tuple[str, str, str | None, dict[str, float]]


def gauges(connection: Connection) -> list[Gauge]:
    """Each has a name, a description, the name of its label if it has one, and its values by label."""
    jobs, sets, alerts, deliveries = tables.jobs, tables.command_sets, tables.alerts, tables.deliveries
    live = ("proposed", "approved", "claimed", "uplinked", "in_doubt")
    by_status = select(sets.c.status, func.count()).where(sets.c.status.in_(live)).group_by(sets.c.status)
    open_jobs = select(jobs.c.status, func.count()).where(leases.OPEN).group_by(jobs.c.status)
    open_alerts = select(alerts.c.kind, func.count()).where(alerts.c.open).group_by(alerts.c.kind)
    waited = func.extract("epoch", func.now() - func.min(jobs.c.created_at))
    oldest = connection.scalar(select(waited).where(leases.OPEN, jobs.c.status == "queued", jobs.c.parent_id.is_(None)))
    undelivered = connection.scalar(select(func.count()).where(deliveries.c.due_at.is_not(None)))
    outlooks = select(tables.outlooks.c.status, func.count()).group_by(tables.outlooks.c.status)
    held = connection.scalar(select(func.count()).where(tables.groups.c.hold.is_not(None), ~tables.groups.c.retired))
    counts = [
        {label: float(n) for label, n in connection.execute(query)}
        for query in (open_jobs, by_status, open_alerts, outlooks)
    ]
    return [
        ("jobs", "Jobs that have not ended", "status", {"queued": 0.0, "running": 0.0} | counts[0]),
        ("command_sets", "Command sets that are not final", "status", dict.fromkeys(live, 0.0) | counts[1]),
        ("open_alerts", "Alerts that nobody has acknowledged", "kind", counts[2]),
        ("outlooks", "Groups by their outlook", "status", dict.fromkeys(get_args(OutlookStatus), 0.0) | counts[3]),
        (
            "outlooks_behind",
            "Outlooks that have been out of date for a minute",
            None,
            {"": len(backlog.behind(connection, 60))},
        ),
        ("held_groups", "Groups that are held", None, {"": float(held or 0)}),
        ("oldest_queued_job_seconds", "How long the oldest queued job has waited", None, {"": float(oldest or 0)}),
        ("webhook_deliveries_pending", "Deliveries that are still to be tried", None, {"": float(undelivered or 0)}),
        ("workers", "Workers that have reported lately", None, {"": live_workers(connection)}),
    ]
