"""The attempt log, the learner model, and rounds of practice."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _create_attempts()
    _create_model()
    _create_practice()


def _learner(primary_key: bool = False) -> sa.Column[int]:
    owner = sa.ForeignKey("learners.id", ondelete="CASCADE")
    return sa.Column("learner_id", Id, owner, nullable=False, primary_key=primary_key, autoincrement=False)


def _create_attempts() -> None:
    op.create_table(
        "attempts",
        sa.Column("id", Id, primary_key=True),
        _learner(),
        sa.Column("source", sa.String, nullable=False),
        sa.Column("occasion", Id, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("tag", sa.String),
        sa.Column("template", sa.String, nullable=False),
        sa.Column("skill", sa.String, nullable=False),
        sa.Column("level", sa.Integer, nullable=False),
        sa.Column("option", sa.Integer),
        sa.Column("typed", sa.String),
        sa.Column("correct", sa.Boolean, nullable=False),
        sa.Column("mistake", sa.String),
        sa.Column("hints", sa.Integer, nullable=False),
        sa.Column("shown", sa.Boolean, nullable=False),
        sa.Column("seconds", sa.Double, nullable=False),
        sa.Column("exam_seconds", sa.Integer),
        sa.Column("answered_at", sa.DateTime, nullable=False),
        sa.Column("utc_offset", sa.Integer, nullable=False),
        sa.Column("difficulty", sa.Double, nullable=False),
        sa.Column("options", sa.Integer, nullable=False),
        sa.Column("too_fast", sa.Boolean, nullable=False),
        sa.Column("traps", sa.JSON, nullable=False),
        sa.Column("shared_terms", sa.JSON, nullable=False),
        sa.Column("question", sa.JSON, nullable=False),
        sa.UniqueConstraint("source", "occasion", "position"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_attempts_learner_id_id", "attempts", ["learner_id", "id"])
    for columns, present in (["learner_id", "mistake", "id"], "mistake"), (["tag", "learner_id"], "tag"):
        where = sa.text(f"{present} IS NOT NULL")
        name = "_".join(["ix_attempts", *columns])
        op.create_index(name, "attempts", columns, sqlite_where=where, postgresql_where=where)


def _create_model() -> None:
    op.create_table(
        "learner_models",
        _learner(primary_key=True),
        sa.Column("state", sa.JSON, nullable=False),
        sa.Column("tally", sa.JSON, nullable=False),
    )
    op.create_table(
        "shared_model",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("version", sa.String, nullable=False),
        sa.Column("terms", sa.JSON, nullable=False),
    )
    op.create_table(
        "shared_updates",
        sa.Column("id", Id, primary_key=True),
        sa.Column("change", sa.String, nullable=False),
    )


def _create_practice() -> None:
    op.create_table(
        "rounds",
        sa.Column("id", Id, primary_key=True),
        _learner(),
        sa.Column("focus", sa.String, nullable=False),
        sa.Column("tag", sa.String),
        sa.Column("answered", sa.Integer, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("served_at", sa.DateTime, nullable=False),
        sa.Column("hints", sa.Integer, nullable=False),
        sa.Column("reason", sa.String, nullable=False),
        sa.Column("difficulty", sa.Double, nullable=False),
        sa.Column("exam_seconds", sa.Integer),
        sa.Column("question", sa.JSON),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_rounds_learner_id_answered", "rounds", ["learner_id", "answered"])
    op.create_table(
        "practice_settings",
        _learner(primary_key=True),
        sa.Column("audience", sa.String),
        sa.Column("challenge", sa.Integer, nullable=False),
        sa.Column("typed", sa.Boolean, nullable=False),
    )
