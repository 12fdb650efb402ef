import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from quizapp.exports import pdf
from quizapp.exports.formats import export
from quizapp.exports.worksheet import Layout, NamePlate, QuestionSet, Worksheet, WorksheetError
from quizapp.maths.tree import Step, fraction, number, row, sign
from tests.exports.samples import AWKWARD, COMPOUND, EVERY_SHAPE, LAKH, SEED, STATEMENTS, worksheet_of


def pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def squeezed(text):
    return "".join(text.split())


@pytest.fixture(scope="module")
def files():
    return export(worksheet_of(sets=2, title=AWKWARD, instructions="Use <i>ink</i>.", key="solutions"), "pdf")


def test_each_set_is_an_a4_page_with_its_label_lines_and_page_number(files):
    box = PdfReader(io.BytesIO(files.main)).pages[0].mediabox
    assert (round(box.width), round(box.height)) == (595, 842)
    first, second = pages(files.main)
    for text, label in ((first, "Set 1"), (second, "Set 2")):
        for expected in (label, "Name", "Roll no.", "Page 1 of 1", COMPOUND.text, "(b) ₹1,261"):
            assert squeezed(expected) in squeezed(text)


def test_a_teachers_text_stays_text(files):
    text = squeezed(pages(files.main)[0])
    assert text.count(squeezed(AWKWARD)) == 4  # title, question, option and footer
    assert "Use<i>ink</i>." in text


def test_solutions_name_the_mistake_beside_each_wrong_answer(files):
    text = squeezed("".join(pages(files.key)))
    for expected in ("(a) ₹1,200 — Simple interest used", "(c) ₹9,261 — Amount given", "₹1,20,000 — Simple"):
        assert squeezed(expected) in text
    assert squeezed("Answer: (b) ₹1,261 Grow the sum.") in text
    assert "Shortcut" in text and "Half-yearOpeningInterest" in text
    assert "⅔²⁴√∛⇒≈" in text


def test_the_pupils_file_is_the_same_whatever_the_answers_and_seeds_are():
    swapped = tuple(replace(option, correct=place == 3) for place, option in enumerate(COMPOUND.options))
    other = replace(COMPOUND, seed=SEED + 1, template="other", options=swapped, steps=(), traps=())
    assert pdf.write_sheets(worksheet_of([COMPOUND])) == pdf.write_sheets(worksheet_of([other]))


def test_a_stored_worksheet_reprints_byte_for_byte(files):
    worksheet = worksheet_of(sets=2, title=AWKWARD, instructions="Use <i>ink</i>.", key="solutions")
    assert export(Worksheet.from_stored(worksheet.to_stored()), "pdf") == files


def test_no_question_is_split_across_pages():
    found = pages(pdf.write_sheets(worksheet_of([STATEMENTS, COMPOUND] * 12, space="some")))
    assert len(found) > 3
    assert sum(text.count("What is the rate?") for text in found) == 12
    for text in found:
        assert text.count("What is the rate?") == text.count("None of these")
        assert text.count("Find the compound") == text.count("₹1,324")


@pytest.mark.parametrize("batch", [1, 2, 800])
def test_two_sided_sets_start_on_a_front_side_however_they_are_batched(monkeypatch, batch):
    monkeypatch.setattr(pdf, "SHEET_BATCH", batch)
    shares = []
    found = pages(pdf.write_sheets(worksheet_of([COMPOUND], sets=3, two_sided=True), shares.append))
    assert [re.findall(r"Set \d", text)[:1] for text in found] == [["Set 1"], [], ["Set 2"], [], ["Set 3"]]
    assert shares == sorted(shares) and shares[-1] == 1


def test_the_answers_of_forty_sets_fit_on_one_page():
    (text,) = pages(pdf.write_key(worksheet_of([COMPOUND] * 20, sets=40)))
    assert text.count("(b)") == 800


def test_each_pupil_can_have_their_name_on_questions_of_their_own():
    sets = (
        QuestionSet(EVERY_SHAPE, NamePlate("Asha Rao", "007")),
        QuestionSet((LAKH,), NamePlate("Imran", "12")),
    )
    made = export(Worksheet(Layout(), sets), "pdf")
    first, second = pages(made.main)
    assert "Asha Rao" in first and "007" in first and "Asha" not in second
    assert "Imran" in pages(made.key)[0] and "Roll12₹1,23,456" in squeezed(pages(made.key)[0])


def test_indian_scripts_are_set_in_the_bundled_fonts():
    title = "ब्याज வட்டி সুদ వడ్డీ ಬಡ್ಡಿ പലിശ વ્યાજ ਵਿਆਜ ସୁଧ سود"
    page = PdfReader(io.BytesIO(pdf.write_sheets(worksheet_of([COMPOUND], title=title)))).pages[0]
    fonts = " ".join(font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values())
    for script in "Devanagari Tamil Bengali Telugu Kannada Malayalam Gujarati Gurmukhi Oriya Arabic".split():  # noqa: SIM905
        assert script in fonts


@pytest.mark.parametrize("letter", ["漢", "ᱥ", "\U000f0000"])
def test_a_script_with_no_font_is_refused_by_name(letter):
    with pytest.raises(WorksheetError, match=rf"U\+{ord(letter):04X}\) in the school.*Word"):
        pdf.write_sheets(worksheet_of([COMPOUND], school=f"St {letter}"))


def test_an_emoji_with_no_font_does_not_stop_a_heading():
    sheet = worksheet_of([COMPOUND], school="Class 8\ufe0f\u20e3 B \U0001faff", key="none")
    assert "Class 8 B" in pages(export(sheet, "pdf").main)[0]


def test_a_fraction_wider_than_the_column_is_shrunk_to_fit():
    wide = fraction(row(*[number("1,00,000"), sign("+")] * 11, number("777")), number("3"))
    question = replace(COMPOUND, steps=(Step("Add.", row(wide, sign("="), number("9"))),))
    page = PdfReader(io.BytesIO(pdf.write_key(worksheet_of([question], key="solutions")))).pages[1]
    starts = []
    page.extract_text(
        visitor_operand_before=lambda op, _, cm, tm: op in (b"TJ", b"Tj") and starts.append(cm[4] + tm[4])
    )
    in_the_second_column = [x for x in starts if page.mediabox.width / 2 < x < page.mediabox.width * 0.8]
    assert "777" in page.extract_text() and not in_the_second_column


def test_an_option_that_is_only_a_fraction_is_stacked_at_full_size():
    options = tuple(replace(each, text=f"−{19 + place}/47") for place, each in enumerate(COMPOUND.options))
    (text,) = pages(pdf.write_sheets(worksheet_of([replace(COMPOUND, options=options)])))
    assert "(a)−1947(b)−2047" in squeezed(text)


def test_each_sets_row_and_solutions_hold_that_sets_own_answers(monkeypatch):
    monkeypatch.setattr(pdf, "SOLUTION_BATCH", 2)

    def keyed(right):
        options = (replace(option, correct=place == right) for place, option in enumerate(COMPOUND.options))
        return replace(COMPOUND, options=tuple(options))

    sets = tuple(QuestionSet((keyed(n), keyed(3 - n))) for n in range(3))
    table, *solutions = map(squeezed, pages(pdf.write_key(Worksheet(Layout(key="solutions"), sets))))
    assert "Set1(a)(d)Set2(b)(c)Set3(c)(b)" in table
    found = [(re.search(r"Set(\d)", text)[1], *re.findall(r"Answer:\((.)", text)) for text in solutions]
    assert found == [("1", "a", "d"), ("2", "b", "c"), ("3", "c", "b")]
