"""A goal in a real browser."""

from playwright.sync_api import expect


def test_a_goal_is_set_and_its_plan_begun_with_scripts_off(make_page):
    page = make_page(scripts=False)
    page.goto("/")
    page.get_by_role("link", name="Set a goal").click()
    page.get_by_label("Your exam or class").select_option("class-8")
    page.get_by_label("Date of the exam").fill("2026-03-01")
    page.get_by_role("button", name="Set my goal").click()
    page.get_by_role("button", name="Show my plan").click()
    page.locator(".hero .primary").click()
    page.get_by_role("button", name="Now do today’s questions").click()
    expect(page.locator("h1")).to_contain_text("Question 1 of")


def test_not_learnt_waits_in_the_outbox_and_every_page_is_accessible(aspirant, make_page, check_page, clock):
    aspirant.set_goal()
    page = make_page(aspirant.client.learner, dark=True)
    page.goto("/")
    page.get_by_role("button", name="Check my level").click()
    page.wait_for_url("**/1")
    check_page(page)
    page.context.set_offline(True)
    page.get_by_role("button", name="I have not learnt this yet").click()
    expect(page.locator("#outbox-state")).to_contain_text("kept on this device")
    page.context.set_offline(False)
    expect(page.locator("h1")).to_have_text("Level check: 2 of 20")
    assert [row.not_learnt for row in aspirant.log] == [True]

    aspirant.take_check()
    clock.advance(days=1)
    for address in (aspirant.address, "/", "/goal", "/goal/edit"):
        page.goto(address)
        check_page(page)
