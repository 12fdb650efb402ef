"""Stimuli, sets, figures and mathematics inside sentences, in every format."""

import base64
import io
import zipfile
from dataclasses import replace

import pytest
from lxml import etree, html

from quizapp.exports import picture_limits
from quizapp.exports.formats import export
from quizapp.exports.pictures import to_pngs
from quizapp.exports.worksheet import Worksheet, WorksheetError
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.question import Table
from tests.exports.samples import (
    AWKWARD,
    CHART,
    COMPOUND,
    CROSS,
    INLINE,
    PICTURED,
    STATEMENTS,
    data_set,
    on_stimulus,
    worksheet_of,
)
from tests.exports.test_lms import assessment, bare, read_gift, read_moodle, read_qti, shown
from tests.exports.test_pdf import pages, squeezed
from tests.exports.test_word import lines, opened

WORKSHEET = worksheet_of([COMPOUND, *data_set(3), PICTURED, INLINE], key="solutions")
SIDES = PICTURED.stimulus.blocks[0]
PASSAGE = "Study the chart and the table."


@pytest.fixture(scope="module")
def pngs():
    return to_pngs([CHART, SIDES, CROSS])


@pytest.fixture(scope="module")
def printed():
    return {name: export(WORKSHEET, name) for name in ("pdf", "word")}


def test_a_pdf_has_the_stimulus_once_and_figures_in_place_of_their_descriptions(printed):
    sheet, key = (squeezed("".join(pages(each))) for each in (printed["pdf"].main, printed["pdf"].key))
    for text in (sheet, key):
        for expected in ("Questions 2 to 4", PASSAGE, "Cars sold", "₹4,50,000", "Sides", "is <what>?"):
            assert text.count(squeezed(expected)) == 1
        assert "Barchart" not in text and "√3/2" not in text
    assert "Drawtheparts.Parts302020" in key and "Parts" not in sheet
    assert "Youtook2329." in key


def test_word_has_the_stimulus_once_and_pictures_with_their_descriptions(printed, pngs):
    files = printed["word"]
    for content, figures in ((files.main, [CHART, SIDES]), (files.key, [CHART, SIDES, CROSS])):
        document = opened(content)
        body = document.element.body
        assert lines(document).count("Questions 2 to 4") == lines(document).count(PASSAGE) == 1
        assert body.xpath("//wp:docPr/@descr") == [figure.description for figure in figures]
        assert len(set(body.xpath("//wp:docPr/@id"))) == len(figures)
        images = [document.part.related_parts[link] for link in body.xpath("//a:blip/@r:embed")]
        assert [(each.content_type, each.blob) for each in images] == [
            ("image/png", pngs[f]) for f in figures
        ]
        assert len(document.part.package.image_parts) == len(figures)
        assert body.xpath("//w:p[w:r/w:t='Simplify this.'][w:r/w:br]//m:f//m:t/text()") == ["3", "2"]
    assert [cell.text for cell in opened(files.main).tables[0].rows[1].cells] == ["2020", "₹4,50,000", "12%"]


@pytest.mark.parametrize("name", ["pdf", "word"])
def test_a_stored_worksheet_with_stimuli_reprints_the_same(printed, name):
    assert export(Worksheet.from_stored(WORKSHEET.to_stored()), name) == printed[name]


def test_a_key_works_out_an_arrangement_once_for_its_whole_set():
    seated = load_catalogue().template("seat-row").generate_set(1, 5, 4)
    worksheet = worksheet_of([COMPOUND, *seated], key="solutions")
    pdf = "".join(pages(export(worksheet, "pdf").key))
    word = zipfile.ZipFile(io.BytesIO(export(worksheet, "word").key)).read("word/document.xml")
    for key in map(squeezed, (pdf, "".join(etree.fromstring(word).itertext()))):
        assert key.count(squeezed("Draw the row")) == key.count(squeezed("Only J is left")) == 1
        assert key.count(squeezed("Next clue")) == 3
        assert key.count(squeezed("Start with the working of question 2.")) == 4
        assert key.count(squeezed("Now use the finished picture.")) == 5


