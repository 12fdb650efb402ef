from playwright.sync_api import expect

from quizapp.questions.facts import FACTS


def answer_to(label):
    return FACTS[label.text_content().partition(" =")[0]].answer.split(" or ")[-1]


def test_a_drill_needs_the_network_only_at_its_ends(page, check_page):
    page.clock.install()
    page.goto("/drills")
    check_page(page)
    page.get_by_role("button", name="1/2 to 1/10").click()
    expect(page.locator("#next")).to_be_in_viewport(ratio=1)
    check_page(page)
    page.context.set_offline(True)
    page.get_by_role("button", name="Skip").click()
    for key in "7" + answer_to(page.locator(".fact:visible label")).rstrip("%"):
        page.locator(f"[data-type='{key}']").click()
        if page.locator(".fact:visible input").input_value() == "7":
            page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Next").dblclick()
    for _ in range(13):
        page.keyboard.type(answer_to(page.locator(".fact:visible label")) + "\n")
    expect(page.locator("#sending")).to_contain_text("No network")
    page.context.set_offline(False)
    page.clock.run_for(5000)
    expect(page.get_by_role("heading", level=1)).to_contain_text("14 out of 15")
    check_page(page)


def test_with_scripts_off_a_drill_is_one_sheet(make_page):
    page = make_page(scripts=False)
    page.goto("/drills")
    page.get_by_role("button", name="Cubes: 2 to 10").click()
    last = page.locator(".fact").last
    last.locator("input").fill(answer_to(last.locator("label")))
    page.get_by_role("button", name="Check my answers").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("1 out of 15")
    page.get_by_role("button", name="you missed").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Facts you missed")
