"""What the report says of a pupil is what their sheet, its links and its download go by."""

import csv
import io
from dataclasses import replace
from random import Random

import pytest

from quizapp.exams.paper_cells import BLANK, awarded, picked
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.services.assignments.remedial_plans import remedial_plans
from quizapp.services.assignments.terms import Scope
from quizapp.services.attempt_log.write import record_answers
from quizapp.services.classes.report import class_report
from quizapp.services.demo.actors import cast
from tests.fixtures.answers import graded
from tests.fixtures.assignments import id_in
from tests.fixtures.classes import page_of
from tests.fixtures.paper_marks import Marker, draw_sets
from tests.fixtures.practice import words_of

CATALOGUE = load_catalogue()
FOUNDATION = next(skill.id for skill in CATALOGUE.skills.values() if skill.foundation)
SIMPLE, COMPOUND, BEYOND_CLASS_7 = "simple-interest", "compound-interest", "instalments"


@pytest.fixture
def answer(database, clock):
    def record(pupil, skill, marks, **changes):
        question = generate(CATALOGUE.select(skills=[skill])[0], 1, 1)
        answers = [
            graded(pupil, clock(), mark == "+", skill=skill, question=question, **changes) for mark in marks
        ]
        with database.write() as connection:
            record_answers(connection, [replace(each, mistake=None) for each in answers])

    return record


def sheets_and_standings(room, count, audience=None):
    report = class_report(room.database, CATALOGUE, room.taught.id, room.taught.teacher, room.clock())
    pupils = [each.pupil for each in report.standings]
    plans = remedial_plans(
        room.database,
        CATALOGUE,
        room.taught.id,
        pupils,
        Scope((), audience),
        count,
        4,
        room.clock(),
        Random(count),
    )
    for plan, standing in zip(plans, report.standings, strict=True):
        yield [CATALOGUE.templates[pick.template].skill for pick in plan.picks], plan, standing


def test_in_a_simulated_class_every_sheet_starts_from_what_its_pupil_is_stuck_on(make_classroom, database):
    room, rng = make_classroom(20), Random(3)
    skills = [FOUNDATION, BEYOND_CLASS_7, SIMPLE, COMPOUND, *rng.sample(sorted(CATALOGUE.lessons), 6)]
    asked = {
        skill: [generate(each, 2, 1) for each in CATALOGUE.select(skills=[skill])[:3]] for skill in skills
    }
    answers = []
    for actor in cast([pupil.id for pupil in room.pupils], skills, rng):
        learner = next(each for each in room.pupils if each.id == actor.learner_id)
        for questions in asked.values():
            for question in rng.choices(questions, k=rng.choice((1, 2, 7, 7))):
                option, seconds = actor.answer(question, rng)
                chosen = question.options[option]
                given = graded(learner, room.clock(), chosen.correct, question=question, seconds=seconds)
                answers.append(replace(given, option=option, mistake=chosen.mistake))
    with database.write() as connection:
        record_answers(connection, answers)
    at_risk = 0
    for count, audience in ((1, None), (4, "class-7"), (10, "class-7"), (20, "cat")):
        for sheet, plan, standing in sheets_and_standings(room, count, audience):
            stuck = standing.stuck_on
            assert len(sheet) == count and plan.stuck_left_out == stuck[count:]
            if stuck:
                assert set(stuck[:count]) <= set(sheet)
                assert 3 * sum(skill in stuck for skill in sheet) >= 2 * count
                last = max(place for place, skill in enumerate(sheet) if skill in stuck)
                earlier = set(sheet[:last]) - set(stuck)
                early = {skill for skill, cell in standing.cells.items() if not cell.is_known}
                assert len(earlier | (early & set(sheet))) <= 1
                assert earlier | (early & set(sheet)) <= prerequisites_of(stuck)
                at_risk += bool(early)
    assert at_risk >= 12


def prerequisites_of(skills):
    nearest = {each for skill in skills for each in CATALOGUE.skills[skill].prerequisites}
    return nearest and nearest | prerequisites_of(nearest)


def test_the_weakest_pupil_steps_back_first_even_with_only_tests_to_go_on(room, answer):
    answer(room.pupils[0], COMPOUND, "-" * 10, source="test")
    (sheet, _, standing), *_ = sheets_and_standings(room, 10)
    assert standing.stuck_on == [COMPOUND] and sheet[2:] == [COMPOUND] * 8
    assert set(sheet[:2]) <= prerequisites_of([COMPOUND])


def test_a_skill_beyond_the_level_goes_only_to_the_pupil_who_is_stuck_on_it(room, answer):
    answer(room.pupils[0], BEYOND_CLASS_7, "-----")
    answer(room.pupils[1], SIMPLE, "-----")
    (stuck, _, _), _, (newcomer, _, _) = sheets_and_standings(room, 6, "class-7")
    assert BEYOND_CLASS_7 in stuck and newcomer == [SIMPLE] * 6


