"""A goal, from setting it to the days after the exam."""

import io
import json
from dataclasses import replace

import pytest
from lxml import html
from sqlalchemy import func, select, update

from quizapp.services import own_data
from quizapp.services.attempt_log.learner_model import load_model, rebuild
from quizapp.services.goals import diagnostic
from quizapp.services.practice.settings import PracticeSettings, load_settings, save_settings
from quizapp.store.errors import StoreUnavailable
from quizapp.store.tables.goals import goal_days, goals
from quizapp.store.tables.learners import learners
from quizapp.store.tables.practice import rounds
from tests.fixtures.practice import words_of


def main_action(client):
    [button] = html.fromstring(client.get("/").text).xpath(
        "//*[contains(@class, 'hero')]//*[contains(@class, 'primary')]"
    )
    return button.text_content().strip(), button.get("href")


def rows_in(database, table):
    return database.first(select(func.count()).select_from(table))[0]


def aim_of(database, learner):
    with database.read() as connection:
        return load_settings(connection, learner.id).audience


@pytest.fixture
def planner(aspirant):
    """One who has gone straight to the plan."""
    aspirant.set_goal(minutes=45)
    aspirant.press("/goal/check/later")
    return aspirant


def test_the_main_action_follows_the_exam_picked_and_then_the_goal(aspirant):
    client = aspirant.client
    assert main_action(client) == ("Practise interest", "/practice")
    client.post("/practice/exam", data={"audience": "bank"})
    assert main_action(client) == ("Practise for Bank exams", "/practice?topic=all")
    assert 'href="/practice?topic=all"' in client.get("/progress").text
    page = words_of(aspirant.set_goal("ssc-cgl", days=40))
    assert "SSC CGL 40 days to go" in page and "Topics for SSC" in page and "Expected score" not in page
    assert main_action(client)[0] == "Check my level"
    assert "Your goal is removed" in words_of(aspirant.press("/goal/drop"))
    assert main_action(client)[0] == "Practise for SSC"


@pytest.mark.parametrize(
    ("field", "value", "told"),
    [
        ("exam", "quick", "Choose your exam or class."),
        ("date", "2026-01-04", "That day has passed."),
        ("date", "2062-01-05", "more than three years away"),
        ("date", "next March", "year, month and day"),
        ("minutes", "0", "Choose one of these."),
    ],
)
def test_a_bad_goal_is_refused_and_the_rest_of_the_form_kept(client, database, field, value, told):
    sent = {"exam": "cat", "date": "2026-03-01", "minutes": "20"} | {field: value}
    response = client.post("/goal/edit", data=sent)
    kept = html.fromstring(response.text).forms[0].fields
    assert response.status_code == 400 and told in words_of(response) and not rows_in(database, goals)
    assert all(kept[name] == sent[name] for name in sent if name != field)


def test_settings_never_disagree_with_a_goal(planner, database):
    page = planner.press("/practice/exam", audience="class-7")
    assert "Your goal is still SSC CGL" in words_of(page)
    planner.press("/practice/settings", audience="ssc", answers="typed")
    assert aim_of(database, planner.client.learner) == "ssc"
    planner.press("/goal/check")
    assert not planner.question.options


def test_the_level_check_resumes_and_logs_each_answer_once(aspirant, database):
    aspirant.set_goal()
    aspirant.take_check(lambda question: None, most=3)
    fourth, question = aspirant.address, aspirant.question
    aspirant.client.post(f"{fourth[:-1]}3", data={"option": "0"})
    assert "You have answered 3 of the 20 questions" in aspirant.home
    as_practice = aspirant.client.get(fourth.replace("/goal/check", "/practice"), follow_redirects=True)
    assert as_practice.request.path == fourth and "Hint" not in words_of(as_practice)
    assert aspirant.press("/goal/check") and (aspirant.address, aspirant.question) == (fourth, question)

    found = words_of(aspirant.take_check())
    assert "You got 17 right, of the 17 that you tried." in found and "Not learnt yet" in found
    assert "predicts no cut-off" in found and "Wrong" not in found and "Needs a look" not in found
    assert [(row.not_learnt, row.mistake) for row in aspirant.log[2:4]] == [(True, None), (None, None)]
    assert len(aspirant.log) == 20 and rows_in(database, rounds) == 1
    assert "No wrong answers" in words_of(aspirant.client.get("/progress/history?only=wrong"))
    with database.read() as connection:
        live = load_model(connection, aspirant.client.learner.id)
    rebuild(database)
    with database.read() as connection:
        assert load_model(connection, aspirant.client.learner.id) == live


