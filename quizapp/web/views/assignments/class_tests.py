"""Setting a class test, and changing its terms."""

from dataclasses import replace

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from quizapp.exams.patterns import PatternSection
from quizapp.exams.rules import MAX_EXTRA_MINUTES
from quizapp.services.assignments import class_tests, make_ups
from quizapp.services.assignments.batches import class_batches
from quizapp.services.assignments.class_tests import ClassWindow, Plan
from quizapp.services.assignments.copying import copy_paper
from quizapp.services.assignments.marks import mark_list, settled_test
from quizapp.services.assignments.terms import Scope
from quizapp.services.classes import keeping
from quizapp.services.classes.deleted_papers import forget_old_notes
from quizapp.services.classes.records import SchoolClass, pupils_of
from quizapp.services.timed.setup import MAX_PAPERS, solutions_given
from quizapp.web.context import database, now, rng
from quizapp.web.forms.assignment import WorkForm, evening_in, time_field
from quizapp.web.forms.copied_test import NewTestForm, fields_of, source_named
from quizapp.web.forms.kept_draft import MADE, KeptDraft
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.other_classes import class_windows, other_classes
from quizapp.web.forms.rules import read_rules, rule_defaults, started_from, suffixes
from quizapp.web.forms.sections import SHOW_AGAIN, rearranged, starting_patterns
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.jobs import every
from quizapp.web.viewer import own_catalogue
from quizapp.web.views.assignments import kept_test
from quizapp.web.views.assignments.draft_paper import draft_page, is_out_of_date, note_settings, slots_sent
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("class_tests", __name__, url_prefix="/classes/<int:class_id>/tests")
every(blueprint, 3600, forget_old_notes)
SETS = {
    "1": "The same paper for everyone",
    **{str(n): f"{n} parallel sets" for n in (2, 3, 4, 6, 10, 20, MAX_PAPERS)},
}
_SCHOOL_RULES = {"questions": "10", "minutes": "20", "penalty": "0"}


