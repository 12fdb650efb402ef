"""Changing, downloading and deleting what is one's own."""

from tempfile import SpooledTemporaryFile

from flask import Blueprint, flash, redirect, request, send_file, url_for
from flask.typing import ResponseReturnValue

from quizapp.services import own_data
from quizapp.services.accounts import credentials, profile
from quizapp.services.accounts.password_throttle import Proof
from quizapp.services.common.errors import FieldError
from quizapp.web.context import database, now
from quizapp.web.http.cookies import read_cookie
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import SIGN_IN_COOKIE, account_required, forget_sign_in, require_learner
from quizapp.web.views.account.entering import REFUSALS, asker, form_page, hashes_a_password, typed

blueprint = Blueprint("account_settings", __name__, url_prefix="/account")


@blueprint.route("/details", methods=["GET", "POST"])
def details() -> ResponseReturnValue:
    learner = require_learner()
    zones = [(zone, zone.replace("_", " ")) for zone in profile.time_zones()]
    if request.method != "POST":
        return form_page("details", learner=learner, zones=zones)
    try:
        profile.update_profile(database(), learner.id, typed("name"), typed("time_zone"))
    except REFUSALS as error:
        return form_page("details", error, learner=learner, zones=zones)
    return _done("Saved.")


@blueprint.route("/password", methods=["GET", "POST"])
@hashes_a_password
@account_required
def password() -> ResponseReturnValue:
    if request.method != "POST":
        return form_page("password")
    try:
        credentials.change_password(
            database(), _proof(), typed("password"), read_cookie(SIGN_IN_COOKIE) or ""
        )
    except REFUSALS as error:
        return form_page("password", error)
    return _done("Your password is changed, and every other device is signed out.")


@blueprint.route("/recovery-code", methods=["GET", "POST"])
@hashes_a_password
@account_required
def recovery_code() -> ResponseReturnValue:
    if request.method != "POST":
        return form_page("new_code")
    try:
        return form_page("recovery_code", code=credentials.replace_recovery_code(database(), _proof()))
    except REFUSALS as error:
        return form_page("new_code", error)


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
    learner = require_learner()
    if request.method != "POST":
        return form_page("delete", learner=learner)
    try:
        if not learner.is_guest:
            _proof()
        elif "sure" not in request.form:
            raise FieldError("form", "Tick the box to confirm.")
        own_data.delete_learner(database(), learner.id)
    except REFUSALS as error:
        return form_page("delete", error, learner=learner)
    forget_sign_in()
    return _done("Everything of yours has been deleted.")


def _proof() -> Proof:
    username = require_learner().username or ""
    return credentials.confirm_password(database(), asker(), username, typed("current_password"))


def _done(message: str) -> ResponseReturnValue:
    flash(message, "good")
    return redirect(url_for("account.home"), 303)
