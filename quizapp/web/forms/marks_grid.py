"""Changes to the grid of paper marks: one row as its script sends it, or the whole form with scripts off."""

import json
from typing import Any

from flask import request

from quizapp.errors import QuizError
from quizapp.exams.cell_notation import ASKS, Asks, read_cell, spread
from quizapp.services.assignments.grid_display import ShownRow
from quizapp.services.assignments.paper_marks import RowChange
from quizapp.web.forms.numbers import whole_number

_DAMAGED = "Part of the grid was missing, so nothing was changed. Reload it and try again."
_MOST_SEEN = 50


def as_shown(shown: ShownRow) -> str:
    """For a hidden field, so that only what the teacher changes is saved."""
    cells = [(cell.asks, cell.text) for cell in shown.cells]
    return json.dumps([str(shown.row.paper or ""), shown.row.absent, cells], ensure_ascii=False)


def row_from_script(sent: Any) -> RowChange:
    """Each cell says what its column asked for when it was typed, and what the page knew it to hold."""
    match sent:
        case {"pupil": int(pupil), "cells": dict(typed)}:
            absent, paper = sent.get("absent"), sent.get("set")
        case _:
            raise QuizError(_DAMAGED)
    if not isinstance(absent, bool | None) or not isinstance(paper, str | None):
        raise QuizError(_DAMAGED)
    cells, seen = {}, {}
    for name, cell in typed.items():
        if not (isinstance(cell, dict) and isinstance(cell.get("was"), list)):
            raise QuizError(_DAMAGED)
        position = whole_number(name) or 0
        asks, text = _typed([cell.get("asks"), cell.get("text")])
        cells[position] = read_cell(text, asks)
        seen[position] = [read_cell(text, asks) for asks, text in map(_typed, cell["was"][-_MOST_SEEN:])]
    sets, filled = _numbers(sent.get("sets_seen")), _numbers(sent.get("filled_seen"))
    positions = None if filled is None else [at for at in filled if at]
    # The script ends an absence that it shows by sending `absent`.
    return RowChange(pupil, cells, absent, _set_number(paper), seen, sets, positions, seen_present=True)


def _numbers(sent: Any) -> list[int | None] | None:
    """A list of numbers as a page holds them, in which an empty one is None."""
    if sent is None:
        return None
    if not (isinstance(sent, list) and all(isinstance(each, str) for each in sent)):
        raise QuizError(_DAMAGED)
    return [whole_number(each) for each in sent]


def rows_from_form() -> list[RowChange]:
    """Only those that differ from what the page showed."""
    pupils = (whole_number(name.removeprefix("was-")) for name in request.form if name.startswith("was-"))
    changes = (_row_from_form(pupil) for pupil in pupils if pupil is not None)
    return [each for each in changes if each.cells or each.absent is not None or each.paper is not None]


def _row_from_form(pupil: int) -> RowChange:
    form = request.form
    try:
        old_set, was_absent, old = json.loads(form.get(f"was-{pupil}", ""))
        shown = dict(enumerate(map(_typed, old), 1))
    except (ValueError, TypeError, RecursionError):
        raise QuizError(_DAMAGED) from None
    asks = {at: each for at, (each, _) in shown.items()}
    typed = spread({at: form.get(f"cell-{pupil}-{at}", text) for at, (_, text) in shown.items()}, asks)
    seen = {at: read_cell(text, each) for at, (each, text) in shown.items()}
    cells = {at: cell for at, text in typed.items() if (cell := read_cell(text, asks[at])) != seen[at]}
    absent, paper = f"absent-{pupil}" in form, form.get(f"set-{pupil}")
    return RowChange(
        pupil,
        cells,
        None if absent == was_absent else absent,
        None if paper == old_set else _set_number(paper),
        {at: [seen[at]] for at in cells},
        _numbers([old_set]),
        [at for at, cell in seen.items() if cell],
        seen_present=not was_absent,
    )


def _typed(pair: Any) -> tuple[Asks, str]:
    for asks in ASKS:
        if isinstance(pair, list) and len(pair) == 2 and pair[0] == asks and isinstance(pair[1], str):
            return asks, pair[1]
    raise QuizError(_DAMAGED)


def _set_number(typed: str | None) -> int | None:
    if typed is None or not typed.strip():
        return None
    if (number := whole_number(typed.strip())) is None:
        raise QuizError(f"“{typed[:20]}” is not a set. Type the number that is printed on the paper.")
    return number
