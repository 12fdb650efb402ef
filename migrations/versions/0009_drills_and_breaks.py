"""Timed drills of facts, and breaks in a round of practice."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "drills",
        sa.Column("id", Id, primary_key=True),
        sa.Column("learner_id", Id, sa.ForeignKey("learners.id", ondelete="CASCADE"), nullable=False),
        sa.Column("fact_range", sa.String, nullable=False),
        sa.Column("is_retry", sa.Boolean, nullable=False),
        sa.Column("started_at", sa.DateTime, nullable=False),
        sa.Column("facts", sa.JSON, nullable=False),
        sa.Column("answers", sa.JSON),
        sa.Column("correct", sa.Integer),
        sa.Column("seconds", sa.Double),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_drills_learner_id_fact_range", "drills", ["learner_id", "fact_range"])
    op.add_column("rounds", sa.Column("left_at", sa.DateTime))
    op.add_column("rounds", sa.Column("seconds_away", sa.Double))
