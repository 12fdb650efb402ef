"""PDF, set by Typst from `worksheet.typ`."""

import io
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from quizapp.exports import paper
from quizapp.exports.typesetter import AT_ONCE, MissingGlyphError, typeset
from quizapp.exports.worksheet import SPACE_MM, Progress, Worksheet, WorksheetError, printable, quietly
from quizapp.maths.numerals import unbroken
from quizapp.maths.tree import Node, Step, to_text
from quizapp.questions.question import Question, Table

# Questions for one run of Typst, whose memory grows with the pages it holds.
SHEET_BATCH = 400
SOLUTION_BATCH = 200
_COLUMN = 40  # characters that are sure to fit across a column of solutions

Part = dict[str, Any]


def write_sheets(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    """What pupils get. No answer is even passed to the typesetter."""
    two_sided = worksheet.layout.two_sided
    parts = [{"sets": sets, "two-sided": two_sided} for sets in _batches(worksheet, _asked, SHEET_BATCH)]
    return _join(_typeset_all(worksheet, parts, progress), worksheet.layout.title, two_sided)


def write_key(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    """The table of answers, then the solutions if the layout asks for them."""
    parts: list[Part] = [{}]
    if worksheet.layout.key == "solutions":
        parts = [{"sets": sets, "solutions": True} for sets in _batches(worksheet, _solved, SOLUTION_BATCH)]
    table = paper.answer_table(worksheet)
    rows = [[row[0], *map(_prose, row[1:])] for row in table.rows]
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
                "questions": [describe(question) for question in each.questions],
            }
        )
    yield batch


def _prose(text: str) -> str | list[str]:
    pieces = paper.FRACTION.split(unbroken(printable(text)))
    if len(pieces) == 1:
        return pieces[0]
    # A whole number sits close to its stacked fraction.
    return [re.sub(r"(?<=\d)\u00a0$", "\u202f", piece) for piece in pieces]


def _shown(label: str, text: str, formula: Node | None = None) -> Part:
    return {"label": label, "text": _prose(text), "formula": formula}


def _options(question: Question) -> list[Part]:
    return [_shown(paper.option_label(i), o.text, o.formula) for i, o in enumerate(question.options)]


def _asked(question: Question) -> Part:
    across = paper.options_across(question) if question.options else 1
    return {"text": _prose(question.text), "options": _options(question), "across": across}


def _steps(steps: tuple[Step, ...]) -> list[tuple[str | list[str], Node | None, bool]]:
    return [
        (_prose(s.in_words), s.working and paper.stacked(s.working), _may_overflow(s.working)) for s in steps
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
    marking = [
        _shown("", text) | {"note": paper.trap_note(trap)} for text, trap in paper.written_traps(question)
    ]
    for option, shown in zip(question.options, _options(question), strict=True):
        if option.correct:
            answer = shown
        elif note := paper.option_note(question, option):
            marking.append(shown | {"note": note})
    rows = question.table.rows if question.table else ()
    lines = 4 * len(question.steps + question.shortcut) + len(rows) + len(question.text) // 40
    lines += sum(len(each["note"]) // 40 for each in marking)
    return {
        "text": _prose(question.text),
        "answer": answer,
        "steps": _steps(question.steps),
        "shortcut": _steps(question.shortcut),
        "table": question.table and _table(question.table),
        "marking": marking,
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
