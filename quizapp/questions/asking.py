"""Questions by template id, or as a run over several templates."""

import secrets
from collections.abc import Iterator, Sequence
from random import Random

from quizapp.questions import generator
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.question import LEVELS, Question
from quizapp.questions.source import QuestionSource


def fresh_seed() -> int:
    """Small enough for JavaScript to read from JSON unchanged."""
    return secrets.randbits(48)


def generate(template: str, level: int = 2, seed: int | None = None, options: int = 4) -> Question:
    """The same template, level and seed give the same question. `options=0` asks for a typed answer."""
    seed = fresh_seed() if seed is None else seed
    return generator.generate(load_catalogue().template(template), level, seed, options)


def generate_set(template: str, level: int = 2, seed: int | None = None, options: int = 4) -> list[Question]:
    """The questions that share one stimulus, of which `generate` gives the first. Usually there is one."""
    seed = fresh_seed() if seed is None else seed
    return generator.generate_set(load_catalogue().template(template), level, seed, options)


def generate_many(
    templates: Sequence[QuestionSource], count: int, level: int | None, seed: int, options: int = 4
) -> Iterator[Question]:
    """Every template comes once before any comes again. Seeds count up from `seed`."""
    random = Random(seed)
    waiting: list[QuestionSource] = []
    for number in range(count):
        waiting = waiting or random.sample(templates, len(templates))
        yield generator.generate(waiting.pop(), level or random.choice(LEVELS), seed + number, options)
