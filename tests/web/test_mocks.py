import re
from dataclasses import asdict, replace
from datetime import timedelta
from fractions import Fraction

import pytest

from quizapp.exams.patterns import load_patterns
from quizapp.maths.prose import pieces_of
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.own_data import delete_learner, merge_guest
from quizapp.services.timed.queries import find_sittings, load_paper
from quizapp.services.timed.setup import set_extra_time
from quizapp.web.identity import SIGN_IN_COOKIE
from quizapp.web.jobs import run_jobs_once
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import KEY, RIGHT, RULES, SECRETS, TRAP, WRONG, change

OWN = {"pattern": "custom", "questions": "3", "minutes": "7", "right": "2", "penalty": "1/3", "options": "5"}


def send(client, seat, *changes, **more):
    return client.post(f"{seat.url}/answers", json={"changes": list(map(asdict, changes)), **more})


def press(client, seat, page, **fields):
    """Posts the exam screen's form as a browser without scripts would."""
    hidden = dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)">', page.text))
    del hidden["csrf_token"]
    return client.post(seat.url, data={**hidden, **fields}, follow_redirects=True)


def stored_sittings(database):
    with database.read() as connection:
        return find_sittings(connection)


@pytest.mark.parametrize("pattern", load_patterns())
def test_a_guest_reads_the_rules_sits_a_pattern_and_sees_the_analysis(client, database, pattern):
    assert "within 30 seconds of the end" in client.get(f"/mocks/rules?pattern={pattern}").text
    assert stored_sittings(database) == []
    page = client.post("/mocks/start", data={"pattern": pattern}, follow_redirects=True)
    (sitting,) = stored_sittings(database)
    with database.read() as connection:
        paper = load_paper(connection, sitting.test.id, 1)
    shown = "".join(words_of(page).split())
    sent = [paper[at] for at in sitting.open_positions(sitting.started_at)]
    words = [piece for q in sent for piece in pieces_of(q.wording) if isinstance(piece, str)]
    assert all("".join(piece.split()) in shown for piece in words)
    assert not any(str(q.seed) in page.text or q.template in page.text for q in paper.values())
    changes = [
        change(at, next(n for n, o in enumerate(q.options) if o.correct))
        if q.options
        else change(at, typed=q.answer.text)
        for at, q in paper.items()
    ]
    for section in sitting.test.rules.sections:
        own = [asdict(each) for each in changes if each.position in section.positions]
        finish = "section" if sitting.test.rules.locked else "no"
        body = {"changes": own, "position": section.first, "finish": finish}
        assert client.post(f"/sittings/{sitting.id}/answers", json=body).json["saved"]
    client.post(f"/sittings/{sitting.id}/submit")
    result = client.get(f"/sittings/{sitting.id}", follow_redirects=True).text
    assert f"<strong>{sitting.test.maximum}</strong> out of {sitting.test.maximum}" in result
    assert "Rank" not in result
    assert stored_sittings(database)[0].recorded


def test_the_rules_say_what_the_paper_leaves_out(client):
    page = client.get("/mocks/rules?pattern=ssc-cgl&topic=interest").text
    assert ", in the SSC CGL pattern" in page
    assert "does not cover reasoning, English and general awareness" in page
    assert "A real paper has a different mix" in page
    whole = client.get("/mocks/rules?pattern=ssc-cgl").text
    assert "counted from 133 papers" in whole and "different mix" not in whole


def test_the_next_mock_avoids_the_kinds_of_the_last(client, database, clock):
    for _ in range(2):
        client.post("/mocks/start", data={"pattern": "ssc-cgl"})
        clock.advance(minutes=30)
    with database.read() as connection:
        first, second = (load_paper(connection, each.test.id, 1) for each in find_sittings(connection))
    before, after = ({question.template for question in paper.values()} for paper in (first, second))
    unasked = [t for t in load_catalogue().select(audience="ssc") if t.id not in before | after]
    assert {q.topic for q in second.values() if q.template in before}.isdisjoint(t.topic for t in unasked)


def test_a_student_sets_their_own_length_time_and_marking(client, database):
    client.post("/mocks/start", data=OWN)
    rules = stored_sittings(database)[0].test.rules
    assert (rules.questions, rules.minutes, rules.options, rules.right, rules.wrong) == (
        3,
        7,
        5,
        2,
        Fraction(-1, 3),
    )


@pytest.mark.parametrize(
    "fault",
    [
        {"questions": "9" * 5000},
        {"minutes": "0"},
        {"right": "1/0"},
        {"penalty": "0.333"},
        {"typed": "4"},
        {"options": "²"},
    ],
)
def test_a_bad_rule_is_named_and_the_rest_of_the_form_is_kept(client, fault):
    page = client.get("/mocks/rules", query_string={**OWN, "calculator": "1", **fault})
    assert page.status_code == 400
    assert re.findall(r'id="(\w+)-error"', page.text) == list(fault)
    assert 'name="calculator" value="1" checked' in page.text


