"""Typing a question, and changing one."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.banks.illustrations import MAX_UPLOAD_BYTES
from quizapp.errors import QuizError
from quizapp.maths.units import UNITS
from quizapp.questions.fixed import MAX_IN_A_SET, FixedFault, FixedSet, require_sound
from quizapp.questions.question import Question
from quizapp.services.banks import browsing
from quizapp.services.banks.editing import Submission
from quizapp.services.banks.records import FIXED, BankItem
from quizapp.services.banks.sources import as_asked
from quizapp.web.context import database
from quizapp.web.forms import filing
from quizapp.web.forms.fixed_question import BLANK, field_of, held_picture, read_fixed, without_blanks
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.http.limits import LARGEST_BODY_LIMIT, body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.views.banks.saving import filing_context, store

blueprint = Blueprint("bank_editor", __name__, url_prefix="/bank")
blueprint.add_app_template_filter(held_picture)
# More than a picture may have, so that a larger one is refused beside its box and nothing typed is lost.
with_a_picture = body_limit(LARGEST_BODY_LIMIT)
_in_line = own_queue("banks")


@blueprint.route("/new", methods=["GET", "POST"])
@with_a_picture
@_in_line
@teacher_required
def new() -> ResponseReturnValue:
    """With `like`, it starts as a copy of that item."""
    teacher_id, like = require_learner().id, whole_number(request.args.get("like"))
    model = (
        browsing.open_item(database(), teacher_id, like)[0]
        if like
        else browsing.last_filed(database(), teacher_id)
    )
    if like and model and model.kind != FIXED:
        return redirect(url_for("bank_templates.new", like=like), 303)
    form = Form(filing.filing_defaults(model.filing if model else None))
    fixed = read_fixed(form) if form.posted or not (like and model) else FixedSet.from_stored(model.content)
    if (submission := _submitted(form, fixed)) and (stored := store(form, submission, None)):
        item_id, is_new = stored
        return _saved(form) if is_new else _held_already(form, fixed, submission, item_id)
    return editor_page(form, fixed)


@blueprint.route("/<int:item_id>", methods=["GET", "POST"])
@with_a_picture
@_in_line
@teacher_required
def edit(item_id: int) -> ResponseReturnValue:
    teacher_id = require_learner().id
    item, results = browsing.open_item(database(), teacher_id, item_id)
    if item.kind != FIXED:
        return redirect(url_for("bank_templates.variations", item_id=item_id), 303)
    form = Form(filing.filing_defaults(item.filing) | {"revision": str(item.revision)})
    fixed = read_fixed(form) if form.posted else FixedSet.from_stored(item.content)
    if (submission := _submitted(form, fixed)) and store(form, submission, item):
        return _saved(form)
    return editor_page(form, fixed, item, results=results)


@blueprint.post("/preview")
@with_a_picture
@_in_line
@teacher_required
def preview() -> str:
    form = Form()
    return render_template("bank/preview.html", **_previewed(read_fixed(form), form))


def _submitted(form: Form, fixed: FixedSet) -> Submission | None:
    """None unless a Save button was pressed and all is well."""
    if not form.text("do").startswith("save"):
        return None
    try:
        submission = Submission.of_fixed(without_blanks(fixed), *filing.read_filing(form))
    except FixedFault as fault:
        form.errors[field_of(fault)] = str(fault)
        return None
    return None if form.errors else submission


def _held_already(form: Form, fixed: FixedSet, submission: Submission, item_id: int) -> ResponseReturnValue:
    """A double tap on Save has saved it. Any other twin differs in its key or solution, so it is shown."""
    twin, _ = browsing.open_item(database(), require_learner().id, item_id)
    if not twin.retired and FixedSet.from_stored(twin.content) == FixedSet.from_stored(submission.content):
        flash("Your bank has this question. It was not added a second time.", "info")
        return redirect(url_for("bank.index"), 303)
    form.errors["twin"] = str(item_id)
    return editor_page(form, fixed, twin=twin)


def _saved(form: Form) -> ResponseReturnValue:
    flash("Saved.", "good")
    return redirect(url_for(".new") if form.text("do") == "save-and-add" else url_for("bank.index"), 303)


def editor_page(
    form: Form, fixed: FixedSet, item: BankItem | None = None, **more: Any
) -> ResponseReturnValue:
    if form.text("do").startswith("save"):
        fixed = without_blanks(fixed)
    shown = _previewed(fixed, form)
    if form.text("do") == "add-part" and len(fixed.questions) < MAX_IN_A_SET:
        fixed = replace(fixed, questions=(*fixed.questions, BLANK))
    return form.page(
        "bank/editor.html",
        fixed=fixed,
        item=item,
        units=UNITS,
        most_in_a_set=MAX_IN_A_SET,
        most_bytes=MAX_UPLOAD_BYTES,
        **filing_context(),
        **shown,
        **more,
    )


def _previewed(fixed: FixedSet, form: Form) -> dict[str, Any]:
    fixed, lacking = without_blanks(fixed), form.errors.get("picture", "")
    asked: list[Question] = []
    try:
        require_sound(fixed)
    except QuizError as fault:
        lacking = lacking or str(fault)
    if fixed.questions[0].text or fixed.passage or fixed.pictures:
        asked = as_asked(fixed)
    return {"asked": asked, "lacking": lacking}
