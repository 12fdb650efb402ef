"""Assembling papers: which templates at which levels, and then the questions themselves."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from math import floor
from random import Random
from typing import TypeVar

from quizapp.errors import QuizError
from quizapp.exams.rules import Rules
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate
from quizapp.questions.language.limits import TemplateError
from quizapp.questions.question import CHOICE, LEVELS, Option, Question
from quizapp.questions.template import Template

NONE_OF_THESE = "None of these"
_REDRAWS = 12

Paper = tuple[Question, ...]
Key = TypeVar("Key")


@dataclass(frozen=True, slots=True)
class Slot:
    """One place in a paper. Parallel sets share their slots and differ in the numbers."""

    template: Template
    level: int
    typed: bool = False


def suitable_templates(
    catalogue: Catalogue, topics: Sequence[str] = (), audience: str | None = None
) -> list[Template]:
    """The topics' templates for this audience. A topic with none for it is still covered, by all it has."""
    templates = catalogue.select(topics=topics)
    served = {template.topic for template in templates if audience in template.audiences}
    return [t for t in templates if audience in t.audiences or t.topic not in served]


def plan_paper(catalogue: Catalogue, templates: Sequence[Template], rules: Rules, rng: Random) -> list[Slot]:
    """A template that cannot make a question (a teacher's broken file) is left out, not fatal."""
    pool = list(templates)
    while pool:
        slots = _draw_slots(catalogue, pool, rules, rng)
        broken = {slot.template.id for slot in slots if not _works(slot, rules)}
        if not broken:
            return slots
        pool = [template for template in pool if template.id not in broken]
    raise QuizError("There are no questions for that choice. Choose more topics.")


def fill_paper(slots: Sequence[Slot], rules: Rules, rng: Random) -> Paper:
    questions: list[Question] = []
    asked: set[Hashable] = set()
    for slot in slots:
        for question in _draws(slot, rules, lambda: rng.getrandbits(31)):
            if asked.isdisjoint(question.identity):
                break
        asked |= question.identity
        questions.append(question)
    return tuple(questions)


def with_none_of_these(question: Question) -> Question:
    """The key is equally likely in each place, so the option that replaces the last is right as often."""
    if question.answer.unit == CHOICE or not question.options:
        return question
    *kept, last = question.options
    return replace(question, options=(*kept, Option(NONE_OF_THESE, None, last.correct)))


def _draws(slot: Slot, rules: Rules, seed: Callable[[], int]) -> Iterator[Question]:
    """At least one question, or the template's error."""
    failures = 0
    for _ in range(_REDRAWS):
        try:
            question = generate(slot.template, slot.level, seed(), 0 if slot.typed else rules.options)
        except TemplateError:
            failures += 1
            if failures == _REDRAWS:
                raise
        else:
            yield with_none_of_these(question) if rules.none_of_these else question


def _works(slot: Slot, rules: Rules) -> bool:
    try:
        generate(slot.template, slot.level, 0, 0 if slot.typed else rules.options)
    except TemplateError:
        return False
    return True


def _draw_slots(catalogue: Catalogue, pool: Sequence[Template], rules: Rules, rng: Random) -> list[Slot]:
    weights = {template.topic: catalogue.topics[template.topic].weight for template in pool}
    rounds, rest = divmod(rules.questions, len(pool))
    chosen = list(pool) * rounds
    for topic, count in _topic_counts(weights, Counter(t.topic for t in pool), rest, rng).items():
        # Sorting by an exponential draw over the weight is a weighted sample without replacement.
        own = [template for template in pool if template.topic == topic]
        chosen += sorted(own, key=lambda t: rng.expovariate(1) / max(t.weight, 1e-9))[:count]
    levels = list(share_out(dict(zip(LEVELS, rules.levels, strict=True)), rules.questions, rng).elements())
    rng.shuffle(levels)
    slots = [Slot(template, level) for template, level in zip(chosen, levels, strict=True)]
    rng.shuffle(slots)
    slots = _make_typed(slots, pool, rules.typed, rng)
    rng.shuffle(slots)
    return slots


def _topic_counts(weights: Mapping[str, float], room: Counter[str], total: int, rng: Random) -> Counter[str]:
    """Topics by weight; one that runs out of templates passes its places to the others."""
    counts: Counter[str] = Counter()
    while left := total - counts.total():
        open_topics = {topic: max(weights[topic], 1e-9) for topic in weights if counts[topic] < room[topic]}
        counts = (counts + share_out(open_topics, left, rng)) & room
    return counts


def share_out(weights: Mapping[Key, float], total: int, rng: Random) -> Counter[Key]:
    """Each key gets its exact share rounded up or down, and on average exactly its share."""
    edges = list(accumulate(map(Fraction, weights.values()), initial=Fraction(0)))
    offset = Fraction(rng.random())
    cuts = [floor(edge * total / edges[-1] + offset) for edge in edges]
    return +Counter({key: high - low for key, low, high in zip(weights, cuts, cuts[1:], strict=False)})


def _make_typed(slots: list[Slot], pool: Sequence[Template], wanted: int, rng: Random) -> list[Slot]:
    """A question answered by choosing a statement cannot be typed; it gives way if too few others can."""
    slots = sorted(slots, key=lambda slot: not slot.template.can_be_typed(slot.level))
    for index, slot in enumerate(slots[:wanted]):
        if not slot.template.can_be_typed(slot.level):
            uses = Counter(other.template.id for other in slots)
            others = [Slot(t, level) for t in pool for level in LEVELS if t.can_be_typed(level)]
            if not others:
                raise QuizError("None of those questions can be typed. Choose more topics, or no typed ones.")
            rng.shuffle(others)
            slot = min(others, key=lambda other: (uses[other.template.id], abs(other.level - slot.level)))
        slots[index] = replace(slot, typed=True)
    return slots
