import re
from dataclasses import replace
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from quizapp.services.timed.setup import set_extra_time
from tests.fixtures.exam_screen import on_question, pick, press, reconnect, saved, scored, submit
from tests.fixtures.sittings import RIGHT, RULES, TRAP, WRONG, change


def test_a_guest_on_a_phone_goes_from_choosing_a_mock_to_its_analysis(page, check_page):
    page.goto("/mocks")
    expect(page.get_by_role("button", name="Quick test")).to_be_in_viewport(ratio=1)
    page.get_by_text("Only some topics?").click()
    page.get_by_label("Percentages").check()
    check_page(page)
    page.get_by_role("button", name="Quick test").click()
    expect(page.locator("h1")).to_contain_text("Percentages")
    expect(page.locator("h1")).to_contain_text("quick test")
    check_page(page)
    press(page, "Start the test")
    pick(page, 0)
    check_page(page)
    submit(page)
    expect(page.locator(".score")).to_contain_text("out of 10")
    check_page(page)


def test_the_palette_shows_five_states_and_a_selection_counts_without_save(seat, sit, check_page):
    page = sit(seat, width=1280, dark=True)
    pick(page, RIGHT)
    press(page, "2: Not visited")
    pick(page, WRONG)
    press(page, "Clear Response")
    press(page, "Mark for Review & Next")
    pick(page, RIGHT)
    press(page, "Mark for Review & Next")
    saved(page)
    page.reload()
    on_question(page, 4)
    labels = [tile.get_attribute("aria-label") for tile in page.locator(".tiles button").all()]
    assert labels == [
        "1: Answered",
        "2: Marked for review",
        "3: Answered and marked",
        "4: Not answered",
        "5: Not visited",
    ]
    check_page(page)
    press(page, "Submit the paper")
    expect(page.locator("#ending [data-count]")).to_have_text(["1"] * 5)
    check_page(page)
    press(page, "Yes, submit")
    scored(page, "2")


def test_offline_the_candidate_keeps_going_and_a_submission_waits_for_the_network(seat, sit):
    page = sit(seat)
    page.context.set_offline(True)
    for _ in range(3):
        pick(page, RIGHT)
        press(page, "Save & Next")
    expect(page.locator("#save-state")).to_have_text("Not saved: 3 waiting")
    submit(page)
    expect(page.locator("#ending-words")).to_contain_text(
        "Not submitted: the server cannot be reached. Not sent yet: question 1, 2, 3."
    )
    assert seat.answers == {}
    page.context.set_offline(False)
    scored(page, "3")


@pytest.mark.parametrize(("away", "counted"), [(60, True), (610, True), (700, False)])
def test_answers_left_on_a_closed_device_are_sent_or_reported_late(seat, sit, clock, away, counted):
    page = sit(seat)
    # The browser's own offline switch lets a closing page's last request through.
    page.evaluate("() => { fetch = () => Promise.reject(new TypeError()) }")
    pick(page, RIGHT)
    expect(page.locator("#save-state")).to_contain_text("Not saved")
    page.goto("about:blank")
    clock.advance(seconds=away)
    assert seat.answers == {}
    with page.expect_response("**/answers"):
        page.goto(seat.url)
    assert seat.answers == ({1: RIGHT} if counted else {})
    if not counted:
        expect(page.locator("#leftovers")).to_contain_text("Question 1: your answer (B) did not count")
        expect(page.locator("#q1 .badge").first).to_have_text("Too late")


def test_a_lost_reply_does_not_block_the_next_edit(seat, sit):
    page = sit(seat)

    def lose_the_reply(route):
        route.fetch()
        route.abort()

    page.route("**/answers", lose_the_reply)
    pick(page, WRONG)
    expect(page.locator("#save-state")).to_contain_text("Not saved")
    pick(page, RIGHT)
    reconnect(page)
    saved(page)
    assert seat.answers == {1: RIGHT}
    expect(page.locator("#notices")).to_be_hidden()


def test_a_stale_tab_is_told_and_shown_the_newer_answer(seat, sit):
    old = sit(seat)
    old.route("**/answers", lambda route: route.abort())
    new = old.context.new_page()
    new.goto(seat.url)
    pick(new, RIGHT)
    saved(new)
    pick(old, TRAP)
    reconnect(old)
    expect(old.locator("#notices")).to_contain_text("your answer (C) did not count")
    expect(old.locator("[name=option-1]").nth(RIGHT)).to_be_checked()
    assert seat.answers == {1: RIGHT}
    pick(old, TRAP)
    saved(old)
    assert seat.answers == {1: TRAP}


def test_a_wrong_clock_changes_nothing_and_sleep_gains_nothing(seat, sit, clock):
    page = sit(seat, fake_time=True)
    clock.advance(minutes=2)
    page.clock.set_system_time("2031-01-01")
    expect(page.locator("#clock")).to_have_text(re.compile(r"^(8:00|7:[45]\d)$"))
    clock.advance(minutes=3)
    page.clock.set_system_time("2001-01-01")
    expect(page.locator("#clock")).to_have_text(re.compile(r"^(5:00|4:[45]\d)$"))
    assert seat.sitting.finished_at is None


