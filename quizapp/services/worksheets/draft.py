"""The builder's preview: the first set, and a teacher's changes to it. Nothing here is stored."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import Question
from quizapp.questions.sets import runs
from quizapp.questions.source import QuestionSource
from quizapp.services.worksheets.drawing import Drawer, as_questions, as_runs
from quizapp.services.worksheets.first_set import MIXES, another_kind, first_set, new_numbers
from quizapp.services.worksheets.order import Pick, pick_runs

EDITS = ("redraw", "swap", "up", "down", "remove")


@dataclass(frozen=True, slots=True)
class Selection:
    audience: str = ""
    topics: tuple[str, ...] = ()
    skills: tuple[str, ...] = ()
    templates: tuple[str, ...] = ()
    mix: str = "mixed"


def selected_templates(catalogue: Catalogue, selection: Selection) -> list[QuestionSource]:
    """The narrower tick wins: a topic with one of its skills ticked means that skill.

    A kind that is ticked by itself is included whatever the audience.
    """
    single = [catalogue.template(name) for name in selection.templates]
    ticked = [catalogue.skills[skill] for skill in (*selection.skills, *(each.skill for each in single))]
    topics = set(selection.topics) - {skill.topic for skill in ticked if not skill.foundation}
    skills = set(selection.skills) - {each.skill for each in single}
    everything = not (selection.topics or selection.skills or single)
    if not (everything or topics or skills):
        return single
    return single + catalogue.select(tuple(topics), tuple(skills), audience=selection.audience or None)


@dataclass(frozen=True, slots=True)
class Draft:
    drawer: Drawer
    templates: list[QuestionSource]
    questions: list[Question]


def draw_draft(
    catalogue: Catalogue, selection: Selection, count: int, options: int, keep: Sequence[Pick], rng: Random
) -> Draft:
    drawer = Drawer(catalogue, options, rng)
    templates = selected_templates(catalogue, selection)
    kept = []
    for picks in pick_runs(keep):
        try:
            kept.append(drawer.remake(picks))
        except QuizError:
            continue  # Its template has gone since the page was drawn, and another question takes its place.
    return Draft(drawer, templates, first_set(drawer, templates, count, MIXES[selection.mix], kept))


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
