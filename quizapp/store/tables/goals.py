"""The exam that a learner is working towards, and each day's plan for it."""

from sqlalchemy import JSON, Boolean, Column, Date, Integer, String, Table

from quizapp.store.schema import PRIVATE, UtcTime, learner_column, metadata

goals = Table(
    "goals",
    metadata,
    learner_column(on_merge="move_unless_present", download=True, is_work=True, primary_key=True),
    Column("audience", String, nullable=False),
    Column("pattern", String),  # Empty for a class, or an exam that has no pattern here.
    Column("exam_date", Date),
    Column("minutes", Integer, nullable=False),
    Column("chosen_at", UtcTime, nullable=False),  # When it became this exam.
    Column("skipped_topics", JSON, nullable=False),
    Column("diagnostic_declined", Boolean, nullable=False),
)

# A row for each of the learner's own days on which they were given a plan.
goal_days = Table(
    "goal_days",
    metadata,
    learner_column(on_merge="move_unless_present", download=True, is_work=False, primary_key=True),
    Column("day", Date, primary_key=True),
    Column("exam", String, nullable=False),
    Column("made_for", String, nullable=False, info=PRIVATE),  # When this changes, the plan is made again.
    Column("tasks", JSON, nullable=False),
    Column(
        "score", JSON(none_as_null=True)
    ),  # The expected score's low, middle and high, as the plan was made.
)
