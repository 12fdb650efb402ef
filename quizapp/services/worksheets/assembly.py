"""From an order to a worksheet: parallel sets, or each pupil's own."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import count, zip_longest
from math import gcd
from random import Random

from quizapp.exports.worksheet import NamePlate, Progress, QuestionSet, Worksheet, WorksheetError, quietly
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import Question
from quizapp.services.worksheets.drawing import PATIENCE, Drawer
from quizapp.services.worksheets.order import Order, Pick


@dataclass(frozen=True, slots=True)
class Assembled:
    worksheet: Worksheet
    note: str = ""  # for the teacher, where some sets had to share a question


def assemble(order: Order, catalogue: Catalogue, rng: Random, progress: Progress = quietly) -> Assembled:
    note = ""
    if order.own_picks:
        sets = []
        for picks in order.own_picks:
            sets.append(_draw_set(Drawer(catalogue, order.options, rng), picks))
            progress(len(sets) / order.sets)
    else:
        drawer = Drawer(catalogue, order.options, rng)
        sets = _parallel_sets(drawer, _draw_set(drawer, order.picks), order.sets, progress)
        note = _sharing_note(sets)
    named = zip_longest(sets, order.pupils)
    filled = tuple(QuestionSet(tuple(questions), pupil or NamePlate()) for questions, pupil in named)
    return Assembled(Worksheet(order.layout, filled), note)


def _draw_set(drawer: Drawer, picks: tuple[Pick, ...]) -> list[Question]:
    questions = []
    for pick in picks:
        question = None if pick.seed is None else drawer.make(pick.template, pick.level, pick.seed)
        if question is None or not drawer.take(question):
            question = drawer.take_new(pick.template, pick.level, pick.trap)
        if question is None:
            title = drawer.catalogue.template(pick.template).title
            raise drawer.fault or WorksheetError(f"“{title}” has too few different questions for one set.")
        questions.append(question)
    return questions


def _unknown(question: Question) -> Hashable:
    """One template may ask for different things. Those that ask the same have this in common."""
    return question.answer.unit, frozenset(question.givens), len(question.steps)


def _parallel_sets(
    drawer: Drawer, first: list[Question], sets: int, progress: Progress
) -> list[list[Question]]:
    places: dict[tuple[str, int, Hashable], list[int]] = defaultdict(list)
    for place, question in enumerate(first):
        places[question.template, question.level, _unknown(question)].append(place)
    dealt = [list(first) for _ in range(sets)]
    done = 0
    for alike in places.values():
        pool = _fill_pool(drawer, [first[place] for place in alike], len(alike) * sets)
        # A short pool comes round again. With this stride, each place sees all of it before any repeat.
        stride = len(alike)
        if len(pool) < len(alike) * sets:
            stride = next(n for n in count(len(alike)) if gcd(n, len(pool)) == 1)
        for number, questions in enumerate(dealt):
            for offset, place in enumerate(alike):
                questions[place] = pool[(number * stride + offset) % len(pool)]
        done += len(alike)
        progress(done / len(first))
    return dealt


def _fill_pool(drawer: Drawer, pool: list[Question], need: int) -> list[Question]:
    """Questions like those in the pool. Another unknown comes only when the alternative is a repeat."""
    model = pool[0]
    draws = drawer.draws(model.template, model.level)
    spare = []
    misses = 0
    while len(pool) < need and misses < PATIENCE and (question := next(draws, None)):
        misses += 1
        if _unknown(question) != _unknown(model):
            spare.append(question)
        elif drawer.take(question):
            pool.append(question)
            misses = 0
    for question in sorted(spare, key=lambda other: other.answer.unit != model.answer.unit):
        if len(pool) < need and drawer.take(question):
            pool.append(question)
    return pool


def _sharing_note(sets: list[list[Question]]) -> str:
    variety = [len({question.identity for question in place}) for place in zip(*sets, strict=True)]
    short = [str(number) for number, found in enumerate(variety, 1) if found < len(sets)]
    if not short:
        return ""
    which = (
        f"question {short[0]}" if len(short) == 1 else f"questions {', '.join(short[:-1])} and {short[-1]}"
    )
    return (
        f"There are not enough different numbers for {len(sets)} sets in {which}, so some sets share them. "
        f"Sets that do are at least {min(variety)} apart: give them out in order."
    )