def test_a_screen_reader_hears_warnings_and_time_running_out_submits(seat, sit, clock):
    page = sit(seat, fake_time=True)
    pick(page, RIGHT)
    saved(page)
    assert page.locator("#clock").evaluate(
        "clock => !clock.closest('[aria-live], [role=status], [role=alert]')"
    )
    for minutes, heard in ((5, "5 minutes left."), (4, "1 minute left.")):
        clock.advance(minutes=minutes, seconds=1)
        page.clock.fast_forward(minutes * 60_000 + 1000)
        expect(page.locator("#time-warning[role=status]")).to_have_text(heard)
    clock.advance(minutes=1)
    page.evaluate("() => { Math.random = () => 0 }")
    page.clock.fast_forward(60_000)
    scored(page, "1")
    assert seat.sitting.timed_out


def test_offline_at_the_end_the_paper_locks_and_late_answers_are_named(seat, sit, clock):
    page = sit(seat, fake_time=True)
    page.context.set_offline(True)
    pick(page, RIGHT)
    page.clock.fast_forward(601_000)
    expect(page.locator("#ending-title")).to_have_text("Time is up")
    page.keyboard.press("Escape")
    expect(page.locator("#ending")).to_be_visible()
    clock.advance(minutes=11)
    page.context.set_offline(False)
    expect(page.locator("#ending-faults")).to_contain_text("Question 1: your answer (B) did not count")
    page.get_by_role("link", name="Continue").click()
    scored(page, "0")


def test_extra_time_given_at_the_last_moment_unlocks_the_paper(seat, sit, clock, database):
    page = sit(seat, fake_time=True)
    page.context.set_offline(True)
    page.clock.fast_forward(601_000)
    expect(page.locator("#ending")).to_be_visible()
    clock.advance(minutes=10)
    with database.write() as connection:
        set_extra_time(connection, seat.test_id, seat.learner.id, 5, clock())
    page.context.set_offline(False)
    expect(page.locator("#ending")).to_be_hidden()
    assert seat.sitting.time_left(clock()) == timedelta(minutes=5)


@pytest.mark.parametrize("scripts", [True, False])
def test_the_keyboard_alone_answers_and_an_unreadable_answer_is_flagged(make_hall, sit, scripts):
    seat = make_hall(1, replace(RULES, questions=2))[0].start()
    page = sit(seat, scripts=scripts)

    def tab_to(selector):
        page.locator(f"{selector}:visible").first.wait_for()
        for _ in range(12):
            if page.locator(f"{selector}:focus").count():
                return
            page.keyboard.press("Tab")
        pytest.fail(f"Tab never reaches {selector}")

    tab_to("[name=option-1]")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    tab_to("#typed-2")
    page.keyboard.type("10,5\n")
    expect(page.locator("#typed-2-error")).to_be_visible()
    tab_to("#typed-2")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("7319.4\n")
    tab_to("#ending-yes" if scripts else ".card .primary")
    page.keyboard.press("Enter")
    scored(page, "2")


@pytest.mark.parametrize("scripts", [True, False])
def test_a_direction_is_saved_with_the_number_and_can_be_changed(make_hall, sit, scripts):
    seat = make_hall(1, replace(RULES, questions=2, typed=2), unit="profit")[0].start()
    seat.save(change(1, typed="4% loss"))
    page = sit(seat, scripts=scripts)
    expect(page.locator("#typed-1")).to_have_value("4%")
    page.get_by_role("radio", name="Profit").check()
    press(page, "Save & Next")
    on_question(page, 2)
    if scripts:
        saved(page)
    assert seat.answers == {1: "4% profit"}


def test_no_going_back_survives_being_offline_and_a_reload(make_hall, sit):
    seat = make_hall(1, replace(RULES, no_going_back=True))[0].start()
    page = sit(seat)
    page.route("**/answers", lambda route: route.abort())
    for _ in range(2):
        pick(page, RIGHT)
        page.get_by_role("button", name="Save & Next").dblclick()
    page.reload()
    on_question(page, 3)
    expect(page.locator(".tiles button:enabled, #previous")).to_have_count(0)
    reconnect(page)
    saved(page)
    assert (seat.answers, seat.sitting.position) == ({1: RIGHT, 2: RIGHT}, 3)


def test_the_calculator_does_basic_sums(make_hall, sit, check_page):
    page = sit(make_hall(1, replace(RULES, calculator=True))[0].start())
    press(page, "Calculator")
    for keys, shown in (
        (".1+.2=", "0.3"),
        ("8000*1.05*1.05=", "8820"),
        ("1/0=", "Error"),
        ("c12+*12=", "144"),
    ):
        page.keyboard.type(keys)
        expect(page.locator("output")).to_have_text(shown)
    for key in ("√", "M+", "C", "2", "×", "MR", "="):
        page.locator(f'[data-key="{key}"]').click()
    expect(page.locator("output")).to_have_text("24")
    check_page(page)