def test_an_answer_that_arrives_after_the_goal_is_dropped_is_kept(aspirant):
    aspirant.set_goal()
    aspirant.press("/goal/check")
    aspirant.client.post("/goal/drop")
    assert "Level check: 2 of 20" in words_of(aspirant.answer())
    assert [row.correct for row in aspirant.log] == [True]


def test_a_kind_that_cannot_be_made_is_passed_over(aspirant, monkeypatch):
    tried, generate = [], diagnostic.generate

    def failing_once(template, *rest):
        tried.append(template.id)
        return generate(template, 9 if len(tried) == 1 else rest[0], *rest[1:])

    monkeypatch.setattr(diagnostic, "generate", failing_once)
    aspirant.set_goal()
    aspirant.press("/goal/check")
    assert aspirant.question.template == tried[1] != tried[0]


def test_a_class_has_a_goal_with_no_marks_and_a_check_that_can_end_early(aspirant):
    aspirant.set_goal("class-7", days=None, minutes=10)
    assert "No date yet" in aspirant.home
    found = words_of(aspirant.take_check(lambda question: None))
    assert "These topics are new to you" in found and len(aspirant.log) < 10
    assert "too early to tell" in aspirant.home and aspirant.tasks[0].kind == "learn"
    aspirant.take_check()
    for page in (aspirant.home, words_of(aspirant.client.get("/goal"))):
        assert "% of the usual questions here for Class 7" in page and "marks in maths" not in page


def test_the_plan_holds_still_while_it_is_worked_through(planner):
    tasks, first = planner.tasks, planner.day.plan.tasks[0]
    assert len(tasks) > 1 and sum(task.minutes for task in tasks) <= 45
    assert "Now do today’s questions" in words_of(planner.client.get(f"/learn/{first.task.skills[0]}"))
    planner.do(first, questions=2)
    assert f"2 of {first.task.questions} answered" in planner.home
    assert "Go to your plan" in words_of(planner.client.get("/progress"))
    summary = planner.do(planner.day.plan.tasks[0], knows=lambda question: False)
    assert f"2 out of {first.task.questions}" in words_of(summary) and "Back to today’s plan" in words_of(
        summary
    )
    assert planner.tasks == tasks and f"1 of {len(tasks)} done" in planner.home
    assert "You have done that one" in words_of(planner.press("/goal/today", task=first.key))

    planner.start(skill=tasks[1].skills[0])
    planner.play(1)
    assert planner.day.plan.tasks[1].answered == 1
    planner.do_the_day()
    assert "You have done today’s plan" in planner.home
    for _ in range(2):
        planner.press("/goal/today/more")
    assert planner.tasks[:-1] == tasks and planner.tasks[-1].skills not in [task.skills for task in tasks]


def test_changing_the_goal_or_skipping_a_topic_replans_all_but_what_was_begun(planner):
    begun, other = planner.day.plan.tasks[:2]
    planner.do(begun, questions=1)
    topic = planner.day.exam.skills[other.task.skills[0]].topic
    planner.press("/goal/skip", topic=topic)
    assert planner.tasks[0] == begun.task
    assert topic not in [planner.day.exam.skills[task.skills[0]].topic for task in planner.tasks[1:]]
    assert "Your plan has changed" in words_of(planner.press("/goal/today", task=other.key))
    planner.set_goal(minutes=10)
    assert planner.tasks == [begun.task] and planner.day.goal.skipped_topics == (topic,)
    everything = [each.topic for each in planner.day.exam.stakes]
    assert "Leave at least one" in words_of(planner.press("/goal/skip", topic=everything))


