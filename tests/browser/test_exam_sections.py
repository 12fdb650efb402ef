"""The exam screen of a paper in sections."""

from dataclasses import replace

from playwright.sync_api import expect

from tests.fixtures.exam_screen import on_question, pick, press, reconnect, saved, scored, submit
from tests.fixtures.sittings import LOCKED, RIGHT, come_back


def end_section(page):
    press(page, "Questions")
    press(page, "End this section")
    press(page, "Yes, end it")


def wait(page, clock, seconds):
    clock.advance(seconds=seconds)
    page.clock.fast_forward(seconds * 1000)


def test_tabs_move_between_sections_under_one_timer(make_hall, sit):
    page = sit(make_hall(1, replace(LOCKED, locked=False))[0].start())
    press(page, "Maths")
    on_question(page, 3)
    pick(page, RIGHT)
    press(page, "Save & Next")
    press(page, "Logic")
    expect(page.locator(".exam-question:visible")).to_contain_text("+2")
    press(page, "Maths")
    on_question(page, 4)
    expect(page.locator(".section-tabs [aria-current]")).to_have_text("Maths")
    expect(page.locator("[data-answered-in]")).to_have_text(["0", "1", "0"])
    submit(page)
    scored(page, "1")
    expect(page.get_by_label("By section").locator("strong")).to_have_text(["0 / 4", "1 / 2", "0 / 3"])


def test_locked_sections_follow_one_another_in_both_tabs(make_hall, sit, clock):
    seat = make_hall(1, LOCKED)[0].start()
    page = sit(seat, fake_time=True)
    assert "Sum number 3" not in page.content()
    pick(page, RIGHT)
    saved(page)
    wait(page, clock, 601)
    on_question(page, 3)
    expect(page.locator("#just-opened")).to_contain_text("Logic has ended")
    assert "Sum number 1" not in page.content()
    with page.expect_response("**/answers"):
        reconnect(page)
    assert seat.sheet[1].spent_ms >= 600_000
    other = page.context.new_page()
    other.goto(page.url)
    end_section(other)
    on_question(other, 5)
    pick(page, RIGHT)
    expect(page.locator("#ending")).to_contain_text(
        "Question 3: your answer (B) did not count, as its section"
    )
    page.get_by_role("link", name="Continue").click()
    on_question(page, 5)
    pick(page, RIGHT)
    submit(page)
    scored(page, "5")
    expect(page.locator("#q3")).to_contain_text("after its section had ended")


def test_a_section_that_ends_offline_says_so_and_loses_nothing(make_hall, sit, clock):
    seat = make_hall(1, LOCKED)[0].start()
    page = sit(seat, fake_time=True)
    page.route("**/answers", lambda route: route.abort())
    pick(page, RIGHT)
    wait(page, clock, 610)
    expect(page.locator("#ending-title")).to_have_text("Time is up for Logic")
    expect(page.locator("#ending-words")).to_contain_text("Not sent yet: question 1.")
    expect(page.locator("#ending-words")).to_contain_text("Maths opens as soon as it can")
    reconnect(page)
    on_question(page, 3)
    assert seat.answers == {1: RIGHT}

    page.route("**/answers", lambda route: route.abort())
    pick(page, RIGHT)
    expect(page.locator("#offline")).to_contain_text("kept on this device")
    context, address = page.context, page.url
    page.close()
    clock.advance(minutes=21)
    page = context.new_page()
    page.goto(address)
    on_question(page, 5)
    expect(page.locator("#notices")).to_contain_text("Question 3: your answer (B) did not count")
    submit(page)
    expect(page.locator("#q3")).to_contain_text("Too late")


def test_a_section_that_seemed_to_end_in_an_outage_opens_again(make_hall, sit, clock, database):
    page = sit(make_hall(1, LOCKED)[0].start(), fake_time=True)
    come_back(database, clock)
    page.route("**/answers", lambda route: route.abort())
    wait(page, clock, 700)
    expect(page.locator("#ending-title")).to_have_text("Time is up for Logic")
    come_back(database, clock)
    reconnect(page)
    expect(page.locator("#ending")).to_be_hidden()
    expect(page.locator("#given-back")).to_be_visible()
    on_question(page, 1)


def test_locked_sections_with_scripts_off(make_hall, sit, clock):
    seat = make_hall(1, LOCKED)[0].start()
    page = sit(seat, scripts=False)
    pick(page, RIGHT)
    clock.advance(seconds=615)
    press(page, "End this section")  # Its time is over, and the next one must not end instead.
    on_question(page, 3)
    press(page, "Save & Next")
    pick(page, RIGHT)
    press(page, "Save & Next")
    expect(page.locator("h1")).to_have_text("End this section?")
    press(page, "End this section")
    on_question(page, 5)
    page.goto(f"{seat.url}?q=1")
    on_question(page, 5)
    assert seat.answers == {1: RIGHT, 4: RIGHT}
