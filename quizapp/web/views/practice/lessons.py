"""Lessons and the formula sheet. They store nothing, so an answer to a lesson's question is a GET."""

from flask import Blueprint, render_template, request

from quizapp.questions.catalogue import AUDIENCES
from quizapp.questions.lessons import Lesson
from quizapp.services import lessons
from quizapp.web.aim import current_settings, skill_listing
from quizapp.web.context import site
from quizapp.web.display.narrow import whole_formulas
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.typed import typed_answer
from quizapp.web.http.queueing import own_queue

blueprint = Blueprint("lessons", __name__)
blueprint.add_app_template_filter(whole_formulas)

MAX_EXAMPLE = 10_000


@blueprint.get("/learn")
def contents() -> str:
    return render_template(
        "lessons/contents.html", **skill_listing(site().catalogue, current_settings().audience)
    )


@blueprint.get("/learn/<skill>")
@own_queue("lessons")
def lesson(skill: str) -> str:
    catalogue = site().catalogue
    found = lessons.lesson_for(catalogue, skill)
    reply = _reply(found) if "part" in request.args else None
    if reply and "alone" in request.args:  # for a script to put under the question
        return render_template("lessons/reply.html", reply=reply)
    number = (request.args.get("example", 1, type=int) - 1) % MAX_EXAMPLE + 1
    siblings = [each for each in catalogue.skills.values() if each.topic == found.skill.topic]
    chosen = request.args.get("for") if request.args.get("for") in AUDIENCES else None
    return render_template(
        "lessons/lesson.html",
        audiences=AUDIENCES,
        audience=chosen or current_settings().audience or lessons.usual_reader(catalogue, skill),
        chosen=chosen,
        practice_for=chosen if catalogue.select(skills=[skill], audience=chosen) else None,
        reply=reply,
        lesson=found,
        topic=catalogue.topics[found.skill.topic],
        before=[catalogue.skills[name] for name in found.skill.prerequisites],
        after=next(iter(siblings[siblings.index(found.skill) + 1 :]), None),
        example=lessons.worked_example(found, number),
        number=number,
    )


def _reply(found: Lesson) -> lessons.LessonReply:
    sent = request.args
    number = whole_number(sent.get("part")) or 0
    typed, option = typed_answer(sent, f"typed-{number}"), whole_number(sent.get("option"))
    return lessons.reply_to(found, number, typed, option, show="show" in sent)


@blueprint.get("/formulas")
def formulas() -> str:
    catalogue = site().catalogue
    topic = request.args.get("topic") or next(iter(catalogue.topics))
    parts = lessons.formula_sheet(catalogue, topic)
    return render_template(
        "lessons/formulas.html", parts=parts, topic=catalogue.topics[topic], topics=catalogue.topics
    )
