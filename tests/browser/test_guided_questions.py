from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests.fixtures.answers import STEPPED
from tests.fixtures.practice import serve
from tests.web.test_guided import miss_until_helped


@pytest.mark.parametrize(("scripts", "dark"), [(True, False), (True, True), (False, False)])
def test_from_an_example_through_the_steps_on_a_phone(make_page, student, check_page, scripts, dark):
    check = check_page if scripts else lambda page: None
    student.start()
    miss_until_helped(student)
    serve(student.database, STEPPED)
    page = make_page(student.client.learner, scripts=scripts, dark=dark)
    page.goto(student.address)
    check(page)
    page.get_by_role("button", name="Do one with help").click()
    page.get_by_label("Your answer").fill("7")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_be_in_viewport()
    page.get_by_role("button", name="₹20").filter(has=page.get_by_text("₹20", exact=True)).click()
    expect(page.get_by_role("status")).to_be_in_viewport()
    page.go_back()
    expect(page.locator("#step-number")).to_have_text("Step 2 of 2")
    page.get_by_role("button", name="₹2,240").click()
    expect(page.get_by_role("alert")).to_be_in_viewport()
    check(page)
    page.get_by_role("button", name="₹240").click()
    expect(page.locator(".verdict")).to_be_in_viewport()
    check(page)


def test_enter_after_a_hint_answers_the_question_and_the_button_begins_the_steps(make_page, student):
    student.start()
    serve(student.database, replace(STEPPED, options=()))
    student.send(hint="1")
    page = make_page(student.client.learner, scripts=False)
    page.goto(student.address)
    page.get_by_label("Your answer").press("Enter")
    expect(page.get_by_text("That did not count as a try.")).to_be_visible()
    page.get_by_role("button", name="Answer one step at a time").click()
    expect(page.locator("#step-number")).to_have_text("Step 1 of 2")
