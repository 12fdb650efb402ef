"""Pupils' marks over several tests of their class, beside their classmates'."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from sqlalchemy import Connection, exists, select

from quizapp.exams.sitting import Sitting
from quizapp.services.assignments.rank_list import ranks_of
from quizapp.services.classes.records import SchoolClass
from quizapp.services.timed.queries import find_sittings
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.sittings import sittings, timed_tests


@dataclass(frozen=True, slots=True)
class TermTest:
    id: int
    title: str
    held_at: datetime
    joint_id: int | None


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
    elsewhere: bool = False  # they sat it with another class, whose figures these are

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
    """Those whose result is out and that somebody sat, oldest first.

    A make-up goes with its original. Remedial sheets are left out, as each pupil's questions differ.
    """
    sat = timed_tests.alias("sat")
    same = (sat.c.id == timed_tests.c.id) | (sat.c.original_id == timed_tests.c.id)
    same |= sat.c.joint_id == timed_tests.c.joint_id
    papers = exists().where(sittings.c.test_id == sat.c.id, sittings.c.points.is_not(None)).correlate(sat)
    rows = connection.execute(
        select(*timed_tests.c["id", "title", "closes_at", "joint_id"])
        .join(class_tests)
        .where(class_tests.c.class_id == group.id, timed_tests.c.released_at.is_not(None))
        .where(timed_tests.c.original_id.is_(None), exists().where(same, papers).correlate(timed_tests))
        .where(~timed_tests.c.own_questions)
        .order_by(timed_tests.c.closes_at, timed_tests.c.id)
    )
    return [TermTest(*row) for row in rows]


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
            if (seat := seats.get((learner_id, test.id)))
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
    ranked = seat.test.original_id is None and seat.points is not None
    field = in_batch[seat.test.id if ranked else test.id]
    papers, full = len(field.points), seat.test.maximum * seat.test.rules.points_per_mark
    marks = seat.score, None if seat.points is None else seat.points / full
    mean = sum(field.points) / (papers * full) if papers else None
    if not ranked or seat.points is None:
        return TermLine(test, seat, *marks, mean)
    overall = everyone.position(seat.points) if len(everyone.points) > papers else None
    return TermLine(test, seat, *marks, mean, field.position(seat.points), overall, seat.test.id != test.id)
