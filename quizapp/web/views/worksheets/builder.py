"""The worksheet builder, and the worksheets that a teacher has saved."""

from typing import Any

from flask import Blueprint, Response, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from quizapp.banks.illustrations import MAX_UPLOAD_BYTES
from quizapp.exports import paper, rubric
from quizapp.exports.formats import FORMATS
from quizapp.exports.presets import PRESETS
from quizapp.exports.sections import MOST_SECTIONS, number_paper, section_places
from quizapp.exports.worksheet import LONGEST, MOST_MINUTES, WorksheetError
from quizapp.questions.sets import runs
from quizapp.services.classes.records import classes_taught
from quizapp.services.common.drafts import forget_old_drafts
from quizapp.services.common.errors import NotFound, Throttled
from quizapp.services.worksheets import kept_logos, saved
from quizapp.services.worksheets.order import MOST_SETS
from quizapp.services.worksheets.printing import forget_old_files, start_waiting_jobs
from quizapp.web.context import database, network, now
from quizapp.web.forms.kept_draft import BEHIND, MADE, UNDO, UNSEEN, KeptDraft, note_of
from quizapp.web.forms.paper_sections import SECTION_CHOICES
from quizapp.web.forms.paper_shapes import reshaped
from quizapp.web.forms.picks import (
    MOST_IN_A_SET,
    edited_picks,
    holds_questions,
    pick_field,
    picks_in,
    question_fields,
)
from quizapp.web.forms.worksheet import CHOICES, BuilderForm, copy_of
from quizapp.web.http.downloads import attachment
from quizapp.web.http.limits import DEFAULT_BODY_LIMIT, body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import current_learner, ensure_learner
from quizapp.web.jobs import every
from quizapp.web.viewer import own_catalogue
from quizapp.web.views.worksheets import logo_field
from quizapp.web.views.worksheets.preview import BuilderPreview, draw_preview
from quizapp.web.views.worksheets.school_field import usual_school

blueprint = Blueprint("worksheets", __name__, url_prefix="/worksheets")
every(blueprint, 3, start_waiting_jobs)
every(blueprint, 3600, forget_old_files)
every(blueprint, 3600, forget_old_drafts)
every(blueprint, 3600, kept_logos.forget_removed_logos)

_draws_a_preview = own_queue("previews")
_ONLY_SETTINGS = ("", "preview", "make")


@blueprint.get("")
@_draws_a_preview
def builder() -> ResponseReturnValue:
    """A link may fill in the form, as in ?skill=…&audience=…"""
    draft = KeptDraft.in_address(".builder")
    if draft and draft.steps:
        return _opened(draft.fields, draft)
    sent = MultiDict([each for each in request.args.items(multi=True) if not holds_questions(each[0])])
    if not sent.keys() & {"topic", "skill", "template"}:
        sent.setlist("topic", list(own_catalogue().topics)[:1])
    sent["logo"] = logo_field.usual()
    sent.setdefault("school", usual_school())
    return _opened(sent, draft)


def _opened(fields: MultiDict[str, str], draft: KeptDraft | None) -> ResponseReturnValue:
    if draft is None and (begun := KeptDraft.begun(list(fields.items(multi=True)), "", ".builder")):
        return begun.show()
    form = _form(fields)
    preview = draw_preview(form)
    if draft:
        draft.amend(form.fields())
        preview.problem = draft.take_refusal() or preview.problem
    at = request.args.get("at", "")
    return _builder_page(form, preview, draft, UNDO if at == UNDO else draft.latest.note if draft else "", at)


@blueprint.post("")
@_draws_a_preview
@body_limit(MAX_UPLOAD_BYTES + DEFAULT_BODY_LIMIT)
def build() -> ResponseReturnValue:
    draft, action = KeptDraft.in_address(".builder"), request.form.get("do", "")
    if draft and action == UNDO:
        return draft.undo()
    sent = reshaped(request.form, action)
    logo_fault = logo_field.change(sent, action)
    form, whole = _form(sent), _before_loss(draft, action)
    if whole and _gains_from(form, whole):
        settings = MultiDict([each for each in sent.items(multi=True) if not holds_questions(each[0])])
        settings.update(question_fields(whole))
        form = _form(settings)
    start = request.form if action not in _ONLY_SETTINGS else form.sent
    preview = draw_preview(form, action)
    if logo_fault:
        preview.refuse(logo_fault)
    lost = sum(pick not in form.all_picks for pick in (preview.hers if preview.done else edited_picks(start)))
    note = note_of(preview.done, lost)
    lossy = action in _ONLY_SETTINGS and (lost > 0 or len(form.all_picks) < len(picks_in(start)))
    as_shown = form.all_picks == picks_in(request.form)
    if draft and whole and as_shown and not lossy:
        note, lossy = draft.latest.note, True
    made = None
    if action == "make" and draft and not as_shown:
        note = note or UNSEEN
    elif action == "make" and (made := _make(form, preview)):
        note = MADE
    kept = draft and draft.keep(form.fields(), note, lossy, typing=action in _ONLY_SETTINGS)
    if made:
        return redirect(url_for(".worksheet", worksheet_id=made), 303)
    if draft and kept and not request.headers.get("X-Preview"):
        return draft.show(f"&at={_landing(form, preview, action, note)}", preview.problem)
    if draft and kept and draft.latest.note == BEHIND:
        note = BEHIND
    return _builder_page(form, preview, draft, note, preview.done)


