"""The site's settings, its backup and its record."""

from flask import Blueprint, flash, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from quizapp.banks.illustrations import MAX_UPLOAD_BYTES
from quizapp.errors import QuizError
from quizapp.services.administration import backups, record, settings
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import page_number
from quizapp.web.http.limits import DEFAULT_BODY_LIMIT, body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import administrator_required, require_learner
from quizapp.web.this_site import site_settings
from quizapp.web.views.administration.accounts import confirm_password

blueprint = Blueprint("admin_site", __name__, url_prefix="/admin")
_RULES = ("guests_allowed", "sign_up_allowed", "teachers_invite")


def _settings_form() -> Form:
    chosen = site_settings()
    return Form({"name": chosen.name, **{rule: "yes" if getattr(chosen, rule) else "no" for rule in _RULES}})


@blueprint.get("/settings")
@administrator_required
def show_settings(form: Form | None = None) -> ResponseReturnValue:
    return (form or _settings_form()).page(
        "administration/settings.html",
        invitations=settings.open_invitations(database(), require_learner().id, now()),
        longest=settings.LONGEST_SITE_NAME,
    )


@blueprint.post("/settings/name")
@administrator_required
def rename() -> ResponseReturnValue:
    form = _settings_form()
    with form.refusals():
        settings.rename_site(database(), require_learner().id, form.values["name"], now())
        return _saved("The name is saved.")
    return show_settings(form)


@blueprint.post("/settings/logo")
@body_limit(MAX_UPLOAD_BYTES + DEFAULT_BODY_LIMIT)
@own_queue("logos")
@administrator_required
def change_logo() -> ResponseReturnValue:
    form, upload = _settings_form(), request.files.get("logo")
    with form.refusals("logo"):
        if "remove" in form.sent:
            settings.remove_logo(database(), require_learner().id, now())
            return _saved("The site has the usual logo.")
        if not upload:
            raise QuizError("Choose a picture.")
        settings.set_logo(database(), require_learner().id, upload.read(), now())
        return _saved("The logo is saved.")
    return show_settings(form)


@blueprint.post("/settings/rules")
@administrator_required
def change_rules() -> ResponseReturnValue:
    form = _settings_form()
    guests, sign_up, invite = (form.choice(rule, ("yes", "no")) == "yes" for rule in _RULES)
    if form.errors:
        return show_settings(form)
    settings.set_rules(
        database(), require_learner().id, now(), guests=guests, sign_up=sign_up, teachers_invite=invite
    )
    return _saved("Saved. These rules hold from now.")


@blueprint.post("/invitations/cancel")
@administrator_required
def cancel_invitations() -> ResponseReturnValue:
    settings.cancel_every_invitation(database(), require_learner().id, now())
    return _saved("No unused invitation works now.")


@blueprint.route("/backup", methods=["GET", "POST"])
@own_queue("backups", methods=("POST",))
@administrator_required
def backup() -> ResponseReturnValue:
    form, me = Form(), require_learner()
    if form.posted:
        with form.refusals():
            confirm_password(form)
            file = backups.backup_to_download(database(), me.id, now())
            name = f"quizapp-{now().astimezone(me.zone):%Y-%m-%d-%H%M}.sqlite3"
            response = send_file(file, "application/vnd.sqlite3", as_attachment=True, download_name=name)
            response.content_length, response.headers["Cache-Control"] = file.size, "no-store"
            return response
    return form.page("administration/backup.html", on_sqlite=database().is_sqlite)


@blueprint.get("/record")
@administrator_required
def show_record() -> str:
    page = page_number()
    acts = record.recorded_acts(database(), require_learner().id, page)
    shown = acts[: record.PAGE_LENGTH]
    return render_template("administration/record.html", acts=shown, page=page, more=shown != acts)


def _saved(message: str) -> ResponseReturnValue:
    flash(message, "good")
    return redirect(url_for(".show_settings"), 303)
