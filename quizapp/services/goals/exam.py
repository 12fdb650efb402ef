"""What a goal aims at: an exam's paper, or the questions of a class or of a group of exams."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from statistics import fmean

from quizapp.exams.mix import QuestionPool
from quizapp.exams.patterns import Pattern, offered_patterns
from quizapp.exams.rules import Section
from quizapp.learning.model import difficulty_at, template_inputs
from quizapp.learning.plan import PlanSkill
from quizapp.learning.pool import USUAL_OPTIONS
from quizapp.learning.stakes import SkillStakes, Stake, guess_value
from quizapp.questions.catalogue import QUANT, Catalogue
from quizapp.questions.question import LEVELS
from quizapp.questions.source import QuestionSource

CLASSES = ("class-7", "class-8", "icse")  # the audiences that are at school
SHORT_MOCK = "quick"
# With no paper to copy, the score is the percentage of usual questions that would be solved without options.
_NO_PAPER = Section("", questions=100, minutes=100, typed=100, levels=(40, 50, 10))


@dataclass(frozen=True, slots=True)
class ExamPart:
    section: Section
    pool: QuestionPool

    @property
    def marks(self) -> Fraction:
        return self.section.questions * self.section.right


@dataclass(frozen=True, slots=True, eq=False)
class Exam:
    pattern: Pattern | None
    parts: tuple[ExamPart, ...]
    stakes: tuple[SkillStakes, ...]
    skills: Mapping[str, PlanSkill]  # with those that it does not ask, since they may be prerequisites

    @property
    def marks(self) -> Fraction:
        return sum((part.marks for part in self.parts), Fraction())

    @property
    def templates(self) -> list[QuestionSource]:
        return list(dict.fromkeys(template for part in self.parts for template in part.pool.templates))


@lru_cache(maxsize=32)
def exam_for(catalogue: Catalogue, audience: str, pattern_id: str | None) -> Exam:
    """A pattern that can no longer be drawn leaves its audience."""
    pattern = next((each for each in offered_patterns(catalogue) if each.id == pattern_id), None)
    if pattern:
        parts, options = (
            tuple(map(ExamPart, pattern.sections, pattern.pools(catalogue))),
            pattern.rules.options,
        )
    else:
        every = QuestionPool(
            catalogue.select(audience=audience, subject=QUANT if audience in CLASSES else None)
        )
        parts, options = (ExamPart(_NO_PAPER, every),), USUAL_OPTIONS
    stakes = (each for place, part in enumerate(parts) for each in _stakes(catalogue, part, place, options))
    return Exam(pattern, parts, tuple(stakes), _plan_skills(catalogue, audience))


def level_shares(part: ExamPart, template: QuestionSource) -> dict[int, float]:
    levels = (1, 0, 0) if template.topic in part.pool.mix.small else part.section.levels
    return {level: share / sum(levels) for level, share in zip(LEVELS, levels, strict=True)}


def _stakes(catalogue: Catalogue, part: ExamPart, place: int, options: int) -> Iterator[SkillStakes]:
    rules, right = part.section, float(part.section.right)
    by_skill: dict[str, list[Stake]] = defaultdict(list)
    for template, share in _shares(catalogue, part).items():
        for level, of_level in level_shares(part, template).items():
            if asked := rules.questions * share * of_level:
                guess = guess_value(template.option_count(level, options), right, float(rules.wrong))
                guessed = asked * guess * (1 - rules.typed / rules.questions)
                difficulty = difficulty_at(template.difficulty, level)
                by_skill[template.skill].append(
                    Stake(template_inputs(template.id, level), difficulty, asked * right, guessed)
                )
    for skill, stakes in by_skill.items():
        yield SkillStakes(
            skill, catalogue.skills[skill].topic, place, tuple(stakes), _builds_on(catalogue, skill)
        )


def _builds_on(catalogue: Catalogue, skill: str) -> frozenset[str]:
    topic, found, waiting = catalogue.skills[skill].topic, {skill}, [skill]
    while waiting:
        for need in catalogue.skills[waiting.pop()].prerequisites:
            if need not in found and need in catalogue.skills and catalogue.skills[need].topic == topic:
                found.add(need)
                waiting.append(need)
    return frozenset(found - {skill})


def _shares(catalogue: Catalogue, part: ExamPart) -> dict[QuestionSource, float]:
    """Each kind's share of the questions: a line of the blueprint is shared by its kinds' weights."""
    lines: dict[str, list[QuestionSource]] = defaultdict(list)
    blueprint = part.pool.mix.blueprint or {}
    for template in part.pool.templates:
        if template.weight > 0:
            lines[template.id if template.id in blueprint else template.topic].append(template)
    weights = {name: blueprint[name] if blueprint else catalogue.topics[name].weight for name in lines}
    return {
        template: weights[name] / sum(weights.values()) * template.weight / sum(each.weight for each in kinds)
        for name, kinds in lines.items()
        for template in kinds
    }


def _plan_skills(catalogue: Catalogue, audience: str) -> dict[str, PlanSkill]:
    by_skill: dict[str, list[QuestionSource]] = defaultdict(list)
    for template in catalogue.templates.values():
        by_skill[template.skill].append(template)
    found = {}
    for name, every in by_skill.items():
        skill, kinds = catalogue.skills[name], [each for each in every if audience in each.audiences] or every
        found[name] = PlanSkill(
            skill.topic,
            skill.prerequisites,
            usual=fmean(each.difficulty for each in kinds),
            seconds=fmean(each.seconds for each in kinds),
            set_size=min(each.set_size for each in kinds),
            has_lesson=skill.has_lesson,
        )
    return found
