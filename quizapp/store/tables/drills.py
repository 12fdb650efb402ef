"""Timed drills of facts. They are no part of the attempt log."""

from sqlalchemy import JSON, Boolean, Column, Double, Index, Integer, String, Table

from quizapp.store.schema import Id, UtcTime, learner_column, metadata

drills = Table(
    "drills",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column(on_merge="move", download=True, is_work=lambda table: table.c.correct.is_not(None)),
    Column("fact_range", String, nullable=False),
    # It asks only what another drill missed, and so sets no best.
    Column("is_retry", Boolean, nullable=False),
    Column("started_at", UtcTime, nullable=False),
    Column("facts", JSON, nullable=False),
    # These are empty until it is marked. `answers` holds what was typed for each fact, and its verdict.
    Column("answers", JSON(none_as_null=True)),
    Column("correct", Integer),
    Column("seconds", Double),
    Index(None, "learner_id", "fact_range"),
    sqlite_autoincrement=True,
)
