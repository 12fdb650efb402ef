from concurrent.futures import ThreadPoolExecutor

import pytest
from lxml import html
from sqlalchemy import func, select

from quizapp.maths.units import write
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.hints import hints
from quizapp.services.accounts.identity import REMEMBERED_FOR, sign_out
from quizapp.services.attempt_log.learner_model import load_model, rebuild
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.store.tables.learners import learners
from quizapp.store.tables.practice import rounds
from quizapp.web.identity import SIGN_IN_COOKIE
from tests.fixtures.practice import words_of


def model_of(student):
    with student.database.read() as connection:
        return load_model(connection, student.client.learner.id), read_shared(connection).terms


def start_typing(student):
    student.client.post("/practice/settings", data={"answers": "typed"})
    student.start()
    while student.question.options:
        student.play(1)


def test_one_tap_from_the_home_page_gives_a_guest_an_interest_question(student, database):
    home = html.fromstring(student.client.get("/").text)
    assert database.first(select(func.count()).select_from(learners))[0] == 0
    assert [link.get("href") for link in home.find_class("primary")] == ["/practice"]
    page = student.start()
    assert student.question.topic == "interest"
    assert " ".join(student.question.text.split()) in words_of(page)
    assert student.client.learner.is_guest


def test_reloading_and_restarting_show_the_same_question(student, make_app):
    student.start()
    student.play(2)
    question, address = student.question, student.address
    student.client.application = make_app()
    student.client.get(address)
    student.start()
    assert (student.address, student.question) == (address, question)


def test_an_answer_redirects_to_feedback_that_a_reload_does_not_change(student):
    student.start()
    question = student.question
    feedback = student.answer()
    assert [each.status_code for each in feedback.history] == [303]
    assert "Correct" in words_of(feedback) and "<math" in feedback.text
    assert f'/learn/{question.skill}"' in feedback.text
    assert words_of(student.client.get(student.address)) == words_of(feedback)
    assert [(row.correct, row.seconds) for row in student.log] == [(True, 30)]


def test_nothing_on_the_page_depends_on_the_key_before_the_answer(student):
    page = student.start().text
    question = student.question
    assert str(question.seed) not in page
    assert not any(step.say in words_of(student.client.get(student.address)) for step in question.steps)
    buttons = html.fromstring(page).find_class("option")
    assert [dict(button.attrib) for button in buttons] == [
        {"class": "option", "name": "option", "value": str(place)} for place in range(len(question.options))
    ]


def test_a_wrong_option_is_told_its_mistake(student):
    student.start()
    trap, feedback = student.fall_into_a_trap()
    told = trap.sentence or trap.explanation
    assert all(text in words_of(feedback) for text in ("Not right", trap.name, told, trap.remedy))
    assert student.log[-1].mistake == trap.mistake


def test_a_typed_mistake_is_told_too(student):
    start_typing(student)
    while not any(trap.value for trap in student.question.traps):
        student.play(1)
    question = student.question
    typed = write(next(trap.value for trap in question.traps if trap.value), question.answer.unit)
    feedback = student.send(typed=typed)
    assert question.trap(student.log[-1].mistake).name in words_of(feedback)
    assert student.log[-1].typed == typed


@pytest.mark.parametrize("typed", ["", "10,5", '"><b>ten', "9" * 5000])
def test_unreadable_input_is_kept_and_costs_nothing(student, typed):
    start_typing(student)
    before = student.log
    page = html.fromstring(student.send(typed=typed).text)
    assert page.get_element_by_id("typed").get("value") == typed
    assert page.get_element_by_id("typed-error").text
    assert student.log == before
    assert "Correct" in words_of(student.answer())


@pytest.mark.parametrize("option", ["", "-1", "6", "1.0", "²", "9" * 5000])
def test_an_option_that_does_not_exist_is_not_an_attempt(student, option):
    student.start()
    assert "Choose one of the options" in words_of(student.send(option=option))
    assert student.log == []


def test_a_second_tab_cannot_change_the_answer(student):
    student.start()
    right = next(place for place, option in enumerate(student.question.options) if option.correct)
    student.answer(right=False)
    learnt = model_of(student)
    assert "Not right" in words_of(student.send(option=right))
    assert len(student.log) == 1 and model_of(student) == learnt


