"""The tables as the code sees them. Alembic makes the real ones; a test holds the two together.

Columns ending in _ns are epochs: nanoseconds of TAI since 2000-01-01T00:00:00 TAI. Documents are json,
not jsonb, so that the numbers under a digest come back as they went in.
"""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Double,
    ForeignKey,
    Identity,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    Uuid,
    func,
    text,
)
from sqlalchemy.dialects.postgresql import ARRAY

metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_pkey",
        "fk": "%(table_name)s_%(column_0_name)s_fkey",
        "uq": "%(table_name)s_%(column_0_name)s_key",
        "ix": "%(table_name)s_%(column_0_N_name)s_idx",
    }
)
Id = Uuid(as_uuid=False)
Time = DateTime(timezone=True)
Json = JSON(none_as_null=True)


def _required(name: str, *kind: Any, **more: Any) -> Column[Any]:
    return Column(name, *kind, nullable=False, **more)


def _created() -> Column[Any]:
    return _required("created_at", Time, server_default=func.clock_timestamp())


def _record(name: str, *more: Any) -> Table:
    """A table of things with a random id, listed in the order that they were made."""
    serial = _required("serial", BigInteger, Identity(), unique=True)
    return Table(name, metadata, Column("id", Id, primary_key=True), serial, _created(), *more)


tokens = Table(
    "tokens",
    metadata,
    Column("name", Text, primary_key=True),
    _required("sha256", Text, unique=True),
    _required("roles", ARRAY(Text)),
    Column("revoked_at", Time),
    _created(),
)

spacecraft = Table(
    "spacecraft",
    metadata,
    Column("id", Text, primary_key=True),
    _required("config", Json),
    _required("revision", Integer),
    # Propellant that had been burnt when mass_kg was last set, and that it therefore leaves out.
    _required("spent_before_kg", Double),
    Column("contacts", Json),
    Column("gauging", Json),
    _required("retired", Boolean, server_default=text("false")),
    _created(),
)

stations = Table("stations", metadata, Column("id", Text, primary_key=True), _required("config", Json), _created())

environment_tables = Table(
    "environment_tables", metadata, Column("version", Text, primary_key=True), _required("arrays", LargeBinary)
)

environment_versions = _record(
    "environment_versions",
    _required("kind", Text),
    _required("version", ForeignKey("environment_tables.version")),
    _required("source", Text),
    _required("actor", Text),
    _required("last_observed_mjd", Integer),
)

telemetry_batches = _record(
    "telemetry_batches",
    _required("spacecraft_id", ForeignKey("spacecraft.id")),
    _required("actor", Text),
    _required("format", Text),
    _required("sha256", Text),
    _required("accepted", Integer),
    _required("first_ns", BigInteger),
    _required("last_ns", BigInteger),
    Column("withdrawal", Json),
    Index("telemetry_batches_withdrawn_idx", "spacecraft_id", postgresql_where=text("withdrawal IS NOT NULL")),
    Index(None, "spacecraft_id", "serial"),
)

# Measurements of one batch, kind and source within one TAI day, packed as little-endian arrays.
measurement_chunks = Table(
    "measurement_chunks",
    metadata,
    Column("id", BigInteger, Identity(), primary_key=True),
    _required("batch_id", ForeignKey("telemetry_batches.id")),
    _required("spacecraft_id", Text),
    _required("kind", Text),
    _required("source", Text),
    _required("frame", Text),
    _required("sigmas", Json),
    _required("first_ns", BigInteger),
    _required("last_ns", BigInteger),
    _required("epochs", LargeBinary),
    _required("numbers", LargeBinary),
    _required("withdrawn", Boolean, server_default=text("false")),
    Index(None, "spacecraft_id", "first_ns"),
)

orbit_determinations = _record(
    "orbit_determinations",
    _required("spacecraft_id", ForeignKey("spacecraft.id")),
    _required("result", Json),
    _required("dynamics", Json),
    _required("inputs", Json),
    _required("residuals", LargeBinary),
    Column("good_at_ns", BigInteger),
    Index(None, "spacecraft_id", "serial"),
    Index(None, "spacecraft_id", "good_at_ns"),
)

prediction_scores = _record(
    "prediction_scores",
    _required("spacecraft_id", ForeignKey("spacecraft.id")),
    _required("epoch_ns", BigInteger),
    _required("score", Json),
    Column("likelihoods", Json),
    Index(None, "spacecraft_id", "serial"),
    Index(None, "spacecraft_id", "epoch_ns"),
)

