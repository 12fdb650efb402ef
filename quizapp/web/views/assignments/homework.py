"""The Work tab of a class, and its homework."""

from datetime import datetime

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from quizapp.questions.catalogue import AUDIENCES
from quizapp.services.assignments import homework
from quizapp.services.assignments.due import Task, marks_before_moving, tasks_of
from quizapp.services.assignments.effort import Effort, class_efforts, keep_done
from quizapp.services.assignments.marks import STAGES
from quizapp.services.assignments.overview import overview
from quizapp.services.assignments.terms import Scope
from quizapp.services.classes.records import Pupil, SchoolClass
from quizapp.web.context import database, now
from quizapp.web.display.register import register_of
from quizapp.web.display.titles import title_in
from quizapp.web.forms.assignment import HomeworkForm, WorkForm, evening_in, time_field
from quizapp.web.forms.numbers import page_number
from quizapp.web.forms.other_classes import homework_times, other_classes
from quizapp.web.identity import teacher_required
from quizapp.web.viewer import current_catalogue
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("class_work", __name__, url_prefix="/classes/<int:class_id>")
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(stage_names=STAGES))
_LISTED_FOR_A_PUPIL = 12
GOALS = {"count": "A number of questions", "mastery": "Until each skill is mastered"}


@blueprint.app_template_filter()
def covered(scope: Scope) -> list[str]:
    skills = current_catalogue().skills
    titles = [title_in(skills, skill) for skill in scope.skills]
    return [*titles, f"{AUDIENCES[scope.audience]} level"] if scope.audience in AUDIENCES else titles


@blueprint.app_template_global()
def work_set_for(group: SchoolClass, pupil: Pupil) -> tuple[list[Task], datetime]:
    tasks = [
        task
        for task in tasks_of(database(), current_catalogue(), pupil.id, now())
        if task.class_id == group.id
    ]
    return tasks[:_LISTED_FOR_A_PUPIL], now()


@blueprint.app_template_global()
def marks_brought_by(group: SchoolClass, pupil: Pupil) -> list[Task]:
    return marks_before_moving(database(), group.id, pupil.id)


@blueprint.get("/work")
@teacher_required
def index(class_id: int) -> ResponseReturnValue:
    group, page = taught_class(class_id), page_number()
    work = overview(database(), current_catalogue(), group, page)
    return render_template("assignments/index.html", group=group, work=work, page=page, now=now())


@blueprint.route("/homework/new", methods=["GET", "POST"])
@teacher_required
def new_homework(class_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    form = HomeworkForm.with_skills(group, {"goal": "count", "questions": "20", "due": evening_in(2)})
    if form.posted:
        scope, due_at = form.scope(), form.moment("due")
        counted = form.choice("goal", GOALS) == "count"
        questions = form.whole("questions", 1, homework.MOST_QUESTIONS) if counted else None
        also_for = homework_times(form, group, scope, due_at)
        if not form.errors:
            with form.refusals():
                made = homework.set_homework(
                    database(),
                    form.catalogue(),
                    group,
                    scope,
                    questions,
                    due_at,
                    now(),
                    form.values["title"],
                    also_for,
                )
                classes = f" for {len(also_for) + 1} classes" if also_for else ""
                flash(f"The homework is set{classes}. Students see it on their home page.", "good")
                return redirect(url_for(".show_homework", class_id=class_id, homework_id=made), 303)
    return form.page(
        "assignments/new_homework.html",
        group=group,
        goals=GOALS,
        most=homework.MOST_QUESTIONS,
        classes=other_classes(group),
    )


@blueprint.get("/homework/<int:homework_id>")
@teacher_required
def show_homework(class_id: int, homework_id: int) -> ResponseReturnValue:
    return _homework_page(taught_class(class_id), homework_id)


@blueprint.post("/homework/<int:homework_id>")
@teacher_required
def change_homework(class_id: int, homework_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), WorkForm({"title": "", "due": ""})
    due_at = form.moment("due")
    if not form.errors:
        with form.refusals():
            homework.change_homework(database(), group, homework_id, form.values["title"], due_at, now())
            flash("Saved.", "good")
            return redirect(url_for(".show_homework", class_id=class_id, homework_id=homework_id), 303)
    return _homework_page(group, homework_id, form)


@blueprint.post("/homework/<int:homework_id>/delete")
@teacher_required
def delete_homework(class_id: int, homework_id: int) -> ResponseReturnValue:
    homework.delete_homework(database(), taught_class(class_id), homework_id)
    flash("The homework is deleted. What students answered stays in their history.", "good")
    return redirect(url_for(".index", class_id=class_id), 303)


def _homework_page(group: SchoolClass, homework_id: int, form: WorkForm | None = None) -> ResponseReturnValue:
    work, found = class_efforts(database(), current_catalogue(), group, homework_id)
    keep_done(database(), (effort for _, effort in found))
    form = form or WorkForm({"title": work.title, "due": time_field(work.due_at)})
    register = register_of([(pupil, _status(pupil, effort), effort) for pupil, effort in found])
    return form.page(
        "assignments/homework.html",
        group=group,
        work=work,
        register=register,
        now=now(),
        has_questions=work.has_questions(current_catalogue()),
    )


def _status(pupil: Pupil, effort: Effort) -> str:
    if effort.done_at:
        return "Done"
    if effort.answers.answered:
        return "Started"
    return "Joined later" if pupil.joined_at >= effort.homework.due_at else "Not started"
