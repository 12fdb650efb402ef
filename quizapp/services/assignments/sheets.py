"""Worksheets with each pupil's name on their own set: parallel ones, or remedial ones."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from random import Random

from sqlalchemy import insert, select

from quizapp.errors import QuizError
from quizapp.exports import worksheet as printed
from quizapp.learning import build_pool
from quizapp.learning.remedial import MOST_SKILLS, needs_of, plan_sheet
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.services.assignments.terms import Scope, lock_open_class
from quizapp.services.attempt_log.learner_model import load_models
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.classes.records import Pupil, SchoolClass, pupils_of
from quizapp.services.common.errors import FieldError, NotFound
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.first_set import MIXES, first_set
from quizapp.services.worksheets.order import MOST_SETS, Order, Pick
from quizapp.services.worksheets.saved import MOST_QUESTIONS, save_orders
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_worksheets
from quizapp.store.tables.worksheets import worksheets

MOST_IN_A_SET = MOST_QUESTIONS // MOST_SETS
MOST_REMEDIAL = 20
MOST_ADVISED = 5
_PICTURES = ("So", "Sk", "Co", "Cn", "Me")
_EMOJI_MARKS = "\ufe0e\ufe0f"

Picks = tuple[Pick, ...]


@dataclass(frozen=True, slots=True)
class SheetRequest:
    remedial: bool
    scope: Scope  # a remedial sheet with no skills may cover any
    count: int
    layout: printed.Layout
    options: int = 4
    mix: str = "mixed"


@dataclass(frozen=True, slots=True)
class SheetPart:
    """One saved worksheet, for up to MOST_SETS pupils."""

    order: Order
    worksheet_id: int
    first_pupil: int
    remedial: bool
    without_history: list[int]


def order_sheets(
    database: Database,
    catalogue: Catalogue,
    group: SchoolClass,
    request: SheetRequest,
    now: datetime,
    rng: Random,
    network: str | None,
) -> int:
    """Returns the batch. Only its first part is queued for printing; the others are made when asked for."""
    most = MOST_REMEDIAL if request.remedial else MOST_IN_A_SET
    if not 1 <= request.count <= most:
        raise FieldError("count", f"Give a whole number from 1 to {most}.")
    with database.read() as connection:
        pupils = pupils_of(connection, group.id)
    if not pupils:
        raise QuizError("This class has no students yet, so there are no names to print. Add them first.")
    shared: Picks = ()
    own: list[Picks] = []
    new: set[int] = set()
    if request.remedial:
        own, new = _remedial_picks(database, catalogue, pupils, request, now, rng)
    else:
        drawer, templates = Drawer(catalogue, request.options, rng), request.scope.templates(catalogue)
        questions = first_set(drawer, templates, request.count, MIXES[request.mix])
        shared = tuple(Pick(question.template, question.level, part=question.part) for question in questions)
    advice = [_advice(catalogue, picks) for picks in own] or [""] * len(pupils)
    headings = tuple(map(_as_printed, pupils, advice))
    starts, orders = range(0, len(pupils), MOST_SETS), []
    for start in starts:
        names, own_picks = headings[start : start + MOST_SETS], tuple(own[start : start + MOST_SETS])
        orders.append(Order(request.layout, shared, len(names), request.options, names, own_picks))
    with database.write() as connection:
        lock_open_class(connection, group)
        saved = save_orders(connection, group.teacher_id, orders, now, network)
        connection.execute(
            insert(class_worksheets).values(class_id=group.id, batch=saved[0], remedial=request.remedial),
            [
                {
                    "worksheet_id": worksheet,
                    "first_pupil": start + 1,
                    "without_history": [place for place in range(MOST_SETS) if start + place in new],
                }
                for worksheet, start in zip(saved, starts, strict=True)
            ],
        )
    return saved[0]


def load_parts(database: Database, group: SchoolClass, batch: int) -> list[SheetPart]:
    columns = class_worksheets.c["worksheet_id", "first_pupil", "remedial", "without_history"]
    query = select(*columns, worksheets.c.ordered).filter_by(class_id=group.id, batch=batch).join(worksheets)
    with database.read() as connection:
        rows = connection.execute(query.order_by(worksheets.c.id)).all()
    if not rows:
        raise NotFound("This class has no such worksheet.")
    return [SheetPart(Order.from_stored(row.ordered), *row[:-1]) for row in rows]


def _remedial_picks(
    database: Database,
    catalogue: Catalogue,
    pupils: Sequence[Pupil],
    request: SheetRequest,
    now: datetime,
    rng: Random,
) -> tuple[list[Picks], set[int]]:
    """Each pupil's questions, and the places in the register of those with no answers to go on."""
    scope = request.scope
    # With no skills named, a sheet goes by what its pupil has practised, in either subject.
    templates = (
        scope.templates(catalogue)
        if scope.skills
        else catalogue.select(audience=scope.audience, subject=None)
    )
    # A fixed question that a student got wrong tests only their memory the second time.
    templates = [each for each in templates if not isinstance(each, FixedSource)]
    if bare := set(scope.skills) - {each.skill for each in templates}:
        title = catalogue.skills[min(bare)].title
        raise FieldError("skill", f"“{title}” has only fixed questions. A remedial sheet needs new numbers.")
    pools = {
        skill: build_pool(
            [each for each in templates if each.skill == skill], catalogue.skills, request.options
        )
        for skill in dict.fromkeys(template.skill for template in templates)
    }
    with database.read() as connection:
        models, shared = (
            load_models(connection, [pupil.id for pupil in pupils]),
            read_shared(connection).terms,
        )
    states = [models[pupil.id].state for pupil in pupils]
    needs = [needs_of(state, shared, pools) for state in states]
    common = Counter(skill for each in needs for skill in (each.weak or each.practised)[:MOST_SKILLS])
    otherwise = scope.skills or [skill for skill, _ in common.most_common(MOST_SKILLS)]
    if not otherwise:
        raise FieldError(
            "skill",
            "Nobody in this class has answered a question at this level yet, so there are no weak skills "
            "to choose from. Tick some skills, or set homework first.",
        )
    plans = (
        plan_sheet(state, shared, pools, each, otherwise, request.count, now, rng)
        for state, each in zip(states, needs, strict=True)
    )
    picks = [tuple(Pick(each.template, each.level, trap=each.trap) for each in plan) for plan in plans]
    return picks, {place for place, each in enumerate(needs) if not each.practised}


def _advice(catalogue: Catalogue, picks: Picks) -> str:
    mistakes = [catalogue.mistakes[trap] for trap in dict.fromkeys(pick.trap for pick in picks) if trap]
    lines = [" ".join(f"• {each.name}. {each.remedy}".split()) for each in mistakes[:MOST_ADVISED]]
    return "\n".join(["Mistakes to watch for:", *lines])[: printed.LONGEST["advice"]] if lines else ""


def _as_printed(pupil: Pupil, advice: str) -> printed.NamePlate:
    """Pupils type their own names, and one emoji, which no font here has, would stop the class's PDF."""

    def plain(text: str) -> str:
        text = unicodedata.normalize("NFKC", text)
        kept = (c for c in text if unicodedata.category(c) not in _PICTURES and c not in _EMOJI_MARKS)
        return " ".join("".join(kept).split())

    longest = printed.LONGEST
    return printed.NamePlate(
        plain(pupil.name)[: longest["name"]], plain(pupil.roll)[: longest["roll"]], advice
    )
