"""A teacher enters a pile of papers, on a laptop and on a phone."""

from fractions import Fraction

from playwright.sync_api import expect

from quizapp.exams.paper_cells import BLANK, awarded, picked, written
from tests.fixtures.paper_marks import Marker, own_worksheet


def test_by_keyboard_through_a_dropped_connection_a_reload_and_a_second_tab(room, make_page, check_page):
    sheet = Marker.of_worksheet(room, own_worksheet(room, [False] * 3 + [True], sets=2))
    page = make_page(room.taught.teacher, width=1280)
    page.goto(sheet.url)
    state = page.locator("#marks-state")
    page.get_by_label("Pupil 1, question 1").focus()
    page.keyboard.type("b\n c-5\n/ab2lots\n")
    expect(state).to_contain_text("2 entries are not counted. See the note for Pupil 3")
    assert sheet.rows[0].cells == {1: picked(1), 2: BLANK, 3: picked(2), 4: written("-5")}
    assert sheet.rows[1].absent
    expect(page.get_by_label("Pupil 3, question 4")).to_have_attribute("aria-invalid", "true")
    check_page(page)

    page.get_by_label("Pupil 1, question 4").focus()
    for _ in range(4):
        page.keyboard.down("Backspace")
    page.keyboard.up("Backspace")
    expect(page.get_by_label("Pupil 1, question 3")).to_have_value("C")
    page.keyboard.press("Enter")
    expect(state).to_contain_text("Saved, but")

    page.route("**/marks/row*", lambda route: route.abort())
    page.keyboard.type("#3\nddd12")
    expect(state).to_contain_text("no connection. 4 entries are kept on this device")
    sheet.enter(room.pupils[2], {1: picked(2)})
    page.goto(f"{sheet.url}?enter=marks")
    expect(page.get_by_label("Pupil 3, question 4")).to_have_value("ans 12")
    page.unroute("**/marks/row*")
    page.evaluate("dispatchEvent(new Event('online'))")
    expect(state).to_contain_text("1 entry is not saved")
    page.get_by_role("button", name="Use “D”").click()

    page.get_by_label("Pupil 2, question 1").click()
    page.keyboard.type("10.510.51")
    expect(state).to_contain_text("This row is full")
    page.keyboard.press("Enter")
    expect(state).to_have_text("Everything is saved.")
    one, half = awarded(Fraction(1)), awarded(Fraction(1, 2))
    assert (sheet.rows[1].absent, sheet.rows[1].cells) == (False, {1: one, 2: half, 3: one, 4: half})
    assert sheet.rows[2].cells == {1: picked(3), 2: picked(3), 3: picked(3), 4: written("12")}

    page.route("**/marks/row*", lambda route: route.abort())
    page.keyboard.type("0")
    expect(state).to_contain_text("no connection")
    page.get_by_role("link", name="See who is stuck").click()
    expect(page.get_by_text("Some marks that you typed are not saved")).to_be_visible()
    page.unroute("**/marks/row*")
    page.reload()
    expect(page.get_by_text("The last marks that you typed are now saved")).to_be_visible()
    assert sheet.rows[2].cells[1] == awarded(Fraction(0))


def test_a_tab_that_is_behind_changes_no_set_and_hides_no_marks_unasked(room, make_page):
    sheet = Marker.of_worksheet(room, own_worksheet(room, sets=3))
    page = make_page(room.taught.teacher, width=1280)
    page.goto(sheet.url)
    sheet.enter(room.pupils[0], {1: picked(1)}, paper=2)
    page.get_by_label("Set of Pupil 1").fill("3")
    page.get_by_label("Pupil 1 was absent").check()
    state = page.locator("#marks-state")
    expect(state).to_contain_text("2 entries are not saved")
    assert (sheet.rows[0].paper, sheet.rows[0].absent) == (2, False)
    page.get_by_role("button", name="Use “3”").click()
    page.get_by_role("button", name="Mark absent").click()
    expect(state).to_have_text("Everything is saved.")
    assert (sheet.rows[0].paper, sheet.rows[0].absent) == (3, True)

    sheet.enter(room.pupils[0], {}, absent=False)
    page.reload()
    sheet.enter(room.pupils[0], {}, absent=True)
    page.get_by_label("Pupil 1, question 2").press("b")
    page.keyboard.press("Enter")
    count = page.get_by_role("button", name="Count the marks")
    expect(count).to_be_visible()
    assert sheet.rows[0].absent and 2 in sheet.rows[0].cells
    count.click()
    expect(state).to_have_text("Everything is saved.")
    assert not sheet.rows[0].absent


def test_on_a_phone_one_student_at_a_time_with_large_keys(room, make_page, check_page):
    sheet = Marker.of_worksheet(room, own_worksheet(room))
    page = make_page(room.taught.teacher, has_touch=True)
    page.goto(sheet.url)
    page.get_by_label("Pupil 1, question 1").tap()
    check_page(page)
    for key in ("A", "Delete", "B", "Blank", "7", "space", "1", "/", "2", "Next student", "Absent"):
        page.locator(".keypad").get_by_role("button", name=key, exact=True).tap()
    expect(page.locator("#marks-state")).to_have_text("Everything is saved.")
    expect(page.get_by_role("rowheader")).to_have_text(["Pupil 3 (3)"])
    assert sheet.rows[0].cells == {1: picked(1), 2: BLANK, 3: written("7 1/2")} and sheet.rows[1].absent
