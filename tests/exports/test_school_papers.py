"""A paper with sections, as PDF and Word print it, and its marking scheme."""

import io
import re
from dataclasses import replace
from fractions import Fraction as F
from random import Random

import docx
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from pypdf import PdfReader

from quizapp.exports import paper
from quizapp.exports.formats import export
from quizapp.exports.marking_scheme import marking_scheme
from quizapp.exports.narrow_tables import narrowed
from quizapp.exports.sections import PaperSection, number_paper
from quizapp.maths.tree import Step, number, row, sign
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.stimulus import Table
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.logo import read_logo
from tests.exports.samples import AWKWARD, COMPOUND, bar_chart, data_set, on_stimulus, worksheet_of

SUM = Step("Add.", row(number("1"), sign("+"), number("2"), sign("="), number("3")))
READ, REMARK = Step("Read it.", number("500")), Step("Think.")
WRITTEN = replace(COMPOUND, options=(), steps=(SUM, SUM), shortcut=(), table=None)
WIDE = Table(("Year", *map(str, range(2011, 2023))), (("Sales", *(f"{n},500" for n in range(71, 83))),))
SECTIONS = (
    PaperSection.alike("Section A", 2, 1, options=4, wrong=F(-1, 4), instructions=AWKWARD),
    PaperSection.alike("Section B", 1, F(5, 2), pairs=1),
    PaperSection.alike("Section C", 3, 3, attempt=2),
)


def picture(size):
    file = io.BytesIO()
    Image.new("RGB", size, "navy").save(file, "JPEG", comment=b"private")
    return file.getvalue()


def school_paper(**layout):
    wide = on_stimulus([WIDE, replace(bar_chart(30, 60), width=600)], "What were the sales?", like=WRITTEN)
    questions = [COMPOUND] * 2 + [WRITTEN] * 4 + [wide]
    logo = read_logo(picture((1600, 800)))
    return worksheet_of(questions, 2, sections=SECTIONS, minutes=90, logo=logo, key="solutions", **layout)


def text_of(content, name):
    if name == "pdf":
        return "".join("".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())
    texts = docx.Document(io.BytesIO(content)).element.xpath("//w:t/text()")
    return "".join("".join(texts).split())


@pytest.fixture(scope="module")
def printed():
    return {name: export(school_paper(columns=2), name) for name in ("pdf", "word")}


@pytest.mark.parametrize("name", ["pdf", "word"])
def test_the_paper_says_its_time_marks_and_choices_and_the_key_its_scheme(printed, name):
    sheet, key = text_of(printed[name].main, name), text_of(printed[name].key, name)
    for said in (
        "Time: 1 hour 30 minutes",
        "Maximum marks: 10½",
        "This paper has 6 questions in 3 sections.",
        "2 × 1 = 2 marks",
        "A wrong option loses ¼ mark.",
        "Attempt any 2 of these 3 questions.",
        "OR 3(b)",
        "82,500",
    ):
        assert sheet.count("".join(said.split())) == 2, said
    assert "".join(AWKWARD.split()) in sheet
    assert [sheet.count(f"[{marks}]") for marks in ("1", "2½", "3")] == [4, 4, 6]
    assert "countthebest2" in key and "Question123(a)3(b)456" in key
    # In each set: 1 + 1 + ½ twice, and 1 + 1 + 1 three times.
    assert (key.count("(1)"), key.count("(½)")) == (2 * 13, 2 * 2)


def test_word_has_the_heading_across_the_page_and_nothing_wider_than_a_column(printed):
    document = docx.Document(io.BytesIO(printed["word"].main))
    assert document.element.xpath("//w:sectPr/w:cols/@w:num") == ["2", "2"]
    assert len(document.element.xpath("//w:sectPr/w:pgNumType")) == 2
    widths = [round(shape.width.mm) for shape in document.inline_shapes]
    assert widths == [32, 74, 32, 74]  # the logo and the chart, in each set
    assert all(sum(column.width.mm for column in table.columns) < 76 for table in document.tables[1:3])


