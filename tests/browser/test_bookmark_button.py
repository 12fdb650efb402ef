"""The Bookmark button keeps the student's place, with scripts and without."""

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize("scripts", [True, False])
def test_bookmarking_in_a_long_result_stays_at_that_question(seat, make_page, check_page, scripts):
    seat.finish()
    page = make_page(seat.learner, scripts=scripts)
    page.goto(f"{seat.url}/result")
    button = page.locator("#q3 .bookmark button")
    button.click()
    expect(button).to_have_accessible_name("Remove bookmark : question 3")
    expect(button).to_be_in_viewport()
    page.locator("#q3").get_by_role("link", name="Your bookmarks").click()
    expect(page.locator("article")).to_contain_text("Sum number 3")
    if scripts:
        check_page(page)


def test_with_no_network_it_says_that_nothing_was_saved(seat, make_page):
    seat.finish()
    page = make_page(seat.learner)
    page.goto(f"{seat.url}/result")
    page.context.set_offline(True)
    page.locator("#q1 .bookmark button").click()
    expect(page.locator("#q1 .bookmark")).to_contain_text("That was not saved")
    expect(page.locator("#q1 .bookmark.kept")).to_have_count(0)
