"""The questions of the builder's preview, as its hidden fields hold them.

A plain worksheet has a `pick` for each. Section N of a paper has a `row-N` for each numbered question, with
both sides of an OR pair in it, and a `row_marks-N` beside that. `edited` names those that she has chosen.
"""

import re
from collections.abc import Iterable

from werkzeug.datastructures import MultiDict

from quizapp.services.worksheets.order import Pick
from quizapp.services.worksheets.refitting import edit_key

MOST_IN_A_SET = 100
_PICK = re.compile(r"(.{1,200}):([123]):([0-9]{1,18})(?:/([1-9][0-9]?))?")
_OF_QUESTIONS = re.compile(r"pick|edited|(drawn_for|row|row_marks)(-[0-9]+)?")


def pick_field(pick: Pick) -> str:
    return f"{pick.template}:{pick.level}:{pick.seed or 0}" + (f"/{pick.part}" if pick.part else "")


def read_pick(field: str) -> Pick | None:
    it = _PICK.fullmatch(field)
    return Pick(it[1], int(it[2]), int(it[3]), part=int(it[4] or 0) or None) if it else None


def row_field(picks: Iterable[Pick | None]) -> str:
    return "|".join(pick_field(pick) if pick else "" for pick in picks)


def read_row(field: str) -> tuple[Pick | None, ...]:
    return tuple(map(read_pick, field.split("|")[:2]))


def holds_questions(name: str) -> bool:
    return bool(_OF_QUESTIONS.fullmatch(name))


def question_fields(fields: MultiDict[str, str]) -> dict[str, list[str]]:
    return {name: values for name, values in fields.lists() if values and holds_questions(name)}


def picks_in(fields: MultiDict[str, str]) -> list[Pick]:
    rows = [value for name, value in fields.items(multi=True) if name == "pick" or name.startswith("row-")]
    return [pick for row in rows[:MOST_IN_A_SET] for pick in read_row(row) if pick]


def edited_picks(fields: MultiDict[str, str]) -> list[Pick]:
    edited = set(fields.getlist("edited"))
    return [pick for pick in picks_in(fields) if edit_key(pick.template, pick.seed) in edited]
