"""Assembling papers: which templates at which levels, and then the questions themselves."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from zlib import crc32

from quizapp.errors import QuizError
from quizapp.exams.mix import PaperMix, Portion, QuestionPool, choose_kinds, share_out
from quizapp.exams.rules import Rules
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate
from quizapp.questions.language.limits import TemplateError
from quizapp.questions.question import CHOICE, LEVELS, Option, Question
from quizapp.questions.source import QuestionMaker, QuestionSource

NONE_OF_THESE = "None of these"
_REDRAWS = 12

Paper = tuple[Question, ...]


@dataclass(frozen=True, slots=True)
class Slot:
    """One place in a paper. Parallel papers share their slots and differ in the numbers."""

    template: QuestionSource
    level: int
    typed: bool = False
    part: int = 1  # above 1, it is on the stimulus of the slot before it
    seed: int | None = None  # of the very question that a teacher saw and kept
    section: int = 0  # counted from 0, in a paper that a teacher is changing


def suitable_templates(
    catalogue: Catalogue, topics: Sequence[str] = (), audience: str | None = None
) -> list[QuestionSource]:
    """The templates for this audience. A topic that is named and has none for it gives all that it has."""
    suited = set(catalogue.select(topics, audience=audience))
    unserved = set(topics) - {template.topic for template in suited}
    return [each for each in catalogue.select(topics) if each in suited or each.topic in unserved]


def plan_sections(
    catalogue: Catalogue, pools: Sequence[QuestionPool], rules: Rules, rng: Random
) -> list[Slot]:
    """A pool for each section. No kind comes in two of them, unless a section has no other."""
    slots: list[Slot] = []
    for section, pool in zip(rules.sections, pools, strict=True):
        unused = not_yet_asked(pool.templates, slots)
        slots += plan_paper(catalogue, unused, rules.with_sections([section]), rng, pool.mix)
    return slots


def not_yet_asked(templates: Sequence[QuestionSource], slots: Sequence[Slot]) -> Sequence[QuestionSource]:
    """All of them, if every one has been."""
    asked = {slot.template.id for slot in slots}
    return [template for template in templates if template.id not in asked] or templates


def plan_paper(
    catalogue: Catalogue,
    templates: Sequence[QuestionSource],
    rules: Rules,
    rng: Random,
    mix: PaperMix | None = None,
) -> list[Slot]:
    """One section. A template that cannot make a question (a teacher's broken file) is left out."""
    pool, mix = list(templates), mix or PaperMix()
    while pool:
        portions = choose_kinds(catalogue, pool, rules.questions, mix, rng)
        slots = _make_typed(_in_order(portions, rules, mix, rng), pool, rules.typed, rng)
        broken = {slot.template.id for slot in slots if not _works(slot, rules)}
        if not broken:
            return slots
        pool = [template for template in pool if template.id not in broken]
    raise QuizError("There are no questions for that choice. Choose more topics.")


def fill_paper(
    slots: Sequence[Slot], rules: Rules, rng: Random, seen: frozenset[Hashable] = frozenset()
) -> Paper:
    """A question that is in the paper already, or was `seen`, comes only if its kind has too few others."""
    questions: list[Question] = []
    asked: set[Hashable] = set()
    for run in slot_runs(slots):
        fallback: list[Question] = []
        for drawn in _draws(run, rules, rng):
            identity = {part for question in drawn for part in question.identity}
            if asked.isdisjoint(identity):
                fallback = drawn
                if seen.isdisjoint(identity):
                    break
        questions += fallback or drawn
        asked.update(*(question.identity for question in fallback or drawn))
    return tuple(questions)


def with_none_of_these(question: Question) -> Question:
    """The key is equally likely in each place, so the option that replaces the last is right as often."""
    if question.answer.unit == CHOICE or not question.options:
        return question
    *kept, last = question.options
    return replace(question, options=(*kept, Option(NONE_OF_THESE, None, last.correct)))


def slot_runs(slots: Sequence[Slot]) -> list[list[Slot]]:
    runs: list[list[Slot]] = []
    for slot in slots:
        if slot.part == 1 or not runs:
            runs.append([])
        runs[-1].append(slot)
    return runs


def _draws(run: Sequence[Slot], rules: Rules, rng: Random) -> Iterator[list[Question]]:
    """At least one draw, or the template's error."""
    failures = 0
    for _ in range(_REDRAWS):
        seed = rng.getrandbits(31) if run[0].seed is None else run[0].seed
        try:
            drawn = [_question(slot, seed, rules) for slot in run]
        except TemplateError:
            failures += 1
            if failures == _REDRAWS:
                raise
        else:
            yield list(map(with_none_of_these, drawn)) if _offers_none(run[0], rules) else drawn
            if run[0].seed is not None or drawn[0].fixed:
                return


def _offers_none(slot: Slot, rules: Rules) -> bool:
    """It goes by kind and level, so that parallel papers are alike. A maker's options stay as they are."""
    lot = crc32(f"{slot.template.id}:{slot.level}".encode()) / 2**32
    return lot < rules.none_of_these and not isinstance(slot.template, QuestionMaker)


def _question(slot: Slot, seed: int, rules: Rules) -> Question:
    return generate(slot.template, slot.level, seed, 0 if slot.typed else rules.options, part=slot.part)


def _works(slot: Slot, rules: Rules) -> bool:
    try:
        _question(slot, 0, rules)
    except TemplateError:
        return False
    return True


def _in_order(portions: Sequence[Portion], rules: Rules, mix: PaperMix, rng: Random) -> list[Slot]:
    """Sets and single questions each get the paper's shares of the levels."""
    shares = dict(zip(LEVELS, rules.levels, strict=True))
    dealt: list[tuple[Portion, int]] = []
    for is_set in (False, True):
        alike = [portion for portion in portions if (portion.questions > 1) == is_set]
        levels = list(share_out(shares, len(alike), rng).elements())
        dealt += zip(alike, rng.sample(levels, len(levels)), strict=True)
    rng.shuffle(dealt)
    return [
        Slot(portion.template, LEVELS[0] if portion.template.topic in mix.small else level, part=part)
        for portion, level in dealt
        for part in range(1, portion.questions + 1)
    ]


def _make_typed(slots: list[Slot], pool: Sequence[QuestionSource], wanted: int, rng: Random) -> list[Slot]:
    """A question answered by choosing a statement cannot be typed; it gives way if too few others can."""

    def turn(place: int) -> tuple[bool, int]:
        slot = slots[place]
        # A set gives way from its end, so that the rest of it stays together.
        return (False, 0) if slot.template.can_be_typed(slot.level) else (True, -slot.part)

    for place in sorted(rng.sample(range(len(slots)), len(slots)), key=turn)[:wanted]:
        slot = slots[place]
        if not slot.template.can_be_typed(slot.level):
            uses = Counter(other.template.id for other in slots)
            others = [Slot(t, level) for t in pool for level in LEVELS if t.can_be_typed(level)]
            if not others:
                raise QuizError("None of those questions can be typed. Choose more topics, or no typed ones.")
            rng.shuffle(others)
            slot = min(others, key=lambda other: (uses[other.template.id], abs(other.level - slot.level)))
        slots[place] = replace(slot, typed=True)
    return slots
