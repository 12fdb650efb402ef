"""A bank's fixed questions as a workbook, in a layout that the import reads back."""

from collections.abc import Mapping, Sequence

from quizapp.exports.spreadsheets import Cell, Sheet, to_xlsx
from quizapp.questions.fixed import MAX_OPTIONS, FixedOption, FixedSet
from quizapp.services.banks.records import FIXED, BankItem

_LETTERS = "ABCDEF"
_HEADER = (
    *("Passage", "Question", *(f"Option {letter}" for letter in _LETTERS), "Answer", "Unit", "Solution"),
    *(*(f"Note {letter}" for letter in _LETTERS), "Subject", "Skill", "Difficulty", "Tags", "Set"),
)
_DIFFICULTIES = {1: "Easy", 2: "Medium", 3: "Hard"}


def bank_workbook(items: Sequence[BankItem], names: Mapping[str, tuple[str, str]]) -> bytes:
    """`names` gives each skill's subject and title. Templates have no place in it."""
    rows: list[Sequence[Cell]] = [_HEADER]
    pictures: list[tuple[int, bytes]] = []
    for number, item in enumerate((each for each in items if each.kind == FIXED), 1):
        fixed, filing = FixedSet.from_stored(item.content), item.filing
        pictures += ((len(rows) + 1, picture.data) for picture in fixed.pictures)
        filed = *names.get(filing.skill, ("", "")), _DIFFICULTIES[filing.level], ", ".join(filing.tags)
        for place, question in enumerate(fixed.questions):
            options = [*question.options, *[FixedOption("")] * MAX_OPTIONS][:MAX_OPTIONS]
            key = question.answer if question.right is None else _LETTERS[question.right]
            asked = "" if place else fixed.passage, question.text, *(option.text for option in options)
            solved = key, question.unit, question.solution, *(option.note for option in options)
            rows.append([*asked, *solved, *filed, number if fixed.questions[1:] else None])
    return to_xlsx([Sheet("Questions", rows, pictures=pictures)])
