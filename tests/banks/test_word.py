import io

import pytest
from docx import Document
from docx.enum.text import WD_COLOR_INDEX
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import RGBColor

from tests.banks.samples import brief, clear, png, read, unclear

NAMES = nsdecls("w", "m", "a")


def document(*parts):
    """A list is a table, and a text that begins with < is the XML inside a paragraph."""
    made = Document()
    for part in parts:
        if isinstance(part, list):
            table = made.add_table(len(part), len(part[0]))
            for row, texts in zip(table.rows, part, strict=True):
                for cell, text in zip(row.cells, texts, strict=True):
                    cell.text = text
        elif part.startswith("<"):
            made.element.body.sectPr.addprevious(parse_xml(f"<w:p {NAMES}>{part}</w:p>"))
        else:
            made.add_paragraph(part)
    return made


def run(text, settings=""):
    return f'<w:r><w:rPr>{settings}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def maths(tag, **parts):
    inside = {
        name: text if text[:1] == "<" else f"<m:r><m:t>{text}</m:t></m:r>" for name, text in parts.items()
    }
    return f"<m:{tag}>{''.join(f'<m:{name}>{text}</m:{name}>' for name, text in inside.items())}</m:{tag}>"


def equation(*parts):
    return (
        "<m:oMath>"
        + "".join(p if p[0] == "<" else f"<m:r><m:t>{p}</m:t></m:r>" for p in parts)
        + "</m:oMath>"
    )


UP, DOWN = '<w:vertAlign w:val="superscript"/>', '<w:vertAlign w:val="subscript"/>'
HALF = maths("f", num="1", den="2")


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        (run("2") + run("1", UP) + run("0", UP + "<w:b/>"), "2^10"),
        (run("x") + run("n+1", UP), "x^(n+1)"),
        (run("x") + run("a", UP) + run("y"), "x^(a)y"),
        (run("5") + run("th", UP) + run(" of 30") + run("o", UP), "5th of 30°"),
        (run("log") + run("2", DOWN) + run(" 8"), "log₂ 8"),
        (run("3") + run("1", UP) + run("/") + run("2", DOWN), "3 1/2"),
        (equation("3", HALF), "3 1/2"),
        (run("3") + equation(HALF), "3 1/2"),
        (equation(HALF) + run("x"), "(1/2)x"),
        (equation("6÷", HALF), "6÷(1/2)"),
        (equation(maths("f", num="a+b", den="2c")), "(a+b)/(2c)"),
        (equation(maths("f", num=HALF, den="3")), "(1/2)/3"),
        (equation(maths("sSup", e=maths("d", e=HALF), sup="-2")), "(1/2)^-2"),
        (equation(maths("rad", deg="", e="5"), "+", maths("rad", deg="3", e="8")), "sqrt(5)+cbrt(8)"),
        (run("2") + run("p", '<w:rFonts w:ascii="Symbol"/>'), "2π"),
        (run("`50", '<w:rFonts w:ascii="Rupee Foradian"/>'), "₹50"),
        (f"<w:del><w:r><w:delText>4</w:delText></w:r></w:del><w:ins>{run('5')}</w:ins>", "5"),
        (run("7") + run("hidden", "<w:vanish/>"), "7"),
    ],
)
def test_what_word_shows_is_carried_over(xml, text):
    assert clear(document(run("1. Find ") + xml, "Ans: 1"))[0].text == f"Find {text}"


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        (equation(maths("nary", e="x")), "equation"),
        ("<w:r><w:object/></w:r>", "older editor"),
        ("<w:r><w:instrText>EQ \\f(1,2)</w:instrText></w:r>", "older editor"),
        ("<w:r><w:drawing><a:chart/></w:drawing></w:r>", "chart"),
        (run("Hkkjr", '<w:rFonts w:ascii="Kruti Dev 010"/>'), "not Unicode"),
        (run("old", "<w:strike/>"), "struck out"),
        (run("the underlined word"), "underlining"),
    ],
)
def test_what_cannot_be_carried_is_flagged(xml, cause):
    assert cause in unclear(document(run("1. Find ") + xml, "Ans: 1"))["Question 1"]


@pytest.mark.parametrize(
    "mark",
    [
        lambda run: setattr(run, "bold", True),
        lambda run: setattr(run, "underline", True),
        lambda run: setattr(run, "style", "Strong"),
        lambda run: setattr(run.font, "highlight_color", WD_COLOR_INDEX.YELLOW),
        lambda run: setattr(run.font.color, "rgb", RGBColor(0, 176, 80)),
    ],
)
@pytest.mark.parametrize("marked", [(2,), (3,), (2, 3)])
def test_a_key_may_be_the_look_of_an_option_or_its_label(mark, marked):
    made = document("1. Sum?")
    line = made.add_paragraph()
    runs = [line.add_run(text) for text in ("(a) ", "10\t", "(b) ", "20\t", "(c) ", "30")]
    for at in marked:
        mark(runs[at])
    assert brief(made) == ["Sum? | 10 | *20 | 30"]


