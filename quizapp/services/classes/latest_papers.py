"""Each pupil's latest written paper. The learner model hears nothing of a blank, and little of one paper."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from sqlalchemy import Connection, Select, case, func, select

from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.services.timed.queries import find_sittings
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.sittings import paper_questions, sitting_answers, sittings, timed_tests

_RECENT = timedelta(days=30)
_LOW_SHARE, _FEWEST_QUESTIONS = Fraction(1, 3), 4


@dataclass(frozen=True, slots=True)
class LatestPaper:
    test: TimedTest
    score: Fraction
    is_low: bool  # even with full marks for whatever is not entered yet
    blanks: Sequence[str]  # the skill of each question that was left blank

    @property
    def skills_left_blank(self) -> list[str]:
        """Most often first."""
        return [skill for skill, _ in Counter(self.blanks).most_common()]


def latest_papers(connection: Connection, class_id: int, now: datetime) -> dict[int, LatestPaper]:
    """By pupil, in two queries. Only papers whose results are out, and which were entered lately."""
    latest, answers = _latest_sittings(class_id, now), sitting_answers.c
    is_blank = answers.correct.is_(None) & ~answers.left_out
    skill = case((is_blank, paper_questions.c.question["skill"].as_string()))
    asked = (
        (paper_questions.c.test_id == sittings.c.test_id)
        & (paper_questions.c.paper == sittings.c.paper)
        & (paper_questions.c.position == answers.position)
    )
    cells = select(answers.sitting_id, answers.position, skill).join_from(sitting_answers, sittings)
    cells = cells.join(paper_questions, asked).where(sittings.c.id.in_(latest)).order_by(answers.position)
    entered: dict[int, dict[int, str | None]] = defaultdict(dict)
    for sitting_id, position, left_blank in connection.execute(cells):
        entered[sitting_id][position] = left_blank
    found = {}
    for sitting in find_sittings(connection, sittings.c.id.in_(latest)):
        test, theirs = sitting.test, entered[sitting.id]
        blanks = [skill for at, skill in theirs.items() if skill is not None and at not in test.voided]
        found[sitting.learner_id] = LatestPaper(
            test, sitting.score or Fraction(), _is_low(sitting, theirs), blanks
        )
    return found


def _latest_sittings(class_id: int, now: datetime) -> Select[tuple[int]]:
    newest_first = (sittings.c.finished_at.desc(), sittings.c.id.desc())
    place = func.row_number().over(partition_by=sittings.c.learner_id, order_by=newest_first)
    written = (
        select(sittings.c.id, place.label("place"))
        .join_from(sittings, timed_tests)
        .join(class_tests, class_tests.c.test_id == timed_tests.c.id)
        .where(class_tests.c.class_id == class_id, timed_tests.c.released_at.is_not(None))
        .where(sittings.c.on_paper, ~sittings.c.set_aside, sittings.c.finished_at >= now - _RECENT)
        .subquery()
    )
    return select(written.c.id).where(written.c.place == 1)


def _is_low(sitting: Sitting, entered: Collection[int]) -> bool:
    test = sitting.test
    counted = [at for at in range(1, test.rules.questions + 1) if at not in test.voided]
    to_come = sum(test.rules.section_of(at).right for at in counted if at not in entered)
    return len(counted) >= _FEWEST_QUESTIONS and (sitting.score or 0) + to_come < _LOW_SHARE * test.maximum
