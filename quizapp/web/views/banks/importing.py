"""Importing questions from a file or from pasted text."""

from dataclasses import replace

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.banks.reading import MAX_BYTES, MAX_QUESTIONS, read_bank, read_pasted
from quizapp.errors import QuizError
from quizapp.questions.fixed import FixedFault
from quizapp.services.banks import browsing, importing
from quizapp.services.banks.importing import ImportRow
from quizapp.services.banks.sources import as_asked
from quizapp.services.common.errors import NotFound
from quizapp.web.context import database, now, site
from quizapp.web.forms import filing
from quizapp.web.forms.fixed_question import field_of, read_fixed, without_blanks
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import page_number, whole_number
from quizapp.web.http.limits import body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.jobs import every
from quizapp.web.views.banks.editor import editor_page, with_a_picture
from quizapp.web.views.banks.saving import filing_context

blueprint = Blueprint("bank_imports", __name__, url_prefix="/bank/import")
every(blueprint, 3600, importing.forget_old_imports)
_in_line = own_queue("bank imports")
PAGE_SIZE = 40


@blueprint.route("", methods=["GET", "POST"])
@body_limit(MAX_BYTES + 2**20)
@_in_line
@teacher_required
def begin() -> ResponseReturnValue:
    form, teacher_id, upload = Form({"pasted": ""}), require_learner().id, request.files.get("file")
    name = upload.filename if upload else None
    if form.posted:
        with form.refusals("file" if name else "pasted"):
            if name and form.values["pasted"].strip():
                raise QuizError("Give a file or pasted questions, not both.")
            if not (name or form.values["pasted"].strip()):
                raise QuizError("Choose a file, or paste your questions here.")
            items = (
                read_bank(upload.read(MAX_BYTES + 1))
                if upload and name
                else read_pasted(form.values["pasted"])
            )
            made = importing.begin_import(database(), teacher_id, name or "Pasted questions", items, now())
            return redirect(url_for(".review", import_id=made), 303)
    waiting = importing.waiting_imports(database(), teacher_id)
    return form.page("bank/import.html", waiting=waiting, megabytes=MAX_BYTES // 2**20, most=MAX_QUESTIONS)


@blueprint.route("/<int:import_id>", methods=["GET", "POST"])
@_in_line
@teacher_required
def review(import_id: int) -> ResponseReturnValue:
    teacher_id = require_learner().id
    waiting, rows = importing.open_import(database(), teacher_id, import_id)
    last = browsing.last_filed(database(), teacher_id)
    form = Form(filing.filing_defaults(replace(last.filing, tags=(), shared=False) if last else None))
    if form.text("do") == "cancel":
        importing.cancel_import(database(), teacher_id, import_id)
        flash("The import is cancelled. Nothing was added.", "info")
        return redirect(url_for("bank.index"), 303)
    if form.text("do") == "leave-out":
        importing.leave_out(
            database(), teacher_id, import_id, [row.position for row in rows if row.is_unclear], True
        )
        return redirect(url_for(".review", import_id=import_id), 303)
    if form.posted:
        filed, follow = filing.read_filing(form), bool(form.text("follow"))
        if not form.errors:
            with form.refusals():
                added = importing.finish_import(
                    database(), site().catalogue, teacher_id, import_id, filed, follow, now()
                )
                flash(f"{added} question{' was' if added == 1 else 's were'} added to your bank.", "good")
                return redirect(url_for("bank.index"), 303)
    ordered = sorted(rows, key=lambda row: not row.is_unclear)
    pages = -(-len(rows) // PAGE_SIZE)
    page = min(page_number(), pages)
    return form.page(
        "bank/import_review.html",
        waiting=waiting,
        rows=rows,
        shown=[(row, as_asked(row.read.fixed)) for row in ordered[(page - 1) * PAGE_SIZE : page * PAGE_SIZE]],
        page=page,
        pages=pages,
        **filing_context(),
    )


@blueprint.route("/<int:import_id>/<int:position>", methods=["GET", "POST"])
@with_a_picture
@_in_line
@teacher_required
def mend(import_id: int, position: int) -> ResponseReturnValue:
    form, row = Form(), _row(import_id, position)
    where, action = (database(), require_learner().id, import_id), form.text("do")
    back = url_for(".review", import_id=import_id, page=page_number() if page_number() > 1 else None)
    if action in ("leave-out", "keep"):
        importing.leave_out(*where, [position], action == "leave-out")
        return redirect(back, 303)
    fixed = row.read.fixed
    if (key := whole_number(form.text("key"))) is not None:
        fixed = replace(fixed, questions=(replace(fixed.questions[0], right=key), *fixed.questions[1:]))
    elif form.posted:
        fixed = read_fixed(form)
    if (action == "save" or key is not None) and not form.errors:
        try:
            importing.mend(*where, row.read, position, without_blanks(fixed))
            return redirect(back, 303)
        except FixedFault as fault:
            form.errors[field_of(fault)] = str(fault)
    return editor_page(form, fixed, mending=row.read, back=back)


def _row(import_id: int, position: int) -> ImportRow:
    for row in importing.open_import(database(), require_learner().id, import_id)[1]:
        if row.position == position:
            return row
    raise NotFound("The file has no such question.")
