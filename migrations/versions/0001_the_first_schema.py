"""The first schema"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "alerts",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("group_id", sa.Text(), nullable=True),
        sa.Column("spacecraft_id", sa.Text(), nullable=True),
        sa.Column("cycle_id", sa.Uuid(as_uuid=False), nullable=True),
        sa.Column("open", sa.Boolean(), server_default=sa.text("true"), nullable=False),
        sa.Column("acknowledged_by", sa.Text(), nullable=True),
        sa.Column("acknowledged_at", sa.DateTime(timezone=True), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("alerts_pkey")),
        sa.UniqueConstraint("key", name=op.f("alerts_key_key")),
        sa.UniqueConstraint("serial", name=op.f("alerts_serial_key")),
    )
    op.create_index(op.f("alerts_group_id_serial_idx"), "alerts", ["group_id", "serial"], unique=False)
    op.create_index(op.f("alerts_open_serial_idx"), "alerts", ["open", "serial"], unique=False)
    op.create_table(
        "audit_entries",
        sa.Column("chain", sa.Text(), nullable=False),
        sa.Column("sequence", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("details", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("chain", "sequence", name=op.f("audit_entries_pkey")),
    )
    op.create_table(
        "broker_messages",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("queue", sa.Text(), nullable=False),
        sa.Column("payload", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("broker_messages_pkey")),
        prefixes=["UNLOGGED"],
    )
    op.create_table(
        "environment_tables",
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("arrays", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("version", name=op.f("environment_tables_pkey")),
    )
    op.create_table(
        "events",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("data", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("position", sa.BigInteger(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("events_pkey")),
        sa.UniqueConstraint("position", name=op.f("events_position_key")),
        sa.UniqueConstraint("serial", name=op.f("events_serial_key")),
    )
    op.create_table(
        "groups",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("config", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("retired", sa.Boolean(), server_default=sa.text("false"), nullable=False),
        sa.Column("latest_as_of_ns", sa.BigInteger(), nullable=True),
        sa.Column("due_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("groups_pkey")),
    )
    op.create_index(op.f("groups_due_at_idx"), "groups", ["due_at"], unique=False)
    op.create_table(
        "idempotency_keys",
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("answer", sa.JSON(none_as_null=True), nullable=True),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.PrimaryKeyConstraint("actor", "key", name=op.f("idempotency_keys_pkey")),
    )
    op.create_index(op.f("idempotency_keys_created_at_idx"), "idempotency_keys", ["created_at"], unique=False)
    op.create_table(
        "jobs",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("request", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), server_default="queued", nullable=False),
        sa.Column("progress", sa.Double(), server_default="0", nullable=False),
        sa.Column("attempts", sa.Integer(), server_default="0", nullable=False),
        sa.Column(
            "published_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("request_id", sa.Text(), nullable=True),
        sa.Column("one_at_a_time", sa.Text(), nullable=True),
        sa.Column("parent_id", sa.Uuid(as_uuid=False), nullable=True),
        sa.Column("lease_until", sa.DateTime(timezone=True), nullable=True),
        sa.Column("finished_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("result_url", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["parent_id"], ["jobs.id"], name=op.f("jobs_parent_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("jobs_pkey")),
        sa.UniqueConstraint("serial", name=op.f("jobs_serial_key")),
    )
    op.create_index(
        "jobs_in_line_idx",
        "jobs",
        ["one_at_a_time"],
        unique=False,
        postgresql_where=sa.text("status IN ('queued', 'running')"),
    )
    op.create_index(
        "jobs_open_idx", "jobs", ["serial"], unique=False, postgresql_where=sa.text("status IN ('queued', 'running')")
    )
    op.create_index(op.f("jobs_parent_id_idx"), "jobs", ["parent_id"], unique=False)
    op.create_table(
        "propagations",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("epochs", sa.LargeBinary(), nullable=False),
        sa.Column("states", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("propagations_pkey")),
        sa.UniqueConstraint("serial", name=op.f("propagations_serial_key")),
    )
    op.create_table(
        "spacecraft",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("config", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("spent_before_kg", sa.Double(), nullable=False),
        sa.Column("contacts", sa.JSON(none_as_null=True), nullable=True),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("spacecraft_pkey")),
    )
    op.create_table(
        "stations",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("config", sa.JSON(none_as_null=True), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("stations_pkey")),
    )
    op.create_table(
        "studies",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("request", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("studies_pkey")),
        sa.UniqueConstraint("serial", name=op.f("studies_serial_key")),
    )
    op.create_table(
        "tokens",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("roles", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("revoked_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.PrimaryKeyConstraint("name", name=op.f("tokens_pkey")),
        sa.UniqueConstraint("sha256", name=op.f("tokens_sha256_key")),
    )
    op.create_table(
        "webhooks",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("topics", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("webhooks_pkey")),
        sa.UniqueConstraint("serial", name=op.f("webhooks_serial_key")),
    )
    op.create_table(
        "worker_heartbeats",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("seen_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("simulation_slots", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("worker_heartbeats_pkey")),
    )
    op.create_table(
        "cycles",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("group_id", sa.Text(), nullable=False),
        sa.Column("requested_by", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("as_of_ns", sa.BigInteger(), nullable=False),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name=op.f("cycles_group_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("cycles_pkey")),
        sa.UniqueConstraint("serial", name=op.f("cycles_serial_key")),
    )
    op.create_index(op.f("cycles_group_id_serial_idx"), "cycles", ["group_id", "serial"], unique=False)
    op.create_table(
        "deliveries",
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("event_id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("webhook_id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("attempts", sa.Integer(), server_default="0", nullable=False),
        sa.Column("due_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=True),
        sa.Column("delivered_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["event_id"], ["events.id"], name=op.f("deliveries_event_id_fkey"), ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["webhook_id"], ["webhooks.id"], name=op.f("deliveries_webhook_id_fkey"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("serial", name=op.f("deliveries_pkey")),
    )
    op.create_index(op.f("deliveries_due_at_idx"), "deliveries", ["due_at"], unique=False)
    op.create_index(op.f("deliveries_event_id_idx"), "deliveries", ["event_id"], unique=False)
    op.create_index(op.f("deliveries_webhook_id_serial_idx"), "deliveries", ["webhook_id", "serial"], unique=False)
    op.create_table(
        "environment_versions",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("last_observed_mjd", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["version"], ["environment_tables.version"], name=op.f("environment_versions_version_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("environment_versions_pkey")),
        sa.UniqueConstraint("serial", name=op.f("environment_versions_serial_key")),
    )
    op.create_table(
        "group_members",
        sa.Column("group_id", sa.Text(), nullable=False),
        sa.Column("spacecraft_id", sa.Text(), nullable=False),
        sa.Column("commanded", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name=op.f("group_members_group_id_fkey")),
        sa.ForeignKeyConstraint(["spacecraft_id"], ["spacecraft.id"], name=op.f("group_members_spacecraft_id_fkey")),
        sa.PrimaryKeyConstraint("group_id", "spacecraft_id", name=op.f("group_members_pkey")),
    )
    op.create_index(
        "group_members_one_commander_idx",
        "group_members",
        ["spacecraft_id"],
        unique=True,
        postgresql_where=sa.text("commanded"),
    )
    op.create_index(op.f("group_members_spacecraft_id_idx"), "group_members", ["spacecraft_id"], unique=False)
    op.create_table(
        "orbit_determinations",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("spacecraft_id", sa.Text(), nullable=False),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("dynamics", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("inputs", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("residuals", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["spacecraft_id"], ["spacecraft.id"], name=op.f("orbit_determinations_spacecraft_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("orbit_determinations_pkey")),
        sa.UniqueConstraint("serial", name=op.f("orbit_determinations_serial_key")),
    )
    op.create_index(
        op.f("orbit_determinations_spacecraft_id_serial_idx"),
        "orbit_determinations",
        ["spacecraft_id", "serial"],
        unique=False,
    )
    op.create_table(
        "simulation_runs",
        sa.Column("job_id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name=op.f("simulation_runs_job_id_fkey")),
        sa.PrimaryKeyConstraint("job_id", "number", name=op.f("simulation_runs_pkey")),
    )
    op.create_table(
        "telemetry_batches",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("spacecraft_id", sa.Text(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("format", sa.Text(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("accepted", sa.Integer(), nullable=False),
        sa.Column("first_ns", sa.BigInteger(), nullable=False),
        sa.Column("last_ns", sa.BigInteger(), nullable=False),
        sa.Column("withdrawal", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["spacecraft_id"], ["spacecraft.id"], name=op.f("telemetry_batches_spacecraft_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("telemetry_batches_pkey")),
        sa.UniqueConstraint("serial", name=op.f("telemetry_batches_serial_key")),
    )
    op.create_index(
        op.f("telemetry_batches_spacecraft_id_serial_idx"),
        "telemetry_batches",
        ["spacecraft_id", "serial"],
        unique=False,
    )
    op.create_table(
        "command_sets",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("cycle_id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("group_id", sa.Text(), nullable=False),
        sa.Column("spacecraft_id", sa.Text(), nullable=False),
        sa.Column("simulated", sa.Boolean(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("as_of_ns", sa.BigInteger(), nullable=False),
        sa.Column("uplink_by_ns", sa.BigInteger(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("commands", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("orbit", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("claim_id", sa.Uuid(as_uuid=False), nullable=True),
        sa.Column("lease_until", sa.DateTime(timezone=True), nullable=True),
        sa.Column("execution", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("if_lost", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(["cycle_id"], ["cycles.id"], name=op.f("command_sets_cycle_id_fkey")),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name=op.f("command_sets_group_id_fkey")),
        sa.ForeignKeyConstraint(["spacecraft_id"], ["spacecraft.id"], name=op.f("command_sets_spacecraft_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("command_sets_pkey")),
        sa.UniqueConstraint("serial", name=op.f("command_sets_serial_key")),
    )
    op.create_index(op.f("command_sets_cycle_id_idx"), "command_sets", ["cycle_id"], unique=False)
    op.create_index(op.f("command_sets_group_id_status_idx"), "command_sets", ["group_id", "status"], unique=False)
    op.create_index(
        op.f("command_sets_spacecraft_id_status_as_of_ns_idx"),
        "command_sets",
        ["spacecraft_id", "status", "as_of_ns"],
        unique=False,
    )
    op.create_index(
        op.f("command_sets_status_uplink_by_ns_idx"), "command_sets", ["status", "uplink_by_ns"], unique=False
    )
    op.create_table(
        "measurement_chunks",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("batch_id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("spacecraft_id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("frame", sa.Text(), nullable=False),
        sa.Column("sigmas", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("first_ns", sa.BigInteger(), nullable=False),
        sa.Column("last_ns", sa.BigInteger(), nullable=False),
        sa.Column("epochs", sa.LargeBinary(), nullable=False),
        sa.Column("numbers", sa.LargeBinary(), nullable=False),
        sa.Column("withdrawn", sa.Boolean(), server_default=sa.text("false"), nullable=False),
        sa.ForeignKeyConstraint(["batch_id"], ["telemetry_batches.id"], name=op.f("measurement_chunks_batch_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("measurement_chunks_pkey")),
    )
    op.create_index(
        op.f("measurement_chunks_spacecraft_id_first_ns_idx"),
        "measurement_chunks",
        ["spacecraft_id", "first_ns"],
        unique=False,
    )
    op.create_table(
        "predictions",
        sa.Column("cycle_id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("group_id", sa.Text(), nullable=False),
        sa.Column("cycle_serial", sa.BigInteger(), nullable=False),
        sa.Column("first_ns", sa.BigInteger(), nullable=False),
        sa.Column("layout", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("epochs", sa.LargeBinary(), nullable=False),
        sa.Column("planned", sa.LargeBinary(), nullable=False),
        sa.Column("coasting", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["cycle_id"], ["cycles.id"], name=op.f("predictions_cycle_id_fkey")),
        sa.PrimaryKeyConstraint("cycle_id", name=op.f("predictions_pkey")),
    )
    op.create_index(op.f("predictions_group_id_first_ns_idx"), "predictions", ["group_id", "first_ns"], unique=False)
    op.create_table(
        "area_changes",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("spacecraft_id", sa.Text(), nullable=False),
        sa.Column("command_set_id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("command_id", sa.Text(), nullable=False),
        sa.Column("start_ns", sa.BigInteger(), nullable=False),
        sa.Column("area_m2", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["command_set_id"], ["command_sets.id"], name=op.f("area_changes_command_set_id_fkey")),
        sa.ForeignKeyConstraint(["spacecraft_id"], ["spacecraft.id"], name=op.f("area_changes_spacecraft_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("area_changes_pkey")),
        sa.UniqueConstraint("serial", name=op.f("area_changes_serial_key")),
    )
    op.create_index(op.f("area_changes_command_set_id_idx"), "area_changes", ["command_set_id"], unique=False)
    op.create_index(
        op.f("area_changes_spacecraft_id_start_ns_idx"), "area_changes", ["spacecraft_id", "start_ns"], unique=False
    )
    op.create_table(
        "burns",
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("spacecraft_id", sa.Text(), nullable=False),
        sa.Column("command_set_id", sa.Uuid(as_uuid=False), nullable=True),
        sa.Column("command_id", sa.Text(), nullable=True),
        sa.Column("thruster_id", sa.Text(), nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("start_ns", sa.BigInteger(), nullable=False),
        sa.Column("end_ns", sa.BigInteger(), nullable=False),
        sa.Column("thrust_n", sa.Double(), nullable=False),
        sa.Column("isp_s", sa.Double(), nullable=False),
        sa.Column("direction_rtn", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("propellant_kg", sa.Double(), nullable=False),
        sa.Column("calibration", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("measured", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["command_set_id"], ["command_sets.id"], name=op.f("burns_command_set_id_fkey")),
        sa.ForeignKeyConstraint(["spacecraft_id"], ["spacecraft.id"], name=op.f("burns_spacecraft_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("burns_pkey")),
        sa.UniqueConstraint("serial", name=op.f("burns_serial_key")),
    )
    op.create_index(op.f("burns_command_set_id_idx"), "burns", ["command_set_id"], unique=False)
    op.create_index(op.f("burns_spacecraft_id_end_ns_idx"), "burns", ["spacecraft_id", "end_ns"], unique=False)
    op.execute(
        """
        CREATE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            RAISE EXCEPTION 'the audit trail is append-only: % is refused', TG_OP;
        END $$
        """
    )
    op.execute(
        "CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_entries "
        "FOR EACH STATEMENT EXECUTE FUNCTION refuse_audit_change()"
    )
    # Packed floats do not compress, and trying is most of the cost of storing them.
    op.execute("ALTER TABLE measurement_chunks ALTER epochs SET STORAGE EXTERNAL, ALTER numbers SET STORAGE EXTERNAL")
