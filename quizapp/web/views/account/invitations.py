"""Inviting a teacher, and becoming one."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.accounts import credentials, teachers
from quizapp.services.common.errors import Forbidden
from quizapp.web.context import database, now, shareable_url
from quizapp.web.identity import current_learner, require_learner, teacher_required
from quizapp.web.this_site import site_settings
from quizapp.web.views.account.entering import (
    account_form,
    account_page,
    asker,
    guest_id,
    hashes_a_password,
    welcome_page,
    welcome_page_again,
)

blueprint = Blueprint("invitations", __name__, url_prefix="/account")


@blueprint.app_template_global()
def may_invite() -> bool:
    return teachers.may_invite(require_learner(), site_settings())


@blueprint.route("/invitations", methods=["GET", "POST"])
@teacher_required
def invite() -> ResponseReturnValue:
    teacher = require_learner()
    if not may_invite():
        raise Forbidden(teachers.MAY_NOT_INVITE)
    link = None
    if request.method == "POST":
        link = shareable_url(".accept", code=teachers.invite_teacher(database(), teacher.id, now()))
    unused = teachers.count_open_invitations(database(), teacher.id, now())
    return render_template(
        "account/invite.html", link=link, unused=unused, days=teachers.INVITATION_LASTS.days
    )


@blueprint.post("/invitations/cancel")
@teacher_required
def cancel() -> ResponseReturnValue:
    teachers.cancel_invitations(database(), require_learner().id)
    flash("Your unused invitations no longer work.", "good")
    return redirect(url_for(".invite"), 303)


@blueprint.route("/teach", methods=["GET", "POST"])
@hashes_a_password
def accept() -> ResponseReturnValue:
    """Opening the link uses nothing up: chat apps open every link to make a preview."""
    token, learner = request.args.get("code", ""), current_learner()
    if again := welcome_page_again():
        return again
    if learner and learner.is_teacher:
        flash("You are already a teacher.", "info")
        return redirect(url_for("account.home"), 303)
    form = account_form()
    if not form.posted:
        teachers.check_invitation(database(), token, now())
        return account_page(form, "teach", learner=learner)
    if learner and not learner.is_guest:
        teachers.accept_invitation(database(), token, learner.id, now())
        flash("You are now a teacher.", "good")
        return redirect(url_for("classes.index"), 303)
    with form.refusals():
        fields = form.text("username"), form.text("password"), form.text("name")
        return welcome_page(credentials.sign_up(database(), asker(), *fields, guest_id(learner), token))
    return account_page(form, "teach", learner=learner)
