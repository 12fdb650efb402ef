"""Homework, and the tests and worksheets that belong to a class."""

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Integer, String, Table, cast

from quizapp.store.schema import PRIVATE, Id, UtcTime, downloaded_as, learner_column, metadata


def _class_column() -> Column[int]:
    return Column("class_id", Id, ForeignKey("classes.id", ondelete="CASCADE"), nullable=False, index=True)


def _part_of(name: str, parent: str) -> Column[int]:
    key = ForeignKey(f"{parent}.id", ondelete="CASCADE")
    return Column(name, Id, key, primary_key=True, autoincrement=False)


def homework_column() -> Column[int]:
    """The homework that a round or an answer counts for. Once that is deleted, it is ordinary practice."""
    tag = downloaded_as(lambda table: ("homework:" + cast(table.c.homework_id, String)).label("tag"))
    return Column("homework_id", Id, ForeignKey("homework.id", ondelete="SET NULL"), info=tag)


homework = Table(
    "homework",
    metadata,
    Column("id", Id, primary_key=True),
    _class_column(),
    Column("title", String, nullable=False),
    Column("skills", JSON, nullable=False),
    Column("audience", String),
    Column("questions", Integer),  # Empty for "until mastery".
    Column("due_at", UtcTime, nullable=False),
    Column("created_at", UtcTime, nullable=False),
    # A pupil's old link must never open other homework.
    sqlite_autoincrement=True,
)

# Mastery can be lost again, but homework that was done stays done.
homework_done = Table(
    "homework_done",
    metadata,
    _part_of("homework_id", "homework"),
    learner_column(
        on_merge="move_unless_present", download=True, is_work=False, primary_key=True, index=True
    ),
    Column("done_at", UtcTime, nullable=False),
)

# Homework on the questions of a teacher who has left the class. Its pupils keep them, so as to finish it.
lent_banks = Table(
    "lent_banks",
    metadata,
    _part_of("homework_id", "homework"),
    learner_column("owner_id", on_merge="drop", download=False, is_work=False, primary_key=True, index=True),
)

class_tests = Table(
    "class_tests",
    metadata,
    _part_of("test_id", "timed_tests"),
    _class_column(),
    Column("skills", JSON, nullable=False),
    Column("audience", String),
)

# Someone opened the paper and then deleted themselves. It belongs to the test, and names no learner.
deleted_papers = Table(
    "deleted_papers",
    metadata,
    Column("id", Id, primary_key=True),
    Column("test_id", Id, ForeignKey("class_tests.test_id", ondelete="CASCADE"), nullable=False, index=True),
    Column("name", String, nullable=False),
    Column("roll", String, nullable=False),
    Column("started_at", UtcTime, nullable=False),
    info=PRIVATE,
)

# A class too large for one worksheet gets several, which share a batch: the id of the first.
class_worksheets = Table(
    "class_worksheets",
    metadata,
    _part_of("worksheet_id", "worksheets"),
    _class_column(),
    Column("batch", Id, nullable=False),
    Column("first_pupil", Integer, nullable=False),  # The place in the register, from 1.
    Column("remedial", Boolean, nullable=False),
    Column("without_history", JSON, nullable=False),  # Sets, from 0, whose pupils had no answers to go on.
    Column("audience", String),
)

# Whose name is on each set of a worksheet.
named_sets = Table(
    "named_sets",
    metadata,
    _part_of("worksheet_id", "worksheets"),
    Column("place", Integer, primary_key=True, autoincrement=False),  # From 0.
    _class_column(),
    learner_column(on_merge="move", download=True, is_work=False, index=True),
    Column("stuck_left_out", JSON, nullable=False),  # Skills that a remedial sheet could not cover.
)
