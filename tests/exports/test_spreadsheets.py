import csv
import io
from datetime import UTC, datetime
from fractions import Fraction

import pytest
from openpyxl import load_workbook

from quizapp.exports.spreadsheets import Sheet, to_csv, to_xlsx
from quizapp.rosters.reader import read_roster

FORMULAS = ["=1+1", "+91", "-Om", "@SUM(A1)", "\t=1", "\r=1", " =1"]


def opened(*sheets):
    return load_workbook(io.BytesIO(to_xlsx(sheets)))


def csv_row(*cells):
    return next(csv.reader(io.StringIO(to_csv([cells]).decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+91", "-Om", "@SUM(A1)", "007", "#N/A", "मीरा"])
def test_text_stays_text_in_a_workbook(text):
    cell = opened(Sheet("A", [["Name"], [text]]))["A"]["A2"]
    assert (cell.value, cell.data_type) == (text, "s")


def test_numbers_and_times_keep_their_kind():
    when = datetime(2026, 1, 2, 9, 30, tzinfo=UTC)
    row = opened(Sheet("A", [["a"], [-3, Fraction(-1, 4), None, float("nan"), when]]))["A"][2]
    assert [cell.value for cell in row] == [-3, -0.25, None, None, when.replace(tzinfo=None)]


def test_the_header_is_frozen_and_columns_fit_up_to_a_limit():
    page = opened(Sheet("A", [["Roll", "Name", "Note"], ["1", "n" * 30, "x" * 500]], frozen_columns=2))["A"]
    assert page.freeze_panes == "C2"
    assert [page.column_dimensions[letter].width for letter in "ABC"] == [9, 33, 63]


def test_titles_and_characters_that_excel_bars_are_replaced():
    titles = ["8/B: [test]", "8 b test", "", "'x" + "y" * 40, "History"]
    book = opened(*(Sheet(title, [["a\0b\ud800"]]) for title in titles))
    assert book.sheetnames == ["8 B test", "8 b test (2)", "Sheet", "x" + "y" * 29, "History (2)"]
    assert book["Sheet"]["A1"].value == "a\ufffdb\ufffd"


@pytest.mark.parametrize("text", FORMULAS)
def test_csv_text_cannot_start_a_formula(text):
    assert csv_row(text) == [f"'{text}"]


def test_csv_keeps_numbers_as_numbers_and_rolls_as_text():
    assert csv_row(-3, Fraction(-1, 4), None, "12", "007", "8-1") == [
        "-3",
        "-0.25",
        "",
        "12",
        '="007"',
        '="8-1"',
    ]
    assert to_csv([["मीरा", "a,b"]]) == '\ufeffमीरा,"a,b"\r\n'.encode()


def test_csv_guards_all_text_that_excel_would_turn_into_a_time_a_date_or_another_number():
    altered = [
        "3 : 4",
        "2 : 3 : 5",
        "2 1/2",
        "9 1/11%",
        "3/4",
        "8 A",
        "5 May",
        "Mar-1",
        "(5)",
        "1.10",
        "12E3",
    ]
    altered += ["0012", "123456789012"]
    assert csv_row(*altered) == [f'="{text}"' for text in altered]
    kept = ["0", "12.5", "7.5%", "1,23,456", "₹1,261", "May", "8 B", "2 years", '1"&A1&"1', "1 " * 200]
    assert csv_row(*kept) == kept


@pytest.mark.parametrize("export", [to_csv, lambda rows: to_xlsx([Sheet("A", rows)])])
def test_an_exported_class_imports_unchanged(export):
    pupils = [("007", "=Asha"), ("8-1", "D'Souza, Neil"), ("9", "मीरा"), ("8 A", "May")]
    roster = read_roster(export([("Roll No", "Name"), *pupils]))
    assert [(pupil.roll, pupil.name) for pupil in roster.pupils] == pupils
