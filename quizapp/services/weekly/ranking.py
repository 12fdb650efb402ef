"""How everyone did in a paper of the week. Nothing here names anyone."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from sqlalchemy import case, exists, func, select

from quizapp.exams.rules import Section
from quizapp.exams.scoring import Rank
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.services.accounts.identity import Learner
from quizapp.services.timed.results import Result
from quizapp.store.database import Database
from quizapp.store.tables.learners import learners
from quizapp.store.tables.sittings import sitting_answers, sittings

# With fewer, a percentile or an average says more about one or two people than about the paper.
ENOUGH_TO_COMPARE = 10
# The score of a paper with one answer gives that answer away, so it waits for the week's end.
FEWEST_ANSWERS_FOR_A_SCORE = 5
_BANDS = 10

Unranked = Literal["late", "second", "blank", "guest"]

_ANY_ANSWER = sitting_answers.alias()
# A condition on `sittings`.
RANKED = (
    ~sittings.c.set_aside
    & sittings.c.finished_at.is_not(None)
    & exists().where(learners.c.id == sittings.c.learner_id, learners.c.username.is_not(None))
    & exists().where(_ANY_ANSWER.c.sitting_id == sittings.c.id, _ANY_ANSWER.c.correct.is_not(None))
)


@dataclass(frozen=True, slots=True)
class QuestionAverage:
    marks: Fraction  # over everyone ranked, with a blank as 0
    right: Fraction  # their share
    seconds: int | None  # over those who saw it


@dataclass(frozen=True, slots=True)
class Field:
    """The ranked papers of one test."""

    test: TimedTest
    scores: Mapping[Fraction, int]  # how many got each
    questions: Mapping[int, QuestionAverage]  # by position; empty until the release, and with too few

    @property
    def size(self) -> int:
        return sum(self.scores.values())

    @property
    def is_enough(self) -> bool:
        return self.size >= ENOUGH_TO_COMPARE

    @property
    def mean(self) -> Fraction:
        return sum((score * times for score, times in self.scores.items()), Fraction(0)) / self.size

    def mean_in(self, section: Section) -> Fraction:
        return sum((self.questions[at].marks for at in section.positions), Fraction(0))

    def band_of(self, score: Fraction) -> int:
        """Which tenth of the maximum it is in, from 0. The first takes any score below zero too."""
        return min(max(score * _BANDS // self.test.maximum, 0), _BANDS - 1)

    @property
    def bands(self) -> list[int]:
        counts: Counter[int] = Counter()
        for score, times in self.scores.items():
            counts[self.band_of(score)] += times
        return [counts[band] for band in range(_BANDS)]

    def rank_of(self, score: Fraction, is_ranked: bool) -> Rank | None:
        """For a paper outside the ranking, the rank that it would have if it alone were added."""
        candidates = self.size + (not is_ranked)
        if candidates < 2:
            return None
        ahead = sum(times for other, times in self.scores.items() if other > score)
        return Rank(ahead + 1, candidates, max(self.scores), self.mean)


@dataclass(frozen=True, slots=True)
class WeeklyComparison:
    field: Field
    rank: Rank | None  # None with nobody to compare with, or nothing to compare
    unranked: Unranked | None


def field_of(database: Database, test: TimedTest) -> Field:
    """Averages for each question wait for the release: a few made-up papers could read the keys from them."""
    query = select(sittings.c.points, func.count(), func.sum(sittings.c.id)).group_by(sittings.c.points)
    with database.read() as connection:
        rows = connection.execute(query.where(sittings.c.test_id == test.id, RANKED)).all()
    scores = {Fraction(points, test.rules.points_per_mark): times for points, times, _ in rows}
    size, ids = sum(scores.values()), sum(int(ids) for *_, ids in rows)
    has_averages = test.released and size >= ENOUGH_TO_COMPARE
    return Field(test, scores, _averages(database, test, size, ids) if has_averages else {})


def compare(database: Database, result: Result, learner: Learner) -> WeeklyComparison:
    field, score = field_of(database, result.sitting.test), result.analysis.score
    unranked = why_unranked(result.sitting, learner, blank=not score.attempted)
    rank = field.rank_of(score.total, unranked is None) if score.attempted else None
    return WeeklyComparison(field, rank, unranked)


def compare_so_far(database: Database, sitting: Sitting, learner: Learner) -> WeeklyComparison | None:
    """While the solutions are held. It is only for a ranked paper with enough answers, and may still move."""
    marked = sitting_answers.c.correct.is_not(None)
    answered = database.first(select(func.count()).where(sitting_answers.c.sitting_id == sitting.id, marked))
    if (
        sitting.score is None
        or why_unranked(sitting, learner)
        or not answered
        or answered[0] < FEWEST_ANSWERS_FOR_A_SCORE
    ):
        return None
    field = field_of(database, sitting.test)
    return WeeklyComparison(field, field.rank_of(sitting.score, is_ranked=True), None)


def why_unranked(sitting: Sitting, learner: Learner, blank: bool = False) -> Unranked | None:
    if sitting.set_aside:
        return "late" if _began_after_the_week(sitting) else "second"
    return "blank" if blank else "guest" if learner.is_guest else None


def _began_after_the_week(sitting: Sitting) -> bool:
    return bool(
        sitting.started_at and sitting.test.closes_at and sitting.started_at >= sitting.test.closes_at
    )


@lru_cache(maxsize=64)
def _averages(database: Database, test: TimedTest, size: int, sum_of_ids: int) -> dict[int, QuestionAverage]:
    """It reads every answer of every paper. The last two arguments change whenever the ranked papers do."""
    answers = sitting_answers.c
    right = func.count(case((answers.correct, 1)))
    query = (
        select(answers.position, func.count(), func.sum(answers.points), right, func.sum(answers.spent_ms))
        .join(sittings)
        .where(sittings.c.test_id == test.id, RANKED)
        .group_by(answers.position)
    )
    unseen = QuestionAverage(Fraction(0), Fraction(0), None)
    found = dict.fromkeys(range(1, test.rules.questions + 1), unseen)
    with database.read() as connection:
        for position, saw, points, were_right, spent_ms in connection.execute(query):
            marks = Fraction(int(points), size * test.rules.points_per_mark)
            seconds = round(int(spent_ms) / saw / 1000)
            found[position] = QuestionAverage(marks, Fraction(were_right, size), seconds)
    return found
