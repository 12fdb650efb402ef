"""The step between a test's settings and setting it: its paper, to read and change."""

from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.exams.paper import Slot, slot_runs
from quizapp.questions.fixed import FixedSource
from quizapp.questions.question import LEVELS
from quizapp.services.assignments import draft_papers
from quizapp.services.assignments.class_tests import Plan, check_room_for
from quizapp.services.banks.viewing import catalogue_of_class
from quizapp.services.classes.records import SchoolClass
from quizapp.web.context import database, now, rng, site
from quizapp.web.forms.assignment import WorkForm
from quizapp.web.forms.draft_paper import read_slots, slot_field
from quizapp.web.forms.numbers import whole_number

_OF_THIS_PAGE = ("csrf_token", "do", "slot", "pick", "pick_level")


def slots_sent(form: WorkForm) -> list[Slot]:
    slots, dropped = read_slots(form.sent.getlist("slot"), form.catalogue())
    if dropped:
        form.errors["form"] = "A question of yours was retired or changed meanwhile, and has left this paper."
    return slots


def draft_page(form: WorkForm, group: SchoolClass, plan: Plan, slots: list[Slot]) -> ResponseReturnValue:
    """With no slots it draws a paper, and raises an error that belongs to the settings if it cannot."""
    catalogue, (edit, _, number) = form.catalogue(), form.text("do").partition("-")
    sources, place = plan.scope.templates(catalogue), whole_number(number)
    if not slots or edit == "anew":
        check_room_for(plan.rules, plan.opens_at, plan.closes_at, now())
        slots = draft_papers.first_draft(catalogue, sources, plan.rules, rng())
    elif not form.errors:
        with form.refusals():
            if edit in draft_papers.EDITS and place is not None:
                slots = draft_papers.edited(slots, edit, place, sources, plan.rules, rng())
            elif edit == "pick":
                picked = next((each for each in sources if each.id == form.text("pick")), None)
                level = whole_number(form.text("pick_level")) or 0
                if picked is None or level not in LEVELS:
                    raise QuizError("Choose a question to add.")
                slots = draft_papers.with_picked(slots, picked, level, plan.rules, rng())
    questions = iter(enumerate(draft_papers.questions_of(slots, plan.rules), 1))
    used = {slot.template.id for slot in slots if isinstance(slot.template, FixedSource)}
    offered: dict[str, dict[str, str]] = {}
    for source in sources:
        if source.id not in used:
            offered.setdefault(catalogue.skills[source.skill].title, {})[source.id] = source.title
    return form.page(
        "assignments/draft_paper.html",
        group=group,
        plan=plan,
        rules=draft_papers.rules_of(slots, plan.rules),
        runs=[[next(questions) for _ in run] for run in slot_runs(slots)],
        slots=list(map(slot_field, slots)),
        settings=[(name, value) for name, value in form.sent.items(multi=True) if name not in _OF_THIS_PAGE],
        offered=offered,
        in_practice=used
        & catalogue_of_class(database(), site().catalogue, group.teacher_id).templates.keys(),
    )
