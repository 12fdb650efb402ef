"""Timed tests, their papers, and each candidate's sitting and answers."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Connection,
    Double,
    ForeignKey,
    Index,
    Integer,
    String,
    Table,
    UniqueConstraint,
    delete,
    select,
    update,
)

from quizapp.store.schema import PRIVATE, Id, UtcTime, learner_column, metadata

timed_tests = Table(
    "timed_tests",
    metadata,
    Column("id", Id, primary_key=True),
    # Set for a personal mock alone. A class test outlives the account of whoever set it.
    learner_column("owner_id", on_merge="move", download=False, is_work=False, nullable=True, index=True),
    Column("title", String, nullable=False),
    Column("pattern", String),
    Column("topics", JSON, nullable=False),
    Column("rules", JSON, nullable=False),
    Column("papers", Integer, nullable=False),
    Column("opens_at", UtcTime),
    Column("closes_at", UtcTime),
    Column("hold_solutions", Boolean, nullable=False),
    Column("released_at", UtcTime, index=True),  # Empty while marks and solutions are held back.
    Column("voided", JSON, nullable=False),  # Positions, from 1.
    Column("created_at", UtcTime, nullable=False),
    sqlite_autoincrement=True,
)

paper_questions = Table(
    "paper_questions",
    metadata,
    Column("test_id", Id, ForeignKey("timed_tests.id", ondelete="CASCADE"), primary_key=True),
    Column("paper", Integer, primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("question", JSON, nullable=False),
    # The template's own figures, which the attempt log needs even if the template has gone by then.
    Column("difficulty", Double, nullable=False),
    Column("exam_seconds", Integer, nullable=False),
)


def _keep_the_paper_begun(connection: Connection, guest: int, account: int) -> None:
    """A pupil on the class list may sit a test as a guest. Their account's empty seat gives way to that."""
    column = sittings.c
    guests, accounts = column.learner_id == guest, column.learner_id == account
    begun = connection.scalars(select(column.test_id).where(guests, column.started_at.is_not(None))).all()
    connection.execute(
        delete(sittings).where(accounts, column.started_at.is_(None), column.test_id.in_(begun))
    )
    allowed = select(column.test_id, column.extra_minutes).where(guests, column.extra_minutes > 0)
    for test_id, minutes in connection.execute(allowed).all():
        waiting = accounts & (column.test_id == test_id) & column.started_at.is_(None)
        shorter = update(sittings).where(waiting, column.extra_minutes < minutes)
        connection.execute(shorter.values(extra_minutes=minutes))
    seated = connection.scalars(select(column.test_id).where(accounts)).all()
    connection.execute(
        update(sittings).where(guests, column.test_id.not_in(seated)).values(learner_id=account)
    )


sittings = Table(
    "sittings",
    metadata,
    Column("id", Id, primary_key=True),
    Column("test_id", Id, ForeignKey("timed_tests.id", ondelete="CASCADE"), nullable=False),
    learner_column(
        on_merge=_keep_the_paper_begun,
        # Answers are marked as they are saved, so they stay out until the result is out.
        download=lambda table: table.c.recorded_at.is_not(None),
        is_work=True,
        index=True,
    ),
    Column("paper", Integer, nullable=False),
    Column("extra_minutes", Integer, nullable=False),
    Column("started_at", UtcTime),
    Column("deadline", UtcTime),  # From exams.deadline.deadline(), kept so that the overdue can be found.
    Column("position", Integer, nullable=False),
    Column("saved_at", UtcTime),
    Column("finished_at", UtcTime),
    Column("points", Integer),  # The score, in Rules.points_per_mark to a mark.
    Column("recorded_at", UtcTime),  # Empty until the attempt log agrees with the answers.
    UniqueConstraint("test_id", "learner_id"),
    # The background jobs look for their work every few seconds, however many sittings are stored.
    Index("ix_sittings_progress", "recorded_at", "finished_at", "deadline"),
    # The attempt log refers to a sitting by its number, so a number is never used twice.
    sqlite_autoincrement=True,
)

sitting_answers = Table(
    "sitting_answers",
    metadata,
    Column("sitting_id", Id, ForeignKey("sittings.id", ondelete="CASCADE"), primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("option", Integer),
    Column("typed", String, nullable=False),
    Column("marked", Boolean, nullable=False),
    Column("problem", String, nullable=False),
    Column("revision", Integer, nullable=False),
    Column("writer", String, nullable=False, info=PRIVATE),
    Column("spent_ms", Integer, nullable=False),
    Column("answered_at", UtcTime),
    Column("correct", Boolean),
    Column("mistake", String),
    Column("points", Integer, nullable=False),
)