def test_a_stale_tab_does_not_answer_or_replace_the_next_question(student):
    student.start()
    stale = student.address
    student.play(1)
    question = student.question
    student.client.post(stale, data={"option": "0"})
    assert student.client.post(f"{stale}/next").location == student.address
    assert student.question == question and len(student.log) == 1


def test_next_does_not_skip_an_open_question(student):
    student.start()
    question = student.question
    assert (
        student.client.post(f"{student.address}/next", follow_redirects=True).request.path == student.address
    )
    assert student.question == question


def test_simultaneous_submits_give_one_attempt_and_one_update(student, make_client):
    student.start()
    tabs = [make_client(student.client.learner) for _ in range(4)]
    with ThreadPoolExecutor(4) as threads:
        sent = list(threads.map(lambda tab: tab.post(student.address, data={"option": "0"}), tabs))
    assert {response.status_code for response in sent} == {303}
    assert len(student.log) == model_of(student)[0].state.asked == 1


@pytest.mark.parametrize("known", [False, True])
def test_nobody_else_can_read_or_answer_a_question(student, make_student, known):
    student.start()
    answered = student.address
    student.play(1)
    other = make_student()
    if known:
        other.start()
    round_ = answered.rpartition("/")[0]
    reads = [answered, student.address, round_, f"/progress/history/{student.log[0].id}"]
    writes = [(student.address, {name: "1"}) for name in ("option", "hint", "show")]
    writes += [(f"{answered}/next", {}), (f"{round_}/again", {})]
    assert {other.client.get(address).status_code for address in reads} == {404}
    assert {other.client.post(address, data=form).status_code for address, form in writes} == {404}
    student.answer()
    assert [row.hints for row in student.log] == [0, 0]


@pytest.mark.parametrize("how", ["signed out", "expired", "made up"])
def test_a_sign_in_that_is_not_good_neither_shows_a_round_nor_moves_it_on(student, database, clock, how):
    student.start()
    student.answer()
    if how == "signed out":
        sign_out(database, student.client.get_cookie(SIGN_IN_COOKIE).value)
    elif how == "expired":
        clock.advance(seconds=REMEMBERED_FOR.total_seconds())
    else:
        student.client.set_cookie(SIGN_IN_COOKIE, "guess")
    for response in (student.client.get(student.address), student.client.post(f"{student.address}/next")):
        assert response.status_code == 404 and "not signed in" in words_of(response)
    assert database.first(select(rounds.c.position)).position == 1


def test_a_hint_is_recorded_once_and_makes_the_answer_aided(student):
    student.start()
    first = hints(student.question)[0]
    assert first.say not in words_of(student.client.get(f"{student.address}?hint=1"))
    student.send(hint="1")
    assert first.say in words_of(student.send(hint="1"))
    student.answer()
    assert student.log[0].hints == 1
    model, shared = model_of(student)
    assert model.tally.earned == 0 and shared == {}


def test_taking_a_hint_keeps_what_was_typed(student):
    start_typing(student)
    page = html.fromstring(student.send(hint="1", typed="1,2 & #").text)
    assert page.get_element_by_id("typed").get("value") == "1,2 & #"


def test_show_me_gives_the_solution_and_counts_as_a_miss(student):
    student.start()
    last_step = student.question.steps[-1]
    assert last_step.say in words_of(student.send(show="1"))
    assert [(row.shown, row.correct, row.option) for row in student.log] == [(True, False, None)]


def test_ten_questions_end_in_a_summary_and_equal_a_rebuild(student, database):
    student.start()
    student.play(3, right=False)
    student.play(6)
    student.answer()
    summary = student.client.post(f"{student.address}/next", follow_redirects=True)
    assert "7 out of 10" in words_of(summary)
    live = model_of(student)
    rebuild(database)
    assert model_of(student) == live
    assert "Question 1 of 10" in words_of(student.next())


def test_a_link_chooses_the_skills(student):
    skills = list({template.skill: 0 for template in load_catalogue().templates.values()})[-2:]
    student.start(skill=[*skills, "since-removed"])
    student.play(8)
    assert {row.skill for row in student.log} <= set(skills)


@pytest.mark.parametrize(
    ("query", "status"),
    [({kind: "no-such"}, 404) for kind in ("topic", "skill", "template", "trap", "audience")]
    + [({"skill": ["a"] * 201}, 400)],
)
def test_a_link_to_nothing_says_so_and_makes_no_guest(client, query, status):
    assert client.get("/practice", query_string=query).status_code == status
    assert client.learner is None
