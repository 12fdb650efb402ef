"""Timed tests, their papers, and each candidate's sitting and answers."""

from sqlalchemy import (
    JSON,
    BigInteger,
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
    false,
    select,
    text,
    update,
)

from quizapp.store.schema import (
    PRIVATE,
    Id,
    UtcTime,
    index_where_set,
    learner_column,
    metadata,
)

_SEAT = text("NOT set_aside")


def _flag(name: str) -> Column[bool]:
    return Column(name, Boolean, nullable=False, server_default=false(), info=PRIVATE)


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
    # A make-up is for those who missed its original, and stays one if that is deleted.
    Column("is_make_up", Boolean, nullable=False),
    Column("original_id", Id, ForeignKey("timed_tests.id", ondelete="SET NULL")),
    # After an outage, until the teacher lets the results go.
    Column("on_hold", Boolean, nullable=False, server_default=false(), info=PRIVATE),
    Column("minutes_added", Integer, nullable=False, server_default="0", info=PRIVATE),
    _flag("paper_only"),  # It holds the marks of a worksheet, and is never taken online.
    _flag("own_questions"),  # Its sets are not parallel, as with remedial sheets.
    # Shared by the batches of one test for several classes: the id of the first, even once that is deleted.
    Column("joint_id", Id, info=PRIVATE),
    index_where_set("original_id"),
    index_where_set("joint_id"),
    sqlite_autoincrement=True,
)

paper_questions = Table(
    "paper_questions",
    metadata,
    Column("id", Id, primary_key=True),
    # A question outlives its test for as long as an attempt refers to it.
    Column("test_id", Id, ForeignKey("timed_tests.id", ondelete="SET NULL")),
    Column("paper", Integer, nullable=False),
    Column("position", Integer, nullable=False),
    # The template's own figures, which the attempt log needs even if the template has gone by then.
    Column("difficulty", Double, nullable=False),
    Column("exam_seconds", Integer, nullable=False),
    Column("question", JSON, nullable=False),
    UniqueConstraint("test_id", "paper", "position"),
)


def _keep_the_paper_begun(connection: Connection, guest: int, account: int) -> None:
    """A pupil on the class list may sit a test as a guest. Their account's empty seat gives way to that."""
    column = sittings.c
    connection.execute(
        update(sittings).where(column.learner_id == guest, column.set_aside).values(learner_id=account)
    )
    guests, accounts = column.learner_id == guest, (column.learner_id == account) & ~column.set_aside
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
    # Still its learner's, but no part of the test's marks: a second paper from a guest whose work was brought
    # in, or the unused seat of a pupil who left, which keeps their extra time.
    Column("set_aside", Boolean, nullable=False, default=False, info=PRIVATE),
    # How far outages and changes of the server's clock have moved the deadline.
    Column("shift_ms", BigInteger, nullable=False, server_default="0", info=PRIVATE),
    Column("timetable", JSON(none_as_null=True), info=PRIVATE),  # Only where sections are locked.
    _flag(
        "on_paper"
    ),  # Entered by a teacher. Its start and finish are then both the time of the first entry.
    _flag("replaced"),  # Set aside, and out of the attempt log, because the learner's written paper counts.
    # Its class is deleted: the class that its learner had been moved to, which may be deleted by now too.
    Column("carried_to", Id, info=PRIVATE),
    Index(None, "test_id"),
    Index(
        "ix_sittings_seat", "learner_id", "test_id", unique=True, sqlite_where=_SEAT, postgresql_where=_SEAT
    ),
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
    _flag("left_out"),  # Of a choice of questions, this is not among those that count.
)

# What reached the server after the paper, or its locked section, had ended. It is no part of any score.
late_answers = Table(
    "late_answers",
    metadata,
    Column("sitting_id", Id, ForeignKey("sittings.id", ondelete="CASCADE"), primary_key=True),
    Column("position", Integer, primary_key=True),
    # With neither, the question was only seen, or its saved answer was cleared.
    Column("option", Integer),
    Column("typed", String, nullable=False),
    Column("spent_ms", Integer, nullable=False),
    Column("received_at", UtcTime, nullable=False),
)