def _form(fields: MultiDict[str, str]) -> BuilderForm:
    form = BuilderForm(fields, own_catalogue())
    logo_field.load(form)
    return form


def _before_loss(draft: KeptDraft | None, action: str) -> MultiDict[str, str] | None:
    if draft and action in _ONLY_SETTINGS and question_fields(request.form) == question_fields(draft.fields):
        return draft.before_loss
    return None


def _gains_from(form: BuilderForm, whole: MultiDict[str, str]) -> bool:
    """Typing 15 passes through 1, and a topic is unticked and ticked again. Neither may cost a question."""
    same_kinds = all(whole.get(f"drawn_for{suffix}") == value for suffix, value in form.drawn_for.items())
    return form.needs_other_questions and (same_kinds or any(map(form.is_out_of_date, form.drawn_for)))


def _make(form: BuilderForm, preview: BuilderPreview) -> int | None:
    if form.errors or preview.problem:
        return None
    try:
        owner = ensure_learner().id
        made = saved.order_worksheet(database(), owner, form.order(), now(), network(), form.values["format"])
    except (WorksheetError, Throttled) as error:
        preview.refuse(error)
        return None
    if form.logo:
        kept_logos.set_usual_logo(database(), owner, form.values["logo"], now())
    start_waiting_jobs(database(), now())
    return made


def _landing(form: BuilderForm, preview: BuilderPreview, action: str, note: str) -> str:
    """What has the focus when the page is shown again."""
    if action == "add-section":
        return f"section-{len(form.sections)}"
    if action.startswith("own-skills-") and (suffix := action.removeprefix("own-skills")) in form.suffixes:
        return f"skills{suffix}"
    return preview.done or (UNSEEN if action == "make" and note and not form.errors else "")


def _builder_page(
    form: BuilderForm, preview: BuilderPreview, draft: KeptDraft | None, note: str, at: str
) -> ResponseReturnValue:
    layout = form.layout() if preview.questions else None
    shown: dict[str, Any] = {"form": form, "preview": preview, "draft": draft, "note": note, "at": at}
    shown |= {"paper": paper, "rubric": rubric, "runs": runs, "pick_field": pick_field, "layout": layout}
    if layout:
        numbering = number_paper(layout.sections, len(preview.questions))
        shown |= {"numbering": numbering, "section_places": section_places(numbering.sections)}
    if request.headers.get("X-Preview"):
        return render_template("worksheets/_preview.html", **shown), preview.status
    learner = current_learner()
    most = {"count": MOST_IN_A_SET, "sets": MOST_SETS, "minutes": MOST_MINUTES, "sections": MOST_SECTIONS}
    shown |= {
        "choices": CHOICES,
        "section_choices": SECTION_CHOICES,
        "presets": PRESETS,
        "unfinished": draft.unfinished_other() if draft and not draft.steps[1:] else "",
        "number_paper": number_paper,
        "most": {**most, **LONGEST, "logo": MAX_UPLOAD_BYTES},
        "saved_count": len(saved.list_worksheets(database(), learner.id)) if learner else 0,
    }
    return render_template("worksheets/builder.html", **shown), preview.status


@blueprint.get("/logos/<digest>")
def logo(digest: str) -> Response:
    found = logo_field.picture(digest)
    if found is None:
        raise NotFound("That logo is not here.")
    # It is fetched again with every preview, and its address changes when it does.
    return Response(
        found.data, mimetype=f"image/{found.kind}", headers={"Cache-Control": "private, max-age=3600"}
    )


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
    taught = [] if found.order.own_picks else classes_taught(database(), _owner())
    groups = [(group, size) for group, size in taught if size and not group.archived_at]
    return render_template("worksheets/worksheet.html", saved=found, formats=FORMATS, groups=groups)


@blueprint.get("/<int:worksheet_id>/copy")
@_draws_a_preview
def copy(worksheet_id: int) -> ResponseReturnValue:
    order = saved.open_worksheet(database(), _owner(), worksheet_id).order
    fields = copy_of(order, own_catalogue())
    fields["logo"] = logo_field.keep(order.layout.logo) if order.layout.logo else ""
    return _opened(fields, None)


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
