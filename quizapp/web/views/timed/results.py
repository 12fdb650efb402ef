"""The analysis of a finished paper."""

from contextlib import suppress

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.timed.log_answers import record_sitting
from quizapp.services.timed.results import load_result
from quizapp.services.timed.start import current_sitting
from quizapp.store.errors import StoreUnavailable
from quizapp.store.waiting import hardly_waiting
from quizapp.web.context import database, now
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner
from quizapp.web.viewer import current_catalogue

blueprint = Blueprint("results", __name__)
_MOST_TO_PRACTISE = 100


@blueprint.get("/sittings/<int:sitting_id>/result")
@own_queue("results", eager=True)
def show(sitting_id: int) -> ResponseReturnValue:
    moment, learner = now(), require_learner()
    sitting = current_sitting(database(), sitting_id, learner.id, moment)
    if sitting.finished_at is None:
        return redirect(url_for("sittings.show", sitting_id=sitting_id), 303)
    if not sitting.test.released:
        return render_template(
            "weekly/submitted.html" if sitting.test.week else "mocks/submitted.html", sitting=sitting
        )
    if sitting.test.is_mock and not sitting.recorded:
        # So that practice knows of it at once. A whole hall finishes together, and is left to the job.
        with suppress(StoreUnavailable), hardly_waiting():
            record_sitting(database(), sitting_id, learner.id, moment)
    result, catalogue = load_result(database(), sitting_id, learner.id), current_catalogue()
    missed = sorted(result.analysis.to_practise, key=lambda marked: marked.outcome != "wrong")
    kinds = dict.fromkeys(marked.question.template for marked in missed)
    return render_template(
        "mocks/result.html",
        result=result,
        skills=catalogue.skills,
        to_practise=[kind for kind in kinds if kind in catalogue.templates][:_MOST_TO_PRACTISE],
    )
