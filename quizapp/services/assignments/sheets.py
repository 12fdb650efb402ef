"""Worksheets with each pupil's name on their own set: parallel ones, or remedial ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from random import Random

from sqlalchemy import insert, select

from quizapp.errors import QuizError
from quizapp.exports import worksheet as printed
from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.overview import usual_audience
from quizapp.services.assignments.remedial_plans import RemedialPlan, remedial_plans
from quizapp.services.assignments.terms import Scope, lock_open_class
from quizapp.services.classes.records import Pupil, SchoolClass, pupil_ids, pupils_of
from quizapp.services.common.errors import FieldError, NotFound
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.first_set import MIXES, first_set
from quizapp.services.worksheets.name_plates import name_plate, names_now
from quizapp.services.worksheets.order import MOST_SETS, Order, Pick
from quizapp.services.worksheets.saved import MOST_QUESTIONS, open_worksheet, save_orders
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_worksheets, named_sets
from quizapp.store.tables.worksheets import worksheets

MOST_IN_A_SET = MOST_QUESTIONS // MOST_SETS
MOST_REMEDIAL = 20
MOST_ADVISED = 5

Picks = tuple[Pick, ...]
_NO_PLAN = RemedialPlan((), True, [])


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


@dataclass(frozen=True, slots=True)
class SheetOwner:
    """Whose a set is, as the register has them now."""

    name: str
    roll: str
    stuck_left_out: list[str]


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
    pupils = _register(database, group)
    shared: Picks = ()
    plans = [_NO_PLAN] * len(pupils)
    own: list[Picks] = []
    if request.remedial:
        plans = remedial_plans(
            database, catalogue, group.id, pupils, request.scope, request.count, request.options, now, rng
        )
        own = [plan.picks for plan in plans]
    else:
        drawer, templates = Drawer(catalogue, request.options, rng), request.scope.templates(catalogue)
        questions = first_set(drawer, templates, request.count, MIXES[request.mix])
        shared = tuple(Pick(question.template, question.level, part=question.part) for question in questions)
    headings = tuple(
        name_plate(pupil.name, pupil.roll, _advice(catalogue, plan.picks))
        for pupil, plan in zip(pupils, plans, strict=True)
    )
    orders = []
    for start in range(0, len(pupils), MOST_SETS):
        names, own_picks = headings[start : start + MOST_SETS], tuple(own[start : start + MOST_SETS])
        orders.append(Order(request.layout, shared, len(names), request.options, names, own_picks))
    return _save_batch(database, group, orders, pupils, plans, request.scope.audience, now, network)


def order_named_copies(
    database: Database, group: SchoolClass, worksheet: int, now: datetime, network: str | None
) -> int:
    """As `order_sheets`, with a set of one of this teacher's saved worksheets for each pupil."""
    model = open_worksheet(database, group.teacher_id, worksheet).order
    if model.own_picks:
        raise QuizError("Each of these sheets was made for one student, so they cannot take other names.")
    pupils = _register(database, group)
    with database.read() as connection:
        audience = usual_audience(connection, group)  # A worksheet has no level, so the class keeps its own.
    names = tuple(name_plate(pupil.name, pupil.roll, "") for pupil in pupils)
    most = min(MOST_SETS, MOST_QUESTIONS // len(model.picks))
    parts = (names[start : start + most] for start in range(0, len(names), most))
    orders = [replace(model, sets=len(part), pupils=part) for part in parts]
    return _save_batch(database, group, orders, pupils, [_NO_PLAN] * len(pupils), audience, now, network)


def _register(database: Database, group: SchoolClass) -> list[Pupil]:
    with database.read() as connection:
        pupils = pupils_of(connection, group.id)
    if not pupils:
        raise QuizError("This class has no students yet, so there are no names to print. Add them first.")
    return pupils


def _save_batch(
    database: Database,
    group: SchoolClass,
    orders: list[Order],
    pupils: list[Pupil],
    plans: Sequence[RemedialPlan],
    audience: str | None,
    now: datetime,
    network: str | None,
) -> int:
    """Every part but the last is as long as the first."""
    most, remedial = orders[0].sets, bool(orders[0].own_picks)
    with database.write() as connection:
        lock_open_class(connection, group)
        saved = save_orders(connection, group.teacher_id, orders, now, network)
        new = {place for place, plan in enumerate(plans) if not plan.has_history}
        connection.execute(
            insert(class_worksheets).values(
                class_id=group.id, batch=saved[0], remedial=remedial, audience=audience
            ),
            [
                {
                    "worksheet_id": worksheet,
                    "first_pupil": start + 1,
                    "without_history": [place for place in range(most) if start + place in new],
                }
                for worksheet, start in zip(saved, range(0, len(pupils), most), strict=True)
            ],
        )
        # Someone may have deleted their account while the sheets were being planned.
        present = set(connection.scalars(pupil_ids(group.id)))
        owners = [
            {
                "worksheet_id": saved[place // most],
                "place": place % most,
                "learner_id": pupil.id,
                "stuck_left_out": plan.stuck_left_out,
            }
            for place, (pupil, plan) in enumerate(zip(pupils, plans, strict=True))
            if pupil.id in present
        ]
        if owners:
            connection.execute(insert(named_sets).values(class_id=group.id), owners)
    return saved[0]


def load_parts(database: Database, group: SchoolClass, batch: int) -> list[SheetPart]:
    columns = class_worksheets.c["worksheet_id", "first_pupil", "remedial", "without_history"]
    query = select(*columns, worksheets.c.ordered).filter_by(class_id=group.id, batch=batch).join(worksheets)
    with database.read() as connection:
        rows = connection.execute(query.order_by(worksheets.c.id)).all()
    if not rows:
        raise NotFound("This class has no such worksheet.")
    return [SheetPart(Order.from_stored(row.ordered), *row[:-1]) for row in rows]


def owners_of(database: Database, part: SheetPart) -> list[SheetOwner]:
    """In the order of the sets."""
    query = select(named_sets.c.place, named_sets.c.stuck_left_out).filter_by(worksheet_id=part.worksheet_id)
    with database.read() as connection:
        left_out = {row.place: row.stuck_left_out for row in connection.execute(query)}
        names = names_now(connection, part.worksheet_id)
    return [
        SheetOwner(*names.get(place, (plate.name, plate.roll)), left_out.get(place, []))
        for place, plate in enumerate(part.order.pupils)
    ]


def _advice(catalogue: Catalogue, picks: Picks) -> str:
    mistakes = [catalogue.mistakes[trap] for trap in dict.fromkeys(pick.trap for pick in picks) if trap]
    lines = [" ".join(f"• {each.name}. {each.remedy}".split()) for each in mistakes[:MOST_ADVISED]]
    return "\n".join(["Mistakes to watch for:", *lines])[: printed.LONGEST["advice"]] if lines else ""
