"""The builder's preview: the first set, and a teacher's changes to it. Nothing here is stored."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from random import Random

from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import Question
from quizapp.questions.sets import runs
from quizapp.questions.source import QuestionSource
from quizapp.services.worksheets.drawing import Drawer, Run, as_questions, as_runs
from quizapp.services.worksheets.first_set import MIXES, another_kind, first_set, new_numbers
from quizapp.services.worksheets.order import Pick, pick_runs
from quizapp.services.worksheets.refitting import NewSettings, refit

EDITS = ("redraw", "swap", "up", "down", "remove")


@dataclass(frozen=True, slots=True)
class Selection:
    audience: str = ""
    topics: tuple[str, ...] = ()
    skills: tuple[str, ...] = ()
    templates: tuple[str, ...] = ()
    mix: str = "mixed"

    @property
    def has_ticks(self) -> bool:
        return bool(self.topics or self.skills or self.templates)


def selected_templates(catalogue: Catalogue, selection: Selection) -> list[QuestionSource]:
    """The narrower tick wins: a topic with one of its skills ticked means that skill.

    A kind that is ticked by itself is included whatever the audience.
    """
    single = [catalogue.template(name) for name in selection.templates]
    ticked = [catalogue.skills[skill] for skill in (*selection.skills, *(each.skill for each in single))]
    topics = set(selection.topics) - {skill.topic for skill in ticked if not skill.foundation}
    skills = set(selection.skills) - {each.skill for each in single}
    if selection.has_ticks and not (topics or skills):
        return single
    return single + catalogue.select(tuple(topics), tuple(skills), audience=selection.audience or None)


@dataclass(frozen=True, slots=True)
class Draft:
    drawer: Drawer
    templates: list[QuestionSource]
    questions: list[Question]


def draw_draft(
    catalogue: Catalogue,
    selection: Selection,
    count: int,
    options: int,
    keep: Sequence[Pick],
    rng: Random,
    edited: Collection[str] = (),
    settings: NewSettings | None = None,
) -> Draft:
    """`keep` is the preview so far, and `edited` has the `edit_key` of each question that she chose."""
    drawer, settings = Drawer(catalogue, options, rng), settings or NewSettings()
    templates = selected_templates(catalogue, selection)
    kept = [run for picks in pick_runs(keep) if (run := remade(drawer, picks))]
    questions = as_questions(kept)
    if len(questions) != count or settings != NewSettings():
        start = kept if settings == NewSettings() else ()
        mix = MIXES[selection.mix]
        fresh = first_set(Drawer(catalogue, options, rng), templates, count, mix, start, selection.has_ticks)
        both = questions + fresh
        questions = [both[place] for place in refit(questions, edited, fresh, settings)] if kept else fresh
        for run in as_runs(questions):
            drawer.take(run)
    return Draft(drawer, templates, questions)


def remade(drawer: Drawer, picks: Sequence[Pick]) -> Run:
    """Taken by the drawer. Empty for a repeat, or if its template has gone since the page was drawn."""
    try:
        run = drawer.remake(picks)
    except QuizError:
        return ()
    return run if run and drawer.take(run) else ()


def with_new_numbers(drawer: Drawer, questions: Sequence[Question]) -> list[Question]:
    """The same kinds in the same order. One that has no other numbers stays as it is."""
    found: list[Question] = []
    for run in as_runs(questions):
        other = drawer.take_new(run[0].template, run[0].level, len(run))
        found += other if len(other) == len(run) else run
    return found


def edit_draft(draft: Draft, edit: str, place: int) -> tuple[list[Question], int]:
    """The questions after one of EDITS, and the place that the teacher will want to look at next.

    Removing takes out one question. Any other edit applies to all the questions on its stimulus.
    """
    questions = list(draft.questions)
    if edit == "remove":
        if len(questions) > 1:
            del questions[place]
        return questions, min(place, len(questions) - 1)
    found = as_runs(questions)
    index = next(index for index, places in enumerate(runs(questions)) if place in places)
    old = found.pop(index)
    if edit == "redraw":
        found.insert(index, new_numbers(draft.drawer, old))
    elif edit == "swap":
        found[index:index] = another_kind(draft.drawer, draft.templates, questions, old)
    else:
        index = max(0, min(len(found), index + (1 if edit == "down" else -1)))
        found.insert(index, old)
    return as_questions(found), sum(map(len, found[:index]))
