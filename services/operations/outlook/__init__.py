"""Whether each group will keep its limits, kept current as things change.
It owns the outlooks, their alerts, and the judgement that the gate asks for.
"""

from services.operations.outlook.answers import Outlook, OutlookStatus, get_outlook, newest_change
from services.operations.outlook.gate import JudgementPendingError, claim
from services.operations.outlook.refresh import any_outlook_behind, refresh_outlook, refresh_outlooks

__all__ = [
    "JudgementPendingError", "Outlook", "OutlookStatus", "any_outlook_behind", "claim", "get_outlook", "newest_change",
    "refresh_outlook", "refresh_outlooks",
]  # fmt: skip
