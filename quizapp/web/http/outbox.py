"""What the browser's queue of unsent answers (`static/outbox.js`) needs to know from the server."""

import hmac
from contextlib import suppress

from flask import Response, current_app, request

from quizapp.store.errors import StoreError
from quizapp.web.identity import current_learner


def outbox_owner() -> str:
    """What a shared phone files this person's answers under. It differs from one site to the next."""
    with suppress(StoreError):
        if learner := current_learner():
            key = current_app.config["SECRET_KEY"].encode()
            return hmac.new(key, f"outbox:{learner.id}".encode(), "sha256").hexdigest()[:16]
    return ""


def answer_the_outbox(response: Response) -> Response:
    """Names who is signed in, so that an answer refused to someone else is kept for its owner.

    A redirect is handed to the script, which would otherwise lose its fragment, and could not tell an
    answer that was not saved from a next page that did not arrive.
    """
    if "X-Outbox" in request.headers:
        response.headers["X-Outbox-Owner"] = outbox_owner() or "nobody"
        if response.status_code == 303:
            response.headers["X-Outbox-Next"] = response.headers.pop("Location")
            response.status_code = 200
    return response
