"""The grid of paper marks with scripts off, its script's route, and spreadsheets."""

import io
from datetime import date, timedelta
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from quizapp.exams.cell_notation import ASKS, read_cell, write_cell
from quizapp.exams.paper_cells import BLANK, PaperCell, awarded, picked, written
from tests.fixtures.assignments import id_in
from tests.fixtures.classes import page_of, press
from tests.fixtures.paper_marks import Marker, draw_sets, own_worksheet
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import KEY, RIGHT, change

HALF = Fraction(1, 2)
HEADINGS = "Roll\tName\tQ1\tQ2\tQ3 answer\n"


@pytest.fixture
def sheet(room):
    return Marker.of_worksheet(room, own_worksheet(room, sets=2))


def save(sheet, page, **typed):
    """`cell_1_3` is question 3 of the first pupil."""
    fields = {}
    for name, text in typed.items():
        kind, pupil, *position = name.split("_")
        fields["-".join([kind, str(sheet.room.pupils[int(pupil) - 1].id), *position])] = text
    return press(sheet.room.client, page, "Save", **fields)


def check(sheet, table, **more):
    data = {"pasted": table} if isinstance(table, str) else {"file": (io.BytesIO(table), "marks")}
    return sheet.room.client.post(f"{sheet.url}/import", data=data | more)


def cells_of(sheet):
    return [dict(row.cells) for row in sheet.rows]


def test_a_number_is_what_its_column_asks_for_and_never_an_option():
    assert [read_cell("2", asks) for asks in ASKS] == [
        PaperCell("unclear", text="2"),
        written("2"),
        awarded(2),
    ]
    for typed, cell in (
        ("(b)", picked(1)),
        ("m1½", awarded(1 + HALF)),
        ("ans 2", written("2")),
        ("–", BLANK),
    ):
        assert {read_cell(typed, asks) for asks in ASKS} == {cell}
    assert [read_cell(typed, "answer").kind for typed in ("2 m", "minus 2", "-2")] == ["answer"] * 3


@given(st.lists(st.sampled_from([*"abm12/.-? ½", "ans "]), max_size=5), *[st.sampled_from(ASKS)] * 2)
def test_a_cell_means_the_same_in_whatever_column_it_is_shown(signs, typed_in, shown_in):
    cell = read_cell("".join(signs), typed_in)
    assert read_cell(write_cell(cell, shown_in), shown_in) == cell


def test_the_grid_works_with_scripts_off_and_two_tabs_lose_nothing(room, sheet):
    first_tab = second_tab = room.client.get(sheet.url)
    page = save(
        sheet, first_tab, cell_1_1="b-", cell_1_3="see margin", cell_2_2="m.5", set_2="1", absent_3="on"
    )
    assert cells_of(sheet) == [{1: picked(RIGHT), 2: BLANK, 3: written("see margin")}, {2: awarded(HALF)}, {}]
    assert [(row.paper, row.absent) for row in sheet.rows] == [(1, False), (1, False), (1, True)]
    assert (
        page_of(page).xpath("//*[@aria-invalid]/@value") == ["see margin"]
        and "Q3 is not counted" in page.text
    )
    assert "give the marks instead, as m0." in page.text
    page = save(sheet, second_tab, cell_1_1="c", cell_2_1="a", absent_1="on", cell_3_2="a", set_3="1")
    assert "Pupil 3, who is marked absent" in words_of(page)
    assert "Pupil 1, who has marks (you ticked Absent)" in words_of(page) and not sheet.rows[0].absent
    assert "Pupil 1, question 1 (you typed “C”)" in words_of(page)
    assert [cells.get(1) for cells in cells_of(sheet)] == [picked(RIGHT), picked(0), None]
    assert sheet.rows[2].absent
    refused = save(sheet, page, cell_2_3="1234", set_2="9")
    assert refused.status_code == 400 and "no set 9" in refused.text and 'value="1234"' in refused.text


def test_the_script_may_send_again_after_a_lost_reply(room, sheet):
    def send(text, *was):
        cell = {"text": text, "asks": "option", "was": [["option", each] for each in was]}
        return room.client.post(
            f"{sheet.url}/row", json={"pupil": room.pupils[0].id, "cells": {"1": cell}}
        ).json

    assert send("a", "") == send("a", "")
    assert send("b", "", "a")["total"] == "1"
    late = send("a", "")
    assert (late["refused"], late["cells"][0]["text"]) == ([1], "B")


def test_marks_that_are_deleted_and_entered_again_count_once(room):
    made, pupil = own_worksheet(room), room.pupils[0]
    for _ in range(2):
        sheet = Marker.of_worksheet(room, made)
        sheet.enter(pupil, {1: picked(0)})
        assert len(sheet.log(pupil)) == 1
        room.client.post(f"{sheet.test_url}/delete")
        assert not sheet.log(pupil)


