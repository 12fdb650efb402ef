"""Pupils' marks over several tests of their class, beside their classmates'."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction
from itertools import chain
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, exists, func, literal, select

from quizapp.exams.sitting import Sitting
from quizapp.services.assignments.rank_list import ranks_of
from quizapp.services.classes.records import DELETED_CLASS, SchoolClass, pupil_ids
from quizapp.services.timed.queries import find_sittings
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import classes, memberships
from quizapp.store.tables.sittings import sittings, timed_tests


@dataclass(frozen=True, slots=True)
class TermTest:
    id: int
    title: str
    held_at: datetime
    joint_id: int | None
    earlier_class: str | None = None  # the name of the class that had it, if that is not the pupils' own
    brought_by: frozenset[int] = frozenset()  # those who were moved from that class

    def is_for(self, learner_id: int) -> bool:
        return self.earlier_class is None or learner_id in self.brought_by


@dataclass(frozen=True, slots=True)
class Position:
    rank: int
    among: int


@dataclass(frozen=True, slots=True)
class TermLine:
    """One test, for a pupil who had a seat at it."""

    test: TermTest
    seat: Sitting  # their paper, if they have one that counts: it may be another batch's, or a make-up
    marks: Fraction | None  # None if they were absent
    share: Fraction | None  # of the maximum
    class_share: Fraction | None  # the class's average, likewise
    in_class: Position | None = None  # None for a make-up, as for an absence
    overall: Position | None = None  # only where other batches sat it too
    elsewhere: bool = False  # they had it with another class, whose figures these are

    @property
    def made_up(self) -> bool:
        return self.marks is not None and self.seat.test.original_id is not None


@dataclass(frozen=True, slots=True)
class _Field:
    """Everyone's points in one batch, or in all."""

    points: list[int]
    ranks: dict[int, int]

    @classmethod
    def of(cls, points: list[int]) -> "_Field":
        return cls(points, ranks_of(points))

    def position(self, points: int) -> Position:
        return Position(self.ranks[points], len(self.points))


def term_tests(connection: Connection, group: SchoolClass) -> list[TermTest]:
    """The class's own, and those that its pupils had before they were moved to it, oldest first."""
    own = connection.execute(_with_results().join(class_tests).where(class_tests.c.class_id == group.id))
    tests = {row.joint_id or row.id: TermTest(*row) for row in own}
    moved = (memberships.c.class_id == class_tests.c.class_id) & (memberships.c.moved_to == group.id)
    earlier = (
        _with_results()
        .add_columns(classes.c.name, memberships.c.learner_id)
        .join(class_tests)
        .join(classes, classes.c.id == class_tests.c.class_id)
        .join(memberships, moved)
        .where(memberships.c.learner_id.in_(pupil_ids(group.id).correlate(None)))
        .where(_has_a_seat(sittings.c.learner_id == memberships.c.learner_id))
    )
    brought = [
        connection.execute(each.order_by(timed_tests.c.id)).all() for each in (earlier, _carried(group))
    ]
    for row in chain(*brought):
        test = tests.get(key := row.joint_id or row.id) or TermTest(*row[:-1])
        tests[key] = replace(test, brought_by=test.brought_by | {row.learner_id})
    return sorted(tests.values(), key=lambda test: (test.held_at, test.id))


def _carried(group: SchoolClass) -> Select[*tuple[Any, ...]]:
    """The tests of deleted classes, a row for each of its pupils who took one and was moved here."""
    papers = (
        select(
            sittings.c.learner_id, func.coalesce(timed_tests.c.original_id, timed_tests.c.id).label("test")
        )
        .join_from(sittings, timed_tests)
        .where(sittings.c.carried_to == group.id, sittings.c.learner_id.in_(pupil_ids(group.id)))
        .subquery()
    )
    with_papers = _with_results().join(papers, papers.c.test == timed_tests.c.id)
    return with_papers.add_columns(literal(DELETED_CLASS), papers.c.learner_id)


