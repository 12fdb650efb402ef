"""Lessons and the formula sheet. They are the same for everyone, and store nothing."""

from flask import Blueprint, render_template, request

from quizapp.services import lessons
from quizapp.web.context import current_catalogue
from quizapp.web.display.narrow import whole_formulas

blueprint = Blueprint("lessons", __name__)
blueprint.add_app_template_filter(whole_formulas)

MAX_EXAMPLE = 10_000


@blueprint.get("/learn")
def contents() -> str:
    return render_template("lessons/contents.html", topics=lessons.skills_by_topic(current_catalogue()))


@blueprint.get("/learn/<skill>")
def lesson(skill: str) -> str:
    catalogue = current_catalogue()
    found = lessons.lesson_for(catalogue, skill)
    number = (request.args.get("example", 1, type=int) - 1) % MAX_EXAMPLE + 1
    siblings = [each for each in catalogue.skills.values() if each.topic == found.skill.topic]
    return render_template(
        "lessons/lesson.html",
        lesson=found,
        topic=catalogue.topics[found.skill.topic],
        before=[catalogue.skills[name] for name in found.skill.prerequisites],
        after=next(iter(siblings[siblings.index(found.skill) + 1 :]), None),
        example=lessons.worked_example(found, number),
        number=number,
    )


@blueprint.get("/formulas")
def formulas() -> str:
    catalogue = current_catalogue()
    topic = request.args.get("topic") or next(iter(catalogue.topics))
    parts = lessons.formula_sheet(catalogue, topic)
    return render_template(
        "lessons/formulas.html", parts=parts, topic=catalogue.topics[topic], topics=catalogue.topics
    )
