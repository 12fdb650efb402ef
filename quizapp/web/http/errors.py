"""Every refusal and failure, as a page or as JSON that says what to do next."""

import errno
import logging

from flask import (
    Flask,
    Response,
    current_app,
    has_request_context,
    jsonify,
    make_response,
    render_template,
    request,
)
from jinja2 import TemplateError
from markupsafe import escape
from sqlalchemy.exc import IntegrityError
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from quizapp.errors import QuizError
from quizapp.services.common.errors import Forbidden, NotFound, Throttled
from quizapp.store.errors import StoreError, cause_of, refers_to_nothing
from quizapp.web.context import wants_json
from quizapp.web.forms.form import can_be_resent
from quizapp.web.http import csrf
from quizapp.web.identity import current_learner

_WORDS = {
    400: ("That did not work", "Something in the request was missing or unreadable. Go back and try again."),
    401: ("Sign in first", "You are not signed in on this device."),
    403: ("Not for this account", "This account cannot open that page."),
    404: ("Page not found", "There is nothing at this address. Check the link, or start from the home page."),
    405: ("That did not work", "This address cannot be opened that way. Start from the home page."),
    409: ("Not saved", "The account or the work that this belongs to has just been deleted."),
    413: ("Too large", "That is too large for this form."),
    414: ("Address too long", "That address is too long. Start from the home page."),
    429: ("Please try later", "There have been too many requests. Try again in a minute."),
    500: ("Something went wrong", "It is our fault, and we have a record of it. Go back and try again."),
    503: ("Please try again", "The server is busy."),
}


def handle_errors(app: Flask) -> None:
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(QuizError, lambda error: _explain(400, str(error)))
    app.register_error_handler(Forbidden, lambda error: _explain(403, str(error)))
    app.register_error_handler(NotFound, lambda error: _explain(404, str(error)))
    app.register_error_handler(Throttled, _throttled)
    app.register_error_handler(StoreError, _not_saved)
    app.register_error_handler(csrf.UnprovenForm, _unproven)
    app.register_error_handler(IntegrityError, _deleted_meanwhile)
    app.logger.addFilter(_naming_the_route)


def _naming_the_route(record: logging.LogRecord) -> bool:
    """Flask logs the path of a request that fails, and a path may hold what someone typed."""
    if record.exc_info and has_request_context():
        record.msg, record.args = record.getMessage().replace(request.path, str(request.url_rule)), None
    return True


def _http_error(error: HTTPException) -> Response:
    if _is_full_disk(fault := getattr(error, "original_exception", None)):
        full = StoreError("The server's disk is full.")
        full.__cause__ = fault
        return _not_saved(full)
    status = error.code or 500
    message = None
    if status == 413 and (limit := request.max_content_length):
        size = f"{limit / 2**20:.3g} MB" if limit >= 2**20 else f"{limit // 1024} KB"
        message = f"That is too large for this form. The limit is {size}; go back and send less."
    elif status != 500 and "description" in vars(error) and not request.is_json:
        message = error.description
    response = _explain(status, message)
    if isinstance(error, MethodNotAllowed):
        response.allow.update(error.valid_methods or ())
    return response


def _is_full_disk(fault: BaseException | None) -> bool:
    """Downloads pass through temporary files. lxml, which writes spreadsheets, gives only the code's name."""
    return getattr(fault, "errno", None) == errno.ENOSPC or str(fault) == "IO_ENOSPC"


def _throttled(error: Throttled) -> Response:
    response = _explain(429, str(error), offer_retry=True)
    response.headers["Retry-After"] = str(error.wait_seconds)
    return response


def _not_saved(error: StoreError) -> Response:
    current_app.logger.error("%s: %s (%s)", request.endpoint, error, cause_of(error))
    if request.method == "GET":
        response = _explain(503, f"{error} Wait a moment, then reload this page.")
    else:
        response = _explain(503, f"Not saved. {error} Wait a moment, then try again.", offer_retry=True)
    response.headers["Retry-After"] = "2"
    return response


def _deleted_meanwhile(error: Exception) -> Response:
    """Another tab can delete an account or a class between a request's reading it and writing under it."""
    if not refers_to_nothing(error):
        raise error
    current_app.logger.warning("%s: what it wrote under is gone (%s)", request.endpoint, cause_of(error))
    return _explain(409, None)


def _unproven(error: csrf.UnprovenForm) -> Response:
    # Offering to resend another site's form would do its forgery for it.
    ours = request.headers.get("Origin") == request.host_url.rstrip("/")
    return _explain(400, str(error), offer_retry=ours)


def _explain(status: int, message: str | None, offer_retry: bool = False) -> Response:
    title, usual = _WORDS.get(status, _WORDS[400 if status < 500 else 500])
    message = message or usual
    if wants_json() or csrf.HEADER in request.headers:
        return make_response(jsonify(error=message, saved=False), status)
    try:
        current_learner()
    except StoreError:
        current_app.logger.warning("An error page was shown without knowing who asked for it.")
    try:
        if offer_retry and request.method == "POST" and can_be_resent():
            fields = [(name, value) for name, value in request.form.items(multi=True) if name != csrf.FIELD]
            page = render_template(
                "not_saved.html", message=message.removeprefix("Not saved. "), fields=fields
            )
        else:
            page = render_template("error.html", status=status, title=title, message=message)
    except (TemplateError, StoreError):
        current_app.logger.exception("The error page itself failed.")
        page = f'<!doctype html><html lang="en"><title>{title}</title><h1>{title}</h1><p>{escape(message)}'
    return make_response(page, status)
