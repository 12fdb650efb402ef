"""One question at a time for a whole room: from a worksheet, a class test or the class report.

The address holds everything that is on the screen, so the view stores nothing and works with scripts off.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.questions.question import Question
from quizapp.services.assignments.marks import settled_test
from quizapp.services.classes.mistakes import CommonMistake, mistakes_of_class
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.linked_tests import family_of
from quizapp.services.timed.queries import load_paper, load_test
from quizapp.services.worksheets import saved
from quizapp.services.worksheets.projecting import MOST_ALIKE, another_like, has_others, printed_set
from quizapp.web.context import database, now
from quizapp.web.display.captions import SlideCaption, captions_of_sheet, captions_of_test
from quizapp.web.display.reveals import reveals_of
from quizapp.web.forms.numbers import whole_number
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import current_learner, teacher_required
from quizapp.web.viewer import own_catalogue
from quizapp.web.views.classes.reports import PERIODS, period_asked
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("projector", __name__)
_in_turn = own_queue("projector")
_CLASS_SHEETS = ("class_id", "batch", "start")  # in the address, when a class's sheets are being projected


@dataclass(frozen=True)
class _Deck:
    """What is being gone through."""

    title: str
    leave: str  # the address to go back to
    questions: Sequence[Question]
    captions: Sequence[SlideCaption]
    kept: Mapping[str, object] = field(default_factory=dict)  # in every address of this deck
    sets: int = 1
    dropped: frozenset[int] = frozenset()
    mistakes: Sequence[CommonMistake] = ()  # one for each question, or none


@blueprint.get("/worksheets/<int:worksheet_id>/projector")
@_in_turn
def worksheet(worksheet_id: int) -> ResponseReturnValue:
    learner = current_learner()
    if learner is None:
        raise NotFound(saved.MISSING)
    found = saved.open_worksheet(database(), learner.id, worksheet_id)
    sets, leave = found.summary.sets, url_for("worksheets.worksheet", worksheet_id=worksheet_id)
    sheets: dict[str, Any] = {name: whole_number(request.args.get(name)) for name in _CLASS_SHEETS}
    if all(sheets.values()):
        leave = url_for("class_sheets.show", **sheets)
    number = _asked("set", 1, sets)
    if not (printed := printed_set(database(), found, number)):
        flash("The questions are chosen when the first file is made. Project them after that.", "info")
        return redirect(leave)
    questions = printed.sets[0].questions
    captions = captions_of_sheet(printed.layout.sections, len(questions))
    return _slide(_Deck(found.summary.title, leave, questions, captions, {"set": number, **sheets}, sets))


@blueprint.get("/classes/<int:class_id>/tests/<int:test_id>/projector")
@_in_turn
@teacher_required
def class_test(class_id: int, test_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    test, _ = settled_test(database(), group, test_id, now())
    number, sure = _asked("set", 1, test.papers), request.args.get("sure") == "1"
    leave = url_for("class_test_results.paper", class_id=class_id, test_id=test_id, set=number)
    with database().read() as connection:
        paper = load_paper(connection, test_id, number)
        still_open = not all(load_test(connection, each).released for each in family_of(connection, test))
    if still_open and not sure:
        wanted = {"set": number, "question": _asked("question", 1, len(paper)), "sure": 1}
        return render_template("projector/still_open.html", test=test, leave=leave, wanted=wanted)
    kept = {"set": number, "sure": 1 if sure else None}
    questions = [paper[position] for position in sorted(paper)]
    captions = captions_of_test(test.rules)
    return _slide(_Deck(test.title, leave, questions, captions, kept, test.papers, dropped=test.voided))


@blueprint.get("/classes/<int:class_id>/projector")
@_in_turn
@teacher_required
def mistakes(class_id: int) -> ResponseReturnValue:
    group, period = taught_class(class_id), period_asked()
    found = mistakes_of_class(database(), group, now(), PERIODS[period][1])
    leave = url_for("class_reports.show", class_id=class_id, period=period, _anchor="mistakes")
    if not found:
        flash("There are no named mistakes in this period to project.", "info")
        return redirect(leave)
    questions = [each.example.question for each in found]
    captions = [SlideCaption(str(rank)) for rank in range(1, len(found) + 1)]
    return _slide(_Deck(group.name, leave, questions, captions, {"period": period}, mistakes=found))


def _asked(name: str, least: int, most: int) -> int:
    return min(max(whole_number(request.args.get(name)) or least, least), most)


def _slide(deck: _Deck) -> str:
    # A mistake goes by its id, since its rank moves while the class is answering.
    names = [each.trap.mistake for each in deck.mistakes]
    named = request.args.get("mistake", "")
    position = names.index(named) + 1 if named in names else _asked("question", 1, len(deck.questions))
    original, mistake = deck.questions[position - 1], deck.mistakes[position - 1] if names else None
    catalogue, turn = own_catalogue(), _asked("like", 0, MOST_ALIKE)
    trap = mistake.trap.mistake if mistake else None
    other = another_like(catalogue, original, turn, trap) if turn else None
    reveals = reveals_of(
        other or original, bool(mistake and not other), deck.captions[position - 1].step_marks
    )

    def at(place: int) -> dict[str, object]:
        return {**deck.kept, **({"mistake": names[place - 1]} if names else {"question": place})}

    return render_template(
        "projector/slide.html",
        deck=deck,
        at=at,
        items=deck.captions,
        position=position,
        question=other or original,
        mistake=None if other else mistake,
        turn=turn if other else None,
        next_turn=turn % MOST_ALIKE + 1 if has_others(catalogue, original) else None,
        no_other=bool(turn and not other),
        reveals=reveals,
        shown=_asked("shown", 0, len(reveals)),
    )
