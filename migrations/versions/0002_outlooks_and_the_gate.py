"""Outlooks, what a command set rests on, holds, gaugings and retired spacecraft"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_JSON, _TIME = sa.JSON(none_as_null=True), sa.DateTime(timezone=True)
# What each table's changes concern: a spacecraft, a group, or every group.
_WATCHED = {
    "telemetry_batches": ("INSERT OR UPDATE", "spacecraft", "spacecraft_id"),
    "burns": ("INSERT OR UPDATE OF status, start_ns, end_ns", "spacecraft", "spacecraft_id"),
    "area_changes": ("INSERT OR UPDATE OR DELETE", "spacecraft", "spacecraft_id"),
    "command_sets": ("INSERT OR UPDATE OF status, execution", "spacecraft", "spacecraft_id"),
    "group_members": ("INSERT OR DELETE", "spacecraft", "spacecraft_id"),
    "spacecraft": ("UPDATE OF config, spent_before_kg", "spacecraft", "id"),
    "groups": ("INSERT OR UPDATE OF config, hold, retired", "group", "id"),
    "cycles": ("INSERT OR UPDATE", "group", "group_id"),
    "stations": ("INSERT OR UPDATE", "everyone", None),
    "environment_versions": ("INSERT", "everyone", None),
}
_GROUPS_OF = {
    # Its groups, and those that command a spacecraft which shares one of them.
    "spacecraft": """
        SELECT group_id FROM group_members WHERE spacecraft_id = changed.{column}
        UNION
        SELECT commander.group_id FROM group_members own
        JOIN group_members beside USING (group_id)
        JOIN group_members commander ON commander.spacecraft_id = beside.spacecraft_id AND commander.commanded
        WHERE own.spacecraft_id = changed.{column}
    """,
    "group": "SELECT changed.{column}",
    "everyone": "SELECT id FROM groups WHERE NOT retired",
}


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), server_default=sa.text("false"), nullable=False)


def _owner(name: str, table: str, of: str) -> sa.Column[str]:
    return sa.Column(name, sa.Text(), sa.ForeignKey(f"{of}.id", name=op.f(f"{table}_{name}_fkey")), nullable=False)


def upgrade() -> None:
    for table, name in (
        ("spacecraft", "gauging"), ("groups", "hold"), ("groups", "pending_approval"), ("cycles", "terms"),
        ("cycles", "basis"), ("cycles", "drafts"), ("command_sets", "basis"),
    ):  # fmt: skip
        op.add_column(table, sa.Column(name, _JSON))
    for table, name in (("spacecraft", "retired"), ("cycles", "dry_run"), ("cycles", "stands")):
        op.add_column(table, _flag(name))
    op.add_column("command_sets", sa.Column("judged_at", _TIME))
    op.add_column("command_sets", sa.Column("withheld", sa.Text()))
    op.create_index(
        "telemetry_batches_withdrawn_idx",
        "telemetry_batches",
        ["spacecraft_id"],
        postgresql_where=sa.text("withdrawal IS NOT NULL"),
    )
    op.create_table(
        "tracked_orbits",
        _owner("group_id", "tracked_orbits", "groups"),
        _owner("spacecraft_id", "tracked_orbits", "spacecraft"),
        sa.Column("orbit", _JSON, nullable=False),
        sa.PrimaryKeyConstraint("group_id", "spacecraft_id", name=op.f("tracked_orbits_pkey")),
    )
    op.create_table(
        "outlooks",
        _owner("group_id", "outlooks", "groups"),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("result", _JSON, nullable=False),
        sa.Column("alert_id", sa.Uuid(as_uuid=False)),
        sa.Column("alert_cause", sa.Text()),
        sa.Column("due_at", _TIME),
        sa.PrimaryKeyConstraint("group_id", name=op.f("outlooks_pkey")),
    )
    op.create_index(op.f("outlooks_due_at_idx"), "outlooks", ["due_at"])
    op.create_table(
        "group_changes",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("group_id", sa.Text(), nullable=False),
        sa.Column("created_at", _TIME, server_default=sa.text("clock_timestamp()"), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("group_changes_pkey")),
    )
    op.create_index(op.f("group_changes_group_id_idx"), "group_changes", ["group_id"])

    op.execute("UPDATE cycles SET stands = status IN ('planned', 'no_action')")
    op.execute("INSERT INTO group_changes (group_id) SELECT id FROM groups WHERE NOT retired")
    for table, (events, concerns, column) in _WATCHED.items():
        op.execute(
            f"""
            CREATE FUNCTION note_change_of_{table}() RETURNS trigger LANGUAGE plpgsql AS $$
            DECLARE changed record;
            BEGIN
                IF TG_OP = 'DELETE' THEN changed := OLD; ELSE changed := NEW; END IF;
                INSERT INTO group_changes (group_id) {_GROUPS_OF[concerns].format(column=column)};
                RETURN NULL;
            END $$
            """
        )
        op.execute(
            f"CREATE TRIGGER note_change AFTER {events} ON {table} "
            f"FOR EACH ROW EXECUTE FUNCTION note_change_of_{table}()"
        )
