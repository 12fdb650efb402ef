import csv
import io
from dataclasses import replace
from datetime import timedelta

import pytest
from openpyxl import load_workbook
from sqlalchemy import event

from quizapp.questions.catalogue import load_catalogue
from quizapp.services.attempt_log.write import record_answers
from quizapp.services.classes.membership import correct_pupil, remove_pupil
from quizapp.services.classes.report import class_report
from quizapp.web.context import site
from tests.fixtures.answers import QUESTION, graded
from tests.fixtures.classes import page_of
from tests.fixtures.practice import words_of

SIMPLE, COMPOUND = "simple-interest", "compound-interest"


@pytest.fixture
def answer(database, clock):
    def record(pupils, marks, skill=SIMPLE, days_ago=0, **changes):
        at = clock() - timedelta(days_ago)
        answers = [graded(it, at, mark == "+", skill=skill, **changes) for it in pupils for mark in marks]
        with database.write() as connection:
            record_answers(connection, answers)

    return record


@pytest.fixture
def taught(make_class, answer):
    """1 is strong, 2 and 3 are stuck, 4 guesses, 5 has gone quiet and 6 has not begun."""
    taught = make_class(6)
    strong, weak, weaker, guesser, quiet, _ = taught.pupils
    answer([strong], "+" * 20)
    answer([weak, weaker], "--+---", COMPOUND)
    answer([weaker], "-----")
    answer([guesser], "+++++", seconds=0.5)
    answer([quiet], "--", days_ago=10)
    return taught


def names(standings):
    return [each.pupil.name for each in standings]


def test_the_report_says_what_to_reteach_and_who_needs_help(taught, database, clock):
    report = class_report(database, load_catalogue(), taught.id, taught.teacher, clock())
    assert [(it.skill.id, set(names(it.stuck))) for it in report.to_reteach] == [
        (COMPOUND, {"Pupil 2", "Pupil 3"}),
        (SIMPLE, {"Pupil 3"}),
    ]
    assert names(report.needing_help) == ["Pupil 3", "Pupil 2", "Pupil 4"]
    assert names(it for it in report.standings if it.is_quiet) == ["Pupil 5"]
    assert [report.standings[at].cells[SIMPLE].band for at in (0, 2, 4)] == ["mastered", "stuck", "early"]


@pytest.mark.parametrize(("marks", "stuck"), [("+-+-+" * 4, True), ("+-++", False), ("+" * 12, False)])
def test_passing_marks_on_the_easiest_questions_do_not_hide_a_stuck_pupil(
    make_class, answer, database, clock, marks, stuck
):
    taught = make_class(1)
    answer(taught.pupils, marks, question=replace(QUESTION, skill=SIMPLE, level=1))
    [standing] = class_report(database, load_catalogue(), taught.id, taught.teacher, clock()).standings
    assert bool(standing.stuck_on) == stuck, standing.cells


def test_mistakes_are_counted_for_the_period_and_for_this_class_alone(
    taught, make_class, answer, database, clock
):
    answer(make_class(2).pupils, "---")

    def counts(days):
        [mistake] = class_report(
            database, load_catalogue(), taught.id, taught.teacher, clock(), days
        ).mistakes
        return [(pupil.roll, times) for pupil, times in mistake.pupils]

    assert counts(None) == [("3", 10), ("2", 5), ("5", 2)]
    assert counts(7) == [("3", 10), ("2", 5)]
    remove_pupil(database, taught.id, taught.teacher.id, taught.pupils[2].id, clock())
    assert counts(7) == [("2", 5)]


def test_the_page_gives_an_example_and_marks_the_map_without_colour(taught, make_client):
    response = make_client(taught.teacher).get(f"/classes/{taught.id}?sort={SIMPLE}")
    assert f"{QUESTION.text} Answered ₹2,240; the right answer is ₹240." in words_of(response)
    rows = page_of(response).xpath("//section[@id='map']//table/tbody/tr[not(@class)]")
    signs = [(row[0].text_content()[0], (row[1].text or "").strip("0123456789")) for row in rows]
    assert signs == [("3", "✗"), ("1", "✓"), ("4", "?"), ("5", "?"), ("2", ""), ("6", "")]


@pytest.mark.parametrize("query", ["page=0", "page=99999999999999999", "topic=x&sort=%00&period=-1"])
def test_a_mangled_address_shows_the_usual_report(taught, make_client, query):
    assert "Pupil 6" in make_client(taught.teacher).get(f"/classes/{taught.id}?{query}").text


def test_downloads_hold_the_figures_and_names_stay_text(taught, make_client, database):
    awkward = ["=1+1", "+91 Asha", "-Neil", "@SUM(A1)", "आशा"]
    for roll, (pupil, name) in enumerate(zip(taught.pupils, awkward, strict=False), 1):
        correct_pupil(database, taught.id, taught.teacher.id, pupil.id, name, f"00{roll}")
    teacher = make_client(taught.teacher)
    book = load_workbook(io.BytesIO(teacher.get(f"/classes/{taught.id}/report.xlsx").data))
    rows = list(book["Pupils"].iter_rows(min_row=2, max_row=6))
    assert [(row[1].value, row[1].data_type) for row in rows] == [(name, "s") for name in awkward]
    assert [cell.value for cell in rows[1][:4]] == ["002", "+91 Asha", 6, 1]
    assert [cell.value for cell in book["Pupils"][1] if "(%)" in cell.value] == [
        "Simple interest (%)",
        "Compound interest (%)",
    ]
    assert [cell.value for cell in book["Mistakes"][2][:4]] == ["Gave the amount", 3, 17, QUESTION.text]
    text = teacher.get(f"/classes/{taught.id}/pupils.csv").data.decode("utf-8-sig")
    assert [row[1] for row in csv.reader(io.StringIO(text))][1:6] == [
        *(f"'{it}" for it in awkward[:4]),
        "आशा",
    ]


def test_six_hundred_pupils_take_as_many_queries_as_sixty(make_class, make_client, answer, app):
    queries, counts = [], []
    event.listen(site(app).database.engine, "before_cursor_execute", lambda *args: queries.append(args[2]))
    for size in (60, 600):
        taught = make_class(size)
        answer(taught.pupils[1:], "-")
        teacher, counted = make_client(taught.teacher), {}
        for page in (
            "",
            "/pupils",
            f"/pupils/{taught.pupils[1].id}",
            "/flags",
            "/report.xlsx",
            "/pupils.csv",
        ):
            queries.clear()
            assert teacher.get(f"/classes/{taught.id}{page}").status_code == 200
            counted[page.rstrip("0123456789")] = len(queries)
        counts.append(counted)
    assert counts[0] == counts[1] and all(counts[0].values())
