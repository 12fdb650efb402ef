import contextlib
import io
import zipfile
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from quizapp.rosters.reader import read_roster
from quizapp.rosters.roster import RosterError, Skipped, UnclearRoster

ROWS = [["Roll No", "Name"], [7, "Asha Rao"], [8.0, "मीरा जोशी"]]
TWO = [("7", "Asha Rao"), ("8", "मीरा जोशी")]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book, change=lambda xml: xml):
    plain, out = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if name == SHEET else source.read(name))
    return out.getvalue()


def pupils(data, **choices):
    return [(pupil.roll, pupil.name) for pupil in read_roster(data, **choices).pupils]


@pytest.mark.parametrize(
    ("code", "roll"),
    [
        ("General", "7"),
        ("000", "007"),
        ("0.00", "7"),
        ('"8B-"00', "8B-07"),
        ("00\\-000", "00-007"),
        ("@", "7"),
    ],
)
def test_a_numeric_roll_reads_as_it_is_shown(code, roll):
    book = workbook(A=ROWS)
    book["A"]["A2"].number_format = code
    assert pupils(saved(book))[0] == (roll, "Asha Rao")


def test_merged_titles_and_claimed_dimensions_cost_nothing():
    book = workbook(A=[["Class 8 B"], [], *ROWS])
    book["A"].merge_cells("A1:B1")
    data = saved(
        book, lambda xml: xml.replace(b'"A1:B1"', b'"A1:XFD1048576"').replace(b":B5", b":XFD1048576")
    )
    assert pupils(data) == TWO


def test_a_formula_gives_its_saved_result_or_a_refusal():
    book = workbook(A=[*ROWS, ["=A3+1", "Om"]])
    with pytest.raises(UnclearRoster, match=r"Row 4.*no saved result"):
        read_roster(saved(book))
    assert pupils(saved(book, lambda xml: xml.replace(b"</f>", b"</f><v>9</v>")))[2] == ("9", "Om")


@pytest.mark.parametrize(
    ("roll", "cause"), [(date(2026, 8, 1), "date"), (1234567890123456789, "digits are lost")]
)
def test_a_roll_that_the_spreadsheet_changed_is_refused(roll, cause):
    with pytest.raises(UnclearRoster, match=cause):
        read_roster(saved(workbook(A=[*ROWS, [roll, "Om"]])))


def test_hidden_sheets_rows_and_columns_are_passed_over():
    book = workbook(A=[[*ROWS[0], "Name"], [*ROWS[1], "old"], ROWS[2], [9, "Left"]], Old=ROWS)
    book["Old"].sheet_state = "hidden"
    book["A"].row_dimensions[4].hidden = True
    book["A"].column_dimensions["C"].hidden = True
    assert pupils(saved(book)) == TWO
    assert read_roster(saved(book)).skipped == (Skipped(4, "hidden in the spreadsheet"),)


def test_the_only_sheet_with_a_list_is_found():
    assert pupils(saved(workbook(Empty=[], Notes=[["Fill in the next sheet"]], Class=ROWS))) == TWO


def test_the_teacher_chooses_between_two_classes():
    data = saved(workbook(A=[ROWS[0], [1, "Om"]], B=ROWS))
    with pytest.raises(UnclearRoster, match="Choose the sheet") as caught:
        read_roster(data)
    assert caught.value.sheets == ("A", "B")
    assert pupils(data, sheet="b") == TWO


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda xml: xml + b" " * 31_000_000, "too large"),
        (lambda xml: xml.replace(b"</row>", b"<c/>" * 400_000 + b"</row>"), "too large"),
        (lambda xml: xml.replace(b'<row r="3"', b'<row r="1048576"'), "10,000 rows"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "damaged"),
        (lambda xml: xml[:-20], "damaged"),
    ],
)
def test_a_swollen_or_broken_workbook_is_refused(change, cause):
    with pytest.raises(RosterError, match=cause):
        read_roster(saved(workbook(A=ROWS), change))


def test_an_opendocument_file_is_told_to_be_saved_as_xlsx():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("content.xml", "<a/>")
    with pytest.raises(RosterError, match=r"\.ods.*save as \.xlsx"):
        read_roster(out.getvalue())


@given(st.integers(0, 10_000), st.sampled_from([b"", b"-", b"9", b"e99", b"\xff", b"\0"]), st.booleans())
def test_a_corrupted_workbook_gives_pupils_or_a_refusal(place, junk, inside):
    def corrupt(data):
        at = place % len(data)
        return data[:at] + junk + data[at + 1 :]

    book = workbook(A=ROWS)
    with contextlib.suppress(RosterError):
        assert pupils(saved(book, corrupt) if inside else corrupt(saved(book)))
