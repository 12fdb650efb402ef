"""Rounds of practice, and how each learner likes to practise."""

from sqlalchemy import JSON, Boolean, Column, Double, Index, Integer, String, Table

from quizapp.store.schema import PRIVATE, Id, UtcTime, index_where_set, learner_column, metadata
from quizapp.store.tables.assignments import homework_column

rounds = Table(
    "rounds",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column(on_merge="move", download=True, is_work=False),
    Column("focus", String, nullable=False),
    homework_column(),
    Column("answered", Integer, nullable=False),
    # The question last served. It is open while `position` is past `answered`, and then moves to the log.
    Column("position", Integer, nullable=False),
    Column("served_at", UtcTime, nullable=False),
    Column("left_at", UtcTime, info=PRIVATE),  # while the learner is on a break from it
    Column("seconds_away", Double, info=PRIVATE),  # on the breaks that are over
    Column("hints", Integer, nullable=False),
    Column("reason", String, nullable=False),
    Column("difficulty", Double, nullable=False),
    Column("exam_seconds", Integer),
    Column("question", JSON(none_as_null=True), info=PRIVATE),
    Column("guidance", JSON(none_as_null=True), info=PRIVATE),
    Column("length", Integer, nullable=False, server_default="10", info=PRIVATE),
    Column("purpose", String, info=PRIVATE),  # "plan" or "diagnostic", for a round that a goal asked for
    Index(None, "learner_id", "answered"),
    index_where_set("homework_id"),
    # Attempts name their round by number.
    sqlite_autoincrement=True,
)

practice_settings = Table(
    "practice_settings",
    metadata,
    learner_column(on_merge="move_unless_present", download=True, is_work=False, primary_key=True),
    Column("audience", String),
    Column("challenge", Integer, nullable=False),
    Column("typed", Boolean, nullable=False),
)
