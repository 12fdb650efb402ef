"""How a cell of paper marks is typed and shown, in the grid and in a spreadsheet.

A letter is always an option, "-" a blank, "m2" two marks and "ans 2" the answer 2. A bare number is whatever
its column asks for, and is never an option.
"""

import re
from collections.abc import Mapping
from itertools import takewhile
from typing import Literal

from quizapp.errors import QuizError
from quizapp.exams.paper_cells import BLANK, LETTERS, PaperCell, awarded, picked, written
from quizapp.exams.rules import read_marks, write_marks
from quizapp.questions.question import Question

Asks = Literal["option", "answer", "marks"]
ASKS: tuple[Asks, ...] = ("option", "answer", "marks")
# What the teacher is entering. "mixed" is options where there are any, and otherwise marks.
EntryMode = Literal["answers", "mixed", "marks"]
LONGEST_CELL = 200

_BLANKS = ("-", "–", "—", "blank")
_OPTION = re.compile(r"\(?([a-f])[).]?", re.IGNORECASE | re.ASCII)
_MARKS = re.compile(r"m ?([-−]?[\d.¼½¾⅓⅔].*)", re.IGNORECASE)
_ANSWER = re.compile(r"ans (.+)", re.IGNORECASE)
_RUN_OF_OPTIONS = re.compile(r"[a-f-]{2,}", re.IGNORECASE | re.ASCII)


def asks_for(question: Question, mode: EntryMode) -> Asks:
    if question.options and mode != "marks":
        return "option"
    return "answer" if mode == "answers" else "marks"


def read_cell(typed: str, asks: Asks) -> PaperCell | None:
    """None for an empty cell. What cannot be understood is kept as an unclear one."""
    text = " ".join(typed.split())
    if len(text) > LONGEST_CELL:
        raise QuizError(f"A cell holds at most {LONGEST_CELL} characters.")
    if not text:
        return None
    if text.casefold() in _BLANKS:
        return BLANK
    if text.startswith("?") and text[1:]:
        return PaperCell("unclear", text=text[1:].strip())
    if option := _OPTION.fullmatch(text):
        return picked(LETTERS.index(option[1].upper()))
    if answer := _ANSWER.fullmatch(text):
        return written(answer[1])
    if (marks := _MARKS.fullmatch(text)) or asks == "marks":
        try:
            return awarded(read_marks(marks[1] if marks else text))
        except QuizError:
            return PaperCell("unclear", text=text)
    return written(text) if asks == "answer" else PaperCell("unclear", text=text)


def write_cell(cell: PaperCell | None, asks: Asks) -> str:
    """As briefly as `read_cell` gives it back in such a column."""
    if cell is None or cell.kind == "blank":
        return "-" if cell else ""
    if cell.option is not None:
        return LETTERS[cell.option]
    bare = write_marks(cell.marks) if cell.kind == "marks" else cell.text
    prefix = {"marks": "m", "answer": "ans ", "unclear": "?"}[cell.kind]
    return bare if read_cell(bare, asks) == cell else prefix + bare


def spread(typed: Mapping[int, str], asks: Mapping[int, Asks]) -> dict[int, str]:
    """Shares out "abdc-a", typed in the first of a run of option cells, if it has a sign for each of them."""
    found = dict(typed)
    for at, text in typed.items():
        signs = "".join(text.split())
        if asks.get(at - 1) != "option" and _RUN_OF_OPTIONS.fullmatch(signs):
            run = list(takewhile(lambda each: asks.get(each) == "option", range(at, len(asks) + 1)))
            if len(run) == len(signs):
                found.update(zip(run, signs, strict=True))
    return found
