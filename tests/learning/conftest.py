"""A made-up catalogue and a student to drive through it, so that these tests do not follow the content."""

import json
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from quizapp.learning import Evidence, LearnerState, build_pool, choose, fold, learn


@dataclass(frozen=True)
class Skill:
    title: str
    prerequisites: tuple = ()


@dataclass(frozen=True)
class Template:
    id: str
    skill: str
    difficulty: float
    mistakes: frozenset

    def mistakes_at(self, level):
        return self.mistakes | {"hard-only"} if level == 3 else self.mistakes

    def can_be_typed(self, level):
        return True

    def option_count(self, level, wanted):
        return wanted


# Listed out of teaching order, as when interest comes first but needs percentages.
NEEDS = {
    "simple": ("percent",),
    "reverse": ("simple",),
    "compound": ("simple",),
    "gap": ("compound", "reverse"),
    "loans": ("gap",),
    "percent": (),
    "ratio": (),
}
USUAL = {"percent": -1.5, "ratio": -1, "simple": -1, "reverse": -0.3, "compound": 0, "gap": 0.8, "loans": 1.5}
SKILLS = {skill: Skill(skill.title(), needs) for skill, needs in NEEDS.items()}
TEMPLATES = {
    f"{skill}-{n}": Template(
        f"{skill}-{n}", skill, usual + (n - 2.5) / 4, frozenset({f"{skill}-slip-{n % 2}", f"common-{n % 3}"})
    )
    for skill, usual in USUAL.items()
    for n in range(6)
}


class Student:
    skills, templates = SKILLS, TEMPLATES

    def __init__(self, seed=0, only=None, options=4, shared=None, steps_back=False):
        chosen = [t for t in TEMPLATES.values() if not only or t.skill in only or t.id in only]
        below = TEMPLATES.values() if steps_back else ()
        self.pool, self.options = build_pool(chosen, SKILLS, options, below), options
        self.state, self.shared = LearnerState(), {} if shared is None else shared
        self.rng, self.now, self.log = Random(seed), datetime(2026, 3, 2, 4, tzinfo=UTC), []

    def next(self, preferences=None):
        return choose(self.pool, self.state, self.shared, self.now, self.rng, preferences)

    def answer(self, correct, choice=None, **facts):
        choice = choice or self.next()
        template = TEMPLATES[choice.template]
        traps = tuple(sorted(template.mistakes_at(choice.level)))
        self.now += timedelta(seconds=40)
        evidence = Evidence(
            template.id, template.skill, choice.level, template.difficulty, correct, self.now, self.options
        )
        self.log.append(replace(evidence, **{"traps": traps, **facts}))
        self.state, update = learn(self.state, self.shared, self.log[-1])
        if update:
            self.shared.update(fold(self.shared, update))
        return choice

    def reload(self):
        self.state = LearnerState.from_stored(json.loads(json.dumps(self.state.to_stored())))

    def wait(self, **time):
        self.now += timedelta(**time)


@pytest.fixture
def student():
    return Student
