import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

PATIENCE = 90_000  # The worker gives way to everything else on the machine.


def downloaded(page, name):
    link = page.get_by_role("link", name=name)
    link.wait_for(timeout=PATIENCE)
    with page.expect_download() as download:
        link.click()
    return "".join("".join(each.extract_text() for each in PdfReader(download.value.path()).pages).split())


@pytest.mark.parametrize("scripts", [True, False])
def test_a_newcomer_gets_sets_and_a_key(make_page, check_page, scripts):
    page = make_page(scripts=scripts, dark=True)
    page.goto("/worksheets")
    page.get_by_label("Different sets").fill("3")
    page.get_by_label("Title", exact=True).fill("Friday test")
    page.get_by_role("button", name="Make the worksheet").click()
    sheets = downloaded(page, "Download the worksheet")
    assert "Fridaytest" in sheets and "Set3" in sheets
    assert "Set3" in downloaded(page, "Download the key")
    if scripts:
        check_page(page)


def test_the_preview_follows_the_settings_and_the_keyboard(page, check_page):
    page.goto("/worksheets")
    questions = page.locator(".asked")
    page.get_by_label("Questions", exact=True).fill("3")
    expect(questions).to_have_count(3)
    first, second, third = questions.all_inner_texts()
    page.get_by_role("button", name="Move question 1 down").press("Enter")
    expect(page.get_by_role("button", name="Move question 2 down")).to_be_focused()
    page.get_by_role("button", name="Remove question 3").click()
    expect(questions).to_have_text([second, first])
    expect(page.get_by_label("Questions", exact=True)).to_have_value("2")
    page.get_by_label("Title", exact=True).fill("<b>ब्याज</b>")
    page.keyboard.press("Enter")
    expect(page.locator(".sheet h3")).to_have_text("<b>ब्याज</b>")
    assert third not in questions.all_inner_texts()
    page.locator("summary", has_text="in Simple and compound interest").click()
    page.locator("summary", has_text="in Finding principal, rate and time").click()
    page.locator("[name=topic][value=interest]").uncheck()
    kind = page.locator("[name=template]:visible").first
    kind.check()
    expect(page.locator(f"[name=pick][value^='{kind.get_attribute('value')}:']")).to_have_count(2)
    check_page(page)


def test_a_dropped_connection_is_reported_and_keeps_the_preview(page):
    page.goto("/worksheets?count=2")
    page.context.set_offline(True)
    page.get_by_role("button", name="Change all the numbers").click()
    expect(page.locator("#preview .notice")).to_contain_text("Check your connection")
    expect(page.locator(".asked")).to_have_count(2)


def test_searching_the_topics_hides_rows_and_keeps_their_ticks(page):
    page.goto("/worksheets")
    interest, search = page.locator("[name=topic][value=interest]"), page.get_by_label("Search the topics")
    search.fill("trains")
    expect(page.locator("[name=topic][value=speed-and-distance]")).to_be_visible()
    expect(interest).to_be_hidden()
    search.fill("zzz")
    expect(page.get_by_text("Nothing at this level matches")).to_be_visible()
    search.fill("")
    expect(interest).to_be_visible()
    expect(interest).to_be_checked()


@pytest.mark.parametrize("scripts", [True, False])
def test_edits_outlive_a_double_click_a_reload_and_back(make_page, scripts):
    page = make_page(scripts=scripts)
    page.goto("/worksheets?count=5&skill=simple-interest")
    questions = page.locator(".asked")
    first, second, _, *rest = shown = questions.all_inner_texts()
    page.get_by_role("button", name="Remove question 3").dblclick(delay=60)
    expect(questions).to_have_text([first, second, *rest])
    page.get_by_role("button", name="Move question 1 down").click()
    expect(questions).to_have_text(edited := [second, first, *rest])
    page.reload()
    page.get_by_role("button", name="Make the worksheet").click()
    page.get_by_role("link", name="Change a copy").click()
    expect(questions).to_have_text(edited)
    for _ in range(2):
        page.go_back()
    expect(questions).to_have_text(edited)
    for before in ([first, second, *rest], shown):
        page.get_by_role("button", name="Undo").click()
        expect(questions).to_have_text(before)
    expect(page.get_by_label("Questions", exact=True)).to_have_value("5")


def test_a_preset_keeps_a_running_total(page, check_page):
    page.goto("/worksheets")
    total = page.locator(".draft-bar strong")
    page.get_by_role("button", name="Unit test").click()
    expect(total).to_have_text("25 marks")
    page.get_by_label("Marks for question 1", exact=True).fill("3")
    expect(total).to_have_text("27 marks")
    page.locator("summary", has_text="Section A").click()
    page.get_by_role("button", name="Remove question 2", exact=True).click()
    expect(page.locator("#count-1")).to_have_value("4")
    expect(page.locator("#facts-1")).to_have_text("4 questions · options · 6 marks")
    check_page(page)
