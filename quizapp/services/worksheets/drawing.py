"""Drawing questions that do not repeat."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from random import Random

from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate
from quizapp.questions.question import Question

SEED_BITS = 48
# Repeats in a row before a template counts as used up. The last of 15 is then missed 1 time in 250.
PATIENCE = 80


@dataclass
class Drawer:
    """Remembers the questions that have been taken, and offers only others."""

    catalogue: Catalogue
    options: int
    rng: Random
    taken: set[Hashable] = field(default_factory=set)
    fault: QuizError | None = None  # the last complaint from a broken template

    def make(self, template: str, level: int, seed: int) -> Question:
        return generate(self.catalogue.template(template), level, seed, self.options)

    def take(self, question: Question) -> bool:
        """False if it is a repeat."""
        found = question.identity
        if not self.taken.isdisjoint(found):
            return False
        self.taken |= found
        return True

    def draws(self, template: str, level: int) -> Iterator[Question]:
        """Endless, unless the template keeps failing. They may be repeats."""
        failures = 0
        while failures < 3:
            try:
                question = self.make(template, level, self.rng.getrandbits(SEED_BITS))
            except QuizError as error:
                self.fault, failures = error, failures + 1
            else:
                failures = 0
                yield question

    def take_new(self, template: str, level: int, trap: str | None = None) -> Question | None:
        second_best = None
        for _, question in zip(range(PATIENCE), self.draws(template, level), strict=False):
            if self.taken.isdisjoint(question.identity):
                second_best = question
                if trap is None or _holds(question, trap):
                    break
        if second_best:
            self.take(second_best)
        return second_best


def _holds(question: Question, trap: str) -> bool:
    return trap in {each.mistake for each in question.options or question.traps}
