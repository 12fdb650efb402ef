"""The grid in which a teacher enters marks from written papers, and the ways into it from a worksheet."""

from collections.abc import Sequence
from dataclasses import asdict
from math import ceil

from flask import Blueprint, flash, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.exams.cell_notation import LONGEST_CELL, EntryMode, write_cell
from quizapp.services.assignments import grid_display, paper_marks
from quizapp.services.assignments.class_tests import load_class_test
from quizapp.services.assignments.marked_worksheets import open_grid
from quizapp.services.assignments.marks import settled_test
from quizapp.services.assignments.paper_marks import MarksGrid, RowChange
from quizapp.services.classes.records import SchoolClass, classes_taught
from quizapp.services.worksheets.saved import open_worksheet
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.marks_grid import as_shown, row_from_script, rows_from_form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.http.limits import body_limit
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.viewer import current_catalogue
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("paper_marks", __name__)
blueprint.add_app_template_filter(as_shown)

GRID = "/classes/<int:class_id>/tests/<int:test_id>/marks"
_MODES: tuple[EntryMode, ...] = ("answers", "mixed", "marks")
_CELLS_ON_A_PAGE, _ROWS_ON_A_PAGE = 3000, 100
_FORM_LIMIT = 2**20


def mode_named(name: str | None) -> EntryMode | None:
    return next((mode for mode in _MODES if mode == name), None)


@blueprint.route(GRID, methods=["GET", "POST"])
@body_limit(_FORM_LIMIT)
@teacher_required
def grid(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), Form()
    if form.posted:
        with form.refusals():
            changes = rows_from_form()
            _say_what_was_saved(changes, paper_marks.save_rows(database(), group, test_id, changes, now()))
            return _back_to(class_id, test_id)
    return _page(group, test_id, form)


@blueprint.post(f"{GRID}/row")
@teacher_required
def save_row(class_id: int, test_id: int) -> ResponseReturnValue:
    """Replies with the row as it is then stored, and with whatever another tab had changed first."""
    group = taught_class(class_id)
    with database().read() as connection:
        load_class_test(connection, group, test_id)
    change = row_from_script(request.get_json(silent=True))
    saved = paper_marks.save_rows(database(), group, test_id, [change], now())
    rows = [row for row in saved.rows if row.pupil.id == change.pupil_id]
    if not rows:
        raise QuizError("That student has left the class, and is no longer in this list.")
    with database().read() as connection:
        papers = grid_display.papers_for(connection, saved.test, rows)
    [row] = rows
    shown = grid_display.show_row(saved.test, papers, row, mode_named(request.args.get("enter")) or "answers")
    return jsonify(
        set=str(row.paper or ""),
        absent=row.absent,
        counts=row.counts,
        total=shown.total,
        missing=shown.missing,
        cells=[asdict(cell) for cell in shown.cells],
        refused=change.refused(row),
    )


@blueprint.post(f"{GRID}/choice")
@teacher_required
def choose(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form, paper = taught_class(class_id), Form(), "paper" in request.form
    with form.refusals():
        if (pupil_id := whole_number(form.text("paper" if paper else "online"))) is None:
            raise QuizError("Choose a student.")
        if changes := rows_from_form():
            _say_what_was_saved(changes, paper_marks.save_rows(database(), group, test_id, changes, now()))
        paper_marks.choose_what_counts(database(), group, test_id, pupil_id, paper, now())
        flash(f"The {'written paper' if paper else 'online test'} counts now. The other is kept.", "good")
        return _back_to(class_id, test_id)
    return _page(group, test_id, form)


@blueprint.get("/worksheets/<int:worksheet_id>/marks")
@teacher_required
def choose_class(worksheet_id: int) -> ResponseReturnValue:
    teacher = require_learner()
    saved = open_worksheet(database(), teacher.id, worksheet_id)
    groups = [
        (group, size) for group, size in classes_taught(database(), teacher.id) if not group.archived_at
    ]
    return render_template("assignments/marks_class.html", saved=saved, groups=groups)


@blueprint.post("/classes/<int:class_id>/worksheets/<int:worksheet_id>/marks")
@teacher_required
def of_worksheet(class_id: int, worksheet_id: int) -> ResponseReturnValue:
    group, teacher = taught_class(class_id), require_learner()
    return _back_to(
        class_id, open_grid(database(), current_catalogue(), group, teacher.id, worksheet_id, now())
    )


def _page(group: SchoolClass, test_id: int, form: Form) -> ResponseReturnValue:
    test, _ = settled_test(database(), group, test_id, now())
    with database().read() as connection:
        found = paper_marks.load_grid(connection, group, test_id)
        size = min(_ROWS_ON_A_PAGE, _CELLS_ON_A_PAGE // test.rules.questions)
        pages = max(1, ceil(len(found.rows) / size))
        page = min(max(whole_number(request.args.get("page")) or 1, 1), pages)
        # Those who were given no set come last: a large class has its sheets in several parts.
        rows = sorted(found.rows, key=lambda row: row.paper is None)[(page - 1) * size : page * size]
        papers = grid_display.papers_for(connection, test, rows)
    mode = mode_named(request.args.get("enter")) or grid_display.usual_mode(found, papers[1])
    return form.page(
        "assignments/marks_grid.html",
        group=group,
        test=test,
        now=now(),
        rows=[grid_display.show_row(found.test, papers, row, mode) for row in rows],
        mode=mode,
        modes=grid_display.modes_offered(papers[1]),
        page=page,
        pages=pages,
        longest=LONGEST_CELL,
    )


def _back_to(class_id: int, test_id: int) -> ResponseReturnValue:
    enter, page = mode_named(request.args.get("enter")), whole_number(request.args.get("page"))
    return redirect(
        url_for("paper_marks.grid", class_id=class_id, test_id=test_id, enter=enter, page=page), 303
    )


def _as_typed(saved: MarksGrid, change: RowChange, field: int | str) -> str:
    if isinstance(field, int):
        typed = write_cell(change.cells[field], "option")
        return f"question {saved.test.rules.label(field)} (you typed “{typed}”)"
    if field == "present":
        return "who is marked absent (what you typed is kept, and counts once you untick Absent)"
    return f"the set (you typed “{change.paper}”)" if field == "set" else "who has marks (you ticked Absent)"


def _say_what_was_saved(changes: Sequence[RowChange], saved: MarksGrid) -> None:
    rows = {row.pupil.id: row for row in saved.rows}
    refused = [
        f"{row.pupil.name}, {_as_typed(saved, change, field)}"
        for change in changes
        if (row := rows.get(change.pupil_id))
        for field in change.refused(row)
    ]
    if refused:
        more = f", and {len(refused) - 10} more" if refused[10:] else ""
        listed = "; ".join(refused[:10])
        flash(f"These had been changed elsewhere, and stay so: {listed}{more}. The rest is saved.", "warn")
    else:
        flash("Saved." if changes else "Nothing had changed.", "good")
