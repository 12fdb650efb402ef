from dataclasses import replace

import pytest
from playwright.sync_api import expect

from quizapp.maths.tree import Step, fraction, number, row, sign
from tests.fixtures.answers import QUESTION
from tests.fixtures.practice import open_question, serve


def asked(page, database):
    return open_question(database, page.locator("main form").first.get_attribute("action"))


@pytest.mark.parametrize("scripts", [True, False])
def test_a_round_on_a_phone(make_page, database, clock, check_page, scripts):
    page = make_page(scripts=scripts)
    page.goto("/")
    page.locator(".hero .primary").click()
    for position in range(1, 11):
        expect(page.get_by_role("heading", level=1)).to_have_text(f"Question {position} of 10")
        if position == 2:
            page.get_by_role("button", name="Hint").click()
            expect(page.locator("#hint")).to_be_in_viewport()
        clock.advance(seconds=40)
        right = position != 2
        place = [option.correct for option in asked(page, database).options].index(right)
        page.locator("button.option").nth(place).click()
        expect(page.locator(".verdict h2")).to_have_text("Correct" if right else "Not right")
        expect(page.locator(".onward .button")).to_be_in_viewport()
        page.locator(".onward .button").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("9 out of 10")
    if scripts:
        check_page(page)


@pytest.mark.parametrize("dark", [False, True])
def test_every_screen_passes_axe(make_page, student, check_page, dark):
    student.start()
    student.play(2)
    trap, _ = student.fall_into_a_trap()
    feedback = student.address
    student.next()
    student.send(hint="1")
    page = make_page(student.client.learner, dark=dark)
    addresses = ["/", student.address, feedback, "/progress"]
    if not dark:
        addresses += ["/practice/skills", "/practice/settings", "/progress/history", "/progress/mistakes"]
        addresses += [f"/progress/mistakes/{trap.mistake}", "/progress/history/1"]
    for address in addresses:
        assert page.goto(address).ok
        check_page(page)


def test_the_keyboard_alone_takes_a_hint_answers_and_moves_on(page, database):
    page.goto("/practice")
    page.keyboard.press("h")
    page.wait_for_url("**#hint")
    page.keyboard.press("abcd"[[option.correct for option in asked(page, database).options].index(True)])
    expect(page.locator(".verdict h2")).to_have_text("Correct")
    page.wait_for_load_state()
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Question 2 of 10")


@pytest.mark.parametrize("scripts", [True, False])
def test_a_fraction_can_be_typed_on_a_phone(make_page, database, check_page, scripts):
    page = make_page(scripts=scripts)
    page.goto("/practice")
    serve(database, replace(QUESTION, options=()))
    page.reload()
    box = page.get_by_label("Your answer")
    box.fill("480")
    if scripts:
        assert box.get_attribute("inputmode") == "decimal"
        page.get_by_role("button", name="Type a fraction bar").click()
        check_page(page)
    else:
        assert box.get_attribute("inputmode") is None, "Only the full keyboard has a fraction bar."
        box.press("/")
    page.keyboard.type("2\n")
    expect(page.locator(".verdict h2")).to_have_text("Correct")


def test_long_working_wraps_or_scrolls_inside_its_own_box(page, database, check_page):
    sum_of_many = row(*[number("1,23,456"), sign("+")] * 8, number("1"))
    steps = (Step("Add.", sum_of_many), Step("Divide.", fraction(sum_of_many, number("2"))))
    page.goto("/practice")
    serve(database, replace(QUESTION, steps=steps))
    page.get_by_role("button", name="Show me").click()
    page.wait_for_selector(".verdict")
    page.evaluate("document.fonts.ready")
    scrolls = page.locator(".steps .working").evaluate_all(
        "all => all.map(e => e.scrollWidth > e.clientWidth)"
    )
    assert scrolls == [False, True]
    check_page(page)


def test_time_in_a_hidden_or_closed_tab_is_not_solving_time(page, database, clock):
    def hide(tab, hidden):
        tab.evaluate(
            """hidden => {
              Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
              document.dispatchEvent(new Event("visibilitychange"));
            }""",
            hidden,
        )

    page.clock.install()
    page.goto("/practice")
    address = page.locator("main form").first.get_attribute("action")
    page.clock.fast_forward(60_000)
    hide(page, True)
    page.clock.fast_forward(180_000)
    hide(page, False)
    page.clock.fast_forward(60_000)
    page.goto("/healthz")
    page.clock.fast_forward(180_000)
    clock.advance(minutes=8)
    page.goto(address)
    right = [option.correct for option in asked(page, database).options].index(True)
    page.locator("button.option").nth(right).click()
    expect(page.locator(".verdict")).to_contain_text("In 2:")
