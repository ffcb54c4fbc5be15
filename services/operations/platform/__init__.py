"""What every room stands on: the settings, the clock, logs, typed tables and tokens.
It owns jobs, their results, the audit trails and the workers' heartbeats.
"""

from services.operations.platform.audit import (
    AUTO_APPROVER,
    SCHEDULER,
    SERVICE,
    SYSTEM,
    AuditTrail,
    ChainEntry,
    append_to_trail,
    list_audit_entries,
    read_trail,
)
from services.operations.platform.clock import epoch_of, now
from services.operations.platform.heartbeats import ALIVE_S, BEAT_S, beat, live_workers, sign_off
from services.operations.platform.idempotency import forget_old_keys, once
from services.operations.platform.jobs import (
    JOBS,
    Commit,
    InputsChangedError,
    Job,
    JobKind,
    JobRow,
    JobStatus,
    Work,
    cancel_job,
    check_room,
    get_job,
    list_jobs,
    submit_job,
)
from services.operations.platform.logs import configure_logs, logging_about
from services.operations.platform.outbound import check_allowed, outbound_client, without_secrets
from services.operations.platform.results import UNSTORED, ResultKind
from services.operations.platform.settings import PREFIX, Settings
from services.operations.platform.store import NOT_YET, Numbered, Page, Paging, Store
from services.operations.platform.tokens import (
    ROLES,
    Bearer,
    NewToken,
    Role,
    Secret,
    Token,
    TokenWithSecret,
    authenticate,
    create_token,
    ensure_admin,
    generate_token,
    list_tokens,
    revoke_token,
)
from services.operations.platform.versions import check_match, tag_of

__all__ = [
    "ALIVE_S", "AUTO_APPROVER", "BEAT_S", "JOBS", "NOT_YET", "PREFIX", "ROLES", "SCHEDULER", "SERVICE", "SYSTEM",
    "UNSTORED", "AuditTrail", "Bearer", "ChainEntry", "Commit", "InputsChangedError", "Job", "JobKind", "JobRow",
    "JobStatus", "NewToken", "Numbered", "Page", "Paging", "ResultKind", "Role", "Secret", "Settings", "Store", "Token",
    "TokenWithSecret", "Work", "append_to_trail", "authenticate", "beat", "cancel_job", "check_allowed", "check_match",
    "check_room", "configure_logs", "create_token", "ensure_admin", "epoch_of", "forget_old_keys", "generate_token",
    "get_job", "list_audit_entries", "list_jobs", "list_tokens", "live_workers", "logging_about", "now", "once",
    "outbound_client", "read_trail", "revoke_token", "sign_off", "submit_job", "tag_of", "without_secrets",
]  # fmt: skip
