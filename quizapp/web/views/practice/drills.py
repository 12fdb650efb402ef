"""Timed drills of tables, squares, cubes and fractions. A drill is one form, sent once at its end."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.questions.facts import DRILL_LENGTH, RANGES
from quizapp.services import drills
from quizapp.web.context import database, network, now, rng
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import seconds_on_screen
from quizapp.web.forms.typed import LONGEST
from quizapp.web.identity import current_learner, ensure_learner, require_learner

blueprint = Blueprint("drills", __name__, url_prefix="/drills")


@blueprint.route("", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    form = Form({"range": ""})
    if form.posted:
        chosen = RANGES[form.choice("range", RANGES)]
        if not form.errors:
            return _go_to(
                drills.start_drill(database(), ensure_learner().id, chosen, now(), rng(), network())
            )
    learner = current_learner()
    bests = drills.best_scores(database(), learner.id) if learner else {}
    return form.page("drills/index.html", ranges=list(RANGES.values()), bests=bests, length=DRILL_LENGTH)


@blueprint.get("/<int:drill_id>")
def show(drill_id: int) -> str:
    drill, best = drills.drill_and_earlier_best(database(), require_learner().id, drill_id)
    return render_template(
        "drills/result.html" if drill.score else "drills/drill.html", drill=drill, best=best
    )


@blueprint.post("/<int:drill_id>")
def mark(drill_id: int) -> ResponseReturnValue:
    typed = [
        request.form.get(f"answer-{number}", "").strip()[:LONGEST] for number in range(1, DRILL_LENGTH + 1)
    ]
    drills.mark_drill(database(), require_learner().id, drill_id, typed, now(), seconds_on_screen())
    return _go_to(drill_id)


@blueprint.post("/<int:drill_id>/missed")
def retry(drill_id: int) -> ResponseReturnValue:
    return _go_to(drills.retry_missed(database(), require_learner().id, drill_id, now(), rng(), network()))


def _go_to(drill_id: int) -> ResponseReturnValue:
    return redirect(url_for(".show", drill_id=drill_id), 303)
