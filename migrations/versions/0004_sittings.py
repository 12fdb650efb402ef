"""Timed tests, their papers, and each candidate's sitting and answers."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "timed_tests",
        sa.Column("id", Id, primary_key=True),
        sa.Column("owner_id", Id, sa.ForeignKey("learners.id", ondelete="CASCADE")),
        sa.Column("title", sa.String, nullable=False),
        sa.Column("pattern", sa.String),
        sa.Column("topics", sa.JSON, nullable=False),
        sa.Column("rules", sa.JSON, nullable=False),
        sa.Column("papers", sa.Integer, nullable=False),
        sa.Column("opens_at", sa.DateTime),
        sa.Column("closes_at", sa.DateTime),
        sa.Column("hold_solutions", sa.Boolean, nullable=False),
        sa.Column("released_at", sa.DateTime),
        sa.Column("voided", sa.JSON, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_timed_tests_owner_id", "timed_tests", ["owner_id"])
    op.create_index("ix_timed_tests_released_at", "timed_tests", ["released_at"])
    op.create_table(
        "paper_questions",
        sa.Column("test_id", Id, sa.ForeignKey("timed_tests.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("paper", sa.Integer, primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("question", sa.JSON, nullable=False),
        sa.Column("difficulty", sa.Double, nullable=False),
        sa.Column("exam_seconds", sa.Integer, nullable=False),
    )
    op.create_table(
        "sittings",
        sa.Column("id", Id, primary_key=True),
        sa.Column("test_id", Id, sa.ForeignKey("timed_tests.id", ondelete="CASCADE"), nullable=False),
        sa.Column("learner_id", Id, sa.ForeignKey("learners.id", ondelete="CASCADE"), nullable=False),
        sa.Column("paper", sa.Integer, nullable=False),
        sa.Column("extra_minutes", sa.Integer, nullable=False),
        sa.Column("started_at", sa.DateTime),
        sa.Column("deadline", sa.DateTime),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("saved_at", sa.DateTime),
        sa.Column("finished_at", sa.DateTime),
        sa.Column("points", sa.Integer),
        sa.Column("recorded_at", sa.DateTime),
        sa.UniqueConstraint("test_id", "learner_id"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_sittings_learner_id", "sittings", ["learner_id"])
    op.create_index("ix_sittings_progress", "sittings", ["recorded_at", "finished_at", "deadline"])
    op.create_table(
        "sitting_answers",
        sa.Column("sitting_id", Id, sa.ForeignKey("sittings.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("option", sa.Integer),
        sa.Column("typed", sa.String, nullable=False),
        sa.Column("marked", sa.Boolean, nullable=False),
        sa.Column("problem", sa.String, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("writer", sa.String, nullable=False),
        sa.Column("spent_ms", sa.Integer, nullable=False),
        sa.Column("answered_at", sa.DateTime),
        sa.Column("correct", sa.Boolean),
        sa.Column("mistake", sa.String),
        sa.Column("points", sa.Integer, nullable=False),
    )
