"""The result of a sitting for its candidate, and of a whole test for whoever set it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from sqlalchemy import Connection, case, func, select

from quizapp.exams.analysis import Analysis, analyse
from quizapp.exams.scoring import Marked, Marking, Rank
from quizapp.exams.sitting import Sitting
from quizapp.services.common.errors import Forbidden
from quizapp.services.timed.late_answers import load_late_answers
from quizapp.services.timed.linked_tests import batches_of
from quizapp.services.timed.queries import find_sittings, load_paper, load_sheet, load_sitting, seats_of
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.sittings import sitting_answers, sittings, timed_tests

TREND_LENGTH = 12


@dataclass(frozen=True, slots=True)
class Result:
    sitting: Sitting
    analysis: Analysis
    standing: Rank | None  # only where others have sat the same test
    trend: list[Sitting]  # oldest first, ending with this one
    overall: Rank | None = None  # among all the batches, where others than their own have sat it
    left_class: bool = False  # with `overall`: `standing` is in a class that they are no longer in


@dataclass(frozen=True, slots=True)
class Candidate:
    sitting: Sitting
    answered: int
    right: int
    wrong: int
    by_section: tuple[Fraction, ...] = ()  # the marks so far, where the paper has several sections
    blank: int = 0  # seen or not, but without the unchosen side of a choice
    not_entered: int = 0  # of a written paper, the cells that are empty or cannot be read


@dataclass(frozen=True, slots=True)
class QuestionResult:
    """One position of a test, over every finished sitting of every paper."""

    position: int
    right: int
    wrong: int
    skipped: int
    mean_seconds: int | None  # of those who answered online
    mistakes: dict[str, int]
    unchosen: int = 0


def load_result(database: Database, sitting_id: int, learner_id: int) -> Result:
    with database.read() as connection:
        sitting = load_sitting(connection, sitting_id, learner_id)
        if sitting.finished_at is None or not sitting.test.released:
            raise Forbidden("The result of this test is not out yet.")
        standing, overall = _standing(connection, sitting, [sitting.test.id]), None
        if len(batches := batches_of(connection, sitting.test)) > 1:
            overall = _standing(connection, sitting, batches)
        return Result(
            sitting,
            analyse(marked_paper(connection, sitting), sitting.test.rules, sitting.extra_minutes),
            standing,
            trend(connection, learner_id, sitting),
            None if overall == standing else overall,
            overall is not None and not _is_in_its_class(connection, sitting),
        )


def marked_paper(connection: Connection, sitting: Sitting) -> list[Marked]:
    """With the keys, whether or not they are released."""
    sheet, per_mark = load_sheet(connection, sitting.id), sitting.test.rules.points_per_mark
    rows = connection.execute(select(sitting_answers).filter_by(sitting_id=sitting.id)).all()
    marks = {r.position: Marking(r.correct, r.mistake, Fraction(r.points, per_mark), r.problem) for r in rows}
    late, voided = load_late_answers(connection, sitting.id), sitting.test.voided
    left_out = {row.position for row in rows if row.left_out}
    return [
        Marked(
            at, question, sheet.get(at), marks.get(at, Marking()), at in voided, late.get(at), at in left_out
        )
        for at, question in load_paper(connection, sitting.test.id, sitting.paper).items()
    ]


def trend(connection: Connection, learner_id: int, up_to: Sitting | None = None) -> list[Sitting]:
    latest = (
        select(sittings.c.id)
        .join(timed_tests)
        .where(sittings.c.learner_id == learner_id, timed_tests.c.released_at.is_not(None))
        .where(~sittings.c.replaced)
        .where(sittings.c.finished_at <= up_to.finished_at if up_to else sittings.c.finished_at.is_not(None))
        .order_by(sittings.c.finished_at.desc(), sittings.c.id.desc())
        .limit(TREND_LENGTH)
    )
    found = find_sittings(connection, sittings.c.id.in_(connection.scalars(latest).all()))
    return sorted(found, key=lambda sitting: (sitting.finished_at, sitting.id))


def candidates(connection: Connection, test_id: int) -> list[Candidate]:
    """Everyone entered, in two queries, for a live view or a mark list. Voided questions are not counted."""
    everyone = find_sittings(connection, seats_of(test_id))
    if not everyone:
        return []
    test, answers = everyone[0].test, sitting_answers.c
    in_sections = [
        func.sum(case((answers.position.between(each.first, each.positions[-1]), answers.points), else_=0))
        for each in test.rules.divided_into
    ]
    kinds = (answers.correct.is_not(None) & ~answers.left_out, answers.correct & ~answers.left_out)
    counted = [func.count(), *(func.count(case((kind, 1))) for kind in (*kinds, answers.left_out))]
    counts = connection.execute(
        select(answers.sitting_id, *counted, *in_sections)
        .join(sittings)
        .where(seats_of(test_id), answers.position.not_in(sorted(test.voided)))
        .group_by(answers.sitting_id)
    )
    tally, blank = {sitting_id: rest for sitting_id, *rest in counts}, [0] * len(counted + in_sections)
    found = []
    for sitting in reversed(everyone):
        seen, answered, right, left_out, *points = tally.get(sitting.id, blank)
        marks = tuple(Fraction(each, test.rules.points_per_mark) for each in points)
        asked = test.rules.questions - len(test.voided)
        not_entered = asked - seen if sitting.on_paper else 0
        unanswered = asked - answered - left_out - not_entered
        found.append(Candidate(sitting, answered, right, answered - right, marks, unanswered, not_entered))
    return found


def question_results(connection: Connection, test_id: int, questions: int) -> list[QuestionResult]:
    answers = sitting_answers.c
    kind = (answers.position, answers.correct, answers.mistake)
    groups = connection.execute(
        select(*kind, func.count().label("sat"), func.sum(answers.spent_ms).label("spent_ms"))
        .add_columns(func.count(case((~sittings.c.on_paper, 1))).label("timed"))
        .add_columns(func.count(case((answers.left_out, 1))).label("left_out"))
        .join(sittings)
        .where(seats_of(test_id), sittings.c.finished_at.is_not(None))
        .group_by(*kind)
    ).all()
    results = []
    for position in range(1, questions + 1):
        own = sorted((group for group in groups if group.position == position), key=lambda group: -group.sat)
        right, wrong, skipped = (sum(g.sat for g in own if g.correct is how) for how in (True, False, None))
        timed, unchosen = sum(g.timed for g in own), sum(g.left_out for g in own if g.correct is None)
        seconds = sum(int(group.spent_ms) for group in own) // (1000 * timed) if timed else None
        mistakes = {group.mistake: group.sat for group in own if group.mistake}
        results.append(
            QuestionResult(position, right, wrong, skipped - unchosen, seconds, mistakes, unchosen)
        )
    return results


def _is_in_its_class(connection: Connection, sitting: Sitting) -> bool:
    its_class = select(class_tests.c.class_id).filter_by(test_id=sitting.test.id)
    theirs = select(memberships.c.class_id).filter_by(learner_id=sitting.learner_id, ended_at=None)
    return connection.scalar(theirs.where(memberships.c.class_id.in_(its_class))) is not None


def _standing(connection: Connection, sitting: Sitting, test_ids: Sequence[int]) -> Rank | None:
    if sitting.test.is_mock or sitting.test.own_questions or sitting.set_aside:
        return None
    points, per_mark = sittings.c.points, sitting.test.rules.points_per_mark
    figures = (
        func.count(points),
        func.count(case((points > sitting.points, 1))),
        func.max(points),
        func.sum(points),
    )
    counted = sittings.c.test_id.in_(test_ids) & ~sittings.c.set_aside
    sat, ahead, best, total = connection.execute(select(*figures).where(counted)).one()
    if sat < 2:
        return None
    return Rank(ahead + 1, sat, Fraction(best, per_mark), Fraction(int(total), per_mark * sat))
