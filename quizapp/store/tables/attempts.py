"""The attempt log, and the learner model that is a cache of it."""

from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Connection,
    Double,
    ForeignKey,
    Index,
    Integer,
    Label,
    String,
    Table,
    UniqueConstraint,
    delete,
    func,
    select,
    text,
)

from quizapp.store.schema import (
    PRIVATE,
    Id,
    UtcTime,
    downloaded_as,
    index_where_set,
    learner_column,
    metadata,
)
from quizapp.store.tables.assignments import homework_column
from quizapp.store.tables.sittings import paper_questions

_MISTAKEN = text("mistake IS NOT NULL")

attempts = Table(
    "attempts",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column(on_merge="move", download=True, is_work=True),
    # Where it was asked: "practice" with a round, or a kind of test with a sitting.
    Column("source", String, nullable=False),
    Column("occasion", Id, nullable=False),
    Column("position", Integer, nullable=False),
    homework_column(),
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
    # Everyone who sat a paper shares its questions. A row has this or the next; QUESTION_ASKED reads either.
    Column("paper_question_id", Id, ForeignKey("paper_questions.id"), info=PRIVATE),
    # Late, because it is long and SQLite reads a row from its start.
    Column("question", JSON(none_as_null=True), info=downloaded_as(lambda table: QUESTION_ASKED)),
    Column("guidance", JSON(none_as_null=True), info=PRIVATE),
    # Set for a teacher's fixed question alone: which one it is, and if the learner had met it before.
    Column("fixed_key", String, info=PRIVATE),
    Column("repeated", Boolean, info=PRIVATE),
    # "I have not learnt this yet", in a diagnostic. It comes with `shown`.
    Column("not_learnt", Boolean, info=PRIVATE),
    UniqueConstraint("source", "occasion", "position"),
    Index(None, "learner_id", "id"),
    Index(None, "learner_id", "mistake", "id", sqlite_where=_MISTAKEN, postgresql_where=_MISTAKEN),
    index_where_set("homework_id", "learner_id"),
    index_where_set("paper_question_id"),
    index_where_set("fixed_key", "learner_id"),
    sqlite_autoincrement=True,
)

QUESTION_ASKED: Label[Any] = func.coalesce(
    attempts.c.question,
    select(paper_questions.c.question)
    .where(paper_questions.c.id == attempts.c.paper_question_id)
    .scalar_subquery(),
).label("question")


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
