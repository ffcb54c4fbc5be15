"""Command sets, from proposal to the report of their execution.
It owns every change of a set's status, and the one way to uplink.
"""

from services.operations.commanding.approval import approve, approve_by_rule, reject, rule_allows
from services.operations.commanding.basis import Basis, TelemetryMark, basis_now
from services.operations.commanding.corrections import report_gauging, report_outside_burn, withdraw_burn
from services.operations.commanding.execution import report_cancelled, report_executed
from services.operations.commanding.export import export_set
from services.operations.commanding.holds import hold_after_restore, hold_group, refuse_if_held, release_group, why_held
from services.operations.commanding.life_cycle import (
    doubt_after_restore,
    find_set,
    lock_group,
    move,
    propose,
    settle_overdue,
    supersede,
    supersede_after_change,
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
    hand_over,
    report_in_doubt,
    report_uplinked,
    resolve_doubt,
)

__all__ = [
    "ON_BOARD", "SETS", "UNCERTAIN", "UNCLAIMED", "Basis", "Claim", "ClaimRequest", "CommandReport", "CommandSet",
    "IfLost", "OrbitBefore", "SetRow", "SetStatus", "TelemetryMark", "approve", "approve_by_rule", "basis_now",
    "doubt_after_restore", "export_set", "find_set", "hand_over", "hold_after_restore", "hold_group", "list_sets",
    "lock_group", "move", "propose", "refuse_if_held", "reject", "release_group", "report_cancelled", "report_executed",
    "report_gauging", "report_in_doubt", "report_outside_burn", "report_uplinked", "resolve_doubt", "rule_allows",
    "settle_overdue", "supersede", "supersede_after_change", "supersede_for_spacecraft", "why_held", "withdraw_burn",
]  # fmt: skip