def _with_results() -> Select[int, str, datetime, int | None]:
    """Tests whose result is out and that somebody sat.

    A make-up goes with its original. Remedial sheets are left out, as each pupil's questions differ.
    """
    return (
        select(timed_tests.c.id, timed_tests.c.title, timed_tests.c.closes_at, timed_tests.c.joint_id)
        .select_from(timed_tests)
        .where(timed_tests.c.released_at.is_not(None), timed_tests.c.original_id.is_(None))
        .where(~timed_tests.c.own_questions, _has_a_seat(sittings.c.points.is_not(None)))
    )


def _has_a_seat(which: ColumnElement[bool]) -> ColumnElement[bool]:
    """In the test that the outer query is at, in another batch of it, or in its make-up."""
    sat = timed_tests.alias("sat")
    same = (sat.c.id == timed_tests.c.id) | (sat.c.original_id == timed_tests.c.id)
    same |= sat.c.joint_id == timed_tests.c.joint_id
    seats = exists().where(sittings.c.test_id == sat.c.id, which).correlate_except(sittings)
    return exists().where(same, seats).correlate_except(sat)


def term_lines(
    connection: Connection, tests: Sequence[TermTest], learner_ids: Collection[int]
) -> dict[int, list[TermLine]]:
    """By learner, in the order of `tests`. A test that was over before a pupil joined has no line."""
    joints = {test.joint_id: test.id for test in tests if test.joint_id}
    others = select(timed_tests.c.id, timed_tests.c.joint_id).where(timed_tests.c.joint_id.in_(joints))
    stands_for = {test.id: test.id for test in tests}
    stands_for |= {batch: joints[joint] for batch, joint in connection.execute(others)}
    in_batch, in_all = _fields(connection, stands_for)
    theirs = find_sittings(
        connection,
        timed_tests.c.id.in_(stands_for) | timed_tests.c.original_id.in_(stands_for),
        timed_tests.c.released_at.is_not(None),
        sittings.c.learner_id.in_(learner_ids) & ~sittings.c.set_aside,
    )
    # The last one stays: a paper before an empty seat, and the test itself before a make-up.
    theirs.sort(key=lambda seat: (seat.points is not None, seat.test.original_id is None))
    seats = {(seat.learner_id, stands_for[seat.test.original_id or seat.test.id]): seat for seat in theirs}
    return {
        learner_id: [
            _line(test, seat, in_batch, in_all[test.id])
            for test in tests
            if test.is_for(learner_id) and (seat := seats.get((learner_id, test.id)))
        ]
        for learner_id in learner_ids
    }


def _fields(
    connection: Connection, stands_for: dict[int, int]
) -> tuple[dict[int, _Field], dict[int, _Field]]:
    """By batch, and by the class's own test for all its batches together."""
    scored = select(sittings.c.test_id, sittings.c.points).where(sittings.c.test_id.in_(stands_for))
    in_batch, in_all = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
    for test_id, points in connection.execute(
        scored.where(sittings.c.points.is_not(None), ~sittings.c.set_aside)
    ):
        in_batch[test_id].append(points)
        in_all[stands_for[test_id]].append(points)
    return (
        {batch: _Field.of(in_batch[batch]) for batch in stands_for},
        {own: _Field.of(in_all[own]) for own in set(stands_for.values())},
    )


def _line(test: TermTest, seat: Sitting, in_batch: dict[int, _Field], everyone: _Field) -> TermLine:
    made_up, batch = seat.test.original_id is not None, seat.test.original_id or seat.test.id
    field, elsewhere = in_batch[batch], batch != test.id or test.earlier_class is not None
    held = test if made_up else replace(test, held_at=seat.test.closes_at or test.held_at)
    papers, full = len(field.points), seat.test.maximum * seat.test.rules.points_per_mark
    marks = seat.score, None if seat.points is None else seat.points / full
    mean = sum(field.points) / (papers * full) if papers else None
    if made_up or seat.points is None:
        return TermLine(held, seat, *marks, mean, elsewhere=elsewhere)
    overall = everyone.position(seat.points) if len(everyone.points) > papers else None
    return TermLine(held, seat, *marks, mean, field.position(seat.points), overall, elsewhere)
