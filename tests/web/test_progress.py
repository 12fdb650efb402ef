from datetime import timedelta

import pytest
from lxml import html
from sqlalchemy import event

from quizapp.questions.catalogue import load_catalogue
from quizapp.services.attempt_log.write import record_answers
from quizapp.web.context import site
from tests.fixtures.answers import QUESTION, graded
from tests.fixtures.practice import words_of
from tests.fixtures.store import sqlite_only


@pytest.fixture
def record(database, learner, clock):
    skill = next(iter(load_catalogue().templates.values())).skill

    def record(count, correct=True, days_ago=0, **changes):
        at = clock() - timedelta(days=days_ago)
        with database.write() as connection:
            record_answers(
                connection, [graded(learner, at, correct, skill=skill, **changes) for _ in range(count)]
            )

    return record


@pytest.fixture
def client(make_client, learner):
    return make_client(learner)


def plain(element):
    return " ".join(element.text.split())


def stats(response):
    tiles = html.fromstring(response.text).find_class("stat")
    return {tile[0].text: [plain(part) for part in tile[1:]] for tile in tiles}


def chart(response, place):
    rows = html.fromstring(response.text).find_class("chart")[place].findall(".//tbody/tr")
    return [[plain(cell) for cell in row] for row in rows]


@pytest.mark.parametrize("address", ["/progress", "/progress/mistakes", "/progress/history"])
def test_an_empty_page_leads_to_practice(make_client, learner, address):
    for visitor in (make_client(), make_client(learner)):
        [empty] = html.fromstring(visitor.get(address).text).find_class("empty")
        assert empty.find(".//a").get("href") == "/practice"


def test_the_figures_leave_out_hinted_answers_and_long_absences(record, client):
    record(6, seconds=27)
    record(1, seconds=4000)
    record(1, hints=1, seconds=200)
    record(4, correct=False, seconds=90)
    page = client.get("/progress")
    assert stats(page) == {
        "Streak": ["1 day", "best: 1"],
        "Answered": ["12", "12 today"],
        "Accuracy": ["58%", "7 of 12 counted"],
        "Pace": ["27 s", "exam pace: 45 s"],
    }
    assert chart(page, 0) == [["1–10", "70%", "7 of 10"], ["11–12", "0%", "0 of 2"]]
    assert chart(page, 2) == [["1–10", "60%", "27 s (exam 45 s)"]]


def test_after_some_days_the_charts_go_by_day(record, client):
    for days_ago in (6, 3, 2, 1):
        record(days_ago, days_ago=days_ago)
        record(1, correct=False, days_ago=days_ago)
    page = client.get("/progress")
    assert [row[:2] for row in chart(page, 0)] == [
        ["30 Dec", "86%"],
        ["2 Jan", "75%"],
        ["3 Jan", "67%"],
        ["4 Jan", "50%"],
    ]
    assert stats(page)["Streak"] == ["3 days", "practise today"]


def test_the_notebook_shows_questions_as_served_though_their_template_is_gone(record, client, make_student):
    record(7, correct=False)
    assert (
        "Gave the amount" in (listed := words_of(client.get("/progress/mistakes")))
        and "7 questions" in listed
    )
    page = words_of(client.get("/progress/mistakes/gave-the-amount"))
    assert page.count(QUESTION.text) == 5 and "5 Jan 2026, 10:00 am" in page

    other = make_student()
    other.start()
    assert other.client.get("/progress/mistakes/gave-the-amount").status_code == 404


def test_history_pages_through_every_answer_once_in_both_directions(record, client):
    record(45)

    def walk(address, way):
        pages = []
        while address:
            page = html.fromstring(client.get(address).text)
            pages.append((address, [link.get("href") for link in page.find_class("line")]))
            address = next(iter(page.xpath(f"//a[@rel='{way}']/@href")), None)
        return pages

    older = walk("/progress/history", "next")
    assert [link for _, links in older for link in links] == [
        f"/progress/history/{n}" for n in range(45, 0, -1)
    ]
    assert [links for _, links in walk(older[-1][0], "prev")] == [links for _, links in reversed(older)]


def test_history_can_show_only_the_misses(record, client):
    record(3)
    record(2, correct=False)
    assert words_of(client.get("/progress/history?only=wrong")).count(QUESTION.text) == 2


@pytest.mark.parametrize(
    "query", ["before=x", "before=1", "after=-5", f"after={'9' * 18}", f"before={'9' * 99}"]
)
def test_a_page_that_does_not_exist_gives_the_first(record, client, query):
    record(1)
    assert QUESTION.text in words_of(client.get(f"/progress/history?{query}", follow_redirects=True))


@sqlite_only
@pytest.mark.parametrize("address", ["/", "/progress", "/progress/history", "/practice"])
def test_the_database_does_no_more_work_for_a_longer_log(record, client, app, address):
    steps = []

    @event.listens_for(site(app).database.engine, "checkout")
    def count_steps(driver, *_):
        driver.set_progress_handler(lambda: steps.append(1), 1)

    # A connection that the database has kept is not checked out again.
    site(app).database.close()

    def work():
        client.get(address)
        steps.clear()
        client.get(address)
        return len(steps)

    record(320)
    short = work()
    record(640)
    assert 0 < work() <= 1.1 * short


def test_a_chart_waits_for_its_second_point(record, client):
    record(10)
    assert not html.fromstring(client.get("/progress").text).find_class("chart")
    record(2)
    assert [row[0] for row in chart(client.get("/progress"), 0)] == ["1–10", "11–12"]


def test_history_says_why_a_right_answer_added_nothing_to_mastery(record, client):
    record(1, seconds=0.5)
    record(1, hints=1)
    record(1)
    rows = html.fromstring(client.get("/progress/history").text).xpath("//ol//*[@class='muted small']")
    assert [plain(row).split(" · ")[0] for row in rows] == [
        "Right",
        "Right with help, so not counted",
        "Right but too fast, so not counted",
    ]


def test_skills_not_started_are_folded_away_but_every_skill_is_there(record, client):
    record(1)
    page = html.fromstring(client.get("/progress").text)
    assert len(page.find_class("skill")) == len(
        {each.skill for each in load_catalogue().select(subject=None)}
    )
    assert len(page.xpath("//details[@open]/ul/li")) == 1