propagations = _record(
    "propagations",
    _required("result", Json),
    _required("epochs", LargeBinary),
    _required("states", LargeBinary),
    Column("covariances", LargeBinary),
)

groups = Table(
    "groups",
    metadata,
    Column("id", Text, primary_key=True),
    _required("config", Json),
    _required("revision", Integer),
    _required("retired", Boolean, server_default=text("false")),
    Column("latest_as_of_ns", BigInteger),
    # When the schedule starts the next cycle, and when it last started one.
    Column("due_at", Time, index=True),
    Column("started_at", Time),
    Column("hold", Json),
    Column("pending_approval", Json),
    _created(),
)

group_members = Table(
    "group_members",
    metadata,
    Column("group_id", ForeignKey("groups.id"), primary_key=True),
    Column("spacecraft_id", ForeignKey("spacecraft.id"), primary_key=True, index=True),
    _required("commanded", Boolean),
    Index("group_members_one_commander_idx", "spacecraft_id", unique=True, postgresql_where=text("commanded")),
)

cycles = _record(
    "cycles",
    _required("group_id", ForeignKey("groups.id")),
    _required("requested_by", Text),
    _required("status", Text),
    _required("as_of_ns", BigInteger),
    _required("result", Json),
    _required("dry_run", Boolean, server_default=text("false")),
    # Whether its plan is the one that the group flies by, until a later cycle's is.
    _required("stands", Boolean, server_default=text("false")),
    Column("terms", Json),
    Column("basis", Json),
    # The command sets that a waiver would propose.
    Column("drafts", Json),
    Index(None, "group_id", "serial"),
)

# The orbit that a group's outlook flies each spacecraft from, until new measurements disagree with it.
tracked_orbits = Table(
    "tracked_orbits",
    metadata,
    Column("group_id", ForeignKey("groups.id"), primary_key=True),
    Column("spacecraft_id", ForeignKey("spacecraft.id"), primary_key=True),
    _required("orbit", Json),
)

outlooks = Table(
    "outlooks",
    metadata,
    Column("group_id", ForeignKey("groups.id"), primary_key=True),
    _required("status", Text),
    _required("result", Json),
    Column("alert_id", Id),
    Column("alert_cause", Text),
    # When the passing of time alone calls for another look.
    Column("due_at", Time, index=True),
)

# Triggers add a row for each change that a group's outlook depends on. The outlook deletes those that it has seen.
group_changes = Table(
    "group_changes",
    metadata,
    Column("id", BigInteger, Identity(), primary_key=True),
    _required("group_id", Text, index=True),
    _created(),
)

# A cycle's sampled prediction, as little-endian arrays [member, epoch, column] that `layout` names.
predictions = Table(
    "predictions",
    metadata,
    Column("cycle_id", ForeignKey("cycles.id"), primary_key=True),
    _required("group_id", Text),
    _required("cycle_serial", BigInteger),
    _required("first_ns", BigInteger),
    _required("layout", Json),
    _required("epochs", LargeBinary),
    _required("planned", LargeBinary),
    _required("coasting", LargeBinary),
    Index(None, "group_id", "first_ns"),
)

command_sets = _record(
    "command_sets",
    _required("cycle_id", ForeignKey("cycles.id"), index=True),
    _required("group_id", ForeignKey("groups.id")),
    _required("spacecraft_id", ForeignKey("spacecraft.id")),
    _required("simulated", Boolean),
    _required("status", Text),
    _required("as_of_ns", BigInteger),
    _required("uplink_by_ns", BigInteger),
    _required("digest", Text),
    _required("commands", Json),
    _required("orbit", Json),
    Column("reason", Text),
    Column("claim_id", Id),
    Column("lease_until", Time),
    Column("execution", Json),
    # How near it comes to each other commanded member, flying its set, if this set is not flown.
    _required("if_lost", Json),
    # What it was last judged on, when, and why the gate keeps it back if it does.
    Column("basis", Json),
    Column("judged_at", Time),
    Column("withheld", Text),
    Index(None, "group_id", "status"),
    Index(None, "spacecraft_id", "status", "as_of_ns"),
    Index(None, "status", "uplink_by_ns"),
)

