"""A question done a step at a time, and the help that comes unasked and fades."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from lxml import html

from quizapp.maths.tree import Step
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.question import CHOICE, Answer
from quizapp.services.attempt_log.learner_model import rebuild
from quizapp.services.attempt_log.write import record_answers
from tests.fixtures.answers import STEPPED, graded
from tests.fixtures.practice import serve, words_of
from tests.web.test_homework import take_up
from tests.web.test_practice import model_of

KIND = "si-find-interest"


@pytest.fixture
def guided(student):
    """At the first of two steps, which give ₹20 and ₹240."""
    student.start()
    serve(student.database, STEPPED)
    student.send(guide="begin")
    return student


def screen(student):
    return student.client.get(student.address)


def stage_of(page):
    return "".join(html.fromstring(page.text).xpath("//*[@aria-current='step']/text()"))


def options_of(page):
    buttons = html.fromstring(page.text).find_class("option")
    return {button.find_class("option-text")[0].text: button for button in buttons}


def miss(student, times):
    for _ in range(times):
        student.answer(right=False)
        page = student.next()
    return page


def miss_until_helped(student):
    for _ in range(3):
        if stage_of(page := miss(student, 1)):
            return page
    raise AssertionError("No help came.")


def test_each_step_is_asked_and_told_and_no_result_is_sent_before_it(guided):
    first = screen(guided)
    assert "Step 1 of 2 Find 1% of the sum." in words_of(first)
    assert not any(text in first.text for text in ("₹20<", ">20<", "240", "Multiply"))
    second = words_of(guided.step(typed="Rs 20"))
    assert "Right! Step 1 gives ₹20." in second and "Step 2 of 2" in second and guided.log == []
    end = words_of(guided.step())
    assert "Correct, with help" in end and "2 of 2 steps right the first time" in end


def test_guided_work_is_logged_as_helped_and_earns_nothing(guided, database):
    guided.be_guided()
    [row] = guided.log
    assert (row.correct, row.option, row.shown) == (True, 0, False) and row.hints
    model, shared = live = model_of(guided)
    assert (model.tally.earned, shared) == (0, {}) and model.state.skills["yearly"].proof <= 0
    rebuild(database)
    assert model_of(guided) == live
    history = words_of(guided.client.get("/progress/history"))
    assert "Right with help, so not counted. Guided: 2 of 2 steps right the first time" in history
    assert "1 of 1 right (1 with help)" in words_of(guided.client.get("/progress"))


def test_a_wrong_step_is_offered_options_and_then_shown(guided):
    page = guided.step(typed="200")
    assert "200 is not right. Try once more." in words_of(page)
    wrong = next(button for text, button in options_of(page).items() if text != "₹20")
    assert "₹20" in options_of(page)
    page = guided.step(option=wrong.get("value"))
    assert "is not right. Step 1 gives ₹20." in words_of(page) and "Step 2 of 2" in words_of(page)
    assert "1 of 2 steps right the first time" in words_of(guided.step())


@pytest.mark.parametrize("typed", ["", "10,5", '"><b>ten', "9" * 5000])
def test_an_unreadable_step_is_kept_and_is_not_a_try(guided, typed):
    page = html.fromstring(guided.step(typed=typed).text)
    assert page.get_element_by_id("typed").get("value") == typed
    assert page.get_element_by_id("typed-error").text and guided.guidance.work == ()


def test_an_almost_right_step_is_not_a_try(student):
    student.start()
    first, last = STEPPED.steps
    serve(student.database, replace(STEPPED, steps=(replace(first, unit="percent"), last)))
    student.send(guide="begin")
    assert "Nearly" in words_of(student.step(typed="0.2")) and student.guidance.work == ()


def test_the_first_try_at_the_answer_counts_whatever_another_tab_sends(guided):
    guided.step()
    page = guided.step(option="1")
    assert "₹2,240 is not right. Try once more." in words_of(page)
    assert "disabled" in options_of(page)["₹2,240"].attrib
    for form in ({"option": "0"}, {"guide": "stop"}, {"show": "1"}, {"hint": "3"}):
        assert words_of(guided.send(**form)) == words_of(page)
    assert "Right on the second try" in words_of(guided.step())
    assert [(row.correct, row.option, row.mistake) for row in guided.log] == [(False, 1, None)]


def test_a_typed_answer_is_logged_as_it_was_typed(student):
    student.start()
    serve(student.database, replace(STEPPED, options=()))
    student.send(guide="begin")
    assert "240" not in student.step().text
    student.step(typed="2240")
    student.step()
    assert [(row.typed, row.option, row.mistake) for row in student.log] == [("2240", None, None)]


def test_a_mistake_is_named_only_where_the_working_was_not_given(student):
    student.start()
    serve(student.database, replace(STEPPED, steps=()))
    student.send(guide="begin")
    assert "That includes the sum." in words_of(student.step(option="1"))
    student.step()
    assert student.log[0].mistake == "gave-the-amount"


def test_a_missed_choice_is_given_its_reasons_but_not_its_conclusion(student):
    student.start()
    steps = (Step("Try each."), Step("The first is true."), Step("So is the second."))
    serve(student.database, replace(STEPPED, answer=Answer(None, CHOICE, "Both"), steps=steps))
    before, after = words_of(student.send(guide="begin")), words_of(student.step(option="2"))
    assert [step.say in before for step in steps] == [True, False, False]
    assert [step.say in after for step in steps] == [True, True, False]


def test_showing_every_step_is_logged_as_a_solution_shown(guided):
    guided.step(show="1")
    assert "Here is the answer" in words_of(guided.step(show="1"))
    assert [(row.correct, row.shown) for row in guided.log] == [(False, True)]


@pytest.mark.parametrize("form", [{"typed": "20"}, {"typed": "7"}, {"show": "1"}])
def test_a_step_sent_many_times_at_once_is_taken_once(guided, make_client, form):
    tabs = [make_client(guided.client.learner) for _ in range(3)]
    with ThreadPoolExecutor(3) as threads:
        list(threads.map(lambda tab: tab.post(guided.address, data={"step": 1, "tries": 0, **form}), tabs))
    before = guided.guidance
    guided.send(guide="begin")
    guided.send(step="2", tries="1", show="1")
    [work] = guided.guidance.work
    assert len(work.tries) + work.shown == 1 and guided.guidance == before and guided.log == []


def test_a_step_cannot_be_answered_by_a_stranger_or_before_help_is_asked_for(student, make_student):
    student.start()
    student.send(step="1", tries="0", show="1")
    other = make_student()
    other.start()
    assert other.client.post(student.address, data={"guide": "begin"}).status_code == 404
    student.answer()
    assert (student.log[0].hints, student.log[0].guidance) == (0, None)


def test_stopping_keeps_the_steps_as_hints_and_the_answer_is_still_helped(guided):
    guided.step()
    assert "Find 1% of the sum." in words_of(guided.send(guide="stop"))
    assert "Step 2 of 2" in words_of(guided.send(guide="begin"))
    guided.answer()
    assert guided.log[0].correct and model_of(guided)[0].tally.earned == 0


def test_guidance_begins_at_the_step_that_the_last_hint_left_open(student):
    student.start()
    serve(student.database, STEPPED)
    assert "₹20" not in words_of(student.send(hint="1")).replace("₹200", "")
    student.send(hint="2")
    assert "Step 2 of 2" in words_of(student.send(guide="begin"))


def test_repeated_misses_bring_an_example_then_a_twin_then_one_alone(student):
    student.start(template=KIND)
    page = miss_until_helped(student)
    example, twin = student.guidance.example, student.question
    assert stage_of(page) == "See an example"
    assert f"Answer: {example.answer.text}" in words_of(page) and twin.text not in words_of(page)
    assert stage_of(student.send(guide="begin")) == "Do one with help"
    assert "Now do one alone" in words_of(student.be_guided())
    assert stage_of(student.next()) == "Do one alone"
    alone = student.question
    assert {each.template for each in (example, twin, alone)} == {KIND}
    assert len({each.answer.value for each in (example, twin, alone)}) == 3
    assert example.level == twin.level == alone.level <= student.log[-2].level
    student.answer()
    assert model_of(student)[0].tally.earned == 1 and not stage_of(student.next())


def test_a_student_who_misses_everything_is_helped_again_and_again_but_never_held_to_one_kind(student):
    student.start()
    stages = []
    for _ in range(12):
        stages.append(student.guidance.stage)
        if stages[-1] == "example":
            student.be_guided()
        else:
            student.answer(right=False)
        student.next()
    first = stages.index("example")
    assert first <= 3 and stages[first : first + 6] == ["example", "alone", "asked"] * 2
    assert len({row.template for row in student.log[first:]}) > 1


def test_a_student_who_is_doing_well_is_not_helped_until_a_third_miss(student):
    student.start(template=KIND)
    student.play(5)
    assert [stage_of(miss(student, 1)) for _ in range(3)] == ["", "", "See an example"]


def test_after_a_test_a_guided_question_still_leads_to_one_alone(make_student, learner, database, clock):
    kinds, student = [KIND, "si-find-amount"], make_student(learner)
    with database.write() as connection:
        wrong = [graded(learner, clock(), False, template=kind, source="mock") for kind in kinds]
        record_answers(connection, wrong)
    student.start(template=kinds)
    student.be_guided()
    assert stage_of(student.next()) == "Do one alone"
    student.play(1)
    assert student.question.template != student.log[-1].template


def test_skipping_the_example_costs_nothing_and_help_then_rests(student, clock):
    student.start(template=KIND)
    miss_until_helped(student)
    clock.advance(minutes=5)
    assert options_of(student.send(guide="stop"))
    student.answer(right=False)
    assert (student.log[-1].hints, student.log[-1].seconds) == (0, 30)
    student.next()
    assert [bool(stage_of(miss(student, 1))) for _ in range(5)] == [False] * 4 + [True]


def test_help_that_was_asked_for_fades_too_but_not_for_ever(student):
    student.start()
    student.be_guided()
    assert stage_of(student.next()) == "Do one alone" and student.question.template == student.log[0].template
    assert "Next question" in words_of(student.be_guided())
    assert not stage_of(student.next())


@pytest.mark.parametrize("then", ["at once", "next day", "another topic"])
def test_the_fade_goes_on_into_the_next_round_of_the_same_practice(student, clock, then):
    student.start(template=KIND)
    student.play(9)
    student.be_guided()
    clock.advance(hours=24 if then == "next day" else 0)
    page = student.start(topic="ratio") if then == "another topic" else student.next()
    assert stage_of(page) == ("Do one alone" if then == "at once" else "")


def test_in_homework_the_twin_counts_as_one_answer_with_help(room, make_student):
    address, student = room.set("homework", questions="12"), make_student(room.pupils[0])
    take_up(student)
    page = miss_until_helped(student)
    missed = len(student.log)
    assert f"Before question {missed + 1}" in words_of(page)
    student.be_guided()
    row = room.rows(address)[0]
    assert f"{missed + 1} of 12 answered" in row and "1 with help" in row
    assert stage_of(student.next()) == "Do one alone"


def test_no_help_is_promised_for_a_kind_that_has_left_the_catalogue(guided):
    assert STEPPED.template not in load_catalogue().templates
    assert "Now do one alone" not in words_of(guided.be_guided())
    assert options_of(page := guided.next()) and not stage_of(page)


def test_a_geometry_questions_figure_stays_in_view_through_its_steps(student):
    student.start()
    serve(student.database, generate(load_catalogue().template("geo-chord-distance"), 1, 1))
    student.send(guide="begin")
    assert html.fromstring(screen(student).text).xpath("//*[@id='step']//svg[@class='figure']")
    student.send(step="1", tries="0", show="1")
    assert html.fromstring(screen(student).text).xpath("//*[@class='walked']//svg[@class='figure']")
