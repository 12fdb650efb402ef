"""The worksheet builder, and the worksheets that a teacher has saved."""

import re
from dataclasses import dataclass, field
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.exports import paper
from quizapp.exports.formats import FORMATS
from quizapp.exports.worksheet import LONGEST, WorksheetError
from quizapp.questions.question import Question
from quizapp.questions.sets import runs
from quizapp.services.common.errors import NotFound, Throttled
from quizapp.services.worksheets import saved
from quizapp.services.worksheets.draft import EDITS, draw_draft, edit_draft
from quizapp.services.worksheets.order import MOST_SETS, Pick
from quizapp.services.worksheets.printing import forget_old_files, start_waiting_jobs
from quizapp.web.context import database, network, now, rng
from quizapp.web.forms.worksheet import CHOICES, MOST_IN_A_SET, BuilderForm, copy_of
from quizapp.web.http.downloads import attachment
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import current_learner, ensure_learner
from quizapp.web.jobs import every
from quizapp.web.viewer import own_catalogue

blueprint = Blueprint("worksheets", __name__, url_prefix="/worksheets")
every(blueprint, 3, start_waiting_jobs)
every(blueprint, 3600, forget_old_files)

_draws_a_preview = own_queue("previews")
_EDIT = re.compile(rf"({'|'.join(EDITS)})-([0-9]{{1,3}})")


@dataclass
class _Preview:
    questions: list[Question] = field(default_factory=list)
    problem: str = ""
    status: int = 200
    focus: str = ""  # the button to go back to after an edit


@blueprint.get("")
@_draws_a_preview
def builder() -> ResponseReturnValue:
    """A link may fill in the form, as in ?skill=…&audience=…"""
    catalogue = own_catalogue()
    sent = request.args.copy()
    if not sent.keys() & {"topic", "skill", "template"}:
        sent.setlist("topic", list(catalogue.topics)[:1])
    form = BuilderForm(sent, catalogue)
    form.picks = []
    return _builder_page(form, _preview(form))


@blueprint.post("")
@_draws_a_preview
def build() -> ResponseReturnValue:
    form = BuilderForm(request.form, own_catalogue())
    action = request.form.get("do", "")
    if action == "shuffle":
        form.picks = []
    preview = _preview(form, action)
    if action == "make" and preview.questions and not form.errors:
        try:
            made = saved.order_worksheet(
                database(),
                ensure_learner().id,
                form.order(),
                now(),
                network(),
                form.values["format"],
            )
        except (WorksheetError, Throttled) as error:
            _refuse(preview, error)
        else:
            start_waiting_jobs(database(), now())
            return redirect(url_for(".worksheet", worksheet_id=made), 303)
    return _builder_page(form, preview)


def _preview(form: BuilderForm, action: str = "") -> _Preview:
    preview = _Preview(status=400 if form.errors else 200)
    count = len(form.picks) or 10 if "count" in form.errors else form.number("count")
    learner = current_learner()
    teacher = learner.id if learner and learner.is_teacher else None
    try:
        saved.count_preview(database(), count, now(), network(), teacher)
        draft = draw_draft(own_catalogue(), form.selection, count, form.number("options"), form.picks, rng())
        preview.questions = draft.questions
        if (edit := _EDIT.fullmatch(action)) and int(edit[2]) < count:
            preview.questions, place = edit_draft(draft, edit[1], int(edit[2]))
            preview.focus = f"{edit[1]}-{place}"
            if edit[1] == "remove":
                form.values["count"] = str(len(preview.questions))
    except (WorksheetError, Throttled) as error:
        _refuse(preview, error)
    if preview.questions:
        form.picks = [Pick.of(question) for question in preview.questions]
    return preview


def _refuse(preview: _Preview, error: Exception) -> None:
    preview.problem, preview.status = str(error), 429 if isinstance(error, Throttled) else 400


def _builder_page(form: BuilderForm, preview: _Preview) -> ResponseReturnValue:
    shown: dict[str, Any] = {"form": form, "preview": preview, "paper": paper, "runs": runs}
    if request.headers.get("X-Preview"):
        return render_template("worksheets/_preview.html", **shown), preview.status
    learner = current_learner()
    shown |= {
        "tree": form.tree(own_catalogue()),
        "choices": CHOICES,
        "most": {"count": MOST_IN_A_SET, "sets": MOST_SETS, **LONGEST},
        "saved_count": len(saved.list_worksheets(database(), learner.id)) if learner else 0,
    }
    return render_template("worksheets/builder.html", **shown), preview.status


def _owner() -> int:
    learner = current_learner()
    if learner is None:
        raise NotFound(saved.MISSING)
    return learner.id


@blueprint.get("/saved")
def saved_list() -> str:
    learner = current_learner()
    found = saved.list_worksheets(database(), learner.id) if learner else []
    return render_template("worksheets/saved.html", worksheets=found)


@blueprint.get("/<int:worksheet_id>")
def worksheet(worksheet_id: int) -> str:
    found = saved.open_worksheet(database(), _owner(), worksheet_id)
    if found.busy:
        start_waiting_jobs(database(), now())
    return render_template("worksheets/worksheet.html", saved=found, formats=FORMATS)


@blueprint.get("/<int:worksheet_id>/copy")
@_draws_a_preview
def copy(worksheet_id: int) -> ResponseReturnValue:
    form = copy_of(saved.open_worksheet(database(), _owner(), worksheet_id).order, own_catalogue())
    return _builder_page(form, _preview(form))


@blueprint.post("/<int:worksheet_id>/files")
def make_file(worksheet_id: int) -> ResponseReturnValue:
    saved.order_file(database(), _owner(), worksheet_id, request.form.get("format", ""), now(), network())
    start_waiting_jobs(database(), now())
    return redirect(url_for(".worksheet", worksheet_id=worksheet_id), 303)


@blueprint.get("/<int:worksheet_id>/files/<format_name>", defaults={"key": False})
@blueprint.get("/<int:worksheet_id>/files/<format_name>/key", defaults={"key": True})
@own_queue("downloads")
def download(worksheet_id: int, format_name: str, key: bool) -> ResponseReturnValue:
    if format_name not in FORMATS:
        raise NotFound("There is no such format.")
    title, content = saved.read_file(database(), _owner(), worksheet_id, format_name, key)
    if content is None:
        flash("That file is not ready. Make it below.", "info")
        return redirect(url_for(".worksheet", worksheet_id=worksheet_id))
    kind = FORMATS[format_name]
    return attachment(content, kind.media_type, title, "-key" * key + kind.suffix, untitled="worksheet")


@blueprint.post("/<int:worksheet_id>/delete")
def delete(worksheet_id: int) -> ResponseReturnValue:
    saved.delete_worksheet(database(), _owner(), worksheet_id)
    flash("The worksheet is deleted.", "good")
    return redirect(url_for(".saved_list"), 303)
