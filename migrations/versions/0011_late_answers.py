"""Answers that reached the server after their paper had ended."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table(
        "late_answers",
        sa.Column("sitting_id", Id, sa.ForeignKey("sittings.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("option", sa.Integer),
        sa.Column("typed", sa.String, nullable=False),
        sa.Column("spent_ms", sa.Integer, nullable=False),
        sa.Column("received_at", sa.DateTime, nullable=False),
    )
