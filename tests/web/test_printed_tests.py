"""A class test that some take on paper: their copies, the key, and the way back through the grid."""

import io
import re

import docx
import pytest
from pypdf import PdfReader

from quizapp.exams.paper_cells import picked
from quizapp.services.assignments import class_tests
from quizapp.services.classes import membership
from quizapp.services.timed.queries import load_paper
from quizapp.services.worksheets.kept_logos import keep_logo, set_usual_logo
from quizapp.services.worksheets.logo import read_logo
from tests.fixtures.assignments import id_in
from tests.fixtures.banks import drawing
from tests.fixtures.classes import page_of
from tests.fixtures.paper_marks import Marker, own_worksheet
from tests.fixtures.practice import words_of


class Printer(Marker):
    def __init__(self, room, **rules):
        super().__init__(room, id_in(room.set("tests", **{"papers": "3", "typed": "0", **rules})))
        self.print_url = f"{self.test_url}/print"

    def tick(self, *pupils, **choices):
        ticks = {"pupil": [pupil.id for pupil in pupils], **choices}
        return self.room.client.post(self.print_url, data=ticks, follow_redirects=True)

    def download(self, page, label):
        [link] = page_of(page).xpath("//a[normalize-space() = $label]/@href", label=label)
        return self.room.client.get(link, follow_redirects=True)

    def paper(self, number):
        with self.database.read() as connection:
            return load_paper(connection, self.id, number)


def pages_of(response):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(response.data)).pages]


def right_option(question):
    return next(place for place, option in enumerate(question.options) if option.correct)


def test_copies_have_the_tests_terms_and_their_key_scores_full_marks_in_the_grid(room):
    printer, (_, second, third) = Printer(room), room.pupils
    class_tests.give_extra_time(room.database, printer.group, printer.id, third.id, 5, room.clock())
    teacher_id = room.taught.teacher.id
    logo = keep_logo(room.database, teacher_id, read_logo(drawing()), room.clock(), "127.0.0.1", True)
    set_usual_logo(room.database, teacher_id, logo, room.clock())
    page = printer.tick(second, third, school="Model School")
    assert "Papers for 2 students" in words_of(page)
    assert "collect the papers before that" in words_of(page)
    # A later change reaches the files, since none is kept.
    class_tests.set_void(room.database, printer.group, printer.id, 2, True)

    copies = pages_of(printer.download(page, "Download the papers"))
    for text, row in zip(copies, printer.rows[1:], strict=True):
        assert f"Set {row.paper} · {row.pupil.name}" in text
        for said in ("Model School", "Time: 10 minutes", "Maximum marks: 4", "Leave out question 2"):
            assert said in text
        assert "A wrong option loses ⅓ mark" in text
        assert re.findall(r"\[(\d)\]", text) == list("10111")
        numbers = re.findall(r"₹[\d,]*\d", " ".join(each.text for each in printer.paper(row.paper).values()))
        assert numbers and all(number in text for number in numbers)
    assert ["You have 5 minutes more" in text for text in copies] == [False, True]

    key = docx.Document(io.BytesIO(printer.download(page, "As Word: Download the key").data))
    assert len(key.inline_shapes) == 1
    plain = printer.download(printer.tick(second, third, no_logo="1"), "As Word: Download the key")
    assert not docx.Document(io.BytesIO(plain.data)).inline_shapes
    _, *answers = ([cell.text for cell in row.cells] for row in key.tables[-1].rows)
    assert [row[0] for row in answers] == ["Set 2", "Set 3"]
    assert any(line.text.startswith(f"Set 3: {printer.rows[2].pupil.name}") for line in key.paragraphs)
    for pupil, (_, *letters) in zip((second, third), answers, strict=True):
        printer.enter(pupil, {at: picked("abcd".index(each[1])) for at, each in enumerate(letters, 1)})
    assert printer.marks.scores == [4, 4]


def test_a_pupil_keeps_their_set_when_seated_again_printed_again_or_starting_online(room):
    printer, first = Printer(room), room.pupils[0]
    printer.tick(first)
    membership.remove_pupil(room.database, printer.group.id, room.taught.teacher.id, first.id, room.clock())
    assert "can no longer take this test" in words_of(printer.tick(first))
    membership.put_back(room.database, printer.group.id, room.taught.teacher.id, first.id, room.clock())
    # Dealt afresh, the third seat would have set 3.
    assert "Set 1 · has a copy" in words_of(printer.tick(first))
    room.seat(printer.test_url, first).start()
    row = printer.rows[0]
    assert (row.online, row.seat.paper, row.paper) == (True, 1, 1)


def test_a_set_corrected_in_the_grid_is_the_one_printed_next(room):
    printer, first = Printer(room), room.pupils[0]
    printer.tick(first)
    printer.enter(first, paper=2)
    assert "Set 2 · has a copy" in words_of(printer.tick(first))
    printer.enter(first, {at: picked(right_option(each)) for at, each in printer.paper(2).items()})
    assert printer.marks.scores == [5]


def test_nobody_with_an_unmarked_copy_is_said_to_have_missed_it(room, make_client, make_learner):
    printer, (online, on_paper, away) = Printer(room), room.pupils
    printer.tick(on_paper, away)
    pupil, own_page = make_client(on_paper), f"/sittings/{room.seat(printer.test_url, on_paper).id}"
    assert "only if you are not writing it on paper" in words_of(pupil.get(own_page))
    room.seat(printer.test_url, online).start().finish()
    room.clock.advance(hours=2)
    printer.enter(away, absent=True)
    assert [entry.status for entry in printer.marks.entries] == ["Finished", "Not entered", "Absent"]
    assert "once your teacher enters your paper" in words_of(pupil.get(own_page))
    assert "A printed copy is not entered yet" in room.words(f"{printer.test_url}/settings")
    assert "not entered yet for 1 student" in room.words(f"{printer.test_url}/ranks")

    page = printer.tick(room.admit(make_learner()))
    assert "anyone who took it can see its solutions" in words_of(page)
    assert (printer.rows[-1].printed, printer.rows[-1].paper) == (True, 1)

    # Taking the make-up shows that they did miss it.
    make_up = room.client.post(f"{printer.test_url}/make-up", data={"closes": "2026-01-06T11:00"}).location
    room.seat(make_up, on_paper).start().finish()
    assert printer.marks.entries[1].status == "Absent"


@pytest.mark.parametrize("address", ["pdf", "pdf?pupil={id}", "word/key"])
def test_no_file_is_made_for_a_copy_that_was_not_recorded(room, address):
    printer = Printer(room, papers="1")
    asked = f"{printer.print_url}/{address.format(id=room.pupils[0].id)}"
    assert "Tick the students who need" in words_of(room.client.get(asked, follow_redirects=True))


def test_refusals_name_their_cause_and_record_nothing(room):
    printer, first = Printer(room), room.pupils[0]
    assert "Tick the students who need a printed copy" in words_of(printer.tick())
    refused = printer.tick(first, school="x" * 121)
    assert "Keep the school to 120 characters" in words_of(refused)
    assert page_of(refused).xpath("//input[@name='pupil'][@checked]/@value") == [str(first.id)]
    assert not any(row.printed for row in printer.rows)
    assert room.client.get(f"{printer.print_url}/gift").status_code == 404
    marked = Marker.of_worksheet(room, own_worksheet(room))
    assert room.client.post(f"{marked.test_url}/print", data={"pupil": first.id}).status_code == 400

    page = printer.tick(first, school="学校")
    assert "cannot print “学" in words_of(printer.download(page, "Download the papers"))
