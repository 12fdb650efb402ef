"""What people with no account can make the site store, and what becomes of it."""

import shutil
from urllib.robotparser import RobotFileParser

import pytest
from lxml import html
from sqlalchemy import select, update

from quizapp.services.common import allowances
from quizapp.services.common.throttle import spend
from quizapp.services.worksheets import saved
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.learners import learners
from quizapp.web.jobs import run_jobs_once
from quizapp.web.views.worksheets import builder
from tests.fixtures.practice import words_of
from tests.fixtures.store import everything_in
from tests.web.test_worksheets import Builder

HERE = "127.0.0.1"
MOCK = {"pattern": "custom", "questions": "3", "minutes": "10"}
ANDROID = "Mozilla/5.0 (Linux; Android 10; {}) AppleWebKit/537.36 Chrome/120.0.0.0 Mobile Safari/537.36"


@pytest.fixture(autouse=True)
def _files_are_not_made(monkeypatch):
    monkeypatch.setattr(builder, "start_waiting_jobs", lambda database, now: None)


@pytest.fixture
def taught(make_class):
    return make_class()


@pytest.fixture
def teacher(make_client, taught):
    return make_client(taught.teacher)


@pytest.fixture
def leave(database, clock):
    """Spends all of a limit but so much."""

    def use(limit, left, who=HERE):
        with database.write() as connection:
            spend(connection, limit, who, clock(), limit.allowance - left)

    return use


def start_mock(client, **more):
    return client.post("/mocks/start", data=MOCK, **more)


def start_round(client):
    return client.get("/practice")


def start_drill(client):
    return client.post("/drills", data={"range": "fractions-2-10"})


def flag(client):
    sitting = start_mock(client).location
    client.post(f"{sitting}/submit")
    return client.post(f"{sitting}/result/1/flag", data={"note": "Why?"})


def make_worksheet(client):
    return Builder(client).press("make")


def join(client, taught):
    return client.post("/join", query_string={"code": taught.group.code}, data={"name": "Asha", "roll": "77"})


def guests_in(database):
    with database.read() as connection:
        return set(connection.scalars(select(learners.c.id).where(learners.c.username.is_(None))))


@pytest.mark.parametrize(
    ("begin", "allowance", "cost", "table"),
    [
        (start_mock, allowances.MOCK_QUESTIONS, 3, "paper_questions"),
        (start_round, allowances.ROUNDS, 1, "rounds"),
        (start_drill, allowances.DRILLS, 1, "drills"),
        (flag, allowances.FLAGS, 1, "flags"),
        (make_worksheet, allowances.WORKSHEET_QUESTIONS, 100, "worksheets"),
    ],
)
def test_strangers_share_a_days_allowance_that_a_class_does_not_need(
    begin, allowance, cost, table, make_client, make_learner, teacher, taught, leave, location, clock
):
    leave(allowance.together, cost)
    assert begin(make_client()).status_code < 400
    stored = everything_in(location)[table]
    for stranger in (make_client(), make_client(make_learner("anyone"))):
        refusal = begin(stranger)
        assert refusal.status_code == 429
        assert "Try again in 24 hours. If you are a teacher or in a class, sign in" in words_of(refusal)
    assert everything_in(location)[table] == stored

    pupil, elsewhere = make_client(), make_client()
    join(pupil, taught)
    elsewhere.environ_base["REMOTE_ADDR"] = "192.0.2.7"
    assert [begin(each).status_code < 400 for each in (pupil, teacher, elsewhere)] == [True] * 3
    clock.advance(days=1)
    assert begin(make_client()).status_code < 400


def test_the_allowance_holds_a_thousand_guests_each_with_the_longest_mock(client, database, clock):
    with database.write() as connection:
        for guest in range(999):
            allowances.admit_guest(connection, HERE, clock(), has_class_code=False)
            allowances.spend_allowance(connection, allowances.MOCK_QUESTIONS, -guest, HERE, clock(), 100)
    assert start_mock(client).status_code == 303


def test_one_learner_cannot_spend_the_whole_allowance(client, make_client, leave):
    start_drill(client)
    leave(allowances.ROUNDS.each, 0, client.learner.id)
    assert "You have reached the day's limit of practice rounds" in words_of(start_round(client))
    assert start_round(make_client()).status_code == 200


def test_work_that_was_begun_goes_on_when_the_allowance_is_spent(student, leave):
    leave(allowances.ROUNDS.together, 1)
    leave(allowances.MOCK_QUESTIONS.together, 3)
    student.start()
    sitting = start_mock(student.client).location
    student.play(2)
    student.start()
    assert len(student.log) == 2 and start_mock(student.client).location == sitting


def test_new_guests_are_limited_but_a_class_code_still_lets_one_in(make_client, taught, leave, database):
    leave(allowances.NEW_GUESTS, 0)
    before = guests_in(database)
    assert make_client().post("/practice/settings").status_code == 429
    assert start_round(make_client()).status_code == 429 and guests_in(database) == before
    pupil = make_client()
    assert join(pupil, taught).status_code == 303 and start_round(pupil).status_code == 200


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [
        ("2001:db8::1", "2001:db8::ffff:2", 429),
        ("2001:db8::1", "2001:db8:0:1::1", 303),
        (HERE, f"::ffff:{HERE}", 429),
        ("::ffff:192.0.2.1", "::ffff:192.0.2.2", 303),
    ],
)
def test_the_addresses_of_one_ipv6_network_count_as_one(make_client, leave, first, second, status):
    for network in ("2001:db8::/64", HERE, "192.0.2.1"):
        leave(allowances.MOCK_QUESTIONS.together, 3, network)
    assert start_mock(make_client(), environ_base={"REMOTE_ADDR": first}).status_code == 303
    assert start_mock(make_client(), environ_base={"REMOTE_ADDR": second}).status_code == status


