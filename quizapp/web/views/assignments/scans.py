"""Printing bubble sheets, sending photos of them, and confirming what could not be read for sure."""

from flask import (
    Blueprint,
    Response,
    flash,
    get_template_attribute,
    jsonify,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue

from quizapp.bubbles import geometry, limits
from quizapp.exams.paper_cells import LETTERS
from quizapp.services.assignments.class_tests import load_class_test
from quizapp.services.assignments.marked_worksheets import open_grid
from quizapp.services.classes.records import SchoolClass
from quizapp.services.scans import entering, printing
from quizapp.services.scans.pile import clear_messages, count_waiting, load_pile
from quizapp.services.scans.reading import read_waiting_files
from quizapp.services.scans.receiving import KEPT_FOR, forget_old_scans, receive_file
from quizapp.web.context import database, now, rng, wants_json
from quizapp.web.forms.numbers import whole_number
from quizapp.web.http.downloads import attachment
from quizapp.web.http.limits import DEFAULT_BODY_LIMIT, body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import teacher_required
from quizapp.web.jobs import every
from quizapp.web.viewer import current_catalogue
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("scans", __name__, url_prefix="/classes/<int:class_id>")
every(blueprint, 2, read_waiting_files)
every(blueprint, 3600, forget_old_scans)

_BUBBLES = "/tests/<int:test_id>/bubbles"
_MOST_FLASHED = 5  # they travel in a cookie


@blueprint.context_processor
def _limits() -> dict[str, object]:
    return {"scan_limits": limits, "days_kept": KEPT_FOR.days}


@blueprint.app_template_global()
def bubble_sheets_waiting(group: SchoolClass, test_id: int) -> int:
    return count_waiting(database(), group, test_id)


@blueprint.post("/worksheets/<int:worksheet_id>/bubbles")
@teacher_required
def of_worksheet(class_id: int, worksheet_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    test_id = open_grid(database(), current_catalogue(), group, group.teacher_id, worksheet_id, now())
    return _to_the_pile(class_id, test_id)


@blueprint.get(_BUBBLES)
@teacher_required
def pile(class_id: int, test_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    found = load_pile(database(), group, test_id)
    shown = {"pile": found, "listed": printing.gets_a_sheet(found.grid), "in_a_file": printing.IN_A_FILE}
    return render_template("scans/pile.html", group=group, test=found.grid.test, **shown)


@blueprint.post(f"{_BUBBLES}/print")
@own_queue("bubble sheets")
@teacher_required
def print_sheets(class_id: int, test_id: int) -> ResponseReturnValue:
    ticked = {whole_number(each) or 0 for each in request.form.getlist("pupil")}
    first = whole_number(request.form.get("first")) or 0
    try:
        issued = printing.issue_sheets(database(), taught_class(class_id), test_id, ticked, first, rng())
    except printing.NoSheets as error:
        flash(str(error), "bad")
        return _to_the_pile(class_id, test_id)
    return attachment(issued.pdf(), "application/pdf", issued.title, "-bubble-sheets.pdf")


@blueprint.post(f"{_BUBBLES}/photos")
@body_limit(limits.MOST_BYTES + DEFAULT_BODY_LIMIT)
@own_queue("scans")
@teacher_required
def send(class_id: int, test_id: int) -> ResponseReturnValue:
    """The script sends one file to a request. The plain form may send several."""
    group, why = taught_class(class_id), get_template_attribute("scans/words.html", "why")
    with database().read() as connection:
        load_class_test(connection, group, test_id)
    files = []
    for file in request.files.getlist("photos"):
        if file.filename:
            arrival = receive_file(database(), group, test_id, file.filename, file.read(), now())
            message = "" if arrival == "arrived" else why(arrival, limits).striptags()
            files.append({"name": file.filename[-60:], "arrival": arrival, "message": message})
    if wants_json():
        return jsonify(files=files)
    refused = [each for each in files if each["message"]]
    for each in refused[:_MOST_FLASHED]:
        flash(f"{each['name']}: {each['message']}", "warn")
    if refused[_MOST_FLASHED:]:
        flash(f"Other files that were not taken: {len(refused) - _MOST_FLASHED}.", "warn")
    if not files:
        flash("Choose the photos or the scan first.", "bad")
    return _to_the_pile(class_id, test_id)


@blueprint.post(f"{_BUBBLES}/clear")
@teacher_required
def clear(class_id: int, test_id: int) -> ResponseReturnValue:
    clear_messages(database(), taught_class(class_id), test_id, whole_number(request.form.get("up_to")) or 0)
    return _to_the_pile(class_id, test_id)


@blueprint.route(f"{_BUBBLES}/<int:page_id>", methods=["GET", "POST"])
@teacher_required
def check(class_id: int, test_id: int, page_id: int) -> ResponseReturnValue:
    group, form, refusal = taught_class(class_id), request.form, ""
    if form.get("action") == "discard":
        entering.discard_page(database(), group, test_id, page_id)
        flash("The photo is deleted. The marks were not changed.", "info")
        return _onward(class_id, test_id, page_id)
    if request.method == "POST":
        choices = {
            at: value for name, value in form.items() if (at := whole_number(name.removeprefix("row-")))
        }
        absent, paper = form.get("action") == "absent", whole_number(form.get("set"))
        decision = entering.SheetDecision(choices, form.get("seen", ""), absent, paper)
        try:
            review = entering.confirm_page(database(), group, test_id, page_id, decision, now())
        except entering.UndecidedSheet as error:
            refusal = str(error)
        else:
            name = review.row.pupil.name
            if review.page.outcome == "entered":
                flash(f"The sheet of {name} was already saved. Nothing was changed.", "info")
            else:
                flash(f"{name} is marked absent." if absent else f"The answers of {name} are saved.", "good")
            return _onward(class_id, test_id, page_id)
    grid, review = entering.open_review(database(), group, test_id, page_id)
    if review.page.outcome == "entered":
        return _to_the_pile(class_id, test_id)
    shown = {"review": review, "stamp": entering.stamp(review), "letters": LETTERS, "paper": geometry}
    page = render_template("scans/check.html", group=group, test=grid.test, refusal=refusal, **shown)
    return page, 400 if refusal else 200


@blueprint.get(f"{_BUBBLES}/<int:page_id>/picture")
@teacher_required
def picture(class_id: int, test_id: int, page_id: int) -> ResponseReturnValue:
    return Response(
        entering.page_picture(database(), taught_class(class_id), test_id, page_id), mimetype="image/jpeg"
    )


def _onward(class_id: int, test_id: int, page_id: int) -> ResponseReturnValue:
    waiting = load_pile(database(), taught_class(class_id), test_id).having("to-check")
    if later := next((page for page in waiting if page.id > page_id), None):
        return redirect(url_for(".check", class_id=class_id, test_id=test_id, page_id=later.id), 303)
    return _to_the_pile(class_id, test_id)


def _to_the_pile(class_id: int, test_id: int) -> ResponseReturnValue:
    return redirect(url_for(".pile", class_id=class_id, test_id=test_id), 303)
