"""A class test as its teacher sees it: by pupil, by question, and one pupil's paper."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from sqlalchemy import Connection, func, select

from quizapp.exams.rules import Section
from quizapp.exams.scoring import Marked
from quizapp.exams.sitting import Sitting, Stage, TimedTest
from quizapp.questions.question import Question, Trap
from quizapp.services.assignments.class_tests import load_class_test
from quizapp.services.assignments.terms import Scope
from quizapp.services.classes.records import Pupil, SchoolClass, load_pupil, pupils_of
from quizapp.services.common.errors import NotFound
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


@dataclass(frozen=True, slots=True)
class MarkRow:
    pupil: Pupil
    candidate: Candidate | None  # None for one who had no seat, and sat a make-up
    status: str  # one of STAGES' values
    make_up: Sitting | None = None  # the paper that an absentee finished later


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
    mean_seconds: int
    mistakes: list[tuple[Trap, int]]  # commonest first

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
    entries = []
    for pupil in pupils_of(connection, group.id, former_too=True):
        candidate, make_up = seated.get(pupil.id), later.get(pupil.id)
        if make_up or (candidate and (candidate.sitting.started_at or not pupil.ended_at)):
            stage = candidate.sitting.stage(now) if candidate else "missed"
            entries.append(MarkRow(pupil, candidate, STAGES[stage], make_up))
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
            sat - each.right - each.wrong,
            each.mean_seconds,
            [(traps[name], count) for name, count in Counter(each.mistakes).most_common() if name in traps],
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
        .outerjoin_from(sittings, sitting_answers, here)
        .where(seats_of(test.id), sittings.c.finished_at.is_not(None))
    )
    rows = {row.learner_id: row for row in connection.execute(answers)}
    given: dict[int, dict[str, Given]] = {paper: {} for paper in questions}
    for pupil in pupils_of(connection, group.id, former_too=True):
        if row := rows.get(pupil.id):
            text = "" if row.correct is None else row.typed or questions[row.paper].options[row.option].text
            first = Given(text, bool(row.correct), row.mistake, [], row.option)
            given[row.paper].setdefault(text, first).pupils.append(pupil)
    return [
        Version(paper, question, sorted(given[paper].values(), key=lambda each: -len(each.pupils)))
        for paper, question in questions.items()
    ]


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
