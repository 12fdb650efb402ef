"""Bubble sheets on the site: from the printer, through the job that reads them, to the grid of marks."""

import io
import subprocess
import sys
from fractions import Fraction
from functools import partial

import pypdfium2
import pytest
from PIL import Image
from sqlalchemy import select, update

from quizapp.exams.paper_cells import BLANK, awarded, picked
from quizapp.services import own_data
from quizapp.services.assignments import class_tests
from quizapp.services.classes import staff
from quizapp.services.classes.keeping import delete_class
from quizapp.services.scans import reading, receiving
from quizapp.services.scans.pile import load_pile
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.scans import bubble_sheets, scan_files, scan_pages
from tests.fixtures.assignments import id_in
from tests.fixtures.batches import give_away, newest_test, ticks
from tests.fixtures.classes import page_of, press
from tests.fixtures.paper_marks import Marker, own_worksheet
from tests.fixtures.practice import words_of
from tests.fixtures.scans import as_if_read, encoded, filled_in, sheet_of

HEIC = b"\0\0\0\x18ftypheic\0\0\0\0"


class Scanner(Marker):
    def __init__(self, room, test_id):
        super().__init__(room, test_id)
        self.client, self.url = room.client, f"{self.test_url}/bubbles"

    def read(self, *rows, pupil=0):
        return as_if_read(
            self.database, self.group, self.id, self.room.pupils[pupil].id, rows, self.room.clock()
        )

    def send(self, content, name="IMG_1.jpg"):
        sent = {"photos": (io.BytesIO(content), name)}
        return self.client.post(f"{self.url}/photos", data=sent, headers={"Accept": "application/json"})

    def form(self, page):
        return dict(
            page_of(self.client.get(f"{self.url}/{page.id}")).get_element_by_id("check").form_values()
        )

    def confirm(self, page, form=None, action="save", **rows):
        choices = {name.replace("_", "-"): value for name, value in rows.items()}
        sent = (form or self.form(page)) | choices | {"action": action}
        return self.client.post(f"{self.url}/{page.id}", data=sent)

    def stored(self, column):
        with self.database.read() as connection:
            return [each for each in connection.scalars(select(column)) if each]

    @property
    def outcomes(self):
        return [page.outcome for page in load_pile(self.database, self.group, self.id).pages]


@pytest.fixture
def scanner(room):
    return Scanner.of_worksheet(room, own_worksheet(room, (False, False, False, True), sets=2))


def test_a_worksheet_leads_to_its_bubble_sheets_unless_every_answer_is_written(room):
    for typed, words in (([False], "Download 3 sheets"), ([True], "This paper has no options")):
        worksheet = page_of(room.client.get(f"/worksheets/{own_worksheet(room, typed)}"))
        [choose] = worksheet.xpath("//a[. = 'Bubble sheets']/@href")
        assert words in words_of(press(room.client, room.client.get(choose), "Bubble sheets"))


def test_a_sheet_of_another_class_at_a_joint_test_is_named_as_that(room, evening, make_learner):
    ours = Scanner(room, id_in(room.set("tests", **ticks(evening))))
    theirs = Scanner(evening, id_in(newest_test(evening)))
    printed = theirs.client.post(f"{theirs.url}/print", data={"pupil": evening.pupils[0].id})
    rows = sheet_of(room.database, theirs.group, theirs.id, evening.pupils[0].id).rows
    ours.send(encoded(filled_in(printed.data, 0, rows, []), "JPEG"))
    reading.read_waiting_files(room.database, room.clock())
    assert f"in {evening.taught.group.name}. Send it" in room.words(ours.url)
    give_away(evening, make_learner("colleague", teacher=True))
    assert "belongs to another class that takes this test" in room.words(ours.url)


def test_a_scanned_pile_fills_the_grid_and_each_unused_page_says_why(scanner, room, evening, make_learner):
    other = Scanner.of_worksheet(evening, own_worksheet(evening))
    with room.database.write() as connection:
        connection.execute(update(memberships).filter_by(learner_id=room.pupils[2].id).values(name="🙂"))
    printed = scanner.client.post(f"{scanner.url}/print", data={"first": "1"})
    stray = other.client.post(f"{other.url}/print", data={"pupil": evening.pupils[0].id})
    third = pypdfium2.PdfDocument(printed.data)[2].get_textpage().get_text_range()
    assert room.pupils[2].username in third and "Set 1" in third
    rows = sheet_of(room.database, scanner.group, scanner.id, room.pupils[0].id).rows
    clear = filled_in(printed.data, 0, rows, [[1], [], [3]])
    pages = [
        filled_in(printed.data, 1, rows, [[0], [1, 2], [2]]),
        clear.rotate(180),
        filled_in(stray.data, 0, rows, []),
        Image.new("L", (60, 80), 255),
    ]
    scan = encoded(clear, "PDF", save_all=True, append_images=pages)
    assert [scanner.send(scan, "pile.pdf").json["files"][0]["arrival"] for _ in range(2)] == [
        "arrived",
        "same-file",
    ]
    assert "1 page to go" in room.words(scanner.url)

    reading.read_waiting_files(room.database, room.clock())
    assert scanner.outcomes == ["entered", "to-check", "twice", "other-sheet", "no-codes"]
    assert [row.cells for row in scanner.rows] == [{1: picked(1), 2: BLANK, 3: picked(3)}, {}, {}]
    assert (scanner.stored(scan_files.c.content), len(scanner.stored(scan_pages.c.picture))) == ([], 1)
    words = room.words(scanner.url)
    assert "Another photo of this sheet says the same" in words
    assert f"belongs to “Unit test” in {evening.taught.group.name}." in words
    assert other.url in page_of(scanner.client.get(scanner.url)).xpath("//a/@href")
    give_away(evening, make_learner("colleague", teacher=True))
    assert "printed for another test or another class" in room.words(scanner.url)
    assert "pile.pdf, page 5" in words and "No bubble sheet was found" in words
    assert "Still to come: 1 student" in words and "Real photos are untried" in words
    scanner.client.post(f"{scanner.url}/clear", data={"up_to": "99"})
    assert scanner.outcomes == ["entered", "to-check"]
    scanner.enter(room.pupils[0], {1: None})
    assert (scanner.send(scan).json["files"][0]["arrival"], scanner.outcomes) == ("arrived", ["to-check"])


