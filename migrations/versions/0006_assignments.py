"""Homework, and the tests and worksheets that belong to a class."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0006"
down_revision = "0005"


def _belongs(name: str, parent: str, primary_key: bool = False) -> sa.Column[int]:
    key = sa.ForeignKey(f"{parent}.id", ondelete="CASCADE")
    return sa.Column(name, Id, key, nullable=False, primary_key=primary_key, autoincrement=False)


def upgrade() -> None:
    op.create_table(
        "homework",
        sa.Column("id", Id, primary_key=True),
        _belongs("class_id", "classes"),
        sa.Column("title", sa.String, nullable=False),
        sa.Column("skills", sa.JSON, nullable=False),
        sa.Column("audience", sa.String),
        sa.Column("questions", sa.Integer),
        sa.Column("due_at", sa.DateTime, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "homework_done",
        _belongs("homework_id", "homework", primary_key=True),
        _belongs("learner_id", "learners", primary_key=True),
        sa.Column("done_at", sa.DateTime, nullable=False),
    )
    op.create_index("ix_homework_done_learner_id", "homework_done", ["learner_id"])
    op.create_table(
        "class_tests",
        _belongs("test_id", "timed_tests", primary_key=True),
        _belongs("class_id", "classes"),
        sa.Column("skills", sa.JSON, nullable=False),
        sa.Column("audience", sa.String),
    )
    op.create_table(
        "class_worksheets",
        _belongs("worksheet_id", "worksheets", primary_key=True),
        _belongs("class_id", "classes"),
        sa.Column("batch", Id, nullable=False),
        sa.Column("first_pupil", sa.Integer, nullable=False),
        sa.Column("remedial", sa.Boolean, nullable=False),
        sa.Column("without_history", sa.JSON, nullable=False),
    )
    for table in ("homework", "class_tests", "class_worksheets"):
        op.create_index(f"ix_{table}_class_id", table, ["class_id"])
