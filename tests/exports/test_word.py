import io
import zipfile

import docx
import pytest

from quizapp.exports.formats import export
from quizapp.exports.worksheet import Layout, NamePlate, QuestionSet, Worksheet
from tests.exports.samples import AWKWARD, COMPOUND, SEED, STATEMENTS, worksheet_of

WORKSHEET = worksheet_of(sets=2, title=AWKWARD, school="केंद्रीय विद्यालय", key="solutions")


@pytest.fixture(scope="module")
def files():
    return export(WORKSHEET, "word")


def opened(content):
    return docx.Document(io.BytesIO(content))


def lines(document):
    return [paragraph.text for paragraph in document.paragraphs]


def test_each_set_is_an_a4_section_with_its_own_footer(files):
    sections = opened(files.main).sections
    assert [(round(each.page_width.mm), round(each.page_height.mm)) for each in sections] == [(210, 297)] * 2
    assert [each.footer.paragraphs[0].text for each in sections] == [
        f"{AWKWARD} · Set {n}\tPage " for n in (1, 2)
    ]


def test_the_text_is_there_as_it_was_written(files):
    found = [line.replace("\N{NO-BREAK SPACE}", " ") for line in lines(opened(files.main))]
    for expected in ("केंद्रीय विद्यालय", f"1.\t{COMPOUND.text}", f"3.\t{STATEMENTS.text}", f"4.\t{AWKWARD}"):
        assert found.count(expected) == 2
    assert "(a) ₹1,200\t(b) ₹1,261\t(c) ₹9,261\t(d) ₹1,324" in found


def test_a_question_is_kept_with_its_options(files):
    paragraphs = opened(files.main).paragraphs
    start = next(place for place, each in enumerate(paragraphs) if each.text.startswith("3.\t"))
    kept = [bool(each.paragraph_format.keep_with_next) for each in paragraphs[start : start + 7]]
    assert kept == [True] * 6 + [False]


def test_working_is_editable_equations_with_fractions_powers_and_roots(files):
    body = opened(files.key).element.body
    assert body.xpath("(//m:sSup)[1]/m:e/m:d//m:f//m:t/text()") == ["5", "100"]
    assert body.xpath("(//m:sSup)[1]/m:sup//m:t/text()") == ["3"]
    assert body.xpath("(//m:rad)[1]//m:t/text()") == ["3", "1,00,000"]
    assert body.xpath("(//m:rad)[2][m:radPr/m:degHide]/m:e/m:f//m:t/text()") == ["441", "400"]


def test_the_key_has_one_table_of_answers_and_names_mistakes(files):
    key = opened(files.key)
    rows = [[cell.text for cell in row.cells] for row in key.tables[0].rows]
    answers = ["(b)", "(a)", "(b)", "(a)", "₹1,23,456", "16⅔%", "4% loss", "3 : 4"]
    assert rows[1:] == [["Set 1", *answers], ["Set 2", *answers]]
    assert "(a) ₹1,200 — Simple interest used" in lines(key)


def test_nothing_in_the_pupils_file_leads_to_the_key(files):
    with zipfile.ZipFile(io.BytesIO(files.main)) as package:
        everything = b"".join(map(package.read, package.namelist())).decode(errors="replace")
    for secret in (str(SEED), COMPOUND.template, COMPOUND.content_hash, "1,23,456", "Grow the sum"):
        assert secret not in everything


def test_a_reprint_is_the_same_file(files):
    assert export(Worksheet.from_stored(WORKSHEET.to_stored()), "word") == files


def test_a_pupils_name_fills_the_blank():
    worksheet = Worksheet(Layout(key="none"), (QuestionSet((COMPOUND,), NamePlate("Asha <R>", "007")),))
    made = export(worksheet, "word")
    assert made.key is None
    assert "Name Asha <R>\t  Roll no. 007\t  Date \t" in lines(opened(made.main))


def test_it_opens_in_todays_word_with_indian_spelling(files):
    for document in map(opened, (files.main, files.key)):
        settings, styles = document.settings.element, document.styles.element
        assert settings.xpath("w:compat/*[@w:name='compatibilityMode']/@w:val") == ["15"]
        assert not settings.xpath("w:compat/w:useFELayout")
        assert settings.xpath("w:themeFontLang/@*") == styles.xpath("//w:lang/@*") == ["en-IN", "hi-IN"]
