"""Copying a piece of work: choose the class, and its form opens there, filled in."""

from collections.abc import Callable, Mapping
from typing import Any

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.exams.sitting import TimedTest
from quizapp.services.assignments.copying import copyable_test, request_behind
from quizapp.services.assignments.homework import load_homework
from quizapp.services.assignments.sheets import load_parts
from quizapp.services.classes.records import SchoolClass
from quizapp.web.context import database
from quizapp.web.forms.form import Form
from quizapp.web.forms.other_classes import open_classes, skills_missing_in
from quizapp.web.identity import teacher_required
from quizapp.web.viewer import own_catalogue
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("copying", __name__, url_prefix="/classes/<int:class_id>")
PAPERS = {"new": "New numbers", "same": "The same paper"}


@blueprint.get("/tests/<int:test_id>/copy")
@teacher_required
def test(class_id: int, test_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    with database().read() as connection:
        found, _ = copyable_test(connection, group, test_id)
    return _choose(group, found.title, "class_tests.new", lambda _: {"copy": f"{class_id}:{test_id}"}, found)


@blueprint.get("/homework/<int:homework_id>/copy")
@teacher_required
def homework(class_id: int, homework_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    with database().read() as connection:
        work = load_homework(connection, group, homework_id)

    def fields(target: SchoolClass) -> Mapping[str, Any]:
        if missing := skills_missing_in(target, work.scope):
            flash(f"Some skills are left out, because {target.name} has no questions in them.", "warn")
        return {
            "title": work.title,
            "skill": [skill for skill in work.scope.skills if skill not in missing],
            "audience": work.scope.audience or "",
            "goal": "count" if work.questions else "mastery",
            "questions": work.questions,
        }

    return _choose(group, work.title, "class_work.new_homework", fields)


@blueprint.get("/sheets/<int:batch>/copy")
@teacher_required
def sheets(class_id: int, batch: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    part = load_parts(database(), group, batch)[0]
    if any(pick.seed is not None for pick in part.order.picks):
        # It came from the builder, and the form for named sheets has no place for its sections.
        page = url_for("worksheets.worksheet", worksheet_id=part.worksheet_id, names=1, _anchor="names")
        return redirect(page, 303)
    asked = request_behind(own_catalogue(), part)
    layout = asked.layout

    def fields(target: SchoolClass) -> Mapping[str, Any]:
        return {
            "kind": "remedial" if asked.remedial else "named",
            "skill": list(asked.scope.skills),
            "audience": asked.scope.audience or "",
            "count": asked.count,
            "options": asked.options,
            "mix": asked.mix,
            "title": layout.title,
            "school": target.name if layout.school == group.name else layout.school,
            "space": layout.space,
            "key": layout.key,
            "two_sided": "1" if layout.two_sided else "",
            "two_columns": "1" if layout.columns == 2 else "",
        }

    return _choose(group, layout.title, "class_sheets.new", fields)


def _choose(
    group: SchoolClass,
    title: str,
    endpoint: str,
    fields: Callable[[SchoolClass], Mapping[str, Any]],
    test: TimedTest | None = None,
) -> ResponseReturnValue:
    form, offered = Form({"to": str(group.id), "paper": "new"}, request.args), open_classes()
    if offered and "to" in form.sent:
        target, paper = offered[form.choice("to", offered)], form.choice("paper", PAPERS)
        if not form.errors:
            address = url_for(endpoint, class_id=target.id, paper=paper if test else None, **fields(target))
            return redirect(address, 303)
    classes = [(key, each.name) for key, each in offered.items()]
    return form.page(
        "assignments/copy.html", group=group, title=title, classes=classes, test=test, papers=PAPERS
    )