@pytest.mark.parametrize("fields", [{}, {"pattern": "nope"}, {"pattern": "quick", "topic": "nope"}])
def test_an_unknown_pattern_or_topic_is_refused(client, fields):
    assert client.post("/mocks/start", data=fields).status_code == 400


def test_a_double_click_on_start_makes_one_sitting(client):
    first, second = (client.post("/mocks/start", data=OWN).location for _ in range(2))
    assert first == second
    assert "Resume" in client.get("/mocks").text


def test_the_trend_and_the_practice_button_follow_from_past_mocks(client, clock):
    for _ in range(2):
        url = client.post("/mocks/start", data=OWN).location
        client.post(f"{url}/answers", json={"changes": [{"position": 1}]})
        clock.advance(minutes=8)
    assert "Score in your last 2 tests" in client.get("/mocks").text
    result = client.get(f"{url}/result").text
    assert "Score in your last 2 tests" in result
    link = re.search(r'href="(/practice\?template=[\w-]+)">Practise what went wrong', result)[1]
    assert client.get(link, follow_redirects=True).status_code == 200


def everything_visible(client, seat):
    own = [f"{seat.url}{tail}" for tail in ("", "?q=5", "/submit", "/result")]
    paths = [*own, "/", "/mocks", "/progress", "/progress/history", "/progress/mistakes", "/account/download"]
    replies = [client.get(path, follow_redirects=True) for path in paths]
    assert {reply.status_code for reply in replies} == {200}
    return "".join(reply.text for reply in replies)


def test_no_key_seed_or_solution_is_in_any_response_until_the_result_is_out(
    make_hall, make_client, app, clock
):
    seat, _ = make_hall(closes_at=clock() + timedelta(hours=1), hold_solutions=True)
    client = make_client(seat.learner)
    before = everything_visible(client, seat)
    assert "Sum number" not in before
    client.post(f"{seat.url}/start")
    seen = before + send(client, seat, change(1, TRAP), change(5, typed="8000")).text
    seen += everything_visible(client, seat) + send(client, seat, finish="yes").text
    run_jobs_once(app)
    seen += everything_visible(client, seat)
    assert [
        s
        for s in (*SECRETS, KEY, "7319", "Gave the amount", '"correct"', '"points"', "−⅓</strong>")
        if s in seen
    ] == []
    clock.advance(hours=1)
    run_jobs_once(app)
    after = everything_visible(client, seat)
    assert all(secret in after for secret in (*SECRETS, KEY, '"points"'))


def test_the_reply_to_a_typed_answer_says_only_whether_it_can_be_read(make_hall, make_client):
    def reply(typed):
        seat = make_hall(1)[0].start()
        return send(make_client(seat.learner), seat, change(5, typed=typed)).text.replace(typed, "")

    assert reply("7319.40") == reply("7319") == reply("8000") == reply("12345") != reply("10,5")


def test_a_restart_and_another_device_resume_the_same_paper_and_deadline(seat, make_client, make_app, clock):
    phone = make_client(seat.learner)
    send(phone, seat, change(3, TRAP), position=3)
    clock.advance(minutes=4)
    laptop = make_app().test_client()
    laptop.set_cookie(SIGN_IN_COOKIE, phone.get_cookie(SIGN_IN_COOKIE).value)
    page = laptop.get(seat.url).text
    assert 'name="option-3" value="2" checked' in page
    assert 'data-position="3">' in page
    assert 'data-remaining="360000"' in page


def test_sign_in_and_form_tokens_outlast_the_longest_test(make_hall, make_client, database, clock):
    (seat,) = make_hall(1, replace(RULES, minutes=240))
    with database.write() as connection:
        set_extra_time(connection, seat.test_id, seat.learner.id, 240, clock())
    client = make_client(seat.start().learner)
    token = re.search(r'name="csrf_token" value="(\w+)"', client.get(seat.url).text)[1]
    clock.advance(minutes=480)
    body = {"changes": [asdict(change(1, RIGHT))]}
    assert client.post(f"{seat.url}/answers", json=body, headers={"X-CSRFToken": token}).json["saved"]


def test_a_sitting_is_nobody_elses(seat, make_client, make_learner):
    for client in (make_client(), make_client(make_learner("asha", teacher=True))):
        replies = [client.get(seat.url + tail) for tail in ("", "/submit", "/result")]
        replies += [client.post(seat.url + tail) for tail in ("", "/start", "/submit")]
        assert {reply.status_code for reply in (*replies, send(client, seat))} == {404}


def edit(**fault):
    return {"changes": [{"position": 1, "edit": {"base": 0, "revision": 1, "writer": "w", **fault}}]}


