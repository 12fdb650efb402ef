"""Tests that follow from a class test. Each names it in `pattern`, which otherwise only a mock has.

A make-up is for the pupils who missed the test. An annex is a closed copy, in no class, that holds one
sitting for which the test has no room: a pupil's second paper, or the seat of one who has left.
"""

from collections.abc import Collection, Sequence
from typing import Literal

from sqlalchemy import ColumnElement, Connection, delete, insert, literal, select, update

from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.store.tables.sittings import paper_questions, sittings, timed_tests

Link = Literal["make-up", "annex"]


def pattern_for(link: Link, test_id: int) -> str:
    return f"{link}:{test_id}"


def linked(link: Link, test_id: int) -> ColumnElement[bool]:
    """A condition on `timed_tests`. Naming the owner lets it pass over every mock by the index."""
    return timed_tests.c.owner_id.is_(None) & (timed_tests.c.pattern == pattern_for(link, test_id))


def original_of(test: TimedTest) -> int:
    """The test that a make-up stands in for. Any other test is its own original."""
    link, _, original = (test.pattern or "").partition(":")
    return int(original) if link == "make-up" else test.id


def family_of(connection: Connection, test: TimedTest) -> Sequence[int]:
    """The original, unless it has been deleted, and its make-ups."""
    original = original_of(test)
    family = (timed_tests.c.id == original) | linked("make-up", original)
    return connection.scalars(select(timed_tests.c.id).where(family).order_by(timed_tests.c.id)).all()


def yet_to_sit(connection: Connection, test: TimedTest, learner_ids: Sequence[int]) -> list[int]:
    """Those who have begun no paper of the family. With the original deleted, nobody can be shown to be."""
    family = family_of(connection, test)
    if original_of(test) not in family:
        return []
    begun = sittings.c.test_id.in_(family) & sittings.c.started_at.is_not(None)
    sat = set(connection.scalars(select(sittings.c.learner_id).where(begun)))
    return [learner_id for learner_id in learner_ids if learner_id not in sat]


def entitled(connection: Connection, test: TimedTest, learner_ids: Sequence[int]) -> Sequence[int]:
    """Which of these pupils of its class the test is for."""
    return learner_ids if original_of(test) == test.id else yet_to_sit(connection, test, learner_ids)


def set_aside(connection: Connection, sitting: Sitting) -> None:
    """Moves it to an annex. It keeps its id, by which the attempt log and flags know it."""
    test_id = sitting.test.id
    row = dict(connection.execute(select(timed_tests).filter_by(id=test_id)).mappings().one())
    del row["id"]
    # Held solutions that have been released are what makes a test closed, whatever its window.
    row |= {"pattern": pattern_for("annex", test_id), "hold_solutions": True}
    if row["released_at"] is None:
        assert not sitting.started_at, "it would show the solutions early"
        row |= {"closes_at": None, "released_at": row["created_at"]}
    annex = connection.execute(insert(timed_tests).returning(timed_tests.c.id), row).scalar_one()
    if sitting.started_at:
        copied = [literal(annex) if column.name == "test_id" else column for column in paper_questions.c]
        paper = select(*copied).where(paper_questions.c.test_id == test_id)
        paper = paper.where(paper_questions.c.paper == sitting.paper)
        connection.execute(insert(paper_questions).from_select(list(paper_questions.c), paper))
    connection.execute(update(sittings).filter_by(id=sitting.id).values(test_id=annex))


def release_seats(
    connection: Connection, test_id: int, learner_ids: Collection[int] | None
) -> dict[int, int]:
    """Deletes the unbegun seats set aside for these learners, or for all, and returns their extra minutes."""
    seats = select(*sittings.c["test_id", "learner_id", "extra_minutes"]).join(timed_tests)
    seats = seats.where(linked("annex", test_id), sittings.c.started_at.is_(None))
    rows = connection.execute(seats.order_by(sittings.c.extra_minutes))
    found = [row for row in rows if learner_ids is None or row.learner_id in learner_ids]
    if found:
        connection.execute(delete(timed_tests).where(timed_tests.c.id.in_([row.test_id for row in found])))
    return {row.learner_id: row.extra_minutes for row in found}
