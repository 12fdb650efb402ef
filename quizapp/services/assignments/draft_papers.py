"""The paper that a teacher sees and changes before a test is set. Nothing here is stored."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest
from operator import attrgetter
from random import Random

from quizapp.errors import QuizError
from quizapp.exams.mix import QuestionPool
from quizapp.exams.paper import Paper, Slot, fill_paper, not_yet_asked, plan_paper, slot_runs
from quizapp.exams.rules import MAX_QUESTIONS, Rules
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.questions.question import LEVELS
from quizapp.questions.source import QuestionSource
from quizapp.services.common.errors import FieldError
from quizapp.services.worksheets.refitting import NewSettings, refit

EDITS = ("redraw", "swap", "up", "down", "remove")
_SECTION = attrgetter("section")


def first_draft(
    catalogue: Catalogue, pools: Sequence[QuestionPool], rules: Rules, rng: Random, kept: Sequence[Slot] = ()
) -> list[Slot]:
    """A pool for each section. Only sections that have nothing in `kept` are drawn."""
    slots = list(kept)
    for place, (section, pool) in enumerate(zip(rules.sections, pools, strict=True)):
        if any(slot.section == place for slot in kept):
            continue
        try:
            drawn = _section_draft(catalogue, pool, rules.with_sections([section]), slots, rng)
        except QuizError as error:
            if rules.divided_into:
                raise QuizError(f"{section.title}: {error}") from error
            raise
        slots += (replace(slot, section=place) for slot in drawn)
    if len(slots) > MAX_QUESTIONS:
        raise QuizError(f"A paper has at most {MAX_QUESTIONS} questions.")
    return slots if len(slots) == len(kept) else _pinned(sorted(slots, key=_SECTION), rules, rng)


def _section_draft(
    catalogue: Catalogue, pool: QuestionPool, rules: Rules, asked: Sequence[Slot], rng: Random
) -> list[Slot]:
    """A teacher's fixed questions come first, in the order of the bank, and none comes twice."""
    used = {slot.template.id for slot in asked}
    makers = not_yet_asked([each for each in pool.templates if not isinstance(each, FixedSource)], asked)
    if pool.mix.blueprint:
        return plan_paper(catalogue, makers, rules, rng, pool.mix)
    sources = [each for each in pool.templates if each.id not in used or each in makers]
    fixed: dict[str, list[Slot]] = {}
    others: list[QuestionSource] = []
    room = rules.questions
    for source in _evenly(sources, rules, rng):
        if room and isinstance(source, FixedSource):
            fixed[source.id] = _slots_of(source, source.level)[:room]
            room -= len(fixed[source.id])
        elif room:
            others.append(source)
            room -= 1
    slots = [slot for source in sources for slot in fixed.get(source.id, ())]
    rest = rules.questions - len(slots)
    if rest and not others:
        raise FieldError(
            "questions", f"Those skills have only {len(slots)} questions. Ask for fewer, or tick more."
        )
    if rest:
        typed = min(max(rules.typed - sum(slot.typed for slot in slots), 0), rest)
        slots += plan_paper(catalogue, others, replace(rules, questions=rest, typed=typed), rng)
    return slots


def fixed_left_out(pools: Sequence[QuestionPool], slots: Sequence[Slot]) -> int:
    """How many of a teacher's fixed questions in the ticked skills the paper does not have."""
    ticked = (each for pool in pools if not pool.mix.blueprint for each in pool.templates)
    sizes = {each.id: each.set_size for each in ticked if isinstance(each, FixedSource)}
    return sum(sizes.values()) - sum(slot.template.id in sizes for slot in slots)


def refitted(
    slots: Sequence[Slot],
    fresh: Sequence[Slot],
    rules: Rules,
    edited_keys: Collection[str],
    settings: NewSettings,
) -> list[Slot]:
    """One section, made like a `fresh` one for its new settings, but with the teacher's own questions."""
    # With one seed, the later questions on a fixed passage can join the earlier ones.
    seeds = {slot.template.id: slot.seed for slot in slots if isinstance(slot.template, FixedSource)}
    fresh = [replace(slot, seed=seeds.get(slot.template.id, slot.seed)) for slot in fresh]
    both, found = [*slots, *fresh], list[Slot]()
    for place in refit(questions_of(slots, rules), edited_keys, questions_of(fresh, rules), settings):
        slot = both[place]
        before = [(each.template, each.seed, each.part + 1) for each in found[-1:]]
        if slot.part == 1 or before == [(slot.template, slot.seed, slot.part)]:
            found.append(slot)
    return found