def test_days_are_the_students_own_and_a_missed_one_adds_nothing(aspirant, database, clock):
    aspirant.set_goal(minutes=20)
    aspirant.take_check()
    aspirant.do_the_day()
    clock.now = clock().replace(hour=18, minute=29)
    assert "60 days to go" in aspirant.home and "You have done today’s plan" in aspirant.home
    clock.advance(minutes=2)
    assert "59 days to go" in aspirant.home and "Welcome back" not in aspirant.home
    with database.write() as connection:
        connection.execute(update(learners).values(time_zone="Europe/London"))
    assert "You have done today’s plan" in aspirant.home
    clock.advance(days=4)
    assert "Welcome back. This plan starts from where you are now." in aspirant.home
    assert sum(task.minutes for task in aspirant.tasks) <= 20
    assert [day.day for day, _ in aspirant.day.forecast.earlier] == [5, 6]
    assert "No clear change since 5 Jan" in aspirant.home
    assert "How it has changed" in words_of(aspirant.client.get("/goal"))
    with database.write() as connection:
        connection.execute(update(goal_days).values(score=[5, 10, 15]))
    assert f"Up about {round(aspirant.day.forecast.score.middle - 10)} marks since 5 Jan" in aspirant.home


def test_the_last_days_and_those_after(aspirant, clock):
    aspirant.set_goal(days=1)
    aspirant.press("/goal/check/later")
    assert "Your exam is tomorrow" in aspirant.home and aspirant.tasks[-1].kind == "mock"
    aspirant.do_the_day()
    assert main_action(aspirant.client) == ("Mock test: SSC CGL", "/mocks/rules?pattern=ssc-cgl")
    aspirant.press("/mocks/start", pattern="ssc-cgl")
    clock.advance(minutes=30)
    aspirant.client.get("/mocks")
    assert "You have done today’s plan" in aspirant.home
    clock.advance(days=1)
    assert "Your exam is today" in aspirant.home and main_action(aspirant.client)[0] == "A short warm-up"
    aspirant.do_the_day()
    assert main_action(aspirant.client)[0] == "Formula sheets"
    clock.advance(days=1)
    assert "Your exam was on Tue 6 Jan 2026" in aspirant.home and aspirant.day.plan is None
    assert html.fromstring(aspirant.client.get("/goal/edit").text).forms[0].fields["date"] == ""


def test_the_home_page_has_a_plan_when_it_cannot_be_stored(planner, app, clock, monkeypatch):
    def refuse(*_):
        raise StoreUnavailable("The disk is full.")

    clock.advance(days=1)
    with monkeypatch.context() as patch:
        patch.setattr("quizapp.services.goals.today.save_plan", refuse)
        unstored = planner.home
    assert "0 of" in unstored and planner.home == unstored


def test_a_guests_goal_is_merged_downloaded_and_deleted(
    planner, make_aspirant, make_learner, database, clock
):
    guest, account, tasks = planner.client.learner, make_learner("asha"), planner.tasks
    save_settings(database, account.id, replace(PracticeSettings(), audience="bank"))
    assert own_data.guest_work_began(database, guest.id) and own_data.merge_guest(
        database, guest.id, account.id
    )
    assert make_aspirant(account).tasks == tasks and aim_of(database, account) == "ssc"
    own_data.write_download(database, account.id, clock(), file := io.BytesIO())
    download = json.loads(file.getvalue())
    assert (
        download["goals"][0]["exam_date"] == "2026-03-06" and download["goal_days"][0]["day"] == "2026-01-05"
    )
    own_data.delete_learner(database, account.id)
    assert rows_in(database, goals) == rows_in(database, goal_days) == 0
