"""Changing, downloading and deleting what is one's own."""

from tempfile import SpooledTemporaryFile

from flask import Blueprint, flash, redirect, request, send_file, url_for
from flask.typing import ResponseReturnValue

from quizapp.services import own_data
from quizapp.services.accounts import credentials, profile
from quizapp.services.accounts.password_throttle import Proof
from quizapp.services.administration.roles import is_last_administrator
from quizapp.services.classes import deleted_papers
from quizapp.services.common.errors import FieldError
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.http.cookies import read_cookie
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import SIGN_IN_COOKIE, account_required, forget_sign_in, require_learner
from quizapp.web.views.account.entering import account_form, account_page, asker, hashes_a_password
from quizapp.web.waiting_guests import hand_back

blueprint = Blueprint("account_settings", __name__, url_prefix="/account")


@blueprint.route("/details", methods=["GET", "POST"])
def details() -> ResponseReturnValue:
    learner = require_learner()
    zones = [(zone, zone.replace("_", " ")) for zone in profile.time_zones()]
    form = Form({"name": learner.display_name, "time_zone": learner.time_zone})
    if form.posted:
        with form.refusals():
            profile.update_profile(database(), learner.id, form.text("name"), form.text("time_zone"))
            return _done("Saved.")
    return account_page(form, "details", learner=learner, zones=zones)


@blueprint.route("/password", methods=["GET", "POST"])
@hashes_a_password
@account_required
def password() -> ResponseReturnValue:
    form = account_form()
    if form.posted:
        with form.refusals():
            credentials.change_password(
                database(), _proof(form), form.text("password"), read_cookie(SIGN_IN_COOKIE) or ""
            )
            return _done("Your password is changed, and every other device is signed out.")
    return account_page(form, "password")


@blueprint.route("/recovery-code", methods=["GET", "POST"])
@hashes_a_password
@account_required
def recovery_code() -> ResponseReturnValue:
    form = account_form()
    if form.posted:
        with form.refusals():
            seed = asker(require_learner().username or "").seed
            code = credentials.replace_recovery_code(database(), _proof(form), seed)
            return account_page(form, "recovery_code", code=code)
    return account_page(form, "new_code")


@blueprint.get("/download")
@own_queue("downloads")
def download() -> ResponseReturnValue:
    learner = require_learner()
    file = SpooledTemporaryFile(max_size=2**20)  # noqa: SIM115  (The response closes it.)
    own_data.write_download(database(), learner.id, now(), file)
    file.seek(0)
    name = f"quizapp-{learner.username or 'guest'}.json"
    return send_file(file, "application/json", as_attachment=True, download_name=name)


@blueprint.route("/delete", methods=["GET", "POST"])
@hashes_a_password
def delete() -> ResponseReturnValue:
    learner, form = require_learner(), account_form()
    noted = deleted_papers.would_leave_a_note(database(), learner.id)
    if form.posted:
        with form.refusals():
            if form.text("whose") not in ("", str(learner.id)):
                raise FieldError("form", "That page was opened by someone else, so nothing was deleted.")
            if not learner.is_guest:
                _proof(form)
            elif "sure" not in request.form:
                raise FieldError("form", "Tick the box to confirm.")
            own_data.delete_learner(database(), learner.id)
            if learner.is_guest:
                forget_sign_in()  # Not the next guest, whom this form would delete if it were sent again.
            else:
                hand_back()
            if noted:
                return _done("Your work has been deleted. Your teacher keeps a note that you opened a test.")
            return _done("All your data has been deleted.")
    if is_last_administrator(database(), learner) and not form.errors:
        return account_page(form, "last_administrator")
    return account_page(form, "delete", learner=learner, noted=noted, days=deleted_papers.KEPT_FOR.days)


def _proof(form: Form) -> Proof:
    username = require_learner().username or ""
    return credentials.confirm_password(database(), asker(), username, form.text("current_password"))


def _done(message: str) -> ResponseReturnValue:
    flash(message, "good")
    return redirect(url_for("account.home"), 303)
