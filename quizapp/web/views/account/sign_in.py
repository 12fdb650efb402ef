"""Signing up, in and out, and the page that leads to the rest of an account."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services import own_data
from quizapp.services.accounts import credentials, old_guests
from quizapp.services.classes.account_changes import SatTwice, class_of_both
from quizapp.services.common.errors import Forbidden
from quizapp.web.context import database
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import account_required, current_learner, require_learner
from quizapp.web.jobs import every
from quizapp.web.this_site import site_settings
from quizapp.web.views.account.entering import (
    account_form,
    account_page,
    asker,
    guest_id,
    hashes_a_password,
    next_path,
    welcome_page,
    welcome_page_again,
)
from quizapp.web.waiting_guests import hand_back, hand_over, waiting_guests

blueprint = Blueprint("account", __name__, url_prefix="/account")
every(blueprint, 3600, old_guests.forget_idle_guests)
every(blueprint, 3600, old_guests.forget_unreachable_guests)
every(blueprint, 3600, own_data.forget_expired_tokens)


@blueprint.get("")
def home() -> ResponseReturnValue:
    learner = current_learner()
    if learner is None or learner.is_guest:
        return render_template("account/guest.html", learner=learner)
    return render_template("account/home.html", learner=learner)


@blueprint.route("/sign-up", methods=["GET", "POST"])
@hashes_a_password
def sign_up() -> ResponseReturnValue:
    learner = current_learner()
    if learner and not learner.is_guest:
        return welcome_page_again() or redirect(next_path() or url_for(".home"), 303)
    if not site_settings().sign_up_allowed:
        raise Forbidden(credentials.NO_SIGN_UP)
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
            if hand_over(signed_in):
                return redirect(url_for(".guest_work", next=next_path()), 303)
            return redirect(next_path() or url_for("home.index"), 303)
    return account_page(form, "sign_in")


@blueprint.route("/recover", methods=["GET", "POST"])
@hashes_a_password
def recover() -> ResponseReturnValue:
    if again := welcome_page_again(ask_about_guest=bool(waiting_guests())):
        return again
    form = account_form()
    if form.posted:
        with form.refusals():
            fields = form.text("username"), form.text("code"), form.text("password")
            return welcome_page(credentials.recover(database(), asker(), *fields))
    return account_page(form, "recover")


@blueprint.route("/guest-work", methods=["GET", "POST"])
@account_required
def guest_work() -> ResponseReturnValue:
    learner, guests = require_learner(), [each.learner for each in waiting_guests()]
    # The form names its guest, so that a second tap on Yes cannot bring in the next one.
    if "guest" in request.values:
        guests = [each for each in guests if each.id == whole_number(request.values["guest"])]
    onward = redirect(next_path() or url_for("home.index"), 303)
    began = own_data.guest_work_began(database(), guests[0].id) if guests else None
    if not began or (request.method == "POST" and request.form.get("choice") != "bring"):
        return onward
    shared_class = class_of_both(database(), guests[0].id, learner.id)
    if request.method != "POST" or shared_class or guests[1:]:
        about = {"guest": guests[0], "began": began, "shared_class": shared_class}
        return account_page(Form(), "guest_work", learner=learner, **about)
    try:
        if own_data.merge_guest(database(), guests[0].id, learner.id):
            flash("That practice is now part of your account.", "good")
    except SatTwice as refusal:
        flash(str(refusal), "warn")
        return redirect(url_for(".home"), 303)
    return onward


@blueprint.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    learner = current_learner()
    # A guest has no way back in, so signing one out would throw their work away.
    if learner and not learner.is_guest:
        hand_back()
        flash("You are signed out.", "good")
    return redirect(url_for("home.index"), 303)
