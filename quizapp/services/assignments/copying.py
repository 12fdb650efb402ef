"""A class test's paper, or a class's worksheets, as the start of new work."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import dist
from random import Random

from sqlalchemy import Connection

from quizapp.exams.paper import Slot, fill_paper
from quizapp.exams.sitting import TimedTest
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import LEVELS, Question
from quizapp.questions.sets import runs
from quizapp.services.assignments.class_tests import load_class_test
from quizapp.services.assignments.sheets import SheetPart, SheetRequest
from quizapp.services.assignments.terms import Scope
from quizapp.services.banks.borrowing import with_sources_of
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.queries import load_paper
from quizapp.services.timed.same_paper import same_slots
from quizapp.services.worksheets.first_set import MIXES


@dataclass(frozen=True, slots=True)
class TestToCopy:
    test: TimedTest
    scope: Scope
    paper: dict[int, Question]  # its first set
    catalogue: Catalogue  # the viewer's, with any other teacher's questions that the paper has


@dataclass(frozen=True, slots=True)
class CopiedPaper:
    slots: list[Slot]
    left_out: int  # questions that were dropped from the test, or are no longer offered
    to_check: list[int]  # places in the copy whose question or key is not what the test ended with


def copyable_test(connection: Connection, group: SchoolClass, test_id: int) -> tuple[TimedTest, Scope]:
    test, scope = load_class_test(connection, group, test_id)
    if test.paper_only:
        raise NotFound("These are the marks of a worksheet. Copy the worksheet itself.")
    return test, scope


def load_for_copying(
    connection: Connection, catalogue: Catalogue, group: SchoolClass, test_id: int
) -> TestToCopy:
    test, scope = copyable_test(connection, group, test_id)
    paper = load_paper(connection, test_id, 1)
    return TestToCopy(
        test, scope, paper, with_sources_of(connection, catalogue, (each.template for each in paper.values()))
    )


def copy_paper(source: TestToCopy, same_numbers: bool, rng: Random) -> CopiedPaper:
    """A set that shares a stimulus is left out only if all of it was dropped."""
    test, questions = source.test, list(source.paper.values())
    slots: list[Slot] = []
    before: list[tuple[Question, bool]] = []  # each with whether it was dropped
    for run in runs(questions):
        own, dropped = questions[run.start : run.stop], [place + 1 in test.voided for place in run]
        if not all(dropped) and (found := same_slots(source.catalogue, own)):
            section = test.rules.sections.index(test.rules.section_of(run.start + 1))
            slots += (
                replace(slot, section=section, seed=own[0].seed if same_numbers else None) for slot in found
            )
            before += zip(own, dropped, strict=True)
    seen = frozenset(part for each in questions for part in each.identity)
    drawn = fill_paper(slots, test.rules, rng, seen)
    return CopiedPaper(
        [replace(slot, seed=question.seed) for slot, question in zip(slots, drawn, strict=True)],
        len(questions) - len(slots),
        [
            place
            for place, ((old, dropped), new) in enumerate(zip(before, drawn, strict=True), 1)
            if dropped or ((same_numbers or old.fixed) and _as_marked(old) != _as_marked(new))
        ],
    )


def request_behind(catalogue: Catalogue, part: SheetPart) -> SheetRequest:
    """As far as the sheets show it. Remedial sheets follow their pupils, so their skills are not copied."""
    order = part.order
    picks = order.own_picks[0] if part.remedial else order.picks
    kinds = (catalogue.templates.get(pick.template) for pick in ([] if part.remedial else picks))
    scope = Scope(tuple(dict.fromkeys(kind.skill for kind in kinds if kind)))
    levels = [sum(pick.level == level for pick in picks) / len(picks) for level in LEVELS]

    def distance(name: str) -> float:
        shares = MIXES[name].shares
        return dist(levels, [share / sum(shares) for share in shares])

    return SheetRequest(
        part.remedial, scope, len(picks), order.layout, order.options, min(MIXES, key=distance)
    )


def _as_marked(question: Question) -> Sequence[str]:
    keys = (question.answer, *question.also_right)
    return question.text, *(option.text for option in question.options), *(key.text for key in keys)
