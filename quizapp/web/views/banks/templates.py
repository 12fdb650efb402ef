"""Templates in the browser: variations of a fixed question, and TOML for those who want more."""

from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.questions.content_files import MAX_FILE_BYTES, read_toml
from quizapp.questions.fixed import FixedSet
from quizapp.questions.variations import original_of
from quizapp.questions.written import Tryout, try_text
from quizapp.services.banks import browsing
from quizapp.services.banks.editing import Submission
from quizapp.services.banks.records import FIXED, BankItem
from quizapp.services.common.errors import NotFound
from quizapp.web.context import database, rng, site
from quizapp.web.forms import filing
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.variations import choices_for, tried_variations, variation_defaults
from quizapp.web.http.limits import body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.views.banks.saving import filing_context, store

blueprint = Blueprint("bank_templates", __name__, url_prefix="/bank")
_in_line = own_queue("template previews")
# A browser sends each byte of a sign such as ₹ as three.
_with_a_template = body_limit(4 * MAX_FILE_BYTES)


@blueprint.route("/<int:item_id>/variations", methods=["GET", "POST"])
@_in_line
@teacher_required
def variations(item_id: int) -> ResponseReturnValue:
    """Of a fixed question, which stays as it is; or again, for a template that was made here."""
    item, _ = browsing.open_item(database(), require_learner().id, item_id)
    is_new, made_from = item.kind == FIXED, item.content.get("made_from")
    if not (is_new or made_from):
        return redirect(url_for(".edit", item_id=item_id), 303)
    made_from = made_from or {"question": item.content, "values": {}}
    fixed = FixedSet.from_stored(made_from["question"])
    original = original_of(fixed)
    own = variation_defaults(original, fixed.title) | made_from["values"]
    form = Form(own | filing.filing_defaults(item.filing) | {"revision": str(item.revision)})
    toml, tryout = "", Tryout()
    if form.posted or not is_new:
        toml, tryout = tried_variations(form, original, site().catalogue, rng().getrandbits(31))
    if toml and form.text("do") == "save":
        made_from = made_from | {"values": {name: form.values[name] for name in own}}
        if saved := _saved(form, toml, made_from, None if is_new else item):
            return saved
    if toml and form.text("do") == "toml":
        return _toml_page(Form(form.values | {"toml": toml}), None if is_new else item)
    page = {"original": original, "tryout": tryout, "choices_for": choices_for, "is_new": is_new}
    if request.args.get("alone"):  # for a script to put beside the form
        return render_template("bank/samples.html", form=form, tryout=tryout)
    return form.page("bank/variations.html", **page, **filing_context())


@blueprint.route("/templates/new", methods=["GET", "POST"])
@_with_a_template
@_in_line
@teacher_required
def new() -> ResponseReturnValue:
    """It starts as a copy of the site's template `ours`, or of the teacher's own item `like`."""
    teacher_id, catalogue = require_learner().id, site().catalogue
    if like := whole_number(request.args.get("like")):
        model = _template_item(like)
        return _written(Form(filing.filing_defaults(model.filing) | {"toml": model.content["toml"]}), None)
    last = browsing.last_filed(database(), teacher_id)
    defaults = filing.filing_defaults(last.filing if last else None) | {
        "toml": render_template("bank/first.toml")
    }
    if name := request.args.get("ours"):
        ours = catalogue.from_file(name)
        defaults |= {"toml": read_toml(ours.path)[1], "skill": ours.skill}
    return _written(Form(defaults), None)


@blueprint.route("/templates/<int:item_id>", methods=["GET", "POST"])
@_with_a_template
@_in_line
@teacher_required
def edit(item_id: int) -> ResponseReturnValue:
    item = _template_item(item_id)
    own = {"toml": item.content["toml"], "revision": str(item.revision)}
    return _written(Form(filing.filing_defaults(item.filing) | own), item)


@blueprint.app_template_filter()
def can_vary(content: dict[str, Any]) -> bool:
    try:
        return bool(original_of(FixedSet.from_stored(content)))
    except QuizError:
        return False


def _template_item(item_id: int) -> BankItem:
    item, _ = browsing.open_item(database(), require_learner().id, item_id)
    if item.kind == FIXED:
        raise NotFound("That is a fixed question, and not a template.")
    return item


def _written(form: Form, item: BankItem | None) -> ResponseReturnValue:
    toml = form.values["toml"] = form.values["toml"].replace("\r\n", "\n")
    tryout = try_text(toml, site().catalogue, rng().getrandbits(31))
    if request.args.get("alone"):
        return render_template("bank/samples.html", form=form, tryout=tryout)
    if form.text("do") == "save" and tryout.fault:
        form.errors["toml"] = tryout.fault
    elif form.text("do") == "save":
        # The simple form could not show a change that was made here.
        made_from = item.content.get("made_from") if item and toml == item.content["toml"] else None
        if saved := _saved(form, toml, made_from, item):
            return saved
    return _toml_page(form, item, tryout)


def _toml_page(form: Form, item: BankItem | None, tryout: Tryout | None = None) -> ResponseReturnValue:
    catalogue = site().catalogue
    ours: dict[str, dict[str, str]] = {}
    for each in catalogue.from_files():
        ours.setdefault(catalogue.topics[each.topic].title, {})[each.id] = each.title
    return form.page(
        "bank/toml.html",
        item=item,
        tryout=tryout or try_text(form.values["toml"], catalogue, rng().getrandbits(31)),
        ours=ours,
        **filing_context(),
    )


def _saved(
    form: Form, toml: str, made_from: dict[str, Any] | None, item: BankItem | None
) -> ResponseReturnValue | None:
    submission = Submission.of_template(toml, made_from, *filing.read_filing(form))
    if form.errors or not (stored := store(form, submission, item)):
        return None
    flash(
        "Saved. It gives new numbers each time." if stored[1] else "Your bank has this template already.",
        "good",
    )
    return redirect(url_for("bank.index"), 303)