def test_the_last_of_the_disk_is_kept_for_classes(student, make_client, taught, database, monkeypatch):
    if not database.is_sqlite:
        pytest.skip("PostgreSQL's disk cannot be seen from here.")
    student.start()
    nearly_full = shutil.disk_usage(".")._replace(total=2**40, free=allowances.DISK_RESERVE - 1)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: nearly_full)
    for refusal in (start_round(make_client()), start_mock(student.client)):
        assert refusal.status_code == 503 and "nearly full" in words_of(refusal)
    student.answer()
    pupil = make_client()
    join(pupil, taught)
    assert len(student.log) == 1 and start_mock(pupil).status_code == 303


@pytest.mark.parametrize("limit", [saved.PREVIEWS, saved.NETWORK_FILES, saved.NETWORK_QUESTIONS])
def test_strangers_cannot_spend_a_teachers_printing(client, teacher, leave, limit):
    page = Builder(client)
    leave(limit, 4 * (limit is saved.PREVIEWS))
    assert page.press("make").status_code == 429 and "teacher's account, sign in" in words_of(page.response)
    assert make_worksheet(teacher).status_code == 303


@pytest.mark.parametrize(
    ("method", "headers", "status"),
    [
        ("HEAD", {}, 200),
        ("GET", {"User-Agent": "Mozilla/5.0 (compatible; Googlebot/2.1)"}, 200),
        ("GET", {"User-Agent": "WhatsApp/2.23.20.0 A"}, 200),
        ("GET", {"User-Agent": "TelegramBot (like TwitterBot)"}, 200),
        ("GET", {"User-Agent": "facebookexternalhit/1.1"}, 200),
        ("GET", {"Sec-Purpose": "prefetch;prerender"}, 503),
    ],
)
def test_a_request_that_nobody_is_reading_stores_nothing(client, location, method, headers, status):
    before = everything_in(location)
    assert client.open("/practice?topic=all", method=method, headers=headers).status_code == status
    assert everything_in(location) == before


@pytest.mark.parametrize(
    "agent", ["", "curl/8.5.0", "Python-urllib/3.12", ANDROID.format("K"), ANDROID.format("CUBOT X30")]
)
def test_anyone_elses_first_request_shows_a_question_to_answer(student, agent):
    student.client.environ_base["HTTP_USER_AGENT"] = agent
    student.start()
    student.answer()
    assert len(student.log) == 1


def test_a_person_who_is_taken_for_a_robot_needs_one_more_tap(student):
    client = student.client
    client.environ_base["HTTP_USER_AGENT"] = ANDROID.format("Robot 5")
    [form] = html.fromstring(client.get("/practice?skill=ci-si-gap").text).forms
    assert form.action is None  # so it is sent to the same address
    student.address = client.post(
        "/practice?skill=ci-si-gap", data=dict(form.fields), with_token=False
    ).location
    assert student.question.skill == "ci-si-gap"
    student.start()
    student.answer()
    assert len(student.log) == 1


def test_crawlers_are_sent_to_the_lessons_and_not_to_practice(client):
    robots = RobotFileParser()
    robots.parse(client.get("/robots.txt").text.splitlines())
    assert all(robots.can_fetch("any", path) for path in ("/", "/learn/ci-si-gap", "/practice/skills"))
    assert not any(robots.can_fetch("any", path) for path in ("/practice", "/worksheets", "/sittings/1"))


def test_a_guest_whose_cookie_has_run_out_goes_with_all_their_work(app, student, location, clock):
    student.start()
    student.answer()
    sitting = start_mock(student.client).location
    student.client.post(sitting, data={"position": "1", "option": "0", "action": "save"})
    student.client.post(f"{sitting}/submit")
    start_drill(student.client)
    tables = ("learners", "rounds", "attempts", "timed_tests", "paper_questions", "sittings", "drills")
    for days, kept in ((399, True), (2, False)):
        clock.advance(days=days)
        for _ in range(2):
            run_jobs_once(app)
        stored = everything_in(location)
        assert {bool(stored[table]) for table in tables} == {kept}


def test_a_guest_whom_someone_can_still_reach_is_kept(app, make_client, taught, database, clock):
    returning, pupil, removed, flagger, gone = (make_client() for _ in range(5))
    join(removed, taught)
    with database.write() as connection:
        theirs = update(memberships).filter_by(learner_id=removed.learner.id)
        connection.execute(theirs.values(ended_at=clock(), removed=True, roll="78"))
    join(pupil, taught)
    flag(flagger)
    for each in (returning, gone):
        start_mock(each)
    kept = guests_in(database) - {gone.learner.id}
    clock.advance(days=200)
    returning.get("/")
    clock.advance(days=300)
    run_jobs_once(app)
    assert guests_in(database) == kept and len(kept) == 4


def test_an_idle_guest_is_not_deleted_in_the_middle_of_a_first_question(app, student, make_client, clock):
    driller, idle = make_client(), make_client()
    for each in (student.client, driller, idle):
        each.post("/practice/settings")
    clock.advance(hours=47)
    student.start()
    start_drill(driller)
    clock.advance(hours=2)
    run_jobs_once(app)
    student.answer()
    assert len(student.log) == 1 and driller.learner and idle.learner is None
