"""The covariances of propagations, and the scores of predictions"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_JSON, _SCORES = sa.JSON(none_as_null=True), "prediction_scores"


def upgrade() -> None:
    op.add_column("propagations", sa.Column("covariances", sa.LargeBinary()))
    op.add_column("orbit_determinations", sa.Column("good_at_ns", sa.BigInteger()))
    op.create_index(
        op.f("orbit_determinations_spacecraft_id_good_at_ns_idx"),
        "orbit_determinations",
        ["spacecraft_id", "good_at_ns"],
    )
    owner = sa.ForeignKey("spacecraft.id", name=op.f(f"{_SCORES}_spacecraft_id_fkey"))
    op.create_table(
        _SCORES,
        sa.Column("id", sa.Uuid(as_uuid=False), nullable=False),
        sa.Column("serial", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.text("clock_timestamp()"), nullable=False
        ),
        sa.Column("spacecraft_id", sa.Text(), owner, nullable=False),
        sa.Column("epoch_ns", sa.BigInteger(), nullable=False),
        sa.Column("score", _JSON, nullable=False),
        sa.Column("likelihoods", _JSON),
        sa.PrimaryKeyConstraint("id", name=op.f(f"{_SCORES}_pkey")),
        sa.UniqueConstraint("serial", name=op.f(f"{_SCORES}_serial_key")),
    )
    op.create_index(op.f(f"{_SCORES}_spacecraft_id_serial_idx"), _SCORES, ["spacecraft_id", "serial"])
    op.create_index(op.f(f"{_SCORES}_spacecraft_id_epoch_ns_idx"), _SCORES, ["spacecraft_id", "epoch_ns"])
