"""How often the selector gives simulated learners a question they have a 60 to 90% chance of getting right.

This measures targeting, not learning. The learners do not share the model's assumptions, and the
selector sees only their answers. The method is in docs/learner-model.md.
"""

import argparse
import json
import sys
from collections import Counter, deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import partial
from math import exp
from pathlib import Path
from random import Random
from statistics import fmean
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from benchmarks.steadiness import most_moved, rises_in_twenty_misses, share_corrected
from quizapp.learning import Evidence, LearnerState, Term, build_pool, choose, fold, learn
from quizapp.learning.model import difficulty_at
from quizapp.learning.pool import SkillFacts, TemplateFacts
from quizapp.questions.question import LEVELS

BAND = (0.6, 0.9)
OPTIONS = 4
QUESTIONS_A_DAY = 20
NAMED_SHARE = 0.7  # of wrong answers, where the question holds a trap
STAIR = 0.5
WATCHED_SKILL = "simple-interest"
FIRST_DAY = datetime(2026, 1, 5, 12, tzinfo=UTC)


class Item(NamedTuple):
    """A template at a level. Only the oracle may look past `stated`."""

    template: TemplateFacts
    level: int
    stated: float
    difficulty: float
    discrimination: float
    guess: float


Items = Mapping[tuple[str, int], Item]


def true_items(templates: Sequence[TemplateFacts], rng: Random) -> Items:
    items = {}
    for template in templates:
        # The template's stray and its level's together have an SD of 0.6.
        stray, discrimination = rng.gauss(0.5, 0.52), rng.lognormvariate(0, 0.25)
        guess = rng.uniform(0.15, 0.35)
        for level in LEVELS:
            stated = difficulty_at(template.difficulty, level)
            difficulty = stated + stray + rng.gauss(0, 0.3)
            lucky = guess * OPTIONS / template.option_count(level, OPTIONS)
            items[template.id, level] = Item(template, level, stated, difficulty, discrimination, lucky)
    return items


@dataclass
class Learner:
    ability: float
    slip: float
    pace: float  # the questions in a skill that bring two-thirds of all they will gain
    offsets: dict[str, float]  # for each template: its skill's offset and its own quirk
    recent: deque[str]
    mood: float = 0.0
    met: Counter[str] = field(default_factory=Counter)
    results: list[bool] = field(default_factory=list)

    def chance(self, item: Item) -> float:
        gained = 1.5 * (1 - exp(-self.met[item.template.skill] / self.pace))
        lead = self.ability + self.offsets.get(item.template.id, 0.0) + self.mood + gained - item.difficulty
        return item.guess + (1 - item.guess - self.slip) / (1 + exp(-item.discrimination * lead))


