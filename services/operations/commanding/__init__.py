"""Command sets, from proposal to the report of their execution.
It owns every change of a set's status, and the one way to uplink.
"""

from services.operations.commanding.approval import approve, approve_by_rule, reject
from services.operations.commanding.execution import report_executed, report_outside_burn
from services.operations.commanding.export import export_set
from services.operations.commanding.life_cycle import (
    doubt_after_restore,
    find_set,
    lock_group,
    propose,
    settle_overdue,
    supersede,
    supersede_for_spacecraft,
)
from services.operations.commanding.sets import (
    ON_BOARD,
    SETS,
    UNCERTAIN,
    UNCLAIMED,
    CommandReport,
    CommandSet,
    IfLost,
    OrbitBefore,
    SetRow,
    SetStatus,
    list_sets,
)
from services.operations.commanding.uplink import (
    Claim,
    ClaimRequest,
    claim,
    report_in_doubt,
    report_uplinked,
    resolve_doubt,
)

__all__ = [
    "ON_BOARD", "SETS", "UNCERTAIN", "UNCLAIMED", "Claim", "ClaimRequest", "CommandReport", "CommandSet", "IfLost",
    "OrbitBefore", "SetRow", "SetStatus", "approve", "approve_by_rule", "claim", "doubt_after_restore", "export_set",
    "find_set", "list_sets", "lock_group", "propose", "reject", "report_executed", "report_in_doubt",
    "report_outside_burn", "report_uplinked", "resolve_doubt", "settle_overdue", "supersede",
    "supersede_for_spacecraft",
]  # fmt: skip
