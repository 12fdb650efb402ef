"""Bringing the builder's questions up to date: first the edit that was asked for, then the settings.

An edit names a place on the page that was shown, so it comes before anything else can move the questions.
"""

import re
from dataclasses import dataclass, field

from werkzeug.datastructures import MultiDict

from quizapp.exports.worksheet import WorksheetError
from quizapp.questions.question import Question
from quizapp.services.common.errors import Throttled
from quizapp.services.worksheets import saved
from quizapp.services.worksheets.draft import EDITS, Draft, draw_draft, edit_draft, with_new_numbers
from quizapp.services.worksheets.order import Pick
from quizapp.services.worksheets.paper_draft import (
    ADD_CHOICE,
    PaperDraft,
    draw_paper,
    edit_paper,
    with_all_new_numbers,
)
from quizapp.services.worksheets.paper_refitting import refit_paper
from quizapp.services.worksheets.refitting import edit_key, keys_changed
from quizapp.web.context import database, network, now, rng
from quizapp.web.forms.paper_sections import check_attempt
from quizapp.web.forms.picks import MOST_IN_A_SET, edited_picks
from quizapp.web.forms.worksheet import BuilderForm
from quizapp.web.identity import current_learner
from quizapp.web.viewer import own_catalogue

SHUFFLE = "shuffle"
_EDIT = re.compile(rf"({'|'.join((*EDITS, ADD_CHOICE))})-([0-9]{{1,3}})")


@dataclass
class BuilderPreview:
    questions: list[Question] = field(default_factory=list)
    problem: str = ""
    status: int = 200
    done: str = ""  # the edit, with the place of the button to go back to, such as "down-3"
    hers: list[Pick] = field(default_factory=list)  # her edited questions, before the settings had their say

    def refuse(self, error: Exception) -> None:
        self.problem, self.status = str(error), 429 if isinstance(error, Throttled) else 400


def draw_preview(form: BuilderForm, action: str = "") -> BuilderPreview:
    """The form is left holding the questions of the preview. If there can be none, it keeps those it had."""
    preview = BuilderPreview()
    try:
        count_as_preview(min(sum(map(form.count, form.suffixes or [""])), MOST_IN_A_SET))
        if action == SHUFFLE or _EDIT.fullmatch(action):
            _edit(form, preview, action)
        preview.hers = edited_picks(MultiDict(form.hidden_fields()))
        if not preview.questions or form.needs_other_questions:
            preview.questions = []
            _hold(form, preview, _fit_paper(form) if form.sections else _fit_worksheet(form))
            form.drawn_for = {suffix: form.asked_for(suffix) for suffix in form.drawn_for}
    except (WorksheetError, Throttled) as error:
        preview.refuse(error)
    for suffix, section in zip(form.suffixes, form.sections, strict=True):
        if preview.questions:
            check_attempt(form, suffix, section)
    if form.errors and not preview.problem:
        preview.status = 400
    return preview


def count_as_preview(questions: int) -> None:
    learner = current_learner()
    teacher = learner.id if learner and learner.is_teacher else None
    saved.count_preview(database(), questions, now(), network(), teacher)


def _edit(form: BuilderForm, preview: BuilderPreview, action: str) -> None:
    before = _as_shown(form)
    _hold(form, preview, before)
    name, _, number = action.partition("-")
    if action != SHUFFLE and int(number) >= len(before.questions):
        return
    # A count that she has not changed follows a removal.
    following = [suffix for suffix, length in _lengths(form).items() if form.count(suffix) == length]
    try:
        after, place = _edited(before, name, int(number or 0))
    except WorksheetError as error:
        preview.refuse(error)
        return
    _hold(form, preview, after)
    keys = [edit_key(question.template, question.seed) for question in after.questions]
    if action == SHUFFLE:
        was = [edit_key(question.template, question.seed) in form.edited for question in before.questions]
        form.edited = {key for key, edited in zip(keys, was, strict=True) if edited}
    else:
        form.edited |= keys_changed(before.questions, after.questions)
        form.edited |= set(keys[place : place + 2] if name == ADD_CHOICE else ())
    preview.done = action if action == SHUFFLE else f"{name}-{place}"
    if name == "remove":
        form.values |= {f"count{suffix}": str(_lengths(form)[suffix]) for suffix in following}
        for suffix, section in zip(form.suffixes, form.sections, strict=True):
            if section.attempt:
                form.values[f"attempt{suffix}"] = str(section.attempt)


def _edited(draft: Draft | PaperDraft, edit: str, place: int) -> tuple[Draft | PaperDraft, int]:
    if isinstance(draft, PaperDraft):
        return (with_all_new_numbers(draft), 0) if edit == SHUFFLE else edit_paper(draft, edit, place)
    if edit == ADD_CHOICE:
        raise WorksheetError("Add marks and sections first. A plain worksheet has no OR choices.")
    if edit == SHUFFLE:
        questions = with_new_numbers(draft.drawer, draft.questions)
    else:
        questions, place = edit_draft(draft, edit, place)
    return Draft(draft.drawer, draft.templates, questions), place


def _as_shown(form: BuilderForm) -> Draft | PaperDraft:
    if not form.sections:
        count, options = len(form.picks) or form.count(), form.number("options")
        return draw_draft(own_catalogue(), form.selection, count, options, form.picks, rng())
    if not all(section.rows for section in form.sections):
        return _fit_paper(form)
    _check_size(sum(len(section.picks) for section in form.sections))
    return draw_paper(own_catalogue(), form.selection, form.sections, rng())


def _fit_worksheet(form: BuilderForm) -> Draft:
    count, options = form.count(), form.number("options")
    return draw_draft(
        own_catalogue(), form.selection, count, options, form.picks, rng(), form.edited, form.new_settings
    )


def _fit_paper(form: BuilderForm) -> PaperDraft:
    sections = [
        section.resized(form.count(suffix), form.edited)
        for suffix, section in zip(form.suffixes, form.sections, strict=True)
    ]
    _check_size(sum(len(section.picks) for section in sections))
    changes = list(map(form.change_in, form.suffixes))
    return refit_paper(own_catalogue(), form.selection, sections, changes, form.edited, rng())


def _check_size(size: int) -> None:
    if size > MOST_IN_A_SET:
        raise WorksheetError(
            f"A paper has at most {MOST_IN_A_SET} questions, with its OR choices. This one has {size}."
        )


def _hold(form: BuilderForm, preview: BuilderPreview, draft: Draft | PaperDraft) -> None:
    if isinstance(draft, PaperDraft):
        _check_size(len(draft.questions))
        form.sections = draft.sections
    else:
        form.picks = [Pick.of(question) for question in draft.questions]
    preview.questions = draft.questions


def _lengths(form: BuilderForm) -> dict[str, int]:
    of_sections = {suffix: len(each.rows) for suffix, each in zip(form.suffixes, form.sections, strict=True)}
    return of_sections or {"": len(form.picks)}
