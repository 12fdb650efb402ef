"""PDF, set by Typst from `worksheet.typ`."""

import io
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from math import ceil
from typing import Any

from quizapp.exports import paper, rubric
from quizapp.exports.pictures import for_typst
from quizapp.exports.sections import PaperItem
from quizapp.exports.typesetter import AT_ONCE, MissingGlyphError, typeset
from quizapp.exports.worksheet import (
    Layout,
    Progress,
    Worksheet,
    WorksheetError,
    printable,
    question_figures,
    quietly,
)
from quizapp.figures.figure import Figure
from quizapp.maths.numerals import MINUS, unbroken
from quizapp.maths.prose import pieces_of
from quizapp.maths.tree import Node, Step, fraction, number, row, sign, to_text
from quizapp.questions.question import Question, Table
from quizapp.questions.stimulus import Block

# Questions for one run of Typst, whose memory grows with the pages it holds.
SHEET_BATCH = 400
SOLUTION_BATCH = 200
_COLUMN = 40  # characters that are sure to fit across a column of solutions
_BESIDE = 0.55  # the share of a line that is left beside a figure
_HALF_PAGE = 0.58  # and in one of two columns
_MARGINS = 0.94  # and beside the marks
_LINES_THAT_FIT = 40
_BARE_FRACTION = re.compile(rf"({MINUS}?)([\d,]+)/([\d,]+)")

Part = dict[str, Any]
Sentence = str | list[str | Part]
Describe = Callable[[Layout, PaperItem, Question], Part]