# Every burn that fits and predictions must know of: uplinked or executed; and those that were struck off.
burns = _record(
    "burns",
    _required("spacecraft_id", ForeignKey("spacecraft.id")),
    Column("command_set_id", ForeignKey("command_sets.id"), index=True),
    Column("command_id", Text),
    Column("thruster_id", Text),
    _required("status", Text),
    _required("start_ns", BigInteger),
    _required("end_ns", BigInteger),
    _required("thrust_n", Double),
    _required("isp_s", Double),
    _required("direction_rtn", Json),
    _required("propellant_kg", Double),
    # The thruster's calibration when the burn was planned, and what a fit has since shown of the burn.
    Column("calibration", Json),
    Column("measured", Json),
    Index(None, "spacecraft_id", "end_ns"),
)

area_changes = _record(
    "area_changes",
    _required("spacecraft_id", ForeignKey("spacecraft.id")),
    _required("command_set_id", ForeignKey("command_sets.id"), index=True),
    _required("command_id", Text),
    _required("start_ns", BigInteger),
    _required("area_m2", Double),
    Index(None, "spacecraft_id", "start_ns"),
)

# A trigger refuses UPDATE, DELETE and TRUNCATE here.
audit_entries = Table(
    "audit_entries",
    metadata,
    Column("chain", Text, primary_key=True),
    Column("sequence", Integer, primary_key=True, autoincrement=False),
    _required("time", Text),
    _required("actor", Text),
    _required("action", Text),
    _required("details", Json),
    _required("hash", Text),
)

jobs = _record(
    "jobs",
    _required("kind", Text),
    _required("request", Json),
    _required("actor", Text),
    _required("status", Text, server_default="queued"),
    _required("progress", Double, server_default="0"),
    _required("attempts", Integer, server_default="0"),
    _required("published_at", Time, server_default=func.clock_timestamp()),
    Column("request_id", Text),
    # Of the jobs that share this name, one runs at a time.
    Column("one_at_a_time", Text),
    Column("parent_id", ForeignKey("jobs.id"), index=True),
    Column("lease_until", Time),
    Column("finished_at", Time),
    Column("result_url", Text),
    Column("error", Text),
    Index("jobs_in_line_idx", "one_at_a_time", postgresql_where=text("status IN ('queued', 'running')")),
    Index("jobs_open_idx", "serial", postgresql_where=text("status IN ('queued', 'running')")),
)

studies = _record("studies", _required("kind", Text), _required("request", Json), _required("result", Json))

# The finished runs of a simulation that is still going.
simulation_runs = Table(
    "simulation_runs",
    metadata,
    Column("job_id", ForeignKey("jobs.id"), primary_key=True),
    Column("number", Integer, primary_key=True, autoincrement=False),
    _required("result", Json),
)

alerts = _record(
    "alerts",
    _required("kind", Text),
    _required("key", Text, unique=True),
    _required("message", Text),
    Column("group_id", Text),
    Column("spacecraft_id", Text),
    Column("cycle_id", Id),
    _required("open", Boolean, server_default=text("true")),
    Column("acknowledged_by", Text),
    Column("acknowledged_at", Time),
    Index(None, "open", "serial"),
    Index(None, "group_id", "serial"),
)

events = _record(
    "events", _required("type", Text), _required("data", Json), Column("position", BigInteger, unique=True)
)

webhooks = _record("webhooks", _required("url", Text), _required("topics", ARRAY(Text)), _required("secret", Text))

deliveries = Table(
    "deliveries",
    metadata,
    Column("serial", BigInteger, Identity(), primary_key=True),
    _required("event_id", ForeignKey("events.id", ondelete="CASCADE"), index=True),
    _required("webhook_id", ForeignKey("webhooks.id", ondelete="CASCADE")),
    _required("attempts", Integer, server_default="0"),
    Column("due_at", Time, server_default=func.clock_timestamp(), index=True),
    Column("delivered_at", Time),
    Column("error", Text),
    Index(None, "webhook_id", "serial"),
)

idempotency_keys = Table(
    "idempotency_keys",
    metadata,
    Column("actor", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    _required("fingerprint", Text),
    Column("answer", Json),
    _created(),
    Index(None, "created_at"),
)

worker_heartbeats = Table(
    "worker_heartbeats",
    metadata,
    Column("name", Text, primary_key=True),
    _required("seen_at", Time),
    _required("simulation_slots", Integer),
)

# The queue of the embedded stack's broker. Like any broker's, it may be lost.
broker_messages = Table(
    "broker_messages",
    metadata,
    Column("id", BigInteger, Identity(), primary_key=True),
    _required("queue", Text),
    _required("payload", Text),
    prefixes=["UNLOGGED"],
)