def new_learner(templates: Sequence[TemplateFacts], rng: Random) -> Learner:
    skills = {skill: rng.gauss(0, 0.6) for skill in sorted({template.skill for template in templates})}
    offsets = {template.id: skills[template.skill] + rng.gauss(0, 0.3) for template in templates}
    recent: deque[str] = deque(maxlen=min(20, len(templates) // 2))
    return Learner(rng.gauss(0, 1), rng.uniform(0.02, 0.08), rng.uniform(8, 24), offsets, recent)


class Adaptive:
    """The product's selector and model, driven as the site drives them."""

    def __init__(
        self,
        templates: Sequence[TemplateFacts],
        skills: Mapping[str, SkillFacts],
        items: Items,
        named: float = 0.0,
    ):
        """`items` may hold more than `templates`: those are for stepping back to."""
        below = {item.template.id: item.template for item in items.values()}
        self.named = named
        self.pool, self.items = build_pool(templates, skills, OPTIONS, below.values()), items
        self.shared: dict[str, Term] = {}
        self.state = LearnerState()
        self.last: Callable[..., Evidence] | None = None
        self.held: list[str] = []

    def __call__(self, learner: Learner, rng: Random) -> Item:
        if self.last and learner.results:
            correct = learner.results[-1]
            named = not correct and self.held and rng.random() < self.named
            evidence = self.last(correct=correct, mistake=rng.choice(self.held) if named else None)
            self.state, update = learn(self.state, self.shared, evidence)
            self.shared.update(fold(self.shared, update) if update else {})
        else:
            self.state = LearnerState()
        day, minute = divmod(len(learner.results), QUESTIONS_A_DAY)
        now = FIRST_DAY + timedelta(days=day, minutes=minute)
        choice = choose(self.pool, self.state, self.shared, now, rng)
        item = self.items[choice.template, choice.level]
        template, options = item.template, item.template.option_count(item.level, OPTIONS)
        possible = sorted(template.mistakes_at(item.level))
        rng.shuffle(possible)
        self.held = sorted(possible, key=lambda mistake: mistake != choice.trap)[: options - 1]
        facts = (template.id, template.skill, item.level, template.difficulty)
        self.last = partial(Evidence, *facts, at=now, options=options, traps=tuple(self.held))
        return item


def unseen(items: Items, learner: Learner) -> list[Item]:
    recent = set(learner.recent)
    return [item for (template, _), item in items.items() if template not in recent]


def at_random(items: Items, learner: Learner, rng: Random) -> Item:
    return rng.choice(unseen(items, learner))


def staircase(items: Items, learner: Learner, rng: Random) -> Item:
    """Up a step after two right in a row, down a step after one wrong, on the author's difficulty."""
    stated = [item.stated for item in items.values()]
    lowest, highest = min(stated), max(stated)
    height, streak = 0.0, 0
    for correct in learner.results:
        streak = streak + 1 if correct else 0
        if streak != 1:
            height, streak = max(lowest, min(highest, height + (STAIR if correct else -STAIR))), 0
    return min(unseen(items, learner), key=lambda item: abs(item.stated - height) + 0.1 * rng.random())


def oracle(items: Items, learner: Learner, rng: Random) -> Item:
    return min(unseen(items, learner), key=lambda item: abs(learner.chance(item) - 0.75))


def simulate(
    pick: Callable[[Learner, Random], Item],
    templates: Sequence[TemplateFacts],
    size: tuple[int, int],
    seed: int,
) -> dict[str, float]:
    """Every way of picking meets the same learners, in the same moods."""
    people, rng = Random(f"learners {seed}"), Random(f"answers {seed}")
    learners, questions = size
    outcomes = []
    for _ in range(learners):
        learner, in_band = new_learner(templates, people), 0
        for number in range(questions):
            if number % QUESTIONS_A_DAY == 0:
                learner.mood = people.gauss(0, 0.25)
            item = pick(learner, rng)
            chance = learner.chance(item)
            in_band += BAND[0] <= chance <= BAND[1]
            learner.results.append(rng.random() < chance)
            learner.met[item.template.skill] += 1
            learner.recent.append(item.template.id)
        outcomes.append((learner.ability, in_band / questions, learner.met))
    outcomes.sort(key=lambda outcome: outcome[0])
    skills = {template.skill for template in templates}
    asked = sum((met for _, _, met in outcomes), Counter[str]())
    figures = {
        "in_band": fmean(share for _, share, _ in outcomes),
        "in_band_weak": fmean(share for _, share, _ in outcomes[: max(1, learners // 5)]),
        "skills_met": fmean(len(skills & met.keys()) / len(skills) for _, _, met in outcomes),
        "skills_met_worst": min(len(skills & met.keys()) / len(skills) for _, _, met in outcomes),
        "rarest_skill_share": min(asked[skill] for skill in skills) / (learners * questions),
        "starved_skills": sum(asked[skill] < learners for skill in skills),
    }
    return {name: round(value, 4) for name, value in figures.items()}


def compare(
    templates: Sequence[TemplateFacts],
    skills: Mapping[str, SkillFacts],
    size: tuple[int, int],
    seed: int,
    foundations: Sequence[TemplateFacts] = (),
) -> dict[str, dict[str, float]]:
    items = true_items(templates, Random(f"items {seed}"))
    with_floor = {**items, **true_items(foundations, Random(f"foundations {seed}"))}
    ways: dict[str, Callable[[Learner, Random], Item]] = {
        "adaptive": Adaptive(templates, skills, with_floor),
        "random": partial(at_random, items),
        "staircase": partial(staircase, items),
        "oracle": partial(oracle, items),
        # Bringing traps back narrows the choice, a duty that no baseline has, so its cost is shown apart.
        "adaptive_with_mistakes": Adaptive(templates, skills, with_floor, NAMED_SHARE),
    }
    return {name: simulate(pick, templates, size, seed) for name, pick in ways.items()}


def main() -> None:
    from quizapp.questions.catalogue import load_catalogue

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--learners", type=int, default=200)
    parser.add_argument("--questions", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if min(arguments.learners, arguments.questions) < 1:
        parser.error("--learners and --questions must be at least 1")
    catalogue = load_catalogue()
    size = (arguments.learners, arguments.questions)
    templates, skills, seed = list(catalogue.templates.values()), catalogue.skills, arguments.seed
    foundations = [template for template in templates if skills[template.skill].foundation]
    results = compare(catalogue.select(), skills, size, seed, foundations)
    cases: dict[str, Mapping[str, float]] = {
        "points_moved_by_a_dozen": most_moved(templates, skills, WATCHED_SKILL, seed),
        "share_of_error_corrected": {
            f"by_{crowd}": share_corrected(templates, skills, WATCHED_SKILL, crowd, seed)
            for crowd in (12, 300)
        },
        "twenty_misses": {"rises": rises_in_twenty_misses(templates, skills, seed)},
    }
    if arguments.json:
        print(json.dumps({**results, **cases}))
        return
    print(f"{'':22}" + "".join(f"{name:>20}" for name in results["adaptive"]))
    for way, figures in results.items():
        print(f"{way:22}" + "".join(f"{value:>20.3g}" for value in figures.values()))
    print("These figures measure targeting, not learning.")
    for case, found in cases.items():
        print(f"{case}: " + ", ".join(f"{name} {value}" for name, value in found.items()))


if __name__ == "__main__":
    main()
