"""Every page counts answers alike, and says nothing that the log does not bear out."""

from dataclasses import replace

import pytest
from lxml import html

from quizapp.services.attempt_log.tally import Tally
from quizapp.services.attempt_log.write import record_answers
from tests.fixtures.answers import QUESTION, graded
from tests.fixtures.practice import words_of


def answer_in(student, way):
    """r: right; h: right after a hint; f: right and too fast; x: wrong."""
    if way == "h":
        student.send(hint="1")
    if way == "f":
        student.clock.advance(seconds=-30)
    student.answer(right=way != "x")


def summary_after(student, ways):
    student.start(template="si-find-interest")
    for number, way in enumerate(ways):
        if number:
            student.next()
        answer_in(student, way)
    return student.client.get(student.address.rpartition("/")[0])


@pytest.mark.parametrize(
    ("ways", "lead", "count", "accuracy"),
    [
        ("r" * 10, "10 out of 10 Excellent work.", "10 of 10 right", "100%10 of 10 right"),
        ("h" * 10, "You got 10 right with help", "10 of 10 right (10 with help)", "0%0 of 10 counted"),
        ("r" + "f" * 9, "9 right answers came too fast", "10 of 10 right (9 too fast)", "10%1 of 10 counted"),
        (
            "rrrrrrhfxr",
            "9 out of 10 Good work.",
            "9 of 10 right (1 with help, 1 too fast)",
            "70%7 of 10 counted",
        ),
    ],
)
def test_the_student_and_the_teacher_see_the_same_counts(
    make_classroom, make_student, ways, lead, count, accuracy
):
    room = make_classroom(1)
    student = make_student(room.pupils[0])
    summary = words_of(summary_after(student, ways))
    assert lead in summary and "Read the lesson" not in summary
    progress, of_pupil = student.client.get("/progress"), f"{room.url}/pupils/{room.pupils[0].id}"
    for page in (summary, words_of(progress), room.words(of_pupil)):
        assert count in page and f"Accuracy{accuracy}" in page
        assert ("does not count" in page) == ("(" in count)
    history = words_of(student.client.get("/progress/history"))
    assert history.count("with help, so not counted") == ways.count("h")
    assert history.count("too fast, so not counted") == ways.count("f")


def test_a_poor_round_leads_to_the_lesson(student):
    page = html.fromstring(summary_after(student, "x" * 10).text)
    skills = [attempt.skill for attempt in student.log]
    [action] = page.find_class("primary")
    assert skills.count(action.get("href").removeprefix("/learn/")) == max(map(skills.count, skills))
    assert student.client.get(action.get("href")).status_code == 200


def test_a_skill_has_no_figure_until_there_are_enough_answers(student):
    def facts():
        [row] = html.fromstring(student.client.get("/progress").text).find_class("skill-facts")
        return " ".join(row.text_content().split())

    student.start(template="si-find-interest")
    student.play(2)
    student.play(1, right=False)
    assert facts() == "Too early to tell: 2 of 3 right"
    student.play(1)
    assert facts().startswith("About ") and "% 3 of 4 right" in facts()


@pytest.mark.parametrize("days_apart", [0, 1])
@pytest.mark.parametrize(
    ("levels", "said"),
    [
        ("1123", "have become harder: from 5.2 to 7.2."),
        ("3321", "have become easier: from 7.2 to 5.2."),
        ("1111", "have stayed at about the same level."),
        ("111T", "have stayed at about the same level."),
    ],
)
def test_progress_says_what_has_become_of_the_questions(
    make_client, learner, database, clock, levels, said, days_apart
):
    for level in levels:
        asked = {"question": replace(QUESTION, level=3 if level == "T" else int(level))}
        source = "mock" if level == "T" else "practice"
        with database.write() as connection:
            record_answers(
                connection, [graded(learner, clock(), False, source=source, **asked) for _ in range(10)]
            )
        clock.advance(days=days_apart)
    assert f"Your questions {said}" in words_of(make_client(learner).get("/progress"))


def test_a_tally_of_the_first_release_loads():
    tally = Tally.from_stored([3, 2, 739621, "1", [[739621, 3, 2, 2, 60, 90]]])
    assert (tally.answered, tally.days[0].earned) == (3, 2)
