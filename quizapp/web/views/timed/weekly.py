"""The papers of the week: this week's, those of past weeks, and how a result compares."""

from datetime import date

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.exams.patterns import Pattern, load_patterns, offered_patterns
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.exams.weeks import WEEK, week_of, write_week
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.mocks import MockRequest
from quizapp.services.timed.results import Result
from quizapp.services.weekly import listing, papers, ranking
from quizapp.web.aim import current_settings
from quizapp.web.context import database, network, now, rng, site
from quizapp.web.display.titles import title_in
from quizapp.web.forms.numbers import page_number
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import current_learner, ensure_learner, require_learner

blueprint = Blueprint("weekly", __name__, url_prefix="/mocks/weekly")
blueprint.add_app_template_filter(write_week, "week")
blueprint.add_app_template_global(ranking.why_unranked)
blueprint.record_once(
    lambda state: state.app.jinja_env.globals.update(
        enough_to_compare=ranking.ENOUGH_TO_COMPARE, fewest_for_a_score=ranking.FEWEST_ANSWERS_FOR_A_SCORE
    )
)


@blueprint.app_template_filter()
def next_monday(week: date) -> str:
    """As "Monday 12 Jan". Unlike other times on the site, it is India's for every reader."""
    monday = week + WEEK
    return f"{monday:%A} {monday.day} {monday:%b}"


@blueprint.app_template_global()
def weekly_comparison(result: Result) -> ranking.WeeklyComparison | None:
    return ranking.compare(database(), result, require_learner()) if result.sitting.test.week else None


@blueprint.app_template_global()
def weekly_so_far(sitting: Sitting) -> ranking.WeeklyComparison | None:
    return ranking.compare_so_far(database(), sitting, require_learner())


@blueprint.app_template_global()
def weekly_pattern(test: TimedTest) -> Pattern | None:
    """The test's pattern, if that has a paper this week."""
    pattern = load_patterns().get(test.pattern or "")
    return pattern if pattern and pattern.is_offered(site().catalogue) else None


@blueprint.app_template_global()
def last_finished_week(pattern_id: str) -> date | None:
    return listing.last_finished_week(database(), pattern_id, now())


@blueprint.get("")
def index() -> str:
    learner, moment, page = current_learner(), now(), page_number()
    aim = current_settings().audience
    return render_template(
        "weekly/index.html",
        papers=listing.weekly_list(database(), learner.id if learner else None, moment, page),
        offered=sorted(offered_patterns(site().catalogue), key=lambda pattern: pattern.audience != aim),
        patterns=load_patterns().values(),
        week=week_of(moment),
        page=page,
        now=moment,
    )


@blueprint.route("/<pattern_id>", methods=["GET", "POST"])
@own_queue("new papers", methods=("POST",))
def paper(pattern_id: str) -> ResponseReturnValue:
    """The address alone is always this week's paper, so it can be shared."""
    pattern, moment, catalogue = load_patterns().get(pattern_id), now(), site().catalogue
    week = _week_asked_for() or week_of(moment)
    if pattern is None or (week == week_of(moment) and not pattern.is_offered(catalogue)):
        raise NotFound("There is no paper of the week for that pattern.")
    if request.method == "POST":
        return _start(pattern, week)
    test = papers.weekly_test(database(), pattern.id, week, moment)
    if test is None and week != week_of(moment):
        raise NotFound("Nobody took that paper in its week, so it was never made.")
    topics = (
        [title_in(catalogue.topics, topic) for topic in test.topics]
        if test
        else MockRequest(pattern, pattern.rules).covered(catalogue)
    )
    return render_template(
        "weekly/paper.html",
        pattern=pattern,
        week=week,
        is_over=week < week_of(moment),
        rules=test.rules if test else pattern.rules,
        topics=topics,
        own=_own_sitting(test),
        field=ranking.field_of(database(), test) if test and test.released else None,
    )


def _start(pattern: Pattern, week: date) -> ResponseReturnValue:
    learner_id = ensure_learner().id
    try:
        if "unranked" in request.form:
            sitting_id = papers.start_a_past_one(database(), learner_id, pattern.id, week, now(), network())
        else:
            sitting_id = papers.start_this_weeks(
                database(), site().catalogue, learner_id, pattern, week, now(), rng(), network()
            )
    except papers.WeekOver as refusal:
        flash(str(refusal), "info")
        return redirect(url_for(".paper", pattern_id=pattern.id), 303)
    return redirect(url_for("sittings.show", sitting_id=sitting_id), 303)


def _week_asked_for() -> date | None:
    if "week" not in request.args:
        return None
    try:
        week = date.fromisoformat(request.args["week"])
    except ValueError:
        week = None
    if week is None or week.weekday() or week > week_of(now()):
        raise NotFound("There is no such week. Choose one from the list of past weeks.")
    return week


def _own_sitting(test: TimedTest | None) -> Sitting | None:
    learner = current_learner()
    if test is None or learner is None:
        return None
    with database().read() as connection:
        return papers.own_sitting(connection, test.id, learner.id)
