"""Answers given with no network, in practice and in a test."""

import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from quizapp.web.identity import SIGN_IN_COOKIE
from tests.fixtures.answers import QUESTION, STEPPED
from tests.fixtures.exam_screen import on_question, pick, press, reconnect, saved
from tests.fixtures.practice import serve
from tests.fixtures.site import token_for
from tests.fixtures.sittings import RIGHT, WRONG

KEPT = "kept on this device"
NO_STORAGE = "IDBObjectStore.prototype.put = function () { this.transaction.abort() }"
KEY = [option.correct for option in QUESTION.options].index(True)


@pytest.fixture
def practising(student, make_page):
    def open_question(question=QUESTION, page=None):
        student.start()
        serve(student.database, question)
        page = page or make_page(student.client.learner, height=640)
        page.goto(student.address)
        return page

    return open_question


def answer(page, option=KEY):
    page.locator("button.option").nth(option).click()


def told(page, words):
    expect(page.locator("#outbox-state")).to_contain_text(words)
    expect(page.locator("#outbox-state")).to_be_in_viewport(ratio=1)


def cut_off(page):
    """The browser's own offline switch lets a closing page's last request through."""
    page.evaluate("() => { fetch = () => Promise.reject(new TypeError()) }")


def sign_in(page, app, live_server, learner):
    page.context.add_cookies([{"name": SIGN_IN_COOKIE, "value": token_for(app, learner), "url": live_server}])


def lose_the_reply(route):
    route.fetch()
    route.abort()


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (lambda route: route.abort(), "No network."),
        (lambda route: None, "The network is slow."),
        (lambda route: route.fulfill(status=503), "The site is busy."),
        (lambda route: route.fulfill(body="<h1>Sign in to the Wi-Fi</h1>"), "No network."),
        (lose_the_reply, "No network."),
    ],
    ids=["offline", "hangs", "503", "captive portal", "reply lost"],
)
def test_a_practice_answer_waits_on_its_page_and_is_stored_once(practising, student, clock, fault, words):
    page, broken = practising(), [True]
    page.route("**/practice/**", lambda route: fault(route) if broken else route.continue_())
    answer(page)
    told(page, f"{words} Your answer is {KEPT}")
    answer(page, KEY - 1 if KEY else 1)
    expect(page.locator(".pressed")).to_have_attribute("value", str(KEY))
    clock.advance(minutes=8)
    broken.clear()
    page.evaluate("dispatchEvent(new Event('online'))")
    expect(page.locator(".verdict h2")).to_have_text("Correct")
    [attempt] = student.log
    assert attempt.seconds < 60
    assert page.evaluate("outbox.read()") == []


def test_a_hint_and_next_wait_too_and_the_wait_is_not_solving_time(practising, student, clock, check_page):
    page = practising(replace(STEPPED, options=()))
    page.clock.install()
    page.reload()

    def offline_for_five_minutes(button):
        page.context.set_offline(True)
        page.get_by_role("button", name=button).click()
        told(page, "No network. We will keep trying.")
        clock.advance(minutes=5)
        page.clock.fast_forward(300_000)

    clock.advance(seconds=100)
    page.clock.fast_forward(40_000)
    offline_for_five_minutes("Hint")
    page.get_by_label("Your answer").fill("240")
    check_page(page)
    page.context.set_offline(False)
    expect(page.locator("#hint")).to_be_in_viewport()
    expect(page.get_by_role("button", name="Type a fraction bar")).to_be_visible()
    press(page, "Check my answer")
    expect(page.locator(".verdict h2")).to_have_text("Correct")
    offline_for_five_minutes("Next question")
    page.context.set_offline(False)
    expect(page.locator("h1")).to_have_text("Question 2 of 10")
    [attempt] = student.log
    assert (attempt.correct, attempt.hints) == (True, 1)
    assert 39.5 <= attempt.seconds < 100
    page.go_back()
    expect(page.locator(".verdict h2")).to_have_text("Correct")


def test_a_saved_answer_whose_result_does_not_arrive_keeps_the_page(practising, student):
    page = practising()
    page.route("**/practice/**", lambda to: to.abort() if to.request.method == "GET" else to.continue_())
    answer(page)
    told(page, "Your answer is saved.")
    assert len(student.log) == 1
    reconnect(page)
    expect(page.locator(".verdict h2")).to_have_text("Correct")


def test_a_guided_step_waits_for_the_network(practising, student):
    page = practising(STEPPED)
    page.get_by_role("button", name="Guide me").click()
    page.get_by_label("Your answer").fill("7")
    cut_off(page)
    page.keyboard.press("Enter")
    told(page, KEPT)
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("7 is not right")
    assert len(student.guidance.in_hand.tries) == 1


