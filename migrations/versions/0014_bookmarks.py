"""Bookmarks."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    op.create_table(
        "bookmarks",
        sa.Column("id", Id, primary_key=True),
        sa.Column("learner_id", Id, sa.ForeignKey("learners.id", ondelete="CASCADE"), nullable=False),
        sa.Column("in_test", sa.Boolean, nullable=False),
        sa.Column("occasion", Id, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("skill", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("attempt_id", Id, sa.ForeignKey("attempts.id", ondelete="CASCADE")),
        sa.Column("paper_question_id", Id, sa.ForeignKey("paper_questions.id")),
        sa.Column("asked_at", sa.DateTime),
        sa.Column("asked_in", Id),
        sa.UniqueConstraint("in_test", "occasion", "position"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_bookmarks_learner_id", "bookmarks", ["learner_id"])
    for column in ("attempt_id", "paper_question_id"):
        is_set = sa.text(f"{column} IS NOT NULL")
        op.create_index(
            f"ix_bookmarks_{column}", "bookmarks", [column], sqlite_where=is_set, postgresql_where=is_set
        )
