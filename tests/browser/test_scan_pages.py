"""A teacher sends photos over a connection that drops, and confirms a sheet by keyboard."""

from random import Random

from playwright.sync_api import expect
from sqlalchemy import select

from quizapp.exams.paper_cells import BLANK, picked
from quizapp.services.scans.printing import issue_sheets
from quizapp.services.scans.reading import read_waiting_files
from quizapp.store.tables.scans import scan_files
from tests.fixtures.paper_marks import Marker, own_worksheet
from tests.fixtures.scans import as_if_read, encoded, filled_in


def test_photos_are_shrunk_sent_again_if_need_be_and_confirmed_by_keyboard(room, make_page, check_page):
    sheet = Marker.of_worksheet(room, own_worksheet(room, [False] * 3, sets=2))
    issued = issue_sheets(room.database, sheet.group, sheet.id, [room.pupils[0].id], 0, Random(1))
    photo = filled_in(issued.pdf(), 0, issued.sheets[0].rows, [[0, 1], [2], [1, 3]], scale=9)
    large = encoded(photo, "PNG", compress_level=0)
    page = make_page(room.taught.teacher)
    page.goto(f"{sheet.test_url}/bubbles")

    page.route("**/photos", lambda route: route.abort(), times=1)
    page.get_by_label("Photos, or a scanned PDF").set_input_files(
        [
            {"name": "IMG_1.png", "mimeType": "image/png", "buffer": large},
            {"name": "IMG_2.heic", "mimeType": "image/heic", "buffer": b"\0\0\0\x18ftypheic\0\0\0\0"},
        ]
    )
    expect(page.locator("#sending")).to_contain_text("Files received: 1 of 2.")
    expect(page.locator("#sending")).to_contain_text("IMG_2.heic: This photo is in the HEIC format")
    assert room.database.first(select(scan_files.c.size)).size < len(large) / 10
    read_waiting_files(room.database, room.clock())
    page.get_by_role("link", name="Check 1 page").click()

    expect(page.locator("[name=row-1]").first).to_be_focused()
    check_page(page)
    page.keyboard.type("b-\n")
    expect(page.get_by_role("status").first).to_contain_text("The answers of Pupil 1 are saved.")
    assert sheet.rows[0].cells == {1: picked(1), 2: picked(2), 3: BLANK}
    check_page(page)

    waiting = as_if_read(room.database, sheet.group, sheet.id, room.pupils[1].id, [None] * 3, room.clock())
    sheet.enter(room.pupils[1], paper=1)
    page.goto(f"{sheet.test_url}/bubbles/{waiting.id}")
    page.keyboard.type("2\n")
    expect(page.get_by_role("status").first).to_contain_text("The answers of Pupil 2 are saved.")
    assert sheet.rows[1].paper == 2
