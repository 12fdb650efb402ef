"""Bookmarking a question, the list of bookmarks, and a round of them."""

from math import ceil

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.practice import bookmarks, rounds
from quizapp.services.practice.bookmarks import MOST_BOOKMARKS, PAGE_LENGTH, WhereAsked
from quizapp.services.practice.focus import Focus
from quizapp.web.context import database, network, now, rng
from quizapp.web.forms.numbers import page_number
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import current_learner, require_learner
from quizapp.web.viewer import current_catalogue
from quizapp.web.views.account.entering import next_path

blueprint = Blueprint("bookmarks", __name__, url_prefix="/progress/bookmarks")
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(most_bookmarks=MOST_BOOKMARKS))


@blueprint.app_template_global()
def bookmarked() -> set[WhereAsked]:
    """One query, however many questions the page has."""
    if "bookmarked" not in g:
        g.bookmarked = bookmarks.bookmarked_places(database(), require_learner().id)
    places: set[WhereAsked] = g.bookmarked
    return places


@blueprint.get("")
def index() -> ResponseReturnValue:
    learner, page = current_learner(), page_number()
    found, total = bookmarks.page_of_bookmarks(database(), learner.id, page) if learner else ([], 0)
    pages = max(ceil(total / PAGE_LENGTH), 1)
    if page > pages:
        return redirect(url_for(".index", page=pages), 303)
    return render_template(
        "progress/bookmarks.html",
        bookmarks=found,
        page=page,
        pages=pages,
        skills=current_catalogue().skills,
    )


@blueprint.post("/<any(practice, test):kind>/<int:occasion>/<int:position>")
def change(kind: str, occasion: int, position: int) -> ResponseReturnValue:
    """The form says which way, so a double tap does not undo itself."""
    learner, where = require_learner(), WhereAsked(kind == "test", occasion, position)
    if request.form.get("keep") == "no":
        bookmarks.remove_bookmark(database(), learner.id, where)
    else:
        bookmarks.add_bookmark(database(), learner.id, where, now())
    return redirect(next_path() or url_for(".index"), 303)


@blueprint.post("/practise")
@own_queue("practice", threads=4)
def practise() -> ResponseReturnValue:
    learner = current_learner()
    if learner is None or not bookmarked():
        return redirect(url_for(".index"), 303)
    round_ = rounds.start_round(
        database(), current_catalogue(), learner.id, Focus(bookmarks=True), now(), rng(), network=network()
    )
    return redirect(url_for("practice.question", round_id=round_.id, position=round_.position), 303)
