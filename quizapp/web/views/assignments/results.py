"""A class test for its teacher: who is writing, the marks, each question, the paper and the exports."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.exams.sitting import TimedTest
from quizapp.exports.spreadsheets import CSV_TYPE, XLSX_TYPE, to_csv, to_xlsx
from quizapp.services.assignments import marks
from quizapp.services.assignments.batches import seated_elsewhere
from quizapp.services.assignments.class_tests import accept_answer, correct_key, set_void, take_back_answer
from quizapp.services.assignments.invigilation import unusual_openings
from quizapp.services.assignments.mark_sheets import result_sheets
from quizapp.services.assignments.skill_marks import marks_by_skill
from quizapp.services.assignments.terms import Scope
from quizapp.services.banks.editing import copy_key
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.accepted_answers import KeyCorrection
from quizapp.services.timed.amends import late_work
from quizapp.services.timed.linked_tests import batches_of, family_of
from quizapp.services.timed.outages import outages_of
from quizapp.services.timed.queries import load_paper
from quizapp.web.context import database, now, site
from quizapp.web.display.register import register_of
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.typed import typed_answer
from quizapp.web.http.downloads import attachment
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.viewer import current_catalogue
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint(
    "class_test_results", __name__, url_prefix="/classes/<int:class_id>/tests/<int:test_id>"
)


@dataclass(frozen=True)
class _Shown:
    """What the frame of every page here needs."""

    group: SchoolClass
    test: TimedTest
    scope: Scope
    now: datetime

    def page(self, name: str, **more: Any) -> str:
        skills = current_catalogue().skills
        return render_template(f"assignments/{name}.html", **vars(self), skills=skills, **more)


def _shown(class_id: int, test_id: int) -> _Shown:
    group, moment = taught_class(class_id), now()
    return _Shown(group, *marks.settled_test(database(), group, test_id, moment), moment)


@blueprint.get("")
@own_queue("live views")
@teacher_required
def pupils(class_id: int, test_id: int) -> ResponseReturnValue:
    shown = _shown(class_id, test_id)
    with database().read() as connection:
        found = marks.mark_list(connection, shown.group, test_id, shown.now)
        outages = outages_of(connection, test_id)
        late = 0 if shown.test.released else len(late_work(connection, test_id))
        openings = unusual_openings(connection, shown.group, test_id)
        elsewhere = seated_elsewhere(connection, shown.group, shown.test)
    rows = [(entry.pupil, entry.status, entry.candidate) for entry in found.entries]
    order = "marks" if request.args.get("order") == "marks" else ""
    if order:
        points = {pupil.id: seat.sitting.points for pupil, _, seat in rows if seat}
        rows.sort(key=lambda row: (points.get(row[0].id) is None, -(points.get(row[0].id) or 0)))
    register = register_of(rows, order)
    make_ups = {entry.pupil.id: entry.make_up for entry in found.entries if entry.make_up}
    return shown.page(
        "test_pupils",
        register=register,
        scores=found.scores,
        section_scores=found.section_scores,
        make_ups=make_ups,
        paper_too={entry.pupil.id for entry in found.entries if entry.paper_too},
        printed={entry.pupil.id for entry in found.entries if entry.printed},
        outages=outages,
        late=late,
        openings=openings,
        elsewhere=elsewhere,
        paused=site().heartbeat.stands_still,
    )


@blueprint.get("/pupils/<int:pupil_id>")
@teacher_required
def script(class_id: int, test_id: int, pupil_id: int) -> ResponseReturnValue:
    shown = _shown(class_id, test_id)
    with database().read() as connection:
        pupil, sitting, paper = marks.script_of(connection, shown.group, shown.test, pupil_id)
    return shown.page("test_script", pupil=pupil, sitting=sitting, paper=paper)


@blueprint.get("/questions")
@teacher_required
def questions(class_id: int, test_id: int) -> ResponseReturnValue:
    shown, hardest_first = _shown(class_id, test_id), request.args.get("order") == "hardest"
    with database().read() as connection:
        if shown.test.own_questions:
            return shown.page("test_skills", found=marks_by_skill(connection, shown.group, shown.test))
        found = marks.outcomes(connection, shown.test)
    if hardest_first:
        found.sort(key=lambda outcome: (outcome.position in shown.test.voided, outcome.right))
    return shown.page("test_questions", outcomes=found, hardest_first=hardest_first)


@blueprint.get("/questions/<int:position>")
@teacher_required
def question(class_id: int, test_id: int, position: int, form: Form | None = None) -> ResponseReturnValue:
    shown = _shown(class_id, test_id)
    with database().read() as connection:
        versions = marks.versions(connection, shown.group, shown.test, position)
        batches = len(batches_of(connection, shown.test))
        linked = len(family_of(connection, shown.test)) > batches
    return (form or Form({"set": "", "typed": ""})).page(
        "assignments/test_question.html",
        **vars(shown),
        position=position,
        versions=versions,
        linked=linked,
        joint=batches > 1,
    )


@blueprint.post("/questions/<int:position>")
@teacher_required
def void(class_id: int, test_id: int, position: int) -> ResponseReturnValue:
    voiding, shown = "restore" not in request.form, _shown(class_id, test_id)
    set_void(database(), shown.group, test_id, position, voiding)
    label = shown.test.rules.label(position)
    flash(f"Question {label} {'is dropped' if voiding else 'counts again'}. All marks are updated.", "good")
    return redirect(url_for(".question", class_id=class_id, test_id=test_id, position=position), 303)


@blueprint.post("/questions/<int:position>/accept")
@teacher_required
def accept(class_id: int, test_id: int, position: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), Form({"set": "", "typed": ""})
    where = (database(), group, test_id, whole_number(form.values["set"]) or 0, position)
    with form.refusals():
        if "undo" in form.sent:
            take_back_answer(*where, form.text("undo"))
            flash("That answer is no longer accepted. The marks are updated.", "good")
        else:
            answer = accept_answer(*where, whole_number(form.text("option")), typed_answer(form.sent))
            flash(f"“{answer.text}” now counts as right. The marks are updated.", "good")
        return redirect(url_for(".question", class_id=class_id, test_id=test_id, position=position), 303)
    return question(class_id, test_id, position, form)


@blueprint.post("/questions/<int:position>/key")
@teacher_required
def change_key(class_id: int, test_id: int, position: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), Form({"set": "", "typed": ""})
    keep = bool(form.text("keep_solution"))
    with form.refusals():
        correction = KeyCorrection(whole_number(form.text("option")), form.text("key"), keep)
        corrected = correct_key(database(), group, test_id, position, correction)
        in_bank = copy_key(database(), group.teacher_id, corrected, keep, now())
        bank = (
            "Your bank has it too."
            if in_bank
            else "No bank is changed: the question is another teacher's, or is gone or reworded."
        )
        flash(f"The key is now “{corrected.answer.text}”, and all marks are updated. {bank}", "good")
        return redirect(url_for(".question", class_id=class_id, test_id=test_id, position=position), 303)
    return question(class_id, test_id, position, form)


@blueprint.get("/paper")
@teacher_required
def paper(class_id: int, test_id: int) -> ResponseReturnValue:
    shown, number = _shown(class_id, test_id), whole_number(request.args.get("set", "1")) or 0
    if not 1 <= number <= shown.test.papers:
        raise NotFound("This test has no such set.")
    with database().read() as connection:
        found = load_paper(connection, test_id, number)
    return shown.page("test_paper", number=number, paper=found)


@blueprint.get("/results.xlsx")
@own_queue("class papers")
@teacher_required
def workbook(class_id: int, test_id: int) -> ResponseReturnValue:
    shown, zone = _shown(class_id, test_id), require_learner().zone
    sheets = result_sheets(database(), current_catalogue(), shown.group, test_id, zone, shown.now)
    name = f"{shown.group.name} {shown.test.title}"
    return attachment(to_xlsx(list(sheets.values())), XLSX_TYPE, name, "-results.xlsx")


@blueprint.get("/<any(pupils, questions):sheet>.csv")
@teacher_required
def csv(class_id: int, test_id: int, sheet: str) -> ResponseReturnValue:
    shown, zone = _shown(class_id, test_id), require_learner().zone
    rows = result_sheets(database(), current_catalogue(), shown.group, test_id, zone, shown.now)[sheet].rows
    return attachment(to_csv(rows), CSV_TYPE, f"{shown.group.name} {shown.test.title}", f"-{sheet}.csv")
