"""The whole installation at a glance.
It owns the fleet's status and the gauges of /metrics.
"""

from services.operations.overview.metrics import gauges
from services.operations.overview.status import GroupStatus, fleet_status

__all__ = ["GroupStatus", "fleet_status", "gauges"]
