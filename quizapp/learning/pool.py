"""The templates a learner may be given, laid out so that choosing among them is quick."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from quizapp.errors import QuizError
from quizapp.learning import model
from quizapp.learning.evidence import guess_chance
from quizapp.learning.model import Input
from quizapp.questions.question import LEVELS

USUAL_OPTIONS = 4


class TemplateFacts(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def skill(self) -> str: ...
    @property
    def difficulty(self) -> float: ...
    def mistakes_at(self, level: int) -> frozenset[str]: ...
    def can_be_typed(self, level: int) -> bool: ...
    def option_count(self, level: int, wanted: int) -> int: ...


class SkillFacts(Protocol):
    @property
    def title(self) -> str: ...
    @property
    def prerequisites(self) -> tuple[str, ...]: ...


class PoolLevel(NamedTuple):
    level: int
    inputs: list[Input]  # its template's shared term and its own
    difficulty: float
    guess: float
    mistakes: frozenset[str]
    worked: bool  # a sum to work out, and not a statement or formula to pick


class PoolTemplate(NamedTuple):
    id: str
    key: str  # of its shared term
    levels: tuple[PoolLevel, ...]


@dataclass(frozen=True, slots=True)
class PoolSkill:
    title: str
    needs: tuple[str, ...]  # the nearest prerequisites that are laid out with it
    usual: float  # the mean of its templates' difficulties
    templates: tuple[PoolTemplate, ...]

    @property
    def easiest(self) -> float:
        return min(template.levels[0].difficulty for template in self.templates)


@dataclass(frozen=True, slots=True)
class Pool:
    skills: Mapping[str, PoolSkill]  # each after its prerequisites
    traps: Mapping[
        str, Mapping[str, tuple[PoolTemplate, ...]]
    ]  # mistake, then skill; only levels that hold it
    size: int
    ladder: Mapping[str, PoolSkill] = field(default_factory=dict)  # these skills, and those to step back to


def build_pool(
    templates: Iterable[TemplateFacts],
    skills: Mapping[str, SkillFacts],
    options: int = USUAL_OPTIONS,
    below: Iterable[TemplateFacts] = (),
) -> Pool:
    """Keep one for each selection: it depends on no learner. `options` is 0 for typed answers.

    A learner who is stuck may be given a prerequisite from `below`, which can be the whole catalogue.
    """
    chosen = _by_skill(templates)
    if not chosen:
        raise QuizError("No questions match that choice. Try another skill or exam.")
    order = _in_order([skill for skill in skills if skill in chosen], skills)
    laid_out = _laid_out(order, chosen, skills, options)
    ladder = _laid_out(order, _by_skill(below) | chosen, skills, options)
    size = sum(len(skill.templates) for skill in laid_out.values())
    return Pool(laid_out, _by_trap(laid_out), size, ladder)


def _by_skill(templates: Iterable[TemplateFacts]) -> dict[str, list[TemplateFacts]]:
    by_skill: dict[str, list[TemplateFacts]] = {}
    for template in templates:
        by_skill.setdefault(template.skill, []).append(template)
    return by_skill


def _laid_out(
    order: Iterable[str],
    by_skill: Mapping[str, Sequence[TemplateFacts]],
    skills: Mapping[str, SkillFacts],
    options: int,
) -> dict[str, PoolSkill]:
    laid_out: dict[str, PoolSkill] = {}
    for skill in order:
        if members := by_skill.get(skill):
            # Leaving out what is not yet laid out breaks any loop in a teacher's prerequisites.
            needs = tuple(s for s in _nearest(skill, skills, by_skill, {skill}) if s in laid_out)
            usual = sum(template.difficulty for template in members) / len(members)
            entries = tuple(_entry(template, options) for template in members)
            laid_out[skill] = PoolSkill(skills[skill].title, needs, usual, entries)
    return laid_out


def _entry(template: TemplateFacts, options: int) -> PoolTemplate:
    levels = []
    for level in LEVELS:
        worked = template.can_be_typed(level)
        typed = worked and not options
        guess = guess_chance(0 if typed else template.option_count(level, options or USUAL_OPTIONS))
        inputs = model.template_inputs(template.id, level)
        difficulty = model.difficulty_at(template.difficulty, level)
        levels.append(PoolLevel(level, inputs, difficulty, guess, template.mistakes_at(level), worked))
    return PoolTemplate(template.id, inputs[0][0], tuple(levels))


def _in_order(
    wanted: Iterable[str], skills: Mapping[str, SkillFacts], seen: set[str] | None = None
) -> list[str]:
    seen = set() if seen is None else seen
    ordered = []
    for skill in wanted:
        if skill in skills and skill not in seen:
            seen.add(skill)
            ordered += [*_in_order(skills[skill].prerequisites, skills, seen), skill]
    return ordered


def _nearest(
    skill: str, skills: Mapping[str, SkillFacts], pooled: Mapping[str, object], seen: set[str]
) -> list[str]:
    found = []
    for earlier in skills[skill].prerequisites:
        if earlier in skills and earlier not in seen:
            seen.add(earlier)
            found += [earlier] if earlier in pooled else _nearest(earlier, skills, pooled, seen)
    return found


def _by_trap(skills: Mapping[str, PoolSkill]) -> dict[str, dict[str, tuple[PoolTemplate, ...]]]:
    traps: dict[str, dict[str, tuple[PoolTemplate, ...]]] = {}
    for skill, pooled in skills.items():
        for template in pooled.templates:
            for mistake in {mistake for level in template.levels for mistake in level.mistakes}:
                holding = tuple(level for level in template.levels if mistake in level.mistakes)
                found = traps.setdefault(mistake, {})
                found[skill] = (*found.get(skill, ()), template._replace(levels=holding))
    return traps