def test_a_paper_of_over_100_questions_has_a_second_page_whose_answers_follow_the_first(room):
    scanner = Scanner.of_worksheet(room, own_worksheet(room, [False] * 102))
    read = partial(as_if_read, room.database, scanner.group, scanner.id, room.pupils[0].id, now=room.clock())
    read([2, 3], page=1)
    assert "Still to come: 1 student" in room.words(scanner.url)
    read([1] * 100)
    assert scanner.rows[0].cells == dict(enumerate(map(picked, [1] * 100 + [2, 3]), 1))
    assert "Still to come" not in room.words(scanner.url) and "Q102" in room.words(
        f"{scanner.test_url}/marks"
    )


def test_a_doubtful_row_needs_a_choice_and_then_the_picture_goes(scanner):
    page = scanner.read(0, "double", "faint")
    picture = scanner.client.get(f"{scanner.url}/{page.id}/picture")
    assert (picture.mimetype, picture.headers["Cache-Control"]) == ("image/jpeg", "no-store")
    assert "not in the marks yet. Check 1 page" in scanner.room.words(scanner.test_url)
    form = scanner.form(page)
    assert not any(name.startswith("row-") for name in form)
    for choice in ("", "4", "keep"):
        assert "Choose an answer for question 3" in words_of(scanner.confirm(page, row_2="1", row_3=choice))
    assert scanner.rows[0].cells == {}

    scanner.confirm(page, form, row_2="wrong", row_3="2")
    scanner.confirm(page, form, row_2="0", row_3="0")
    assert scanner.rows[0].cells == {1: picked(0), 2: awarded(Fraction(0)), 3: picked(2)}
    assert scanner.stored(scan_pages.c.picture) == []
    assert scanner.client.get(f"{scanner.url}/{page.id}/picture").status_code == 404


def test_a_sheet_never_replaces_entered_marks_unless_the_teacher_has_seen_both(scanner, room):
    scanner.enter(room.pupils[0], {1: picked(3), 2: picked(3), 4: awarded(Fraction(1))})
    page = scanner.read(0, 1, 2)
    why = page_of(scanner.client.get(f"{scanner.url}/{page.id}")).get_element_by_id("why-1").text_content()
    assert " ".join(why.split()) == "The sheet says a. The grid has d."
    form = scanner.form(page)
    scanner.enter(room.pupils[0], {2: picked(2)})
    assert "changed just now" in words_of(scanner.confirm(page, form, row_1="keep", row_2="1"))
    assert scanner.rows[0].cells[2] == picked(2)
    scanner.confirm(page, row_1="keep", row_2="1")
    assert scanner.rows[0].cells == {1: picked(3), 2: picked(1), 3: picked(2), 4: awarded(Fraction(1))}


def test_an_empty_sheet_an_absent_student_and_a_changed_set_wait_for_the_teacher(scanner, room):
    empty = scanner.read(None, None, None)
    scanner.enter(room.pupils[1], absent=True)
    absent = scanner.read(0, 0, 0, pupil=1)
    moved = scanner.read(0, "shape", 0, pupil=2)
    scanner.enter(room.pupils[2], paper=2)
    assert scanner.outcomes == ["to-check"] * 3
    assert "printed for set 1, but the grid has set 2" in room.words(f"{scanner.url}/{moved.id}")
    assert scanner.confirm(empty, action="absent").location == f"{scanner.url}/{absent.id}"
    scanner.confirm(absent)
    assert "Choose the set" in words_of(scanner.confirm(moved, row_2="blank"))
    scanner.confirm(moved, row_2="blank", set="2")
    assert [(row.absent, row.paper, len(row.cells)) for row in scanner.rows] == [
        (True, 1, 0),
        (False, 2, 3),
        (False, 2, 3),
    ]