def test_marks_from_paper_decide_a_sheet_as_answers_online_do(room):
    made = id_in(room.set("sheets", skill=[COMPOUND], count="8", audience="class-8"))
    sets = draw_sets(room.database, made, Random(1)).sets
    wrong = [picked([each.correct for each in it.options].index(False)) for it in sets[0].questions]
    # The set is still hers under a name and a roll number that were never on it.
    room.client.post(f"{room.url}/pupils/{room.pupils[0].id}", data={"name": "Asha Rao", "roll": "0"})
    grid = Marker.of_worksheet(room, made)
    assert [row.paper for row in grid.rows] == [1, 2, 3]
    grid.enter(room.pupils[0], dict(enumerate(wrong, 1)))
    (sheet, plan, standing), (_, unmarked, _), _ = sheets_and_standings(room, 6)
    assert standing.stuck_on == [COMPOUND] and sheet.count(COMPOUND) >= 4
    assert any(pick.trap for pick in plan.picks) and not unmarked.has_history
    form = page_of(room.client.get(f"{room.url}/sheets/new?kind=remedial"))
    assert form.xpath("//select[@name='audience']")[0].value == "class-8"


def test_blanks_and_low_marks_show_before_any_skill_can_be_judged(room):
    made = id_in(room.set("sheets", skill=[SIMPLE, COMPOUND], count="4"))
    asked = draw_sets(room.database, made, Random(1)).sets[1].questions
    grid, (silent, half, slow) = Marker.of_worksheet(room, made), room.pupils
    grid.enter(silent, dict.fromkeys(range(1, 5), BLANK))
    grid.enter(half, {at: BLANK if it.skill == COMPOUND else awarded(1) for at, it in enumerate(asked, 1)})
    grid.enter(slow, {1: awarded(0), 2: awarded(0)})
    (_, plan, _), (sheet, _, _), _ = found = list(sheets_and_standings(room, 4))
    assert plan.has_history and sheet == [COMPOUND] * 4
    assert [standing.needs_help for _, _, standing in found] == [True, False, False]
    grid.enter(slow, {3: awarded(0)})
    words = room.words(room.url)
    assert "Pupil 1 (1) Got 0 out of 4 on their latest paper, and left 4 blank." in words
    assert "Pupil 3 (3) Got 0 out of 4 on their latest paper." in words and "Not started" not in words
    assert "0 out of 4, with 4 left blank" in room.client.get(f"{room.url}/pupils.csv").text
    grid.enter(silent, {1: awarded(1), 2: awarded(1)})
    assert "left 4 blank" not in room.words(room.url)


def test_the_page_says_which_stuck_skill_a_sheet_leaves_out(room, answer):
    answer(room.pupils[0], COMPOUND, "-----")
    title = CATALOGUE.skills[COMPOUND].title
    assert f"Stuck, but not on this sheet {title}" in room.words(room.set("sheets", kind="remedial"))
    assert "not on this sheet" not in room.words(room.set("sheets", kind="remedial", skill=[]))


@pytest.mark.parametrize(
    ("work", "skill", "level"), [("sheets", SIMPLE, "class-7"), ("homework", BEYOND_CLASS_7, "")]
)
def test_the_reports_links_keep_the_classs_level_where_the_skill_has_it(room, answer, work, skill, level):
    room.set(work, audience="class-7")
    answer(room.pupils[0], skill, "-----")
    links = {
        each.text: each.get("href")
        for each in page_of(room.client.get(room.url)).xpath("//*[@id='reteach']//a")
    }
    assert links["Lesson"].endswith("?for=class-7")
    for name in ("Homework", "Worksheet"):
        response = room.client.get(links[name])
        assert response.status_code == 200, words_of(response)
        assert page_of(response).xpath("//select[@name='audience']")[0].value == level


def test_the_download_says_all_that_the_page_does_with_roll_numbers(room, answer):
    stuck, guesser, _ = room.pupils
    answer(stuck, SIMPLE, "-----")
    answer(guesser, SIMPLE, "+++++", seconds=0.5)
    with room.database.write() as connection:
        record_answers(connection, [graded(stuck, room.clock(), False, skill=SIMPLE)])

    def column(sheet, *names):
        rows = csv.DictReader(
            io.StringIO(room.client.get(f"{room.url}/{sheet}.csv").data.decode("utf-8-sig"))
        )
        return [tuple(row[name] for name in names) for row in rows]

    assert column("pupils", "Needs help", "May be guessing", "Answers too fast", "Activity", "Mistakes") == [
        ("Yes", "", "0", "Practising", "Gave the amount (1)"),
        ("Yes", "Yes", "5", "Practising", ""),
        ("", "", "0", "Not started", ""),
    ]
    assert column("standings", "Roll No", "Standing", "Right", "Right but too fast") == [
        ("1", "Stuck", "0", "0"),
        ("2", "Too early to tell", "5", "5"),
    ]
    assert ("Pupil 1 (1)",) in column("skills", "Who is stuck")
    assert column("mistakes", "Made by") == [("Pupil 1 (1)",)]
