"""The step between a test's settings and setting it: its paper, to read and change."""

from flask import request
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from quizapp.errors import QuizError
from quizapp.exams.mix import QuestionPool
from quizapp.exams.paper import Slot, slot_runs
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.questions.question import LEVELS
from quizapp.services.assignments import draft_papers
from quizapp.services.assignments.class_tests import Plan
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common.drafts import Fields
from quizapp.services.common.tokens import fingerprint
from quizapp.services.worksheets.refitting import NewSettings, edit_key, keys_changed
from quizapp.web.context import now, rng
from quizapp.web.forms.assignment import WorkForm
from quizapp.web.forms.draft_paper import read_slots, slot_field
from quizapp.web.forms.kept_draft import UNDO, UNSEEN, KeptDraft, note_of
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.rules import suffixes
from quizapp.web.viewer import homework_catalogue
from quizapp.web.views.assignments.kept_test import THE_PAPER, kept_fields


def is_out_of_date(form: WorkForm, plan: Plan) -> bool:
    """Whether the settings now call for other questions than those of the paper that was shown."""
    asked_for = _asked_for(form.sent, plan.pools(form.catalogue()), suffixes(form.values))
    return "drawn_for" in form.sent and any(form.text(name) != value for name, value in asked_for.items())


def note_settings(form: WorkForm, plan: Plan) -> None:
    """For a paper that came with its settings, as a copy does, so that a change to them can be noticed."""
    pools = plan.pools(form.catalogue())
    form.sent.update(_asked_for(MultiDict(form.values), pools, suffixes(form.values)))


def slots_sent(form: WorkForm, plan: Plan) -> list[Slot]:
    slots, dropped = read_slots(form.sent.getlist("slot"), form.catalogue(), len(plan.rules.sections))
    if dropped:
        form.errors["form"] = "A question of yours was retired or changed meanwhile, and has left this paper."
    return slots


def draft_page(
    form: WorkForm, group: SchoolClass, plan: Plan, slots: list[Slot], draft: KeptDraft | None
) -> ResponseReturnValue:
    """With no slots it draws a paper, and raises an error that belongs to the settings if it cannot."""
    catalogue, (edit, _, number) = form.catalogue(), form.text("do").partition("-")
    pools, place, edited = plan.pools(catalogue), whole_number(number), set(form.sent.getlist("edited"))
    hers = [slot for slot in slots if edit_key(slot.template.id, slot.seed) in edited]
    if edit == "anew" or not slots:
        plan.check_windows(now())
        edit, slots = "anew", []
    slots = draft_papers.first_draft(catalogue, pools, plan.rules, rng(), _refitted(form, plan, pools, slots))
    note = note_of(UNSEEN * (edit == ""), sum(slot not in slots for slot in hers))
    if not form.errors:
        with form.refusals():
            before = slots
            if edit in draft_papers.EDITS and place is not None:
                slots, note = (
                    draft_papers.edited(slots, edit, place, pools, plan.rules, rng()),
                    f"{edit}-{place}",
                )
                edited |= keys_changed(
                    *(draft_papers.questions_of(each, plan.rules) for each in (before, slots))
                )
            elif edit == "pick":
                slots, note = _with_picked(form, slots, pools, plan), edit
                edited |= {edit_key(slot.template.id, slot.seed) for slot in slots if slot not in before}
    fields, refused_at = _fields_of(form, pools, slots, edited), number if edit != "pick" else ""
    if draft and draft.keep(fields, note):
        if form.posted:
            refusal = form.errors.get("form", "")
            return draft.show(THE_PAPER + f"&at={whole_number(refused_at)}" * bool(refusal), refusal)
        refused_at = request.args.get("at", "")
        note = UNDO if refused_at == UNDO else draft.latest.note
        if refusal := draft.take_refusal():
            form.errors["form"] = refusal
    questions = iter(enumerate(draft_papers.questions_of(slots, plan.rules), 1))
    used = {slot.template.id for slot in slots if isinstance(slot.template, FixedSource)}
    return form.page(
        "assignments/draft_paper.html",
        group=group,
        plan=plan,
        rules=draft_papers.rules_of(slots, plan.rules),
        runs=[[next(questions) for _ in run] for run in slot_runs(slots)],
        fields=fields,
        draft=draft,
        note=note,
        refused_at=whole_number(refused_at),
        offered=[_offered(catalogue, pool, used) for pool in pools],
        left_out=draft_papers.fixed_left_out(pools, slots),
        in_practice=used & homework_catalogue().templates.keys(),
    )


def _asked_for(fields: MultiDict[str, str], pools: list[QuestionPool], ends: list[str]) -> dict[str, str]:
    """For each section: its kinds, how hard they are, and how many."""
    return {
        f"drawn_for{suffix}": "|".join(
            (
                fingerprint(repr(sorted(each.id for each in pool.templates)))[:16],
                f"{fields.get(f'spread{suffix}', '')} {fields.get(f'typed{suffix}', '')}",
                fields.get(f"questions{suffix}", ""),
            )
        )
        for suffix, pool in zip(ends, pools, strict=True)
    }


def _refitted(form: WorkForm, plan: Plan, pools: list[QuestionPool], slots: list[Slot]) -> list[Slot]:
    """Each section whose settings have changed since its questions were drawn is fitted to them."""
    asked_for = _asked_for(form.sent, pools, suffixes(form.values))
    for section, (name, wanted) in enumerate(asked_for.items()):
        own = [slot for slot in slots if slot.section == section]
        if not own or form.text(name) in ("", wanted):
            continue
        others = [slot for slot in slots if slot.section != section]
        drawn = draft_papers.first_draft(form.catalogue(), pools, plan.rules, rng(), others)
        was, (kinds, levels, _) = form.text(name).split("|"), wanted.split("|")
        offered = None if was[0] == kinds else {each.id for each in pools[section].templates}
        fresh = [slot for slot in drawn if slot.section == section]
        settings = NewSettings(offered, other_levels=was[1:2] != [levels])
        own = draft_papers.refitted(own, fresh, plan.rules, form.sent.getlist("edited"), settings)
        slots = sorted(others + own, key=lambda slot: slot.section)
    return slots


def _fields_of(form: WorkForm, pools: list[QuestionPool], slots: list[Slot], edited: set[str]) -> Fields:
    """The settings follow the paper, so that going back to them shows its real length."""
    fields, ends = MultiDict(kept_fields(form.sent)), suffixes(form.values)
    for section, suffix in enumerate(ends):
        length = sum(slot.section == section for slot in slots)
        fields[f"questions{suffix}"] = str(length)
        if (whole_number(fields.get(f"typed{suffix}")) or 0) > length:
            fields[f"typed{suffix}"] = str(length)
    for name, value in _asked_for(fields, pools, ends).items():
        fields[name] = value
    fields.setlist("slot", list(map(slot_field, slots)))
    fields.setlist("edited", sorted(edited & {edit_key(slot.template.id, slot.seed) for slot in slots}))
    return list(fields.items(multi=True))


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
