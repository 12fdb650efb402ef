"""The site's heartbeat, and the outages that it finds."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "heartbeat",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("beat_at", sa.DateTime, nullable=False),
        sa.Column("disk_full_at", sa.DateTime),
        sa.Column("last_jump_ms", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "outages",
        sa.Column("id", Id, primary_key=True),
        sa.Column("test_id", Id, sa.ForeignKey("timed_tests.id", ondelete="CASCADE"), nullable=False),
        sa.Column("began_at", sa.DateTime, nullable=False),
        sa.Column("ended_at", sa.DateTime, nullable=False),
        sa.Column("writing", sa.Integer, nullable=False),
    )
    op.create_index("ix_outages_test_id", "outages", ["test_id"])
    op.add_column("timed_tests", sa.Column("on_hold", sa.Boolean, nullable=False, server_default=sa.false()))
    op.add_column("timed_tests", sa.Column("minutes_added", sa.Integer, nullable=False, server_default="0"))
    op.add_column("sittings", sa.Column("shift_ms", sa.BigInteger, nullable=False, server_default="0"))
