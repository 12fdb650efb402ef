"""What the pages of a class share."""

from flask import current_app, request

from quizapp.errors import QuizError
from quizapp.services.classes.records import SchoolClass, own_class
from quizapp.services.classes.slips import Batch
from quizapp.services.common.tokens import fingerprint
from quizapp.web.context import database
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import require_learner

_SHORTEST_NONCE = 20


def taught_class(class_id: int) -> SchoolClass:
    """For a view under `teacher_required`. Another teacher's class is not found."""
    return own_class(database(), class_id, require_learner().id)


def ticked(name: str) -> set[int]:
    return {number for text in request.form.getlist(name) if (number := whole_number(text)) is not None}


def batch_named(token: str) -> Batch:
    return Batch(current_app.config["SECRET_KEY"], token)


def batch_of_form(*contents: object) -> Batch:
    """The same form, sent twice, names the same slips."""
    nonce = request.form.get("nonce", "")
    if len(nonce) < _SHORTEST_NONCE:
        raise QuizError("Part of the form was missing, so nothing was changed. Reload it and try again.")
    return batch_named(fingerprint(repr((nonce, request.path, contents)))[:32])
