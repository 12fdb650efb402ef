"""Classes, who is in them, the accounts that teachers made, and questions that learners doubt."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0005"
down_revision = "0004"


def _learner(name: str, primary_key: bool = False) -> sa.Column[int]:
    learner = sa.ForeignKey("learners.id", ondelete="CASCADE")
    return sa.Column(name, Id, learner, nullable=False, primary_key=primary_key, autoincrement=False)


def upgrade() -> None:
    op.create_table(
        "classes",
        sa.Column("id", Id, primary_key=True),
        _learner("teacher_id"),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("code", sa.String, unique=True),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("archived_at", sa.DateTime),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_classes_teacher_id", "classes", ["teacher_id"])
    op.create_table(
        "memberships",
        sa.Column("class_id", Id, sa.ForeignKey("classes.id", ondelete="CASCADE"), primary_key=True),
        _learner("learner_id", primary_key=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("roll", sa.String, nullable=False),
        sa.Column("joined_at", sa.DateTime, nullable=False),
        sa.Column("ended_at", sa.DateTime),
        sa.Column("removed", sa.Boolean, nullable=False),
    )
    op.create_index("ix_memberships_learner_id", "memberships", ["learner_id"])
    op.create_table(
        "slips",
        _learner("learner_id", primary_key=True),
        _learner("teacher_id"),
        sa.Column("batch_hash", sa.String, nullable=False),
        sa.Column("place", sa.Integer, nullable=False),
        sa.Column("issued_at", sa.DateTime, nullable=False),
    )
    op.create_index("ix_slips_teacher_id", "slips", ["teacher_id"])
    op.create_table(
        "flags",
        sa.Column("id", Id, primary_key=True),
        _learner("learner_id"),
        sa.Column("source", sa.String, nullable=False),
        sa.Column("occasion", Id, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("note", sa.String, nullable=False),
        sa.Column("option", sa.Integer),
        sa.Column("typed", sa.String),
        sa.Column("correct", sa.Boolean, nullable=False),
        sa.Column("flagged_at", sa.DateTime, nullable=False),
        sa.Column("settled_at", sa.DateTime),
        sa.Column("question", sa.JSON, nullable=False),
        sa.UniqueConstraint("source", "occasion", "position"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_flags_learner_id", "flags", ["learner_id"])
