"""Goals with their daily plans, rounds of any length, and "I have not learnt this yet"."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0017"
down_revision = "0016"


def upgrade() -> None:
    op.create_table(
        "goals",
        _learner(),
        sa.Column("audience", sa.String, nullable=False),
        sa.Column("pattern", sa.String),
        sa.Column("exam_date", sa.Date),
        sa.Column("minutes", sa.Integer, nullable=False),
        sa.Column("chosen_at", sa.DateTime, nullable=False),
        sa.Column("skipped_topics", sa.JSON, nullable=False),
        sa.Column("diagnostic_declined", sa.Boolean, nullable=False),
    )
    op.create_table(
        "goal_days",
        _learner(),
        sa.Column("day", sa.Date, primary_key=True),
        sa.Column("exam", sa.String, nullable=False),
        sa.Column("made_for", sa.String, nullable=False),
        sa.Column("tasks", sa.JSON, nullable=False),
        sa.Column("score", sa.JSON),
    )
    op.add_column("rounds", sa.Column("length", sa.Integer, nullable=False, server_default="10"))
    op.add_column("rounds", sa.Column("purpose", sa.String))
    op.add_column("attempts", sa.Column("not_learnt", sa.Boolean))


def _learner() -> sa.Column[int]:
    owner = sa.ForeignKey("learners.id", ondelete="CASCADE")
    return sa.Column("learner_id", Id, owner, primary_key=True, autoincrement=False)
