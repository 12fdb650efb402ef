"""Signing up, in and out, and the page that leads to the rest of an account."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services import own_data
from quizapp.services.accounts import credentials, identity, old_guests
from quizapp.services.classes.account_changes import SatTwice
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.http.cookies import forget_cookie
from quizapp.web.identity import (
    account_required,
    adopt,
    current_learner,
    current_sign_in,
    forget_sign_in,
    require_learner,
)
from quizapp.web.jobs import every
from quizapp.web.views.account.entering import (
    WAITING_GUEST_COOKIE,
    account_form,
    account_page,
    asker,
    enter,
    guest_id,
    hashes_a_password,
    next_path,
    waiting_guest,
    welcome_page,
)

blueprint = Blueprint("account", __name__, url_prefix="/account")
every(blueprint, 3600, old_guests.forget_idle_guests)
every(blueprint, 3600, old_guests.forget_unreachable_guests)
every(blueprint, 3600, own_data.forget_expired_tokens)


@blueprint.get("")
def home() -> ResponseReturnValue:
    learner = current_learner()
    if learner is None or learner.is_guest:
        return render_template("account/guest.html", learner=learner)
    return render_template("account/home.html", learner=learner, guest_is_waiting=waiting_guest() is not None)


@blueprint.route("/sign-up", methods=["GET", "POST"])
@hashes_a_password
def sign_up() -> ResponseReturnValue:
    learner = current_learner()
    if learner and not learner.is_guest:
        return redirect(next_path() or url_for(".home"), 303)
    form = account_form()
    if form.posted:
        with form.refusals():
            fields = form.text("username"), form.text("password"), form.text("name")
            return welcome_page(credentials.sign_up(database(), asker(), *fields, guest_id=guest_id(learner)))
    return account_page(form, "sign_up")


@blueprint.route("/sign-in", methods=["GET", "POST"])
@hashes_a_password
def sign_in() -> ResponseReturnValue:
    form = account_form()
    if form.posted:
        with form.refusals():
            signed_in = credentials.sign_in(database(), asker(), form.text("username"), form.text("password"))
            if enter(signed_in):
                return redirect(url_for(".guest_work", next=next_path()), 303)
            return redirect(next_path() or url_for("home.index"), 303)
    return account_page(form, "sign_in")


@blueprint.route("/recover", methods=["GET", "POST"])
@hashes_a_password
def recover() -> ResponseReturnValue:
    form = account_form()
    if form.posted:
        with form.refusals():
            fields = form.text("username"), form.text("code"), form.text("password")
            return welcome_page(credentials.recover(database(), asker(), *fields))
    return account_page(form, "recover")


@blueprint.route("/guest-work", methods=["GET", "POST"])
@account_required
def guest_work() -> ResponseReturnValue:
    learner, guest = require_learner(), waiting_guest()
    began = guest and own_data.guest_work_began(database(), guest.learner.id)
    if guest and began and request.method != "POST":
        return account_page(Form(), "guest_work", learner=learner, began=began)
    bring = request.form.get("choice") == "bring"
    try:
        merged = guest and bring and own_data.merge_guest(database(), guest.learner.id, learner.id)
    except SatTwice as refusal:
        flash(str(refusal), "warn")
        return redirect(url_for(".home"), 303)
    if merged:
        forget_cookie(WAITING_GUEST_COOKIE)
        flash("That practice is now part of your account.", "good")
    return redirect(next_path() or url_for("home.index"), 303)


@blueprint.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    signed_in = current_sign_in()
    # A guest has no way back in, so signing one out would throw their work away.
    if signed_in and not signed_in.learner.is_guest:
        identity.sign_out(database(), signed_in.token)
        if guest := waiting_guest():
            adopt(identity.renew(database(), guest, now()))
        else:
            forget_sign_in()
        forget_cookie(WAITING_GUEST_COOKIE)
        flash("You are signed out.", "good")
    return redirect(url_for("home.index"), 303)
