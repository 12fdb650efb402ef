"""The home page."""

from dataclasses import replace

from flask import Blueprint, render_template

from quizapp.learning.stakes import marks_by_topic
from quizapp.questions.catalogue import AUDIENCES
from quizapp.questions.syllabus import Syllabus, syllabus_for
from quizapp.services.goals.exam import Exam
from quizapp.services.goals.today import goal_day
from quizapp.services.practice.focus import Focus, describe, usual_focus
from quizapp.services.practice.progress import today_for
from quizapp.web.context import database, now, site
from quizapp.web.identity import current_learner
from quizapp.web.viewer import current_catalogue

blueprint = Blueprint("home", __name__)


@blueprint.get("/")
def index() -> str:
    catalogue, learner = current_catalogue(), current_learner()
    today = learner and today_for(database(), current_catalogue(), learner, now())
    unfinished = today.unfinished if today else None
    aim = today.settings.audience if today else None
    day = learner and goal_day(database(), site().catalogue, learner, now())
    syllabus, main_focus = syllabus_for(catalogue, aim), Focus() if aim else usual_focus(catalogue)
    return render_template(
        "home.html",
        today=today,
        unfinished=unfinished,
        unfinished_title=unfinished and describe(catalogue, unfinished.focus),
        carries_on=not day and unfinished and unfinished.focus == main_focus,
        day=day,
        catalogue=site().catalogue,
        first_topic=next(iter(catalogue.topics), "maths"),
        aim=aim,
        syllabus=_by_marks(syllabus, day.exam) if day else syllabus,
        audiences={
            audience: label
            for audience, label in AUDIENCES.items()
            if any(audience in template.audiences for template in catalogue.templates.values())
        },
    )


def _by_marks(syllabus: Syllabus, exam: Exam) -> Syllabus:
    marks = marks_by_topic(exam.stakes)
    return replace(
        syllabus, own=tuple(sorted(syllabus.own, key=lambda chapter: -marks.get(chapter[0].id, 0)))
    )
