"""The covariances of propagations, and the scores of predictions"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("propagations", sa.Column("covariances", sa.LargeBinary()))
    op.add_column("orbit_determinations", sa.Column("epoch_ns", sa.BigInteger()))
    op.add_column("orbit_determinations", sa.Column("record", sa.JSON(none_as_null=True)))
    op.create_index(
        op.f("orbit_determinations_spacecraft_id_epoch_ns_idx"), "orbit_determinations", ["spacecraft_id", "epoch_ns"]
    )
