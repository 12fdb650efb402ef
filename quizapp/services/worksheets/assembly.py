"""From an order to a worksheet: parallel sets, or each pupil's own."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import count, islice, zip_longest
from math import gcd
from random import Random

from quizapp.exports.sections import Numbering, section_places
from quizapp.exports.worksheet import NamePlate, Progress, QuestionSet, Worksheet, WorksheetError, quietly
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import Question
from quizapp.services.worksheets.drawing import PATIENCE, Drawer, Run, as_questions
from quizapp.services.worksheets.order import Order, Pick, pick_runs

_TRIES_EACH = 20  # draws for each run of a pool, so that a rare unknown cannot hold up a worksheet


@dataclass(frozen=True, slots=True)
class Assembled:
    worksheet: Worksheet
    note: str = ""  # for the teacher, where some sets had to share a question


def assemble(order: Order, catalogue: Catalogue, rng: Random, progress: Progress = quietly) -> Assembled:
    note = ""
    if order.own_picks:
        sets = []
        for picks in order.own_picks:
            drawer = Drawer(catalogue, order.options, rng)
            sets.append(as_questions([run for _, run in _draw_parts(drawer, order, picks)]))
            progress(len(sets) / order.sets)
    else:
        first = _draw_parts(Drawer(catalogue, order.options, rng), order, order.picks)
        sets = [as_questions(each) for each in _parallel_sets(first, order.sets, progress)]
        note = _sharing_note(sets, order.numbering())
    named = zip_longest(sets, order.pupils)
    filled = tuple(QuestionSet(tuple(questions), pupil or NamePlate()) for questions, pupil in named)
    return Assembled(Worksheet(order.layout, filled), note)


def _draw_parts(drawer: Drawer, order: Order, picks: Sequence[Pick]) -> list[tuple[Drawer, Run]]:
    """One set. Each run comes with the drawer of its section, which knows how many options to give."""
    sections = order.layout.sections
    if not sections:
        wanted = _gathered(drawer.catalogue, picks) if order.own_picks else pick_runs(picks)
        return [(drawer, run) for run in _draw_set(drawer, wanted)]
    found = []
    for section, places in zip(sections, section_places(sections), strict=True):
        drawer = drawer.with_options(section.options)
        found += [(drawer, run) for run in _draw_set(drawer, pick_runs(picks[places.start : places.stop]))]
    return found


def _gathered(catalogue: Catalogue, picks: Sequence[Pick]) -> list[list[Pick]]:
    """A pupil's own picks are made one by one. Those that can share a stimulus join the first of them."""
    found: list[list[Pick]] = []
    latest: dict[str, list[Pick]] = {}
    for pick in picks:
        run = latest.get(pick.template)
        if run is None or len(run) == catalogue.template(pick.template).set_size:
            run = latest[pick.template] = []
            found.append(run)
        run.append(pick)
    return found


def _draw_set(drawer: Drawer, wanted: Sequence[Sequence[Pick]]) -> list[Run]:
    found = []
    for picks in wanted:
        template, level, room = picks[0].template, picks[0].level, len(picks)
        run = () if picks[0].seed is None else drawer.remake(picks)
        if len(run) == room and drawer.take(run):
            found.append(run)
            continue
        # One turn, unless the template asks fewer questions on a stimulus than it did when it was picked.
        while room:
            run = drawer.take_new(template, level, room, {pick.trap for pick in picks if pick.trap})
            if not run:
                title = drawer.catalogue.template(template).title
                raise drawer.fault or WorksheetError(
                    f"“{title}” has too few different questions for one set."
                )
            found.append(run)
            room -= len(run)
    return found


def _unknown(run: Run) -> Hashable:
    """One template may ask for different things. Those that ask the same have this in common.

    The questions on a stimulus are drawn afresh with it, so such runs are only alike in what they show.
    """
    question = run[0]
    if question.part and question.stimulus:
        return len(run), tuple(map(type, question.stimulus.blocks))
    return len(run), question.answer.unit, frozenset(question.givens), len(question.steps)


def _parallel_sets(drawn: list[tuple[Drawer, Run]], sets: int, progress: Progress) -> list[list[Run]]:
    first = [run for _, run in drawn]
    places: dict[tuple[str, int, int, Hashable], list[int]] = defaultdict(list)
    for place, (drawer, run) in enumerate(drawn):
        places[run[0].template, run[0].level, drawer.options, _unknown(run)].append(place)
    dealt = [list(first) for _ in range(sets)]
    done = 0
    for alike in places.values():
        pool = _fill_pool(drawn[alike[0]][0], [first[place] for place in alike], len(alike) * sets)
        # A short pool comes round again. With this stride, each place sees all of it before any repeat.
        stride = len(alike)
        if len(pool) < len(alike) * sets:
            stride = next(n for n in count(len(alike)) if gcd(n, len(pool)) == 1)
        for number, each in enumerate(dealt):
            for offset, place in enumerate(alike):
                each[place] = pool[(number * stride + offset) % len(pool)]
        done += len(alike)
        progress(done / len(first))
    return dealt


def _fill_pool(drawer: Drawer, pool: list[Run], need: int) -> list[Run]:
    """Runs like those in the pool. Another unknown comes only when the same one is used up or rare."""
    model, first = pool[0], pool[0][0]
    draws = islice(drawer.draws(first.template, first.level, len(model)), PATIENCE + _TRIES_EACH * need)
    spare = []
    misses = 0
    while len(pool) < need and misses < PATIENCE and (run := next(draws, None)):
        misses += 1
        if _unknown(run) != _unknown(model):
            spare.append(run)
        elif drawer.take(run):
            pool.append(run)
            misses = 0
    for run in sorted(spare, key=lambda other: other[0].answer.unit != first.answer.unit):
        if len(pool) < need and drawer.take(run):
            pool.append(run)
    while spare and len(pool) < need and (run := drawer.take_new(first.template, first.level, len(model))):
        pool.append(run)
    return pool


def _sharing_note(sets: list[list[Question]], numbering: Numbering) -> str:
    fixed = "Your fixed questions are the same in every set. " * any(sets[1:] and q.fixed for q in sets[0])
    return (fixed + _shortage_note(sets, numbering)).strip()


def _shortage_note(sets: list[list[Question]], numbering: Numbering) -> str:
    variety = [
        len(sets) if place[0].fixed else len({question.identity for question in place})
        for place in zip(*sets, strict=True)
    ]
    short = [item.label for item, found in zip(numbering.items, variety, strict=True) if found < len(sets)]
    if not short:
        return ""
    which = (
        f"question {short[0]}" if len(short) == 1 else f"questions {', '.join(short[:-1])} and {short[-1]}"
    )
    return (
        f"There are not enough different numbers for {len(sets)} sets in {which}, so some sets share them. "
        f"Sets that do are at least {min(variety)} apart: give them out in order."
    )
