import io
import zipfile
from datetime import date, time

import pytest
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.drawing.image import Image
from openpyxl.styles import Font, PatternFill

from quizapp.banks.number_formats import shown
from quizapp.errors import QuizError
from quizapp.exports.spreadsheets import Sheet, to_csv, to_xlsx
from tests.banks.samples import brief, clear, png, read, unclear

HEADER = ["Question", "A", "B", "C", "Answer"]


def workbook(*rows, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, lines in ({"Sheet": rows} if rows else sheets).items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    return book


@pytest.mark.parametrize(
    ("stored", "code", "text"),
    [
        ("0.30000000000000004", "General", "0.3"),
        ("1200", "General", "1200"),
        ("0.125", "0.00%", "12.50%"),
        ("0.07", "0%", "7%"),
        ("2.675", "0.00", "2.68"),
        ("2.5", "0.##", "2.5"),
        ("1.5", "# ?/?", "1 1/2"),
        ("1.5", "?/?", "3/2"),
        ("0.5", "# ?/8", "4/8"),
        ("-0.28", "# ??/??", "-7/25"),
        ("3", "# ?/?", "3"),
        ("125000", "[$₹-4009] #,##0.00", "₹ 1,25,000.00"),
        ("500", '_ "₹" * #,##0_ ;_ "₹" * -#,##0_ ', "₹ 500"),
        ("-40", "0;[Red]0", "-40"),
        ("-40", "0;\\-0", "-40"),
        ("-40", "#,##0_);(#,##0)", "-40"),
        ("12", '0" days"', "12 days"),
        ("60", '0 "km/h"', "60 km/h"),
        ("7", "000", "007"),
        ("17394", "d mmmm yyyy", "15 August 1947"),
        ("0.6875", "h:mm AM/PM", "4:30 PM"),
    ],
)
def test_a_number_is_read_as_its_cell_shows_it(stored, code, text):
    assert (shown(stored, code).words, shown(stored, code).losses) == (text, [])


@pytest.mark.parametrize(
    ("value", "cause"),
    [(time(3, 4), "a time"), (date(2026, 1, 2), "a date"), ("=1/3", "no saved result"), ("#NAME?", "error")],
)
def test_what_excel_made_of_a_cell_is_flagged(value, cause):
    assert cause in unclear(workbook(HEADER, ["Ratio?", value, "x", "y", "B"]))["Row 2"]
    assert cause in unclear(workbook(HEADER, ["Ratio?", None, None, None, value]))["Row 2"]


@pytest.mark.parametrize(("cell", "cause"), [("01-Feb", "a date"), ("04:03", "a time"), ('"?1,200"', "lost")])
def test_the_same_damage_is_seen_in_csv(cell, cause):
    assert cause in unclear(f"{','.join(HEADER)}\nWhat is the ratio?,{cell},x,y,B")["Row 2"]


@pytest.mark.parametrize(
    "look",
    [
        {"font": Font(bold=True)},
        {"font": Font(color="FF0000")},
        {"font": Font(underline="single")},
        {"fill": PatternFill("solid", fgColor="FFFF00")},
    ],
)
@pytest.mark.parametrize("header", [[HEADER[:4]], []])
def test_a_key_may_be_the_look_of_a_cell(look, header):
    book = workbook(*header, ["What is 5 + 15?", 10, 20, 30])
    for name, value in look.items():
        setattr(book.active.cell(len(header) + 1, 3), name, value)
    assert brief(book) == ["What is 5 + 15? | 10 | *20 | 30"]


def test_every_sheet_of_questions_is_read_and_named():
    notes = [["How to fill this in"], ["1. Type a question in each row."], ["2. Save it."]]
    book = workbook(
        Notes=notes, Maths=[HEADER, ["Sum?", 5, 6, 7, "A"]], GK=[["Title"], HEADER, ["Who?", *"xyz"]]
    )
    assert [item.place for item in read(book)] == ["Row 2 of “Maths”", "Row 3 of “GK”"]


def test_keys_may_be_on_a_sheet_of_their_own():
    asked = [["No.", *HEADER[:4]], [7, "Sum?", 5, 6, 7], [8, "Who?", *"xyz"]]
    book = workbook(Paper=asked, Key=[["Question", "Answer"], [8, "c"], [7, "a"]])
    assert brief(book) == ["Sum? | *5 | 6 | 7", "Who? | x | y | *z"]


def test_a_paper_may_be_typed_down_a_sheet():
    rows = [[1, "What is the sum?"], [None, "(a) 5", "(b) 6"], [None, "Ans: b"]]
    assert brief(workbook(*rows)) == ["What is the sum? | 5 | *6"]


def test_raised_digits_merged_passages_and_two_rows_of_headings():
    power = CellRichText("Find 2", TextBlock(InlineFont(vertAlign="superscript"), "3"))
    book = workbook(
        ["Passage", "Question", "Options", None, "Answer"],
        [None, None, "A", "B"],
        ["Use powers.", power, 8, 6, "A"],
        [None, "And 3 × 3?", 6, 9, "B"],
    )
    book.active.merge_cells("A3:A4")
    [item] = read(book)
    assert (item.place, item.problems, item.fixed.questions[0].text) == ("Rows 3 to 4", (), "Find 2^3")


def test_the_right_answer_is_not_always_first_where_a_file_lists_it_first():
    rows = [[f"Is {number} small?", "yes", "no", "never"] for number in range(12)]
    questions = clear(workbook(["Question", "Correct answer", "Wrong answer 1", "Wrong answer 2"], *rows))
    assert {q.options[q.right].text for q in questions} == {"yes"}
    assert {q.right for q in questions} == {0, 1, 2}


def test_a_row_that_a_comma_split_is_flagged():
    assert "more cells" in unclear("Question,A,B,Answer\nIf so, which?,A,B,A")["Row 2"]


OURS = ["Passage", "Question", *(f"Option {letter}" for letter in "ABCDEF"), "Answer", "Unit", "Solution"]
OURS += [*(f"Note {letter}" for letter in "ABCDEF"), "Subject", "Skill", "Difficulty", "Tags", "Set"]


def ours(**cells):
    return [cells.get(heading.replace(" ", "_")) for heading in OURS]


@pytest.mark.parametrize("write", [to_csv, lambda rows: to_xlsx([Sheet("Questions", rows)])])
def test_our_own_columns_read_back(write):
    filed = {"Subject": "Maths", "Skill": "Signs", "Difficulty": "Hard", "Tags": "one, two", "Set": 1}
    first = ours(Passage="A | B\n1 | 2", Question="1. Who?", Option_A="B", Option_B="A", Answer="A", **filed)
    second = ours(Question="= what?", Option_A="-5", Option_B="3:4", Note_A="No.", Answer="B", **filed)
    third = ours(Question="(a) 5 (b) 6. Add.", Answer="11", Unit="km", Solution="Add.\nCheck.")
    fourth = ours(Question="Which?", Option_A="2*", Option_B="N/A", Answer="B")
    pair, typed, starred = read(write([OURS, first, second, third, fourth]))
    assert (pair.problems, pair.category, pair.level, pair.tags) == (
        (),
        ("Maths", "Signs"),
        3,
        ("one", "two"),
    )
    assert pair.fixed.passage == "A | B\n1 | 2"
    assert [(q.text, q.right) for q in pair.fixed.questions] == [("1. Who?", 0), ("= what?", 1)]
    assert [(o.text, o.note) for o in pair.fixed.questions[1].options] == [("-5", "No."), ("3:4", "")]
    [question] = typed.fixed.questions
    assert (typed.problems, question.answer, question.unit, question.solution) == (
        (),
        "11",
        "km",
        "Add.\nCheck.",
    )
    assert (starred.problems, [o.text for o in starred.fixed.questions[0].options]) == ((), ["2*", "N/A"])


@pytest.mark.parametrize("column", ["A", "B", "Z"])
def test_a_picture_belongs_to_its_row_and_a_set_shares_its_first(column):
    rows = [ours(Question=f"Angle {n}?", Answer="30", Set=name) for n, name in enumerate([None, 1, 1, None])]
    book = workbook(OURS, *rows)
    book.active.add_image(Image(io.BytesIO(png())), f"{column}3")
    book.active.add_image(Image(io.BytesIO(png("blue"))), f"{column}5")
    assert [(item.place, len(item.fixed.pictures), item.problems) for item in read(book)] == [
        ("Row 2", 0, ()),
        ("Rows 3 to 4", 1, ()),
        ("Row 5", 1, ()),
    ]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda xml: xml + b" " * 61_000_000, "too large"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "damaged"),
        (lambda xml: xml.replace(b'<row r="2"', b'<row r="1000000"'), "50,000 rows"),
        (lambda xml: xml.replace(b'r="E2"', b'r="XFD2"'), "100 columns"),
    ],
)
def test_limits(change, cause):
    workbook(HEADER, ["Sum?", 5, 6, 7, "A"]).save(saved := io.BytesIO())
    changed = io.BytesIO()
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED, True, 1) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    with pytest.raises(QuizError, match=cause):
        read(changed.getvalue())
