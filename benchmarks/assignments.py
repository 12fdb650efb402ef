"""How long the pages of a large class's homework and test take, and how many queries each makes."""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random

from sqlalchemy import event

from quizapp.exams.responses import Change, Edit
from quizapp.exams.rules import Rules
from quizapp.exports.worksheet import Layout
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.accounts.identity import Learner, add_learner, open_sign_in
from quizapp.services.assignments.class_tests import Plan, set_test, set_void
from quizapp.services.assignments.homework import set_homework
from quizapp.services.assignments.sheets import SheetRequest, order_sheets
from quizapp.services.assignments.terms import Scope
from quizapp.services.attempt_log.learner_model import PRACTICE
from quizapp.services.attempt_log.write import GradedAnswer, record_answers
from quizapp.services.classes.keeping import create_class
from quizapp.services.classes.membership import enrol
from quizapp.services.timed.queries import find_sittings, load_paper
from quizapp.services.timed.save_answers import save_answers
from quizapp.services.timed.start import start_sitting
from quizapp.store.database import Database
from quizapp.store.location import Location
from quizapp.web.app import create_app
from quizapp.web.context import site
from quizapp.web.identity import SIGN_IN_COOKIE
from quizapp.web.settings import Settings

NOW = datetime.now(UTC)
SCOPE = Scope(("simple-interest", "si-reverse", "compound-interest"))
QUESTIONS = 20


def do_the_work(database: Database, test_id: int, homework_id: int, rng: Random) -> None:
    """Everyone answers everything at random, and half are still writing."""
    with database.read() as connection:
        seats, paper = find_sittings(connection), load_paper(connection, test_id, 1)
    for seat in seats:
        start_sitting(database, seat.id, seat.learner_id, NOW)
        changes = [Change(at, 30_000, Edit(0, 1, "tab", rng.randrange(2))) for at in paper]
        save_answers(database, seat.id, seat.learner_id, changes, NOW, finish="yes" if seat.id % 2 else "no")
        answers = [
            GradedAnswer(
                learner_id=seat.learner_id,
                source=PRACTICE,
                occasion=seat.id,
                position=at,
                homework_id=homework_id,
                question=question,
                correct=(option := rng.choice(question.options)).correct,
                mistake=option.mistake,
                seconds=30,
                answered_at=NOW,
                difficulty=0,
            )
            for at, question in paper.items()
        ]
        with database.write() as connection:
            record_answers(connection, answers)


def measure(folder: Path, size: int) -> None:
    app = create_app(Settings(location=Location(folder), clock=lambda: NOW))
    database, catalogue, rng, queries = site(app).database, load_catalogue(), Random(1), []
    event.listen(database.engine, "before_cursor_execute", lambda *call: queries.append(call[2]))

    def timed(name: str, action: Callable[[], object], runs: int = 1) -> None:
        spent = []
        for _ in range(runs):
            queries.clear()
            began = time.process_time()
            action()
            spent.append(time.process_time() - began)
        print(f"{name:<34}{1000 * statistics.median(spent):>8.0f} ms of CPU{len(queries):>5} queries")

    def page(name: str, learner: Learner, address: str) -> None:
        client = app.test_client()
        with database.write() as connection:
            client.set_cookie(SIGN_IN_COOKIE, open_sign_in(connection, learner, NOW).token)
        assert client.get(address).status_code == 200
        timed(name, lambda: client.get(address), runs=5)

    with database.write() as connection:
        teacher = add_learner(connection, NOW, "teacher", "Teacher", is_teacher=True)
        pupils = [add_learner(connection, NOW, f"pupil{roll}") for roll in range(size)]
    group, due = create_class(database, teacher.id, "Class", NOW), NOW + timedelta(days=1)
    with database.write() as connection:
        enrol(connection, group.id, [(each.id, f"Pupil {each.id}", str(each.id)) for each in pupils], NOW)
    counted, mastery = (set_homework(database, catalogue, group, SCOPE, n, due, NOW) for n in (30, None))
    plan = Plan(SCOPE, Rules(QUESTIONS, 30), None, due, papers=40)
    timed("Setting a test of 40 sets", lambda: set_test(database, catalogue, group, plan, NOW, rng))
    do_the_work(database, 1, counted, rng)

    here = f"/classes/{group.id}"
    page("Live view", teacher, f"{here}/tests/1")
    page("Results by question", teacher, f"{here}/tests/1/questions")
    page("Results as xlsx", teacher, f"{here}/tests/1/results.xlsx")
    timed("Voiding a question", lambda: set_void(database, group, 1, 1, True))
    page("Homework of 30 questions", teacher, f"{here}/homework/{counted}")
    page("Homework until mastery", teacher, f"{here}/homework/{mastery}")
    page("Work tab", teacher, f"{here}/work")
    page("A pupil's home page", pupils[0], "/")
    remedial = SheetRequest(True, Scope(()), 10, Layout())
    timed(
        "Planning remedial sheets", lambda: order_sheets(database, catalogue, group, remedial, NOW, rng, None)
    )
    database.close()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pupils", type=int, default=1000)
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), parser.parse_args().pupils)