def test_a_set_that_fits_on_a_page_is_never_split():
    questions = [each for seed in range(4) for each in (*[STATEMENTS] * seed, *data_set(seed=seed))]
    found = pages(export(worksheet_of(questions, key="none"), "pdf").main)
    assert sum(text.count(PASSAGE) for text in found) == 4
    assert all(text.count("What is asked") == 5 * text.count(PASSAGE) for text in found)


@pytest.mark.parametrize("size", [3, 5])
def test_a_set_that_runs_over_starts_under_the_title_and_has_its_stimulus_on_each_page(size):
    worksheet = worksheet_of(data_set(size), space="plenty", key="none")
    found = pages(export(worksheet, "pdf").main)
    assert len(found) > 1 and all(PASSAGE in text and "What is asked" in text for text in found)
    paragraphs = opened(export(worksheet, "word").main).paragraphs
    groups = [""]
    for each in paragraphs[3:]:  # after the title, the name and the rule
        groups[-1] += each.text
        if not each.paragraph_format.keep_with_next:
            groups.append("")
    assert len(groups) > 2 and all(PASSAGE in group for group in groups[:-1])


def test_a_stimulus_stays_text_in_every_format():
    worksheet = worksheet_of([on_stimulus([AWKWARD, Table((AWKWARD,), ((AWKWARD,),))], "Ask.")], key="none")
    assert squeezed(pages(export(worksheet, "pdf").main)[0]).count(squeezed(AWKWARD)) == 3
    document = opened(export(worksheet, "word").main)
    assert [row.cells[0].text for row in document.tables[0].rows] == [AWKWARD] * 2
    for name, read in (("moodle", read_moodle), ("qti", read_qti)):
        ((_, text, *_),) = read(export(worksheet, name).main)
        assert text == AWKWARD * 3 + "Ask."


def images(markup):
    return [(each.get("src"), each.get("alt")) for each in html.fromstring(markup).iter("img")]


def test_each_moodle_question_carries_its_stimulus_and_its_own_files(pngs):
    found = []
    for field in etree.fromstring(export(WORKSHEET, "moodle").main).xpath(
        "//*[file or contains(text, '<img')]"
    ):
        files = {
            f"@@PLUGINFILE@@{each.get('path')}{each.get('name')}": each.text for each in field.iter("file")
        }
        ((address, described),) = images(field.findtext("text"))
        assert list(files) == [address]
        found.append((field.tag, described, base64.b64decode(files[address])))
    expected = [("questiontext", CHART)] * 3 + [("questiontext", SIDES), ("generalfeedback", CROSS)]
    assert found == [(tag, figure.description, pngs[figure]) for tag, figure in expected]


def test_each_canvas_question_carries_its_stimulus_and_the_package_has_each_picture_once(pngs):
    content = export(WORKSHEET, "qti").main
    package, root = zipfile.ZipFile(io.BytesIO(content)), assessment(content)
    found = [each for text in root.xpath("//mattext/text()") for each in images(f"<div>{text}</div>")]
    assert [(package.read(at.removeprefix("%24IMS-CC-FILEBASE%24/")), said) for at, said in found] == [
        (pngs[figure], figure.description) for figure in (CHART, CHART, CHART, SIDES, CROSS)
    ]
    assert len(bare(package.read("imsmanifest.xml")).xpath("//resource[@type='webcontent']")) == 3
    asked = [shown(text) for text in root.xpath("//presentation/material/mattext/text()")[1:4]]
    assert all(text.startswith(PASSAGE) and "₹5,10,000" in text for text in asked)
    assert root.xpath("//section[contains(@title, 'cars')]//selection_number/text()") == ["3"]