def test_remedial_sheets_lead_to_their_grid_and_to_results_by_skill(room):
    address = room.set("sheets", kind="remedial", count="2")
    printed = draw_sets(room.database, id_in(address), Random(1))
    grid = room.client.post(f"{room.url}/worksheets/{id_in(address)}/marks", follow_redirects=True)
    sheet = Marker.of_worksheet(room, id_in(address))
    key = "abcd"[[option.correct for option in printed.sets[1].questions[0].options].index(True)]
    save(sheet, grid, cell_2_1=key, cell_2_2="m0")
    assert "50% right" in room.words(f"{sheet.test_url}/questions")
    assert ",1,1,0,50," in room.client.get(f"{sheet.test_url}/questions.csv").text


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_a_downloaded_grid_comes_back_as_it_was(room, sheet, kind):
    first, second, third = room.pupils
    sheet.enter(first, {1: BLANK, 2: awarded(HALF), 3: written("3/4")})
    sheet.enter(second, {1: picked(0), 3: written("-5")}, paper=1)
    sheet.enter(third, absent=True)
    other = Marker.of_worksheet(room, own_worksheet(room, sets=2))
    file = room.client.get(f"{sheet.url}.{kind}?enter=mixed").data
    preview = check(other, file)
    assert "Q2 0.5 marks Q3 answer 3/4" in words_of(preview) and cells_of(other) == [{}] * 3
    for _ in range(2):
        assert "The marks are saved" in press(room.client, preview, "Save these").text
    assert [(row.paper, row.absent, row.cells) for row in other.rows] == [
        (row.paper, row.absent, row.cells) for row in sheet.rows
    ]


def test_what_excel_makes_of_fractions_ratios_and_per_cents_is_never_marked(room, sheet):
    book = load_workbook(io.BytesIO(room.client.get(f"{sheet.url}.xlsx").data))
    page = book.active
    assert page["G2"].number_format == "@"
    for cell, value, code in (
        ("G2", date(2026, 4, 3), "d-mmm"),
        ("G3", timedelta(hours=25.5), "[h]:mm:ss"),
        ("G4", 0.25, "0%"),
    ):
        page[cell].value, page[cell].number_format = value, code
    book.save(file := io.BytesIO())
    words = words_of(check(sheet, file.getvalue()))
    assert words.count("into a date or a time") == 2 and "Cell G4, question 3, “25%”" in words


def test_one_doubtful_row_saves_nothing(sheet):
    for table, fault in (
        (HEADINGS + "2\tPupil 3\ta", "Roll number 2 is Pupil 2, but this row says Pupil 3"),
        (HEADINGS + "\tPupil\ta", "Pupil is not on this test’s list"),
        (HEADINGS + "01\t\ta", "Row 3: Pupil 1 is in row 2 too"),
        (HEADINGS + "2\t\t2", "This could be an answer or marks"),
        (HEADINGS + "2\t\te", "Cell C2, question 1, “e”: Type the letter of the option, from A to D"),
        (HEADINGS + "2\t\t\t\t04-Mar", "into a date"),
        ("Roll\tName\tQ1 score\tQ2 marks （1）\tQ3 answer\n2\t\tA\tA", "could mean absent"),
        ("Roll\tName\tQ1\tQ4", "this paper has no question 4"),
        ("2\tPupil 2\ta", "There is no row of headings"),
    ):
        page = check(sheet, f"{table}\n1\tPupil 1\tb\tb\t{KEY}", confirm="1")
        assert fault in words_of(page) and cells_of(sheet) == [{}] * 3


def test_a_roll_number_may_come_with_initials_but_not_with_another_name(room, make_learner, sheet):
    room.admit(make_learner(), "Kavya Sharma", "9")
    for name, fits in (("Kavya S.", True), ("S Kavya", True), ("Kavya R", False), ("Kiran S", False)):
        assert ("Save these" in check(sheet, f"Roll,Name,Set,Q1\n9,{name},1,b").text) == fits


def test_an_import_replaces_only_what_its_preview_showed(room, sheet):
    table = "Name,1,2,3,Total\nPUPIL 1,1,0,0.5,1.5\nPupil 2,AB,,,\nAverage,1,0,0.5,"
    preview = check(sheet, table, numbers="marks")
    sheet.enter(room.pupils[0], {1: picked(0)})
    again = press(room.client, preview, "Save these")
    assert "changed meanwhile" in again.text and "Q1 1 mark (was A)" in words_of(again)
    press(room.client, again, "Save these")
    assert sheet.marks.scores == [1 + HALF] and sheet.rows[1].absent


def test_choosing_the_paper_over_the_online_test_saves_what_was_typed_too(room, known_papers):
    test = Marker(room, id_in(room.set("tests")))
    seat = room.seats(test.test_url)[0].start()
    seat.finish(change(1, RIGHT))
    page = save(test, room.client.get(test.url), cell_1_1="b", cell_1_2="b")
    assert test.marks.scores == [1]
    [button] = page_of(page).xpath("//p[not(@hidden)]/button[@name='paper']")
    typed = dict(next(button.iterancestors("form")).form_values()) | {f"cell-{seat.learner.id}-3": "b"}
    room.client.post(button.get("formaction"), data=typed | {"paper": button.get("value")})
    assert test.marks.scores == [3]
