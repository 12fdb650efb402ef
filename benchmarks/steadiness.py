"""What other learners can do to a student's figures, and what a student who keeps missing is served.

benchmarks/selector.py prints these figures. The method is in docs/learner-model.md.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from math import exp
from random import Random
from statistics import fmean

from quizapp.learning import Evidence, LearnerState, Pool, Term, build_pool, choose, fold, learn, mastery
from quizapp.learning.model import Terms, add_up, difficulty_at, template_inputs
from quizapp.learning.pool import SkillFacts, TemplateFacts

OPTIONS = 4
START = datetime(2026, 1, 5, 12, tzinfo=UTC)
AUTHORS_ERROR = 1.5

# Whether an answer is right, given how many came before it, its template and its level.
Habit = Callable[[int, TemplateFacts, int], bool]


@dataclass
class Site:
    """The shared terms of one installation, and learners who practise on it at a reading pace."""

    templates: Mapping[str, TemplateFacts]
    rng: Random
    shared: dict[str, Term] = field(default_factory=dict)

    def told(self, state: LearnerState, answers: Sequence[Evidence]) -> LearnerState:
        for evidence in answers:
            state, update = learn(state, self.shared, evidence)
            self.shared.update(fold(self.shared, update) if update else {})
        return state

    def practise(self, pool: Pool, habit: Habit, count: int) -> list[Evidence]:
        state, answers = LearnerState(), []
        for number in range(count):
            now = START + timedelta(minutes=number)
            choice = choose(pool, state, self.shared, now, self.rng)
            template = self.templates[choice.template]
            facts = (template.id, template.skill, choice.level, template.difficulty)
            answers.append(Evidence(*facts, habit(number, template, choice.level), now, OPTIONS))
            state = self.told(state, answers[-1:])
        return answers


def strangers(skill: str, rng: Random) -> dict[str, tuple[Habit, int]]:
    """Each habit, and how many questions each of the dozen answers."""
    return {
        "all_wrong": (lambda *_: False, 20),
        "all_wrong_for_long": (lambda *_: False, 300),
        "guessing": (lambda *_: rng.random() < 1 / OPTIONS, 100),
        "all_right": (lambda *_: True, 100),
        "right_then_wrong": (lambda number, *_: number < 10, 40),
        "wrong_by_turns": (lambda number, *_: number % 2 == 0, 100),
        "wrong_in_one_skill": (lambda _, template, __: template.skill != skill, 100),
    }


def most_moved(
    templates: Sequence[TemplateFacts],
    skills: Mapping[str, SkillFacts],
    skill: str,
    seed: int,
    longest: int = 300,
) -> dict[str, float]:
    """For each kind of stranger, the most points by which a dozen of them move a student's level."""
    by_id, rng = {template.id: template for template in templates}, Random(f"strangers {seed}")
    alone = build_pool([each for each in templates if each.skill == skill], skills, OPTIONS)
    near = [name for name, facts in skills.items() if name == skill or skill in facts.prerequisites]
    wider = build_pool([each for each in templates if each.skill in near], skills, OPTIONS)
    students: list[tuple[Habit, int]] = [
        (lambda *_: True, 20),
        (lambda number, *_: number % 4 > 0, 20),
        (lambda number, *_: number % 2 > 0, 20),
        (lambda number, *_: number % 2 > 0, 6),
    ]
    works = [Site(by_id, rng).practise(alone, habit, count) for habit, count in students]

    def level_after(
        work: Sequence[Evidence], later: Sequence[Sequence[Evidence]] = (), met: Terms | None = None
    ) -> float:
        """The strangers come either `later`, or first and leave the terms that the student `met`."""
        site = Site(by_id, rng, dict(met or {}))
        state = site.told(LearnerState(), work)
        for answers in later:
            site.told(LearnerState(), answers)
        return 100 * mastery(state, site.shared, skill).level

    moved = {}
    for name, (habit, count) in strangers(skill, rng).items():
        site = Site(by_id, rng)
        pool = wider if name == "wrong_in_one_skill" else alone
        dozen = [site.practise(pool, habit, min(count, longest)) for _ in range(12)]
        gaps = []
        for work in works:
            untouched = level_after(work)
            gaps += [level_after(work, met=site.shared) - untouched, level_after(work, dozen) - untouched]
        moved[name] = round(max(map(abs, gaps)), 1)
    return moved


def share_corrected(
    templates: Sequence[TemplateFacts], skills: Mapping[str, SkillFacts], skill: str, crowd: int, seed: int
) -> float:
    """How much of an author's error in one template's difficulty a crowd of honest learners corrects."""
    own = [each for each in templates if each.skill == skill]
    site = Site({template.id: template for template in own}, Random(f"crowd {seed}"))
    pool, misjudged = build_pool(own, skills, OPTIONS), own[len(own) // 2]

    def honest(ability: float) -> Habit:
        def habit(_: int, template: TemplateFacts, level: int) -> bool:
            hardness = difficulty_at(template.difficulty, level) + AUTHORS_ERROR * (template is misjudged)
            return site.rng.random() < (1 + (OPTIONS - 1) / (1 + exp(hardness - ability))) / OPTIONS

        return habit

    def ease(template: TemplateFacts) -> float:
        return fmean(add_up(site.shared, template_inputs(template.id, level))[0] for level in (1, 2, 3))

    for _ in range(crowd):
        site.practise(pool, honest(site.rng.gauss(0, 1)), 20)
    others = fmean(ease(each) for each in own if each is not misjudged)
    return round((others - ease(misjudged)) / AUTHORS_ERROR, 2)


def rises_in_twenty_misses(
    templates: Sequence[TemplateFacts], skills: Mapping[str, SkillFacts], seed: int
) -> int:
    """Starting in each skill in turn on a fresh site, how often a miss is followed by something harder."""
    by_id, rises = {template.id: template for template in templates}, 0
    for skill in dict.fromkeys(template.skill for template in templates):
        pool = build_pool([each for each in templates if each.skill == skill], skills, OPTIONS, templates)
        answers = Site(by_id, Random(f"misses {seed} {skill}")).practise(pool, lambda *_: False, 20)
        rises += sum(
            b.level > a.level or difficulty_at(b.difficulty, b.level) > difficulty_at(a.difficulty, a.level)
            for a, b in pairwise(answers)
        )
    return rises