@pytest.mark.parametrize(("name", "read"), [("moodle", read_moodle), ("qti", read_qti)])
def test_an_lms_gets_mathematics_as_tex(name, read):
    ((_, text, solution, answers),) = read(export(worksheet_of([INLINE]), name).main)
    assert text == "Simplify this.\n" + r"\(\dfrac{\sqrt{3}}{2}+{x}^{2}\) is <what>?"
    assert answers[0][0] == r"\(\dfrac{\sqrt{3}}{2}\) cm" and r"\(\dfrac{23}{29}\)" in answers[1][2]
    assert r"Start from \(\dfrac{17}{19}\)." in solution


def test_gift_says_what_it_left_out():
    made = export(WORKSHEET, "gift")
    assert "of 4 questions and 1 solution are left out" in made.left_out
    assert made.main.decode().startswith(f"// {made.left_out}\n")
    assert export(worksheet_of([COMPOUND]), "gift").left_out == ""


def test_gift_has_the_words_of_each_picture_in_its_place():
    _, *of_the_set, pictured, inline = read_gift(export(WORKSHEET, "gift").main)
    assert all(CHART.description in text and "₹5,10,000" in text for _, text, *_ in of_the_set)
    assert SIDES.description in pictured[1] and CROSS.description in pictured[2]
    assert inline[1] == INLINE.text


def puzzle(name):
    return next(each for each in load_catalogue().puzzles() if each.id == name).generate_set(1, 3, 4)[0]


def test_an_lms_gets_the_picture_of_each_drawn_option_in_its_place():
    question = puzzle("figure-paper-fold")
    drawn = to_pngs([option.figure for option in question.options])
    expected = [drawn[option.figure] for option in question.options]
    answers = etree.fromstring(export(worksheet_of([question]), "moodle").main).xpath("//answer")
    assert [base64.b64decode(each.findtext("file")) for each in answers] == expected
    assert all(each.find("file").get("name") in each.findtext("text") for each in answers)
    assert [each.get("fraction") == "100" for each in answers] == [each.correct for each in question.options]
    content = export(worksheet_of([question]), "qti").main
    package = zipfile.ZipFile(io.BytesIO(content))
    found = [images(text)[0][0] for text in assessment(content).xpath("//response_label//mattext/text()")]
    assert [package.read(at.removeprefix("%24IMS-CC-FILEBASE%24/")) for at in found] == expected


def test_drawn_options_are_printed_as_pictures_and_never_as_their_words():
    question = puzzle("figure-paper-fold")
    worksheet = worksheet_of([question], key="solutions")
    printed, document = export(worksheet, "pdf"), opened(export(worksheet, "word").main)
    assert len(document.inline_shapes) == 1 + len(question.options)
    for text in ("".join(pages(printed.main) + pages(printed.key)), "".join(lines(document))):
        assert "(d)" in text and "Roundholes" not in "".join(text.split())


def test_gift_leaves_out_every_question_that_must_be_seen_and_says_so():
    seen = [puzzle(name) for name in ("figure-embedded", "figure-count", "dice-faces")]
    stored = worksheet_of([*seen, puzzle("venn-counts")]).to_stored()
    made = export(Worksheet.from_stored(stored), "gift")
    assert made.left_out.startswith("3 questions are left out") and made.main.count(b"\n::") == 1
    with pytest.raises(WorksheetError, match="Use Moodle XML"):
        export(worksheet_of(seen), "gift")


def test_past_the_limit_solutions_lose_their_pictures_first_and_the_teacher_is_told(monkeypatch):
    monkeypatch.setattr(picture_limits, "MOST_PICTURES", 2)
    made = export(WORKSHEET, "word")
    assert "3 pictures" in made.left_out and len(opened(made.key).inline_shapes) == 2
    assert any(CROSS.description in line for line in lines(opened(made.key)))
    assert not export(replace(WORKSHEET, layout=replace(WORKSHEET.layout, key="answers")), "word").left_out
    with pytest.raises(WorksheetError, match=r"need 4 pictures.*holds 2.*PDF"):
        export(WORKSHEET, "moodle")
