"""What a finished mock leads to: advice on what to leave, and the same paper with new numbers."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.exams import leaving
from quizapp.services.timed import chances, same_paper
from quizapp.services.timed.results import Result
from quizapp.web.context import database, network, now, rng, site
from quizapp.web.display.titles import title_in
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner

blueprint = Blueprint("after_a_mock", __name__)
blueprint.add_app_template_global(leaving.break_even)
blueprint.add_app_template_global(leaving.guess_value)


@blueprint.app_template_global()
def foresight_of(result: Result) -> chances.Foresight | None:
    return chances.foresight_of(database(), result) if result.sitting.test.is_mock else None


@blueprint.route("/sittings/<int:sitting_id>/again", methods=["GET", "POST"])
@own_queue("new papers", methods=("POST",))
def again(sitting_id: int) -> ResponseReturnValue:
    learner, catalogue = require_learner(), site().catalogue
    past = same_paper.past_paper(database(), sitting_id, learner.id, now())
    if request.method != "POST":
        return render_template(
            "mocks/again.html",
            sitting_id=sitting_id,
            test=past.test,
            title=past.title(catalogue),
            replaced=past.replaced(catalogue),
            topics=[title_in(catalogue.topics, topic) for topic in past.test.topics],
        )
    new_id, is_new = same_paper.start_again(database(), catalogue, learner.id, past, now(), rng(), network())
    if not is_new:
        flash("You had already started this mock test. Submit it before you start another.", "info")
    return redirect(url_for("sittings.show", sitting_id=new_id), 303)