def test_automatic_numbers_come_from_styles_and_restart_and_skip_deleted_paragraphs():
    def lettered(list_id, text, mark=""):
        return f'<w:pPr><w:numPr><w:numId w:val="{list_id}"/></w:numPr>{mark}</w:pPr>{text and run(text)}'

    gone = lettered(91, "", "<w:rPr><w:del/></w:rPr>")
    options = [lettered(91, "x"), gone, lettered(91, "y"), "Who?", lettered(92, "p"), lettered(92, "q")]
    made = document("Sum?", *options, "Answers", [["1", "b"], ["2", "a"]])
    made.paragraphs[0].style = made.paragraphs[4].style = "List Number"
    level = '<w:lvl w:ilvl="0"><w:numFmt w:val="lowerLetter"/><w:lvlText w:val="(%1)"/></w:lvl>'
    again = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride>'
    for xml in (
        f'<w:abstractNum {NAMES} w:abstractNumId="90">{level}</w:abstractNum>',
        f'<w:num {NAMES} w:numId="91"><w:abstractNumId w:val="90"/></w:num>',
        f'<w:num {NAMES} w:numId="92"><w:abstractNumId w:val="90"/>{again}</w:num>',
    ):
        made.part.numbering_part.element.append(parse_xml(xml))
    assert brief(made) == ["Sum? | x | *y", "Who? | *p | q"]


@pytest.mark.parametrize(
    "parts",
    [
        ["1. Sum?", [["(a) 5", "(b) 6"], ["(c) 7", "(d) 8"]], "Ans: c"],
        ["1. Sum?", [["(a) 5", "(c) 7"], ["(b) 6", "(d) 8"]], "Ans: c"],
        ["1. Sum?", [["A.", "5", "B.", "6"], ["C.", "7", "D.", "8"]], "Ans: C"],
        ["1. Sum?", [["A", "5"], ["B", "6"], ["C", "7"], ["D", "8"]], "Ans: C"],
        [[["Q. No.", "Question", "Marks"], ["1", "Sum?\n(a) 5 (b) 6\n(c) 7 (d) 8", "1"]], "Answers", "1. c"],
        [[["Question", "A", "B", "C", "D", "Key"], ["Sum?", "5", "6", "7", "8", "C"]]],
        [
            [["Question", "A", "B", "C", "D"], ["Sum?", "5", "6", "7", "8"]],
            [["Q. No.", "Answer"], ["1", "C"]],
        ],
        [[["Question", "Sum?"], ["Answer", "c"], ["A", "5"], ["B", "6"], ["C", "7"], ["D", "8"]]],
        ["1. Sum?", "a) 5 b) 6 c) 7 d) 8", "Answer key", [["Question", "1"], ["Answer", "c"]]],
    ],
)
def test_tables_that_lay_out_questions_options_or_keys(parts):
    assert brief(document(*parts)) == ["Sum? | 5 | 6 | *7 | 8"]


@pytest.mark.parametrize(
    "table",
    [
        [["Year", "Sales"], ["2020", "40"]],
        [["List I", "List II"], ["A. Kathak", "1. Kerala"], ["B. Bihu", "2. Assam"]],
        [["A.", "Kathak", "1.", "Kerala"], ["B.", "Bihu", "2.", "Assam"]],
    ],
)
def test_a_table_of_data_goes_into_the_passage(table):
    [item] = read(document("1. Look at this.", table, "Which fits?", "(a) x (b) y", "Ans: a"))
    assert item.fixed.passage == "\n".join(["Look at this.", *map(" | ".join, table)])
    assert (item.fixed.questions[0].text, item.problems) == ("Which fits?", ())


def test_directions_above_a_table_of_questions_are_their_passage():
    rows = [["Question", "Answer"], ["Two pens?", "10"], ["Three?", "15"], ["Half of 8?", "4"]]
    items = read(document("Directions (1-2): A pen costs 5.", rows))
    assert [(item.place, item.fixed.passage) for item in items] == [
        ("Rows 2 to 3", "A pen costs 5."),
        ("Row 4", ""),
    ]


def test_pictures_are_cropped_and_a_question_with_its_own_leaves_its_set():
    made = document("Directions (1-3): See the chart.")
    made.add_picture(io.BytesIO(png()))
    made.element.xpath("//a:blip")[0].addnext(parse_xml(f'<a:srcRect {NAMES} r="50000"/>'))
    for number in (1, 2, 3):
        made.add_paragraph(f"{number}. Value {number}?")
        if number == 3:
            made.add_picture(io.BytesIO(png("blue")))
        made.add_paragraph("Ans: 4")
    assert [(item.place, [each.width for each in item.fixed.pictures]) for item in read(made)] == [
        ("Questions 1 to 2", [20]),
        ("Question 3", [20, 40]),
    ]


def test_an_option_that_is_a_picture_is_flagged():
    made = document("1. Which?", "(a) ", "(b) None", "Ans: a")
    made.paragraphs[1].add_run().add_picture(io.BytesIO(png()))
    assert "An option is a picture" in unclear(made)["Question 1"]