def test_a_malformed_save_is_refused_and_stores_nothing(seat, make_client):
    bodies = [
        *([], "x", {"changes": 1}, {"changes": [1]}, {"changes": [{}]}, {"finish": []}, {"position": 6}),
        {"changes": [{"position": 1, "spent_ms": 10**30}]},
        *(edit(option=True), edit(option=-1), edit(option=10**30), edit(revision=2**31), edit(base=1.5)),
        *(edit(typed="1" * 500), edit(typed=5), edit(writer=""), edit(marked="yes")),
    ]
    client = make_client(seat.learner)
    assert {client.post(f"{seat.url}/answers", json=body).status_code for body in bodies} == {400}
    page = client.get(seat.url)
    for fault in ({"position": "9" * 30}, {"base": "-1"}, {"option-1": "x"}, {"shown_ms": ""}):
        assert press(client, seat, page, **fault).status_code == 400
    assert seat.sheet == {}


def test_without_scripts_a_stale_form_is_told_which_answer_stands(seat, make_client):
    client = make_client(seat.learner)
    old, new = client.get(seat.url), client.get(seat.url)
    press(client, seat, new, action="save", **{"option-1": RIGHT})
    page = press(client, seat, old, action="save", **{"option-1": WRONG})
    assert "your answer (A) did not count" in page.text
    assert seat.answers == {1: RIGHT}


def test_without_scripts_a_late_answer_is_named_and_time_is_measured(seat, make_client, clock):
    client = make_client(seat.learner)
    page = client.get(seat.url)
    clock.advance(seconds=40)
    page = press(client, seat, page, go="4", **{"option-1": RIGHT})
    clock.advance(minutes=10)
    page = press(client, seat, page, action="save", **{"option-4": RIGHT})
    assert "Question 4: your answer (B) did not count" in page.text
    assert (seat.answers, seat.sheet[1].spent_ms) == ({1: RIGHT}, 40_000)


def test_the_paper_is_not_shown_in_the_grace_period(seat, make_client, clock):
    clock.advance(minutes=10, seconds=5)
    page = make_client(seat.learner).get(seat.url, follow_redirects=True).text
    assert "Time is up" in page
    assert "Sum number" not in page


def test_with_no_going_back_the_page_holds_no_earlier_question(make_hall, make_client):
    seat = make_hall(1, replace(RULES, no_going_back=True))[0].start()
    client = make_client(seat.learner)
    press(client, seat, client.get(seat.url), action="save")
    assert "Sum number 1" not in client.get(f"{seat.url}?q=1").text


def test_typed_text_stays_text(seat, make_client):
    client = make_client(seat.learner)
    send(client, seat, change(5, typed="'\"><b>x</b>"))
    during = client.get(seat.url).text
    seat.finish()
    assert "<b>" not in during + client.get(f"{seat.url}/result").text


def test_a_guests_mock_moves_to_their_account_and_goes_when_it_is_deleted(client, database, make_learner):
    client.post("/mocks/start", data=OWN)
    account = make_learner("asha")
    assert merge_guest(database, client.learner.id, account.id)
    (sitting,) = stored_sittings(database)
    assert (sitting.learner_id, sitting.test.personal) == (account.id, True)
    delete_learner(database, account.id)
    with database.read() as connection:
        assert (find_sittings(connection), load_paper(connection, sitting.test.id, 1)) == ([], {})


@pytest.mark.parametrize(
    "address", ["/", "/mocks", "/mocks/rules?pattern=cat", "/mocks/rules?pattern=custom"]
)
def test_a_paper_under_way_is_offered_until_its_grace_is_over(client, clock, address):
    paper = client.post("/mocks/start", data=OWN).location
    page = client.get(address)
    assert "Under way, with 7:00 left." in words_of(page)
    assert f'href="{paper}"' in page.text
    assert "Start the test" not in page.text
    clock.advance(minutes=7, seconds=30)
    page = client.get(address)
    assert "Time is up. It is being submitted." in words_of(page)
    assert ("Start the test" in page.text) == address.endswith("cat")
    clock.advance(seconds=1)
    assert "Time is up" not in words_of(client.get(address))


@pytest.mark.parametrize(
    ("wrong", "score", "average"),
    [("-1/3", "1 1/6 out of 7½", "about ½"), ("-1/4", "1.25 out of 7.5", "0.6")],
)
def test_a_papers_marks_are_in_one_notation(make_hall, make_client, wrong, score, average):
    seat, other = make_hall(2, replace(RULES, right=Fraction(3, 2), wrong=Fraction(wrong)))
    seat.start().finish(change(1, RIGHT), change(2, WRONG))
    other.start().finish()
    client = make_client(seat.learner)
    result, listed = words_of(client.get(f"{seat.url}/result")), words_of(client.get("/mocks"))
    assert score in result
    assert f"average {average}" in result
    assert score.replace("out of", "/") in listed
    assert not re.search(r"\b[147]\.5\b" if "½" in score else "½", result)
