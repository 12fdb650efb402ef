"""The stored side of the hall benchmark: its people and tests beforehand, and its results afterwards."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from random import Random

from sqlalchemy import select, update

from quizapp.exams.rules import Rules, Section
from quizapp.exams.scoring import mark
from quizapp.exams.timetable import Timetable
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.accounts import passwords
from quizapp.services.accounts.identity import Learner
from quizapp.services.accounts.issued_accounts import IssuedPassword, add_accounts, issue_passwords
from quizapp.services.assignments.class_tests import Plan, set_test
from quizapp.services.assignments.terms import Scope
from quizapp.services.classes.keeping import create_class
from quizapp.services.classes.membership import MOST_PUPILS, enrol
from quizapp.services.classes.records import SchoolClass
from quizapp.services.timed.queries import find_sittings
from quizapp.services.timed.results import load_result
from quizapp.services.timed.setup import set_window
from quizapp.store.database import Database
from quizapp.store.tables.learners import learners
from quizapp.store.tables.sittings import sittings

RULES = Rules(questions=25, minutes=60, typed=5)
IN_SECTIONS = Rules.of_sections([Section(title, 25, 30, typed=5) for title in ("First", "Second")], True)
SETS = 4
Answer = tuple[int | None, str]  # the option, or what was typed


@dataclass(frozen=True)
class Account:
    learner: Learner
    password: str


@dataclass(frozen=True)
class Room:
    teacher: Account
    group: SchoolClass
    test_id: int


def make_accounts(database: Database, count: int, own_passwords: bool = False) -> list[Account]:
    """They share one password, which saves hashing here and nothing when they sign in."""
    [password] = issue_passwords(1)
    if own_passwords:
        password = IssuedPassword(password.text, passwords.hash_chosen(password.text, ""))
    names = [f"Candidate {number}" for number in range(count)]
    with database.write() as connection:
        made = add_accounts(connection, names, [password] * count, datetime.now(UTC))
    return [Account(learner, password.text) for learner in made]


def seat(database: Database, pupils: list[Account], rules: Rules = RULES) -> list[Room]:
    """One class with one test, or as many as it takes when the pupils are more than a class can hold."""
    catalogue, now, rooms = load_catalogue(), datetime.now(UTC), []
    skills = tuple(dict.fromkeys(template.skill for template in catalogue.templates.values()))
    plan = Plan(Scope(skills), rules, None, now + timedelta(days=1), SETS)
    for first in range(0, len(pupils), MOST_PUPILS):
        [teacher] = make_accounts(database, 1)
        with database.write() as connection:
            connection.execute(update(learners).filter_by(id=teacher.learner.id).values(is_teacher=True))
        group = create_class(database, teacher.learner.id, "Final year", now)
        listed = [each.learner for each in pupils[first : first + MOST_PUPILS]]
        with database.write() as connection:
            enrol(connection, group.id, [(each.id, each.display_name, str(each.id)) for each in listed], now)
        rooms.append(Room(teacher, group, set_test(database, catalogue, group, plan, now, Random(first))))
    return rooms


def close_in(database: Database, rooms: list[Room], seconds: float) -> None:
    """The closing time cuts every paper short, so all have one deadline."""
    now = datetime.now(UTC)
    with database.write() as connection:
        for room in rooms:
            set_window(connection, room.test_id, None, now + timedelta(seconds=seconds), now)


def end_first_sections_in(database: Database, seconds: float) -> None:
    """As if everyone had started in the same instant, which is the worst case."""
    moment = datetime.now(UTC) + timedelta(seconds=seconds)
    with database.write() as connection:
        for sitting in find_sittings(connection, sittings.c.started_at.is_not(None)):
            timetable = Timetable((sitting.time_used(moment),)).to_stored()
            connection.execute(update(sittings).filter_by(id=sitting.id).values(timetable=timetable))


def audit(database: Database, acknowledged: Mapping[int, Mapping[int, Answer]]) -> dict[str, int]:
    """Compares each learner's result with the answers that the server told them it had saved."""
    with database.read() as connection:
        finished = select(sittings.c.learner_id, sittings.c.id).where(sittings.c.finished_at.is_not(None))
        sitting_of = {row.learner_id: row.id for row in connection.execute(finished)}
    found = right_scores = 0
    for learner_id, sitting_id in sitting_of.items():
        result, told = load_result(database, sitting_id, learner_id), acknowledged[learner_id]
        paper = {marked.position: marked for marked in result.analysis.paper}
        for at, answer in told.items():
            found += (saved := paper[at].response) is not None and (saved.option, saved.typed) == answer
        earned = sum(
            mark(paper[at].question, result.sitting.test.rules.section_of(at), *answer).marks
            for at, answer in told.items()
        )
        right_scores += result.sitting.score == earned
    answers = sum(map(len, acknowledged.values()))
    return {
        "submitted": len(sitting_of),
        "acknowledged_answers": answers,
        "lost_answers": answers - found,
        "wrong_scores": len(sitting_of) - right_scores,
    }
