"""Downloading the grid of paper marks, and uploading or pasting a filled one."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.exports.spreadsheets import CSV_TYPE, XLSX_TYPE, to_csv, to_xlsx
from quizapp.services.assignments import grid_display, mark_files
from quizapp.services.assignments.marks import settled_test
from quizapp.services.assignments.paper_marks import load_grid
from quizapp.services.timed.queries import load_paper
from quizapp.web.context import database, now
from quizapp.web.forms.class_list import carried, sent_table
from quizapp.web.forms.form import Form
from quizapp.web.http.downloads import attachment
from quizapp.web.http.limits import body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import teacher_required
from quizapp.web.views.assignments.paper_marks import GRID, mode_named
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("mark_files", __name__)
_CARRIED_LIMIT = 7 * 2**20  # The largest file, in base64.


@blueprint.get(f"{GRID}.<any(xlsx, csv):kind>")
@own_queue("class papers")
@teacher_required
def download(class_id: int, test_id: int, kind: str) -> ResponseReturnValue:
    group = taught_class(class_id)
    with database().read() as connection:
        grid = load_grid(connection, group, test_id)
        mode = mode_named(request.args.get("enter")) or grid_display.usual_mode(
            grid, load_paper(connection, test_id, 1)
        )
        sheet = mark_files.grid_sheet(connection, grid, mode)
    data, media = (to_xlsx([sheet]), XLSX_TYPE) if kind == "xlsx" else (to_csv(sheet.rows), CSV_TYPE)
    return attachment(data, media, f"{group.name} {grid.test.title}", f"-marks.{kind}")


@blueprint.route(f"{GRID}/import", methods=["GET", "POST"])
@own_queue("class lists")
@body_limit(_CARRIED_LIMIT)
@teacher_required
def upload(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), Form({"pasted": "", "numbers": ""})
    test, _ = settled_test(database(), group, test_id, now())
    numbers, source, preview = mode_named(form.values["numbers"]), b"", None
    if form.posted:
        with form.refusals():
            source = sent_table()
            preview = mark_files.preview_marks(database(), group, test_id, source, numbers)
            if "confirm" in form.sent and not preview.faults:
                # With nothing left to change, this is the second of a double click.
                if preview.rows and form.text("seen") != preview.digest:
                    raise QuizError("The grid has changed meanwhile, so nothing was saved. Check it again.")
                mark_files.import_marks(database(), group, test_id, preview, numbers, now())
                flash("The marks are saved.", "good")
                return redirect(url_for("paper_marks.grid", class_id=class_id, test_id=test_id), 303)
    shown = {"group": group, "test": test, "now": now(), "preview": preview}
    return form.page("assignments/marks_import.html", source=carried(source) if preview else "", **shown)
