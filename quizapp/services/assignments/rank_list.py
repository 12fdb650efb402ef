"""One rank list over every batch of a test. Equal marks share a rank: 1, 2, 2, 4."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from sqlalchemy import Connection

from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.services.assignments.batches import ClassBatch, class_batches
from quizapp.services.classes.records import Pupil, pupils_of
from quizapp.services.timed.paper_sittings import awaiting_marks
from quizapp.services.timed.queries import find_sittings
from quizapp.services.timed.results import Candidate, candidates
from quizapp.store.tables.sittings import sittings, timed_tests


@dataclass(frozen=True, slots=True)
class RankedPaper:
    batch: ClassBatch
    pupil: Pupil | None  # None in a class that is not the viewer's
    candidate: Candidate
    marks: Fraction
    rank: int
    rank_in_batch: int


@dataclass(frozen=True, slots=True)
class Absentee:
    batch: ClassBatch
    pupil: Pupil
    make_up: Sitting | None  # not ranked: it had other numbers, and came after the solutions


@dataclass(frozen=True, slots=True)
class RankList:
    test: TimedTest
    batches: list[ClassBatch]
    papers: list[RankedPaper]  # best first
    absent: list[Absentee]  # from the viewer's own classes
    not_entered: int = 0  # pupils whose marks for a written paper are still to come

    def papers_of(self, batch: ClassBatch | None) -> list[RankedPaper]:
        return [paper for paper in self.papers if batch is None or paper.batch is batch]


def ranks_of(points: Iterable[int]) -> dict[int, int]:
    """The rank that each score earns: one more than the number of higher scores."""
    rising = sorted(points)
    return {each: len(rising) - bisect_right(rising, each) + 1 for each in rising}


def rank_list(connection: Connection, test: TimedTest, viewer_id: int, now: datetime) -> RankList:
    """Of the papers that are in. Equal marks are listed by batch, and then as in its register."""
    batches = class_batches(connection, test, viewer_id)
    if test.own_questions:  # Marks for different questions cannot be put in order.
        return RankList(test, batches, [], [])
    seated = [candidates(connection, batch.test_id) for batch in batches]
    overall = ranks_of(points for own in seated for points in _points(own))
    later = _make_ups(connection, batches)
    awaited = awaiting_marks(connection, sittings.c.test_id.in_([batch.test_id for batch in batches]))
    not_entered = 0
    papers: list[RankedPaper] = []
    absent: list[Absentee] = []
    for batch, own in zip(batches, seated, strict=True):
        register = (
            pupils_of(connection, batch.class_id, former_too=True) if batch.class_id and batch.is_own else []
        )
        pupils, ranks = {pupil.id: pupil for pupil in register}, ranks_of(_points(own))
        seats = {each.sitting.learner_id: each for each in own}
        for learner_id in pupils | seats:
            pupil, seat = pupils.get(learner_id), seats.get(learner_id)
            if seat and (points := seat.sitting.points) is not None:
                marks = Fraction(points, test.rules.points_per_mark)
                papers.append(RankedPaper(batch, pupil, seat, marks, overall[points], ranks[points]))
            elif pupil and seat and seat.sitting.id in awaited:
                not_entered += not pupil.ended_at
            elif pupil:
                make_up = later.get((batch.test_id, learner_id))
                if make_up or (seat and not pupil.ended_at and seat.sitting.stage(now) == "missed"):
                    absent.append(Absentee(batch, pupil, make_up))
    return RankList(test, batches, sorted(papers, key=lambda paper: paper.rank), absent, not_entered)


def _points(seated: Sequence[Candidate]) -> list[int]:
    return [each.sitting.points for each in seated if each.sitting.points is not None]


def _make_ups(connection: Connection, batches: Sequence[ClassBatch]) -> dict[tuple[int | None, int], Sitting]:
    """By the test that was missed, and the learner."""
    theirs = timed_tests.c.original_id.in_([batch.test_id for batch in batches if batch.is_own])
    found = find_sittings(connection, theirs, ~sittings.c.set_aside, sittings.c.finished_at.is_not(None))
    return {(each.test.original_id, each.learner_id): each for each in found}
