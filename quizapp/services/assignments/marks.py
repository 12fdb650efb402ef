"""A class test as its teacher sees it: by pupil, by question, and one pupil's paper."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import Any

from sqlalchemy import Connection, Row, func, select

from quizapp.exams.rules import Section, write_marks
from quizapp.exams.scoring import Marked
from quizapp.exams.sitting import Sitting, Stage, TimedTest
from quizapp.questions.question import Question, Trap
from quizapp.services.assignments.class_tests import load_class_test
from quizapp.services.assignments.terms import Scope
from quizapp.services.classes.records import Pupil, SchoolClass, load_pupil, pupils_of
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.paper_sittings import PaperRow, awaiting_marks, load_rows
from quizapp.services.timed.queries import find_sittings, load_paper, seats_of
from quizapp.services.timed.results import Candidate, candidates, marked_paper, question_results
from quizapp.services.timed.submit import settle_due
from quizapp.store.database import Database
from quizapp.store.tables.sittings import paper_questions, sitting_answers, sittings, timed_tests

STAGES: dict[Stage, str] = {
    "early": "Not started",
    "ready": "Not started",
    "missed": "Absent",
    "writing": "Writing",
    "finished": "Finished",
}
NOT_ENTERED = "Not entered"  # of a paper, until the pupil has marks or is said to be absent


@dataclass(frozen=True, slots=True)
class MarkRow:
    pupil: Pupil
    candidate: Candidate | None  # None for one who had no seat, and sat a make-up
    status: str  # one of STAGES' values, or NOT_ENTERED
    make_up: Sitting | None = None  # the paper that an absentee finished later
    paper_too: bool = False  # the online sitting counts, and a written paper is kept beside it
    printed: bool = False  # they have a printed copy, and neither marks nor an online sitting


@dataclass(frozen=True, slots=True)
class MarkList:
    test: TimedTest
    scope: Scope
    entries: list[MarkRow]  # in the order of the register

    @property
    def scores(self) -> list[Fraction]:
        seated = (entry.candidate.sitting for entry in self.entries if entry.candidate)
        return [score for sitting in seated if (score := sitting.score) is not None]

    @property
    def section_scores(self) -> dict[Section, list[Fraction]]:
        """Of the finished papers. Empty for a paper of one section."""
        seated = (entry.candidate for entry in self.entries if entry.candidate)
        finished = [each.by_section for each in seated if each.sitting.finished_at]
        return {
            section: [marks[place] for marks in finished]
            for place, section in enumerate(self.test.rules.divided_into)
        }


@dataclass(frozen=True, slots=True)
class Outcome:
    """One position, over every finished paper."""

    position: int
    question: Question  # as it is in the first set
    right: int
    wrong: int
    blank: int
    mean_seconds: int | None
    mistakes: list[tuple[Trap, int]]  # commonest first
    unchosen: int = 0

    @property
    def papers(self) -> int:
        return self.right + self.wrong + self.blank + self.unchosen

    @property
    def percent_right(self) -> int | None:
        sat = self.right + self.wrong + self.blank
        return (200 * self.right + sat) // (2 * sat) if sat else None


@dataclass(frozen=True, slots=True)
class Given:
    """One answer, and who gave it."""

    text: str  # empty for no answer
    correct: bool
    mistake: str | None
    pupils: list[Pupil]
    option: int | None  # None if it was typed
    marks_only: bool = False  # a teacher gave marks, and `text` has them in place of an answer


@dataclass(frozen=True, slots=True)
class Version:
    """One position of one set."""

    paper: int
    question: Question
    answers: list[Given]  # commonest first


def settled_test(
    database: Database, group: SchoolClass, test_id: int, now: datetime
) -> tuple[TimedTest, Scope]:
    """As the clock has it, whether or not the background job has got to it yet."""
    with database.read() as connection:
        load_class_test(connection, group, test_id)
    settle_due(database, now, test_id)
    with database.read() as connection:
        return load_class_test(connection, group, test_id)


def mark_list(connection: Connection, group: SchoolClass, test_id: int, now: datetime) -> MarkList:
    """A pupil who has left the class is listed only if they began the paper, or finished a make-up."""
    test, scope = load_class_test(connection, group, test_id)
    seated = {each.sitting.learner_id: each for each in candidates(connection, test_id)}
    made_up = (
        timed_tests.c.original_id == test_id,
        ~sittings.c.set_aside,
        sittings.c.finished_at.is_not(None),
    )
    later = {each.learner_id: each for each in find_sittings(connection, *made_up)} if test.released else {}
    entries, written = [], load_rows(connection, seats_of(test_id))
    awaited = awaiting_marks(connection, seats_of(test_id))
    for pupil in pupils_of(connection, group.id, former_too=True):
        candidate, make_up = seated.get(pupil.id), later.get(pupil.id)
        if make_up or (candidate and (candidate.sitting.started_at or not pupil.ended_at)):
            stage = candidate.sitting.stage(now) if candidate else "missed"
            row = written.get(candidate.sitting.id if candidate else 0, PaperRow(1))
            unmarked = candidate is not None and candidate.sitting.id in awaited
            waiting, printed = unmarked and stage == "missed", unmarked and not test.paper_only
            paper_too = bool(candidate and candidate.sitting.began_online and row.was_sat)
            entries.append(
                MarkRow(
                    pupil, candidate, NOT_ENTERED if waiting else STAGES[stage], make_up, paper_too, printed
                )
            )
    return MarkList(test, scope, entries)


def outcomes(connection: Connection, test: TimedTest) -> list[Outcome]:
    results = question_results(connection, test.id, test.rules.questions)
    finished = seats_of(test.id) & sittings.c.finished_at.is_not(None)
    sat = connection.execute(select(func.count()).where(finished)).scalar_one()
    first, traps = load_paper(connection, test.id, 1), _traps_met(connection, test.id)
    return [
        Outcome(
            each.position,
            first[each.position],
            each.right,
            each.wrong,
            sat - each.right - each.wrong - each.unchosen,
            each.mean_seconds,
            [(traps[name], count) for name, count in Counter(each.mistakes).most_common() if name in traps],
            each.unchosen,
        )
        for each in results
    ]


def versions(connection: Connection, group: SchoolClass, test: TimedTest, position: int) -> list[Version]:
    stored = select(paper_questions.c.paper, paper_questions.c.question)
    stored = stored.filter_by(test_id=test.id, position=position).order_by(paper_questions.c.paper)
    questions = {paper: Question.from_stored(question) for paper, question in connection.execute(stored)}
    if not questions:
        raise NotFound("This test has no such question.")
    here = (sitting_answers.c.sitting_id == sittings.c.id) & (sitting_answers.c.position == position)
    answers = (
        select(
            *sittings.c["learner_id", "paper"], *sitting_answers.c["option", "typed", "correct", "mistake"]
        )
        .add_columns(*sitting_answers.c["points", "left_out"])
        .outerjoin_from(sittings, sitting_answers, here)
        .where(seats_of(test.id), sittings.c.finished_at.is_not(None))
    )
    rows = {row.learner_id: row for row in connection.execute(answers)}
    given: dict[int, dict[str, Given]] = {paper: {} for paper in questions}
    for pupil in pupils_of(connection, group.id, former_too=True):
        if (row := rows.get(pupil.id)) and not (row.left_out and row.correct is None):
            first = _given(row, questions[row.paper], test)
            given[row.paper].setdefault(first.text, first).pupils.append(pupil)
    return [
        Version(paper, question, sorted(given[paper].values(), key=lambda each: -len(each.pupils)))
        for paper, question in questions.items()
    ]


def _given(row: Row[Any], question: Question, test: TimedTest) -> Given:
    if row.correct is None:
        return Given("", False, None, [], None)
    if row.typed or row.option is not None:
        return Given(row.typed or question.options[row.option].text, row.correct, row.mistake, [], row.option)
    marks = write_marks(Fraction(row.points, test.rules.points_per_mark))
    text = "Full marks" if row.correct else "An extra answer" if row.left_out else f"Marks given: {marks}"
    return Given(text, row.correct, None, [], None, marks_only=True)


def also_accepted(connection: Connection, test: TimedTest) -> dict[int, list[tuple[int, str]]]:
    """By position, each answer that counts besides the key, with its set."""
    papers = paper_questions.c
    amended = select(papers.position, papers.paper, papers.question).where(
        papers.test_id == test.id, papers.question["also_right"].as_string().is_not(None)
    )
    found: dict[int, list[tuple[int, str]]] = {}
    for position, paper, stored in connection.execute(amended.order_by(papers.paper)):
        others = Question.from_stored(stored).also_right
        found.setdefault(position, []).extend((paper, other.text) for other in others)
    return found


def script_of(
    connection: Connection, group: SchoolClass, test: TimedTest, pupil_id: int
) -> tuple[Pupil, Sitting, list[Marked]]:
    pupil = load_pupil(connection, group.id, pupil_id, former_too=True)
    found = find_sittings(connection, seats_of(test.id), sittings.c.learner_id == pupil_id)
    if not found:
        raise NotFound("That student is not entered for this test.")
    return pupil, found[0], marked_paper(connection, found[0])


def _traps_met(connection: Connection, test_id: int) -> dict[str, Trap]:
    """Each mistake in the words it had when the test was set, from one question in which it was made."""
    answers, papers = sitting_answers.c, paper_questions.c
    made = (
        select(answers.position, func.min(sittings.c.paper).label("paper"))
        .join_from(sitting_answers, sittings)
        .where(seats_of(test_id), answers.mistake.is_not(None))
        .group_by(answers.position, answers.mistake)
        .subquery()
    )
    same = (papers.position == made.c.position) & (papers.paper == made.c.paper)
    stored = connection.scalars(select(papers.question).join(made, same).where(papers.test_id == test_id))
    return {trap.mistake: trap for each in stored for trap in Question.from_stored(each).traps}
