"""PDF, set by Typst from `worksheet.typ`."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from quizapp.exports import paper
from quizapp.exports.pictures import for_typst
from quizapp.exports.typesetter import AT_ONCE, MissingGlyphError, typeset
from quizapp.exports.worksheet import (
    SPACE_MM,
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
from quizapp.questions.sets import runs
from quizapp.questions.stimulus import Block

# Questions for one run of Typst, whose memory grows with the pages it holds.
SHEET_BATCH = 400
SOLUTION_BATCH = 200
_COLUMN = 40  # characters that are sure to fit across a column of solutions
_BESIDE = 0.55  # the share of a line that is left beside a figure
_BARE_FRACTION = re.compile(rf"({MINUS}?)([\d,]+)/([\d,]+)")

Part = dict[str, Any]
Sentence = str | list[str | Part]


def write_sheets(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    """What pupils get. No answer is even passed to the typesetter."""
    two_sided = worksheet.layout.two_sided
    parts = [{"sets": sets, "two-sided": two_sided} for sets in _batches(worksheet, _asked, SHEET_BATCH)]
    return _join(_typeset_all(worksheet, parts, progress), worksheet.layout.title, two_sided)


def write_key(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    """The table of answers, then the solutions if the layout asks for them."""
    parts: list[Part] = [{}]
    if worksheet.layout.key == "solutions":
        once = (replace(each, questions=paper.worked_once(each.questions)) for each in worksheet.sets)
        batches = _batches(replace(worksheet, sets=tuple(once)), _solved, SOLUTION_BATCH)
        parts = [{"sets": sets, "solutions": True} for sets in batches]
    table = paper.answer_table(worksheet)
    rows = [[cells[0], *map(_prose, cells[1:])] for cells in table.rows]
    parts[0]["answers"] = (table.headers, rows, table.lines)
    parts[0]["caption-width"] = 0.6 * table.caption_width  # in ems
    return _join(_typeset_all(worksheet, parts, progress), worksheet.layout.title, False)


def _batches(worksheet: Worksheet, describe: Callable[[Question], Part], most: int) -> Iterator[list[Part]]:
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
                "runs": [_run(each.questions, places, describe) for places in runs(each.questions)],
            }
        )
    yield batch


def _run(questions: Sequence[Question], places: range, describe: Callable[[Question], Part]) -> Part:
    """One question, or all that share a stimulus."""
    stimulus = questions[places[0]].stimulus
    blocks = stimulus.blocks if stimulus else ()
    return {
        "first": places[0] + 1,
        "heading": paper.heading(places) if blocks and len(places) > 1 else None,
        "stimulus": [_block(block) for block in blocks],
        "questions": [describe(questions[place]) for place in places],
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


def _asked(question: Question) -> Part:
    blocks = question.stimulus.blocks if question.stimulus else ()
    beside = question.part is None and len(blocks) == 1 and isinstance(blocks[0], Figure)
    across = paper.options_across(question, _BESIDE if beside else 1) if question.options else 1
    return {
        "text": _prose(question.wording),
        "options": _options(question),
        "across": across,
        "beside": beside,
    }


def _steps(steps: tuple[Step, ...]) -> list[tuple[Sentence, Part | None, Node | None, bool]]:
    return [
        (
            _prose(step.say),
            for_typst(step.figure) if step.figure else None,
            step.working and paper.stacked(step.working),
            _may_overflow(step.working),
        )
        for step in steps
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


def _solved(question: Question) -> Part:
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
        "steps": _steps(question.steps),
        "shortcut": _steps(question.shortcut),
        "table": question.table and _table(question.table),
        "marking": [shown | {"note": _prose(note)} for shown, note in notes],
        "long": lines > 36,  # it might not fit in one column, so it is allowed to break
    }


def _typeset_all(worksheet: Worksheet, parts: list[Part], progress: Progress) -> list[bytes]:
    layout = worksheet.layout
    common = {
        "title": layout.title,
        "school": layout.school,
        "instructions": layout.instructions,
        "space": SPACE_MM[layout.space],
        "sets": [],
        "answers": None,
        "solutions": False,
        "two-sided": False,
    }
    documents = []
    with ThreadPoolExecutor(AT_ONCE) as threads:
        for document in threads.map(lambda part: _typeset(worksheet, common | part), parts):
            documents.append(document)
            progress(len(documents) / len(parts))
    return documents


def _typeset(worksheet: Worksheet, document: Part) -> bytes:
    try:
        return typeset("worksheet", document)
    except MissingGlyphError as missing:
        raise WorksheetError(_explain(worksheet, missing.letters)) from None


def _explain(worksheet: Worksheet, letters: str) -> str:
    layout = worksheet.layout
    places = {"the title": layout.title, "the school": layout.school, "the instructions": layout.instructions}
    places |= {f"the name {each.pupil.name}": each.pupil.name for each in worksheet.sets}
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
