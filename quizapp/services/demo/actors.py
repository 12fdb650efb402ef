"""Simulated pupils, and how they answer."""

import math
from dataclasses import dataclass
from random import Random

from quizapp.questions.question import Question

_FIRST_NAMES = (
    "Aarav Aditi Akash Ananya Arjun Bhavna Deepak Divya Farhan Fatima Gurpreet Harini Imran Ishita Joseph "
    "Kavya Lakshmi Manoj Meera Naveen Neha Pooja Rahul Rohan Sana Tenzin Uma Vikram Yash Zoya"
)
_SURNAMES = "Bose Das Gill Gupta Iyer Joshi Menon Nair Patel Rao Reddy Shah Singh Verma"
NAMES = [f"{first} {_SURNAMES.split()[5 * at % 14]}" for at, first in enumerate(_FIRST_NAMES.split())]
_FALLS_INTO_A_TRAP = 0.8


@dataclass(frozen=True, slots=True)
class Actor:
    learner_id: int
    knows: dict[str, float]  # by skill, in logits
    turns_up: float  # the chance of practising on any one day
    guesses: bool = False
    gone_after: int | None = None  # the last day on which they practised

    def level_for(self, skill: str) -> int:
        return 1 + (self.knows[skill] > 0.3) + (self.knows[skill] > 2.8)

    def answer(self, question: Question, rng: Random) -> tuple[int, float]:
        """The option that they choose, and the seconds that they take."""
        places = range(len(question.options))
        if self.guesses and rng.random() < 0.7:
            return rng.choice(places), rng.uniform(0.5, 1.2)
        chance = 1 / (1 + math.exp(0.7 * (question.level - 2) - self.knows[question.skill]))
        right = rng.random() < chance
        choices = [place for place in places if question.options[place].correct == right]
        traps = [place for place in choices if question.options[place].mistake]
        if traps and rng.random() < _FALLS_INTO_A_TRAP:
            # A class shares its misunderstandings, so everyone leans the same way.
            choices = [min(traps, key=lambda place: question.options[place].mistake or "")]
        return rng.choice(choices), rng.uniform(25, 80)


def cast(learner_ids: list[int], skills: list[str], rng: Random) -> list[Actor]:
    """Most are ordinary. One guesses, two drift away and one never starts; two skills are badly taught."""
    hard = dict(zip(skills[2::3], (2.0, 1.4), strict=False))
    actors = []
    for place, learner_id in enumerate(learner_ids):
        ability = rng.gauss(1.8, 0.9)
        knows = {skill: ability + rng.gauss(0, 0.6) - hard.get(skill, 0) for skill in skills}
        turns_up = 0 if place == 17 else rng.uniform(0.7, 1)
        actors.append(Actor(learner_id, knows, turns_up, place == 6, 8 if place in (11, 23) else None))
    return actors