def write_sheets(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    """What pupils get. No answer is even passed to the typesetter."""
    two_sided, narrow = worksheet.layout.two_sided, worksheet.layout.columns == 2
    batches = _batches(worksheet, _asked, SHEET_BATCH, narrow)
    parts = [{"sets": sets, "two-sided": two_sided, "compact": narrow} for sets in batches]
    return _join(_typeset_all(worksheet, parts, progress), worksheet.layout.title, two_sided)


def write_key(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    """The table of answers, then the solutions if the layout asks for them."""
    parts: list[Part] = [{}]
    keyed = worksheet.for_key()
    if worksheet.layout.key == "solutions":
        once = (
            replace(each, questions=paper.worked_once(each.questions, keyed.numbering(index)))
            for index, each in enumerate(keyed.sets)
        )
        batches = _batches(replace(keyed, sets=tuple(once)), _solved, SOLUTION_BATCH, True)
        parts = [{"sets": sets, "solutions": paper.solutions_title(keyed.layout)} for sets in batches]
    table = paper.answer_table(keyed)
    rows = [[cells[0], *map(_prose, cells[1:])] for cells in table.rows]
    parts[0]["answers"] = (table.headers, rows, table.lines)
    parts[0]["caption-width"] = 0.6 * table.caption_width  # in ems
    parts[0]["notes"] = rubric.notes_for_marker(worksheet)
    return _join(_typeset_all(worksheet, parts, progress), worksheet.layout.title, False)


def _batches(worksheet: Worksheet, describe: Describe, most: int, narrow: bool) -> Iterator[list[Part]]:
    batch: list[Part] = []
    held = 0
    for index, each in enumerate(worksheet.sets):
        if batch and held + len(each.questions) > most:
            yield batch
            batch, held = [], 0
        held += len(each.questions)
        batch.append(
            {
                "label": worksheet.label(index),
                "caption": worksheet.caption(index),
                "name": each.pupil.name,
                "roll": each.pupil.roll,
                "advice": each.pupil.advice,
                "runs": list(_runs(worksheet, index, describe, narrow)),
            }
        )
    yield batch


def _runs(worksheet: Worksheet, index: int, describe: Describe, narrow: bool) -> Iterator[Part]:
    """Each is one question, or all that share a stimulus."""
    layout, questions, numbering = (
        worksheet.layout,
        worksheet.sets[index].questions,
        worksheet.numbering(index),
    )
    sections = rubric.section_headings(layout, questions)
    for places in paper.printed_runs(questions, numbering):
        blocks = paper.blocks_of(questions[places[0]].stimulus, narrow)
        yield {
            "section": asdict(sections[places[0]]) if places[0] in sections else None,
            "heading": paper.heading(places, numbering) if blocks and len(places) > 1 else None,
            "stimulus": [_block(block) for block in blocks],
            "questions": [
                describe(layout, item, questions[item.place])
                | {"number": paper.number_of(item), "paired": item.branch == "a"}
                for item in numbering.items[places.start : places.stop]
            ],
        }


def _block(block: Block) -> Part:
    if isinstance(block, str):
        return {"say": _prose(block)}
    if isinstance(block, Figure):
        return {"figure": for_typst(block)}
    return {"table": [[_prose(cell) for cell in cells] for cells in (block.headers, *block.rows)]}


def _prose(text: str) -> Sentence:
    """What `sentence` in `maths.typ` takes: stretches of text, small fractions and formulas."""
    pieces: list[str | Part] = []
    for piece in pieces_of(text):
        if not isinstance(piece, str):
            short = len(to_text(piece)) <= _COLUMN / 2  # so that no line ends inside it
            pieces.append({"formula": piece, "short": short, "wide": _may_overflow(piece)})
            continue
        for odd, each in enumerate(paper.FRACTION.split(unbroken(printable(piece)))):
            # A whole number sits close to its stacked fraction.
            pieces.append({"fraction": each} if odd % 2 else re.sub(r"(?<=\d)\u00a0$", "\u202f", each))
    return pieces[0] if len(pieces) == 1 and isinstance(pieces[0], str) else pieces


def _shown(label: str, text: str, formula: Node | None = None) -> Part:
    # Set like ½, an answer such as 19/20 would be too small to read on a photocopy.
    if formula is None and (bare := _BARE_FRACTION.fullmatch(text)):
        formula = row(*[sign(MINUS)] * bool(bare[1]), fraction(number(bare[2]), number(bare[3])))
    return {"label": label, "text": _prose(text), "formula": formula}


def _options(question: Question) -> list[Part]:
    return [
        _shown(paper.option_label(place), option.text, option.formula)
        | ({"figure": for_typst(option.figure)} if option.figure else {})
        for place, option in enumerate(question.options)
    ]


def _asked(layout: Layout, item: PaperItem, question: Question) -> Part:
    blocks = question.stimulus.blocks if question.stimulus else ()
    lone_figure = question.part is None and len(blocks) == 1 and isinstance(blocks[0], Figure)
    beside = lone_figure and layout.columns == 1
    share = _HALF_PAGE if layout.columns == 2 else _BESIDE if beside else 1
    share *= _MARGINS if layout.sections else 1
    space = paper.answer_space(layout, item)
    said = [*question.text.split("\n"), *(option.text for option in question.options if not option.figure)]
    lines = sum(len(line) * layout.columns // 100 + 1 for line in said) + space.millimetres // 5
    across = paper.options_across(question, share)
    drawn = [option.figure.height // 18 for option in question.options if option.figure]
    lines += sum(block.height // 18 for block in blocks if isinstance(block, Figure))
    lines += max(drawn, default=0) * ceil(len(drawn) / across)
    return {
        "text": _prose(question.wording),
        "marks": rubric.marks_figure(item.marks) if layout.sections else "",
        "options": _options(question),
        "across": across,
        "beside": beside,
        "space": space.millimetres,
        "line": space.line and not question.options,
        "long": lines > _LINES_THAT_FIT,
    }


def _steps(
    steps: tuple[Step, ...], marks: tuple[str, ...] = ()
) -> list[tuple[Sentence, Part | None, Node | None, bool, str]]:
    return [
        (
            _prose(step.say),
            for_typst(step.figure) if step.figure else None,
            step.working and paper.stacked(step.working),
            _may_overflow(step.working),
            earned,
        )
        for step, earned in zip(steps, marks or [""] * len(steps), strict=True)
    ]


def _may_overflow(working: Node | None) -> bool:
    if working is not None and working[0] == "row":
        return any(map(_may_overflow, working[1]))
    return working is not None and len(to_text(working)) > _COLUMN


def _table(table: Table) -> tuple[tuple[str, ...], list[str]]:
    """The headers, and each column's figures as lines, which must not wrap or the rows would slip."""
    return table.headers, [
        "\n".join(column).replace(" ", "\u00a0") for column in zip(*table.rows, strict=True)
    ]


def _solved(layout: Layout, item: PaperItem, question: Question) -> Part:
    marks = paper.marks_shown(layout, item, question)
    answer = _shown("", question.answer.text)
    notes = [(_shown("", text), paper.trap_note(trap)) for text, trap in paper.written_traps(question)]
    for option, shown in zip(question.options, _options(question), strict=True):
        if option.correct:
            answer = shown
        elif note := paper.option_note(question, option):
            notes.append((_shown(shown["label"], "") if option.figure else shown, note))
    rows = question.table.rows if question.table else ()
    lines = 4 * len(question.steps + question.shortcut) + len(rows) + len(question.text) // 40
    lines += sum(len(note) // 40 for _, note in notes)
    lines += sum(int(figure.height) // 18 for figure in question_figures(question, True))
    return {
        "text": _prose(question.wording),
        "answer": answer,
        "marks": marks.whole,
        "answer-marks": marks.answer,
        "steps": _steps(question.steps, marks.steps),
        "shortcut": _steps(question.shortcut),
        "table": question.table and _table(question.table),
        "marking": [shown | {"note": _prose(note)} for shown, note in notes],
        "long": lines > 36,  # it might not fit in one column, so it is allowed to break
    }


def _typeset_all(worksheet: Worksheet, parts: list[Part], progress: Progress) -> list[bytes]:
    layout = worksheet.layout
    logo = paper.logo_figure(layout)
    common = {
        "title": layout.title,
        "school": layout.school,
        "instructions": rubric.general_instructions(layout),
        "formal": paper.is_formal(layout),
        "logo": logo and (for_typst(logo), paper.logo_scale(logo)),
        "facts": rubric.facts(layout),
        "marked": bool(layout.sections),
        "number-width": _number_width(worksheet),
        "compact": False,
        "sets": [],
        "answers": None,
        "solutions": None,
        "two-sided": False,
    }
    documents = []
    with ThreadPoolExecutor(AT_ONCE) as threads:
        for document in threads.map(lambda part: _typeset(worksheet, common | part), parts):
            documents.append(document)
            progress(len(documents) / len(parts))
    return documents


def _number_width(worksheet: Worksheet) -> float:
    """In ems."""
    hundreds = max(len(each.questions) for each in worksheet.sets) > 99
    return 2.1 + 0.6 * hundreds + 0.9 * any(section.either for section in worksheet.layout.sections)


def _typeset(worksheet: Worksheet, document: Part) -> bytes:
    try:
        return typeset("worksheet", document)
    except MissingGlyphError as missing:
        raise WorksheetError(_explain(worksheet, missing.letters)) from None


def _explain(worksheet: Worksheet, letters: str) -> str:
    layout = worksheet.layout
    places = {"the title": layout.title, "the school": layout.school, "the instructions": layout.instructions}
    places |= {f"the name {each.pupil.name}": each.pupil.name for each in worksheet.sets}
    places |= {
        "a section's title or instructions": " ".join(f"{s.title} {s.instructions}" for s in layout.sections)
    }
    place = next((place for place, text in places.items() if letters in text), "a question")
    return (
        f"The PDF fonts cannot print “{letters}” (U+{ord(letters[0]):04X}) in {place}. "
        "Change it, or make a Word file, which uses your computer's fonts."
    )


def _join(documents: list[bytes], title: str, two_sided: bool) -> bytes:
    if len(documents) == 1:
        return documents[0]
    from pypdf import PdfReader, PdfWriter

    joined = PdfWriter()
    for document in documents:
        if two_sided and len(joined.pages) % 2:
            joined.add_blank_page()
        for page in PdfReader(io.BytesIO(document)).pages:
            joined.add_page(page)
    joined.add_metadata({"/Title": title})
    out = io.BytesIO()
    joined.write(out)
    return out.getvalue()