@blueprint.route("/new", methods=["GET", "POST"])
@own_queue("class papers", methods=("POST",))
@teacher_required
def new(class_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    draft = KeptDraft.in_address(".new", class_id=class_id)
    if reply := kept_test.sent_on(draft, class_id):
        return reply
    defaults = {"opens": "", "closes": evening_in(1), "papers": "1", "extra": "10"}
    sent, copied = rearranged(kept_test.fields_now(draft), own_catalogue()), None
    # Only a form that is still empty is filled in, so that a reload keeps what was changed since.
    if (source := source_named(sent)) and "papers" not in sent:
        copied = copy_paper(source, sent.get("paper") == "same", rng())
        sent.update(fields_of(source, copied, list(map(int, SETS))))
    form = NewTestForm.with_skills(group, defaults | rule_defaults(sent, _SCHOOL_RULES), sent)
    form.source = source
    if copied and (plan := _read_plan(form, group, [])):
        with form.refusals():
            note_settings(form, plan)
    named = set(map(whole_number, sent.getlist("extra_for")))
    with database().read() as connection:
        pupils = pupils_of(connection, class_id)
    action, extra_for = form.text("do"), [pupil.id for pupil in pupils if pupil.id in named]
    asks_for_paper = action != SHOW_AGAIN if form.posted else kept_test.shows_the_paper(draft)
    if asks_for_paper and (plan := _read_plan(form, group, extra_for)):
        with form.refusals():
            slots = slots_sent(form, plan)
            if action or form.errors or is_out_of_date(form, plan):
                return draft_page(form, group, plan, slots, draft)
            made = class_tests.set_test(
                database(), form.catalogue(), group, replace(plan, slots=slots), now(), rng()
            )
            classes = f" for {len(plan.also_for) + 1} classes" if plan.also_for else ""
            flash(
                f"The test is set{classes} and its papers are made. Students see it on their home page.",
                "good",
            )
            if draft:
                draft.keep(kept_test.kept_fields(sent), MADE)
            return _to("class_test_results.pupils", class_id, made)
    return kept_test.settings_kept(form, draft) or form.page(
        "assignments/new_test.html",
        group=group,
        draft=draft,
        sets=SETS,
        patterns=starting_patterns(own_catalogue()),
        pupils=pupils,
        named=named,
        classes=other_classes(group),
        copied=copied,
    )


@blueprint.get("/<int:test_id>/settings")
@teacher_required
def settings(class_id: int, test_id: int) -> ResponseReturnValue:
    return _settings_page(taught_class(class_id), test_id)


@blueprint.post("/<int:test_id>/window")
@teacher_required
def window(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), WorkForm({"opens": "", "closes": ""})
    opens_at, closes_at = form.moment_if_given("opens"), form.moment("closes")
    if not form.errors:
        with form.refusals():
            class_tests.change_window(database(), group, test_id, opens_at, closes_at, now())
            flash("The times are changed, for those who are writing too.", "good")
            return _to(".settings", class_id, test_id)
    return _settings_page(group, test_id, form)


@blueprint.post("/<int:test_id>/classes")
@teacher_required
def add_class(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), WorkForm({"another": "", "another_opens": "", "another_closes": ""})
    opens_at, closes_at = form.moment_if_given("another_opens"), form.moment("another_closes")
    if (other := other_classes(group).get(form.values["another"])) is None:
        form.errors["another"] = "Choose one of your classes."
    elif not form.errors:
        with form.refusals():
            class_tests.add_class(database(), group, test_id, ClassWindow(other, opens_at, closes_at), now())
            flash(f"{other.name} takes this test too. Marks and solutions wait for the last class.", "good")
            return _to(".settings", class_id, test_id)
        if too_short := form.errors.pop(f"closes_{other.id}", None):
            form.errors["another_closes"] = too_short
    return _settings_page(group, test_id, form)


@blueprint.post("/<int:test_id>/extra-time")
@teacher_required
def extra_time(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), WorkForm({"pupil": "", "extra": ""})
    pupil_id, minutes = whole_number(form.values["pupil"]), form.whole("extra", 0, MAX_EXTRA_MINUTES)
    if pupil_id is None:
        form.errors["pupil"] = "Choose a student."
    elif not form.errors:
        with form.refusals():
            class_tests.give_extra_time(database(), group, test_id, pupil_id, minutes, now())
            flash("The extra time is saved." if minutes else "The extra time is removed.", "good")
            return _to(".settings", class_id, test_id)
    return _settings_page(group, test_id, form)


@blueprint.post("/<int:test_id>/make-up")
@own_queue("class papers")
@teacher_required
def make_up(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), WorkForm({"opens": "", "closes": ""})
    opens_at, closes_at = form.moment_if_given("opens"), form.moment("closes")
    if not form.errors:
        with form.refusals():
            made = make_ups.set_make_up(
                database(), own_catalogue(), group, test_id, opens_at, closes_at, now(), rng()
            )
            flash("The make-up test is set. These students see it on their home page.", "good")
            return _to("class_test_results.pupils", class_id, made)
    return _settings_page(group, test_id, form)


@blueprint.post("/<int:test_id>/close")
@teacher_required
def close(class_id: int, test_id: int) -> ResponseReturnValue:
    class_tests.close_test(database(), taught_class(class_id), test_id, now())
    flash("The test is closed.", "good")
    return _to("class_test_results.pupils", class_id, test_id)


@blueprint.post("/<int:test_id>/close-joining")
@teacher_required
def close_joining(class_id: int, test_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    settled_test(database(), group, test_id, now())
    keeping.close_joining(database(), class_id, group.teacher_id)
    flash("Nobody else can join the class now. You can open it again in Settings, with a new code.", "good")
    return _to("class_test_results.pupils", class_id, test_id)


@blueprint.post("/<int:test_id>/delete")
@teacher_required
def delete(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), WorkForm({})
    with form.refusals():
        class_tests.delete_test(database(), group, test_id, now())
        flash("The test is deleted.", "good")
        return redirect(url_for("class_work.index", class_id=class_id), 303)
    return _settings_page(group, test_id, form)


def _read_plan(form: WorkForm, group: SchoolClass, extra_for: list[int]) -> Plan | None:
    rules = read_rules(form)
    by_section = [_read_asked(form, suffix) for suffix in suffixes(form.values)]
    papers = int(form.choice("papers", SETS))
    opens_at, closes_at = form.moment_if_given("opens"), form.moment("closes")
    extra = form.whole("extra", 1, MAX_EXTRA_MINUTES) if extra_for else 0
    also_for = class_windows(form, group, opens_at, closes_at)
    if rules is None or form.errors:
        return None
    scope = class_tests.scope_of(form.catalogue(), by_section, form.choice("audience", form.levels) or None)
    title = form.values["title"]
    return Plan(scope, rules, opens_at, closes_at, papers, title, extra, extra_for, (), by_section, also_for)


def _read_asked(form: WorkForm, suffix: str) -> Scope | PatternSection:
    """Ticks take the place of the mix of the exam that the section was started from."""
    like = started_from(form, suffix)
    scope = form.scope(required=like is None, suffix=suffix)
    return like[1] if like and not scope.skills else scope


def _settings_page(group: SchoolClass, test_id: int, form: WorkForm | None = None) -> ResponseReturnValue:
    moment, form = now(), form or WorkForm({})
    test, scope = settled_test(database(), group, test_id, moment)
    with database().read() as connection:
        marks = mark_list(connection, group, test_id, moment)
        # A test that nobody sat can simply reopen.
        absence = make_ups.absence(connection, group, test) if solutions_given(connection, test) else None
        batches = class_batches(connection, test, require_learner().id)
    taking = {batch.class_id for batch in batches}
    others = {} if absence or test.is_make_up or test.paper_only else other_classes(group)
    usual = {
        "opens": "" if absence else time_field(test.opens_at),
        "closes": evening_in(1) if absence else time_field(test.closes_at),
        "pupil": "",
        "extra": "10",
        "another": "",
        "another_closes": evening_in(1),
    }
    form.values = usual | form.values
    return form.page(
        "assignments/test_settings.html",
        group=group,
        test=test,
        scope=scope,
        marks=marks,
        absence=absence,
        batches=batches,
        addable=[(key, other.name) for key, other in others.items() if other.id not in taking],
        now=moment,
    )


def _to(endpoint: str, class_id: int, test_id: int) -> ResponseReturnValue:
    return redirect(url_for(endpoint, class_id=class_id, test_id=test_id), 303)