def edited(
    slots: Sequence[Slot], edit: str, place: int, pools: Sequence[QuestionPool], rules: Rules, rng: Random
) -> list[Slot]:
    """`place` counts a set as one, and an edit is of all of it. Nothing leaves its section."""
    runs = slot_runs(slots)
    if not 0 <= place < len(runs):
        raise QuizError("The paper has no such question.")
    run = runs.pop(place)
    section = run[0].section
    if edit == "redraw":
        runs.insert(place, [replace(slot, seed=None) for slot in run])
    elif edit == "swap":
        runs.insert(
            place,
            [
                replace(slot, section=section)
                for slot in _another_kind(run, slots, pools[section].templates, rng)
            ],
        )
    elif edit != "remove":
        runs.insert(max(place + (1 if edit == "down" else -1), 0), run)
    elif not runs:
        raise QuizError("A paper needs at least one question.")
    elif all(each[0].section != section for each in runs):
        raise QuizError("A section needs at least one question. To remove it, change the settings.")
    changed = sorted((slot for each in runs for slot in each), key=_SECTION)
    return _pinned(changed, rules, rng, avoid=questions_of(slots, rules))


def with_picked(
    slots: Sequence[Slot], source: QuestionSource, level: int, rules: Rules, rng: Random, section: int = 0
) -> list[Slot]:
    """It goes at the end of its section."""
    if isinstance(source, FixedSource) and any(slot.template.id == source.id for slot in slots):
        raise QuizError("That question is in the paper already.")
    if len(slots) + source.set_size > MAX_QUESTIONS:
        raise QuizError(f"A paper has at most {MAX_QUESTIONS} questions.")
    added = [replace(slot, section=section) for slot in _slots_of(source, level)]
    return _pinned(sorted([*slots, *added], key=_SECTION), rules, rng, avoid=questions_of(slots, rules))


def questions_of(slots: Sequence[Slot], rules: Rules) -> Paper:
    """Every slot has its seed, so nothing is left to chance."""
    return fill_paper(slots, rules, Random(0))


def rules_of(slots: Sequence[Slot], rules: Rules) -> Rules:
    """As the paper has turned out, since the rules page must count what is really in it."""
    sections = []
    for place, section in enumerate(rules.sections):
        own = [slot for slot in slots if slot.section == place]
        sections.append(replace(section, questions=len(own), typed=sum(slot.typed for slot in own)))
    return rules.with_sections(sections)


def _pinned(slots: Sequence[Slot], rules: Rules, rng: Random, avoid: Paper = ()) -> list[Slot]:
    paper = fill_paper(slots, rules, rng, frozenset(part for each in avoid for part in each.identity))
    return [
        replace(slot, seed=question.seed, typed=not question.options)
        for slot, question in zip(slots, paper, strict=True)
    ]


def _slots_of(source: QuestionSource, level: int, typed: bool = False) -> list[Slot]:
    if isinstance(source, FixedSource):
        parts = enumerate(source.fixed.questions, 1)
        return [Slot(source, source.level, not question.options, part) for part, question in parts]
    return [
        Slot(source, level, typed and source.can_be_typed(level), part)
        for part in range(1, source.set_size + 1)
    ]


def _another_kind(
    run: Sequence[Slot], slots: Sequence[Slot], sources: Sequence[QuestionSource], rng: Random
) -> list[Slot]:
    """As many questions as the run had, from kinds that the paper lacks; of the same skill if it can."""
    old, used = run[0], {slot.template.id for slot in slots}
    unused = [source for source in sources if source.id not in used]
    unused.sort(
        key=lambda each: (each.skill != old.template.skill, abs(each.set_size - len(run)), rng.random())
    )
    found = list(
        islice((slot for each in unused for slot in _slots_of(each, old.level, old.typed)), len(run))
    )
    if len(found) < len(run):
        raise QuizError("The ticked skills have no other kind of question to swap in.")
    return found


def _evenly(sources: Sequence[QuestionSource], rules: Rules, rng: Random) -> Iterator[QuestionSource]:
    """From each skill in turn. Left to chance, a ticked skill could go unasked.

    A teacher's fixed questions do not wait for their turn, if they all fit beside one of each other skill.
    """
    by_skill: dict[str, list[QuestionSource]] = {}
    for source in sorted(sources, key=lambda each: rng.expovariate(1) / max(each.weight, 1e-9)):
        by_skill.setdefault(source.skill, []).append(source)
    in_turn = [each for turn in zip_longest(*by_skill.values()) for each in turn if each]
    hers = [each for each in in_turn if isinstance(each, FixedSource)]
    others = [own[0] for skill, own in by_skill.items() if all(each.skill != skill for each in hers)]
    if sum(each.set_size for each in hers) + len(others) <= rules.questions:
        in_turn = list(dict.fromkeys([*hers, *others, *in_turn]))
    typable = (each for each in in_turn if any(map(each.can_be_typed, LEVELS)))
    return iter(dict.fromkeys([*islice(typable, rules.typed), *in_turn]))
