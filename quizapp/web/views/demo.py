"""The way into a site started by `quizapp demo`. No other site has this page."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.classes.records import classes_taught
from quizapp.services.demo import school
from quizapp.web.context import database, now, site
from quizapp.web.identity import adopt

blueprint = Blueprint("demo", __name__)


@blueprint.route("/demo", methods=["GET", "POST"])
def enter() -> ResponseReturnValue:
    if not site().settings.demo:
        abort(404)
    if request.method != "POST":
        return render_template("demo.html")
    learner = adopt(school.enter(database(), "teacher" in request.form, now()))
    if taught := classes_taught(database(), learner.id):
        return redirect(url_for("class_reports.show", class_id=min(group.id for group, _ in taught)), 303)
    return redirect(url_for("home.index"), 303)