def test_an_unreadable_answer_left_on_the_device_is_handed_back(practising, student):
    page = practising(replace(QUESTION, options=()))
    cut_off(page)
    page.get_by_label("Your answer").fill("10,5")
    page.keyboard.press("Enter")
    told(page, KEPT)
    page.goto("/")
    page.get_by_role("link", name="Open the question").click()
    expect(page.get_by_label("Your answer")).to_have_value("10,5")
    assert student.log == []


def test_a_second_person_neither_sends_nor_sees_the_answer(
    practising, student, make_learner, app, live_server
):
    page = practising()
    page.route("**/practice/**", lambda route: route.abort())
    answer(page)
    told(page, KEPT)
    sign_in(page, app, live_server, make_learner())
    reconnect(page)
    told(page, "You are signed out here. Your answer is not sent.")
    expect(page.locator(".pressed")).to_have_count(0)
    posts = []
    page.on("request", lambda request: request.method == "POST" and posts.append(request.url))
    page.goto("/")
    assert len(page.evaluate("outbox.read()")) == 1
    page.wait_for_load_state("networkidle")
    assert (posts, student.log) == ([], [])
    expect(page.locator("main")).not_to_contain_text("this device")
    sign_in(page, app, live_server, student.client.learner)
    page.reload()
    page.get_by_role("link", name="See the result").click()
    expect(page.locator(".verdict h2")).to_have_text("Correct")


def test_answers_outlive_a_killed_browser(killable, practising, student, seat):
    student.start()
    page = practising(page=killable.open(student.client.learner))
    cut_off(page)
    answer(page)
    told(page, KEPT)
    killable.kill()

    page = killable.open(seat.learner)
    page.goto(seat.url)
    cut_off(page)
    for option in (RIGHT, WRONG):
        pick(page, option)
        press(page, "Save & Next")
    pick(page, RIGHT)
    expect(page.locator("#offline")).to_contain_text(KEPT)
    killable.kill()

    assert (seat.answers, student.log) == ({}, [])
    page = killable.open(seat.learner)
    page.goto(seat.url)
    on_question(page, 3)
    saved(page)
    assert seat.answers == {1: RIGHT, 2: WRONG, 3: RIGHT}
    page.context.clear_cookies()
    sign_in(page, killable.app, killable.address, student.client.learner)
    page.goto("/")
    expect(page.locator("main")).to_contain_text("is now sent")
    assert [attempt.correct for attempt in student.log] == [True]


def test_any_page_sends_the_answers_of_a_test(seat, sit):
    page = sit(seat)
    cut_off(page)
    pick(page, RIGHT)
    press(page, "Save & Next")
    expect(page.locator("#offline")).to_contain_text(KEPT)
    page.goto("/")
    page.get_by_role("link", name="Open the test").click()
    on_question(page, 2)
    assert seat.answers == {1: RIGHT}


def test_a_browser_that_will_not_store_says_so_and_still_sends(practising, seat, sit):
    page = practising()
    page.evaluate(f"() => {{ {NO_STORAGE} }}")
    page.context.set_offline(True)
    answer(page)
    told(page, "This browser cannot keep your answer")
    page.context.set_offline(False)
    expect(page.locator(".verdict h2")).to_have_text("Correct")

    page = sit(seat)
    page.add_init_script("Object.defineProperty(window, 'indexedDB', { value: undefined })")
    page.reload()
    page.context.set_offline(True)
    pick(page, RIGHT)
    expect(page.locator("#danger")).to_contain_text("This browser cannot keep your answers")
    expect(page.locator("#offline")).not_to_contain_text(KEPT)
    page.context.set_offline(False)
    saved(page)
    assert seat.answers == {1: RIGHT}


def test_answers_that_the_first_release_left_in_local_storage_are_taken_up(seat, sit):
    page = sit(seat)
    key = page.locator("#paper").get_attribute("data-key")
    edit = {"base": 0, "revision": 1, "writer": "old", "option": RIGHT, "typed": "", "marked": False}
    left = {f"{key}2": json.dumps({"position": 2, "spent_ms": 900, "edit": edit}), f"{key}3": "{damaged"}
    page.evaluate("left => { Object.assign(localStorage, left) }", left)
    page.reload()
    saved(page)
    assert seat.answers == {2: RIGHT}
    assert page.evaluate("key => localStorage.getItem(key)", f"{key}2") is None


def test_signed_out_in_another_tab_the_paper_says_so_and_keeps_the_answer(seat, sit, app, live_server):
    page = sit(seat)
    page.context.clear_cookies(name=SIGN_IN_COOKIE)
    pick(page, RIGHT)
    expect(page.locator("#danger")).to_contain_text("You are signed out here")
    expect(page.locator("#offline")).to_have_text(f"Your answers are {KEPT}.")
    page.locator("#danger").get_by_role("link", name="Sign in again").click()
    page.wait_for_url("**/sign-in?next=*")
    sign_in(page, app, live_server, seat.learner)
    page.goto(seat.url)
    saved(page)
    assert seat.answers == {1: RIGHT}