def test_two_columns_take_fewer_pages():
    sheets = (export(worksheet_of([COMPOUND] * 22, key="none", columns=n), "pdf").main for n in (1, 2))
    assert [len(PdfReader(io.BytesIO(each)).pages) for each in sheets] == [2, 1]


def test_options_with_wide_letters_get_fewer_to_a_line():
    def across(text):
        options = tuple(replace(each, text=text) for each in COMPOUND.options)
        return paper.options_across(replace(COMPOUND, options=options), 0.55)

    assert (across("₹1,100"), across("Mumbai")) == (4, 2)


def test_a_wide_table_is_cut_into_parts_that_keep_the_names_of_its_rows():
    parts = list(narrowed(WIDE))
    assert [part.headers[0] for part in parts] == ["Year"] * 3
    assert [cell for part in parts for cell in part.rows[0][1:]] == list(WIDE.rows[0][1:])
    assert list(narrowed(parts[0])) == [parts[0]]


def test_a_stimulus_comes_again_after_a_section_heading_and_on_each_side_of_an_or():
    numbering = number_paper((PaperSection.alike("A", 2, 1), PaperSection.alike("B", 3, 1, pairs=1)))
    runs = paper.printed_runs(data_set(6), numbering)
    assert runs == [range(2), range(2, 4), range(4, 5), range(5, 6)]


def test_a_logo_keeps_only_its_pixels_and_is_made_small():
    logo = read_logo(picture((1600, 800)))
    assert (logo.width, logo.height) == (420, 210) and b"private" not in logo.data


def test_an_lms_file_says_what_only_print_has():
    note = export(school_paper(), "gift").left_out
    assert all(said in note for said in ("sections", "both of each OR pair", "time limit", "logo"))
    assert "columns" not in note and not export(worksheet_of([COMPOUND]), "gift").left_out


@pytest.mark.parametrize(
    ("steps", "marks", "shares"),
    [
        ((SUM, SUM), 2, "1 1 0"),
        ((SUM, SUM), 3, "1 1 1"),
        ((SUM,), 3, "2 1"),
        ((SUM, REMARK, SUM, SUM), 2, "1/2 0 1/2 1 0"),
        ((READ, READ, READ, SUM), 2, "0 0 1 1 0"),
        ((SUM,) * 4, 1, "0 1/2 0 1/2 0"),
        ((REMARK,) * 3, 3, "1 1 1 0"),
        ((SUM, SUM), F(4, 3), "0 0 4/3"),
        ((), 2, "2"),
    ],
)
def test_marks_go_to_the_steps_that_do_the_work(steps, marks, shares):
    scheme = marking_scheme(replace(WRITTEN, steps=steps), F(marks))
    assert [*scheme.steps, scheme.answer] == list(map(F, shares.split()))


@given(st.lists(st.sampled_from([SUM, READ, REMARK]), max_size=12), st.integers(1, 24))
def test_a_scheme_adds_up_in_halves_and_an_option_is_all_or_nothing(steps, halves):
    marks = F(halves, 2)
    scheme = marking_scheme(replace(WRITTEN, steps=tuple(steps)), marks)
    shares = [*scheme.steps, scheme.answer]
    assert sum(shares) == marks and all(each >= 0 and each.denominator <= 2 for each in shares)
    assert marking_scheme(replace(COMPOUND, steps=tuple(steps)), marks).answer == marks


def test_drawn_options_stay_in_the_column_of_their_question():
    drawer = Drawer(load_catalogue(), 4, Random(1))
    drawn = (next(drawer.draws(kind.id, 1, 1))[0] for kind in drawer.catalogue.select(topics=["figures"]))
    questions = [question for question in drawn if question.has_drawn_options]
    assert len(questions) > 3
    content = export(worksheet_of(questions * 3, 1, columns=2, key="none"), "pdf").main
    for page in pypdfium2.PdfDocument(content):
        middle = page.get_width() / 2
        for side in ({"right": middle}, {"left": middle}):
            text = page.get_textpage().get_text_bounded(**side)
            assert text.count("(a)") == text.count("(d)") == len(re.findall(r"(?m)^\d+\.\s", text))
