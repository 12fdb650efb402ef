"""“Not you?”: changing who is using a shared device."""

from flask import Blueprint, redirect, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.services import own_data
from quizapp.services.accounts.identity import Learner
from quizapp.services.classes.joining import known_as
from quizapp.web.context import database
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import current_learner
from quizapp.web.views.account.entering import account_page, next_path
from quizapp.web.waiting_guests import check_room, hand_over, waiting_guests

blueprint = Blueprint("people", __name__, url_prefix="/account")
blueprint.add_app_template_global(waiting_guests)


@blueprint.app_template_global()
def name_of(learner: Learner | None) -> str | None:
    """None for a guest who has given no name."""
    return known_as(database(), learner) if learner else None


@blueprint.route("/people", methods=["GET", "POST"])
def choose() -> ResponseReturnValue:
    form = Form()
    if form.posted:
        with form.refusals():
            if "new" in form.sent:
                check_room()
                hand_over(None)
                return redirect(next_path() or url_for("classes.index"), 303)
            _go_on_as(whole_number(form.text("person")))
            return redirect(next_path() or url_for("home.index"), 303)
    guests = [each.learner for each in waiting_guests()]
    began = {guest.id: own_data.guest_work_began(database(), guest.id) for guest in guests}
    return account_page(form, "people", learner=current_learner(), guests=guests, began=began)


def _go_on_as(learner_id: int | None) -> None:
    learner = current_learner()
    if learner and learner.id == learner_id:
        return
    chosen = next((each for each in waiting_guests() if each.learner.id == learner_id), None)
    if chosen is None:
        raise QuizError("That person is no longer on this device. If they have a username, they can sign in.")
    hand_over(chosen)
