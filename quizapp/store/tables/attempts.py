"""The attempt log, and the learner model that is a cache of it."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Connection,
    Double,
    Index,
    Integer,
    String,
    Table,
    UniqueConstraint,
    delete,
    text,
)

from quizapp.store.schema import PRIVATE, Id, UtcTime, learner_column, metadata

_MISTAKEN, _TAGGED = text("mistake IS NOT NULL"), text("tag IS NOT NULL")

attempts = Table(
    "attempts",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column(on_merge="move", download=True, is_work=True),
    # Where it was asked: "practice" with a round, or a kind of test with a sitting.
    Column("source", String, nullable=False),
    Column("occasion", Id, nullable=False),
    Column("position", Integer, nullable=False),
    Column("tag", String),
    Column("template", String, nullable=False),
    Column("skill", String, nullable=False),
    Column("level", Integer, nullable=False),
    Column("option", Integer),
    Column("typed", String),
    Column("correct", Boolean, nullable=False),
    Column("mistake", String),
    Column("hints", Integer, nullable=False),
    Column("shown", Boolean, nullable=False),
    Column("seconds", Double, nullable=False),
    Column("exam_seconds", Integer),
    Column("answered_at", UtcTime, nullable=False),
    # The rest of what the model was told, so that it can be told again.
    Column("utc_offset", Integer, nullable=False),
    Column("difficulty", Double, nullable=False),
    Column("options", Integer, nullable=False),
    Column("too_fast", Boolean, nullable=False),
    Column("traps", JSON, nullable=False),
    Column("shared_terms", JSON, nullable=False, info=PRIVATE),
    # Last, because it is long and SQLite reads a row from its start.
    Column("question", JSON, nullable=False),
    UniqueConstraint("source", "occasion", "position"),
    Index(None, "learner_id", "id"),
    Index(None, "learner_id", "mistake", "id", sqlite_where=_MISTAKEN, postgresql_where=_MISTAKEN),
    Index(None, "tag", "learner_id", sqlite_where=_TAGGED, postgresql_where=_TAGGED),
    sqlite_autoincrement=True,
)


def _forget_both(connection: Connection, guest: int, account: int) -> None:
    connection.execute(delete(learner_models).where(learner_models.c.learner_id.in_([guest, account])))


# A learner who has attempts and no row here gets one again from the log.
learner_models = Table(
    "learner_models",
    metadata,
    learner_column(on_merge=_forget_both, download=True, is_work=False, primary_key=True),
    Column("state", JSON, nullable=False),
    Column("tally", JSON, nullable=False),
)

# One row at most. The terms in force are these, with `shared_updates` folded in.
shared_model = Table(
    "shared_model",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("version", String, nullable=False),
    Column("terms", JSON, nullable=False),
)

shared_updates = Table(
    "shared_updates",
    metadata,
    Column("id", Id, primary_key=True),
    Column("change", String, nullable=False),  # A SharedUpdate, as JSON text.
)
