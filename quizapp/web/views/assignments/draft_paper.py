"""The step between a test's settings and setting it: its paper, to read and change."""

from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.exams.mix import QuestionPool
from quizapp.exams.paper import Slot, slot_runs
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.questions.question import LEVELS
from quizapp.services.assignments import draft_papers
from quizapp.services.assignments.class_tests import Plan, check_room_for
from quizapp.services.classes.records import SchoolClass
from quizapp.web.context import now, rng
from quizapp.web.forms.assignment import WorkForm
from quizapp.web.forms.draft_paper import read_slots, slot_field
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.rules import suffixes
from quizapp.web.viewer import homework_catalogue

_OF_THIS_PAGE = ("csrf_token", "do", "slot", "pick")  # and whatever begins so


def slots_sent(form: WorkForm, plan: Plan) -> list[Slot]:
    slots, dropped = read_slots(form.sent.getlist("slot"), form.catalogue(), len(plan.rules.sections))
    if dropped:
        form.errors["form"] = "A question of yours was retired or changed meanwhile, and has left this paper."
    return slots


def draft_page(form: WorkForm, group: SchoolClass, plan: Plan, slots: list[Slot]) -> ResponseReturnValue:
    """With no slots it draws a paper, and raises an error that belongs to the settings if it cannot."""
    catalogue, (edit, _, number) = form.catalogue(), form.text("do").partition("-")
    pools, place = plan.pools(catalogue), whole_number(number)
    if edit == "anew" or not slots:
        check_room_for(plan.rules, plan.opens_at, plan.closes_at, now())
        edit, slots = "anew", []
    slots = draft_papers.first_draft(catalogue, pools, plan.rules, rng(), slots)
    if not form.errors:
        with form.refusals():
            if edit in draft_papers.EDITS and place is not None:
                slots = draft_papers.edited(slots, edit, place, pools, plan.rules, rng())
            elif edit == "pick":
                slots = _with_picked(form, slots, pools, plan)
    questions = iter(enumerate(draft_papers.questions_of(slots, plan.rules), 1))
    used = {slot.template.id for slot in slots if isinstance(slot.template, FixedSource)}
    return form.page(
        "assignments/draft_paper.html",
        group=group,
        plan=plan,
        rules=draft_papers.rules_of(slots, plan.rules),
        runs=[[next(questions) for _ in run] for run in slot_runs(slots)],
        slots=list(map(slot_field, slots)),
        settings=[
            (name, value) for name, value in form.sent.items(multi=True) if not name.startswith(_OF_THIS_PAGE)
        ],
        offered=[_offered(catalogue, pool, used) for pool in pools],
        in_practice=used & homework_catalogue().templates.keys(),
    )


def _with_picked(form: WorkForm, slots: list[Slot], pools: list[QuestionPool], plan: Plan) -> list[Slot]:
    """The button's value is the name of its section's list."""
    for section, suffix in enumerate(suffixes(form.values)):
        picked = [each for each in pools[section].templates if each.id == form.text(f"pick{suffix}")]
        level = whole_number(form.text(f"pick_level{suffix}")) or 0
        if form.text("do") == f"pick{suffix}" and picked and level in LEVELS:
            return draft_papers.with_picked(slots, picked[0], level, plan.rules, rng(), section)
    raise QuizError("Choose a question to add.")


def _offered(catalogue: Catalogue, pool: QuestionPool, used: set[str]) -> dict[str, dict[str, str]]:
    offered: dict[str, dict[str, str]] = {}
    for source in pool.templates:
        if source.id not in used:
            offered.setdefault(catalogue.skills[source.skill].title, {})[source.id] = source.title
    return offered
