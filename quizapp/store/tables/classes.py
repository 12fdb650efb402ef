"""Classes, who is in them, the accounts that teachers made, and questions that learners doubt."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    CompoundSelect,
    Connection,
    ForeignKey,
    Integer,
    Select,
    String,
    Table,
    UniqueConstraint,
    false,
    select,
    union,
    update,
)

from quizapp.store.schema import PRIVATE, Id, UtcTime, learner_column, metadata

classes = Table(
    "classes",
    metadata,
    Column("id", Id, primary_key=True),
    # Its owner.
    learner_column("teacher_id", on_merge="move", download=True, is_work=False, index=True),
    Column("name", String, nullable=False),
    Column("code", String, unique=True),  # Empty while joining is closed.
    Column("created_at", UtcTime, nullable=False),
    Column("archived_at", UtcTime),
    sqlite_autoincrement=True,
)

co_teachers = Table(
    "co_teachers",
    metadata,
    Column("class_id", Id, ForeignKey("classes.id", ondelete="CASCADE"), primary_key=True),
    learner_column("teacher_id", on_merge="drop", download=True, is_work=False, primary_key=True, index=True),
    Column("added_at", UtcTime, nullable=False),
)


def taught_by(teacher_id: int) -> CompoundSelect[int]:
    """The ids of the classes that they own or co-teach, for `column.in_(...)`."""
    return union(
        select(classes.c.id).where(classes.c.teacher_id == teacher_id).correlate(None),
        select(co_teachers.c.class_id).where(co_teachers.c.teacher_id == teacher_id).correlate(None),
    )


def teachers_in(class_ids: Select[int] | list[int]) -> CompoundSelect[int]:
    """The ids of these classes' owners and co-teachers, for `column.in_(...)`."""
    return union(
        select(classes.c.teacher_id).where(classes.c.id.in_(class_ids)).correlate(None),
        select(co_teachers.c.teacher_id).where(co_teachers.c.class_id.in_(class_ids)).correlate(None),
    )


def _take_the_new_places(connection: Connection, guest: int, account: int) -> None:
    """A class that knows the account keeps it as it is on the register."""
    column = memberships.c
    guests, accounts = column.learner_id == guest, column.learner_id == account
    known = [
        *connection.scalars(select(column.class_id).where(accounts)),
        *connection.scalars(taught_by(account)),
    ]
    moved = update(memberships).where(guests, column.class_id.not_in(known))
    connection.execute(moved.values(learner_id=account))


memberships = Table(
    "memberships",
    metadata,
    Column("class_id", Id, ForeignKey("classes.id", ondelete="CASCADE"), primary_key=True),
    learner_column(
        on_merge=_take_the_new_places,
        download=True,
        is_work=lambda table: table.c.ended_at.is_(None),
        primary_key=True,
        index=True,
    ),
    # What the class knows the pupil by, whatever the account comes to be called.
    Column("name", String, nullable=False),
    Column("roll", String, nullable=False),
    Column("joined_at", UtcTime, nullable=False),
    Column("ended_at", UtcTime),
    Column("removed", Boolean, nullable=False),  # Ended by the teacher, and not by the pupil.
    # Removed by a move: the class that they have come to, which may be deleted by now.
    Column("moved_to", Id, info=PRIVATE),
    # Whether every teacher of this class may reset the pupil's password.
    Column("holds_slip", Boolean, nullable=False, server_default=false(), info=PRIVATE),
    # Whether the pupil has been told that the site's administrators can see the class.
    Column("knows_of_administrators", Boolean, nullable=False, server_default=false(), info=PRIVATE),
)

# One row for each account that a teacher made. It is what lets that teacher reset the password.
slips = Table(
    "slips",
    metadata,
    learner_column(on_merge="drop", download=False, is_work=False, primary_key=True),
    learner_column("teacher_id", on_merge="drop", download=False, is_work=False, index=True),
    Column("batch_hash", String, nullable=False),
    Column("place", Integer, nullable=False),
    Column("issued_at", UtcTime, nullable=False),
    info=PRIVATE,
)

flags = Table(
    "flags",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column(on_merge="move", download=True, is_work=True, index=True),
    # Where it was asked, as in the attempt log.
    Column("source", String, nullable=False),
    Column("occasion", Id, nullable=False),
    Column("position", Integer, nullable=False),
    Column("note", String, nullable=False),
    Column("option", Integer),
    Column("typed", String),
    Column("correct", Boolean, nullable=False),
    Column("flagged_at", UtcTime, nullable=False),
    Column("settled_at", UtcTime),
    Column("question", JSON, nullable=False),
    UniqueConstraint("source", "occasion", "position"),
    sqlite_autoincrement=True,
)