def test_a_sheet_is_kept_beside_what_a_student_did_online(room):
    address = room.set("tests", typed="0", questions="2")
    room.seat(address, room.pupils[0]).start()
    scanner = Scanner(room, id_in(address))
    page = scanner.read(0, 1)
    assert "also began the test online" in room.words(f"{scanner.url}/{page.id}")
    scanner.confirm(page)
    assert (scanner.rows[0].counts, scanner.rows[0].cells) == ("online-of-both", {1: picked(0), 2: picked(1)})


def test_of_two_photos_the_clearer_counts_and_one_that_differs_is_shown(scanner, room):
    scanner.read(0, "faint", 2)
    scanner.read("unaligned", "faint", 2)
    assert scanner.outcomes == ["to-check", "twice"]
    scanner.read(0, 1, 2)
    assert (scanner.outcomes, scanner.stored(scan_pages.c.picture)) == (["twice", "twice", "entered"], [])
    scanner.enter(room.pupils[0], {1: picked(3)})
    assert scanner.read(0, "faint", 2).outcome == "twice"
    copy = scanner.read(0, 1, 0)
    assert "Two students may have used copies" in room.words(f"{scanner.url}/{copy.id}")
    scanner.confirm(copy, action="discard")
    assert scanner.rows[0].cells == {1: picked(3), 2: picked(1), 3: picked(2)}
    assert scanner.stored(scan_pages.c.picture) == []


def test_files_that_cannot_be_read_are_refused_at_once_and_a_full_queue_asks_for_patience(
    scanner, monkeypatch
):
    several = [
        (io.BytesIO(HEIC), "a.jpg"),
        (io.BytesIO(b"roll,name"), "<b>.csv"),
        (io.BytesIO(b"%PDF-"), "c"),
    ]
    words = words_of(
        scanner.client.post(f"{scanner.url}/photos", data={"photos": several}, follow_redirects=True)
    )
    assert "a.jpg: This photo is in the HEIC format" in words and "<b>.csv: This is not a JPEG" in words
    assert scanner.stored(scan_files.c.name) == ["c"]
    monkeypatch.setattr(receiving, "MOST_WAITING", 10)
    assert scanner.send(b"%PDF-2").status_code == 429


def test_a_file_whose_reader_keeps_dying_is_given_up_and_can_be_sent_again(scanner, room, monkeypatch):
    started = []

    def dying(module):
        started.append(module)
        return subprocess.Popen(
            [sys.executable, "-IS", "-c", ""], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )

    monkeypatch.setattr(reading, "start_worker", dying)
    scanner.send(b"%PDF-")
    reading.read_waiting_files(room.database, room.clock())
    assert (len(started), scanner.outcomes, scanner.stored(scan_files.c.content)) == (3, ["gave-up"], [])
    assert (scanner.send(b"%PDF-").json["files"][0]["arrival"], scanner.outcomes) == ("arrived", [])


def test_pictures_are_in_no_download_and_go_with_the_student_or_after_a_week(scanner, room):
    scanner.read("double", 0, 0)
    scanner.read("double", 0, 0, pupil=1)
    for learner in (room.pupils[0], room.taught.teacher):
        own_data.write_download(room.database, learner.id, room.clock(), file := io.BytesIO())
        assert b"scan_" not in file.getvalue() and b"bubble_" not in file.getvalue()
    own_data.delete_learner(room.database, room.pupils[0].id)
    assert scanner.stored(bubble_sheets.c.learner_id) == [room.pupils[1].id]
    receiving.forget_old_scans(room.database, room.clock() + receiving.KEPT_FOR / 2)
    assert len(scanner.stored(scan_pages.c.picture)) == 1
    receiving.forget_old_scans(room.database, room.clock() + receiving.KEPT_FOR)
    assert scanner.stored(scan_pages.c.picture) == []


def test_pictures_go_with_the_test_and_with_the_class(scanner, room):
    for each in (scanner, Scanner.of_worksheet(room, own_worksheet(room))):
        each.read("double")
        each.send(b"%PDF-")
    class_tests.delete_test(room.database, scanner.group, scanner.id, room.clock())
    kept = (scan_pages.c.picture, scan_files.c.content)
    assert [len(scanner.stored(column)) for column in kept] == [1, 1]
    delete_class(room.database, scanner.group.id, room.taught.teacher.id)
    assert [scanner.stored(column) for column in kept] == [[], []]


def test_a_sheet_from_a_teacher_who_has_left_waits_for_one_who_has_not(scanner, room, make_learner):
    colleague, owner = make_learner("colleague", teacher=True), room.taught.teacher
    staff.add_teacher(room.database, scanner.group.id, owner.id, colleague.id, room.clock())
    staff.remove_teacher(room.database, scanner.group.id, owner.id, colleague.id, room.clock())
    pupil_id = room.pupils[0].id
    page = as_if_read(
        room.database, scanner.group, scanner.id, pupil_id, (0, 1, 2), room.clock(), colleague.id
    )
    assert (page.outcome, scanner.rows[0].cells) == ("to-check", {})
    scanner.confirm(page)
    assert len(scanner.rows[0].cells) == 3
