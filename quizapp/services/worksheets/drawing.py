"""Drawing questions that do not repeat."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from random import Random

from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate_set
from quizapp.questions.question import Question
from quizapp.questions.sets import runs
from quizapp.services.worksheets.order import Pick

SEED_BITS = 48
# Repeats in a row before a template counts as used up. The last of 15 is then missed 1 time in 250.
PATIENCE = 80

# The questions on one stimulus, which are drawn, moved and printed together. Most runs are one question.
Run = tuple[Question, ...]


@dataclass
class Drawer:
    """Remembers the questions that have been taken, and offers only others."""

    catalogue: Catalogue
    options: int
    rng: Random
    taken: set[Hashable] = field(default_factory=set)
    fault: QuizError | None = None  # the last complaint from a broken template

    def with_options(self, options: int) -> "Drawer":
        """For another section of the same paper. What either takes, both remember."""
        return self if options == self.options else replace(self, options=options)

    def make(self, template: str, level: int, seed: int) -> Run:
        return tuple(generate_set(self.catalogue.template(template), level, seed, self.options))

    def remake(self, picks: Sequence[Pick]) -> Run:
        """The very questions of a run of picks, less any that their template no longer asks."""
        whole = self.make(picks[0].template, picks[0].level, picks[0].seed or 0)
        places = [(pick.part or 1) - 1 for pick in picks]
        return tuple(question for place, question in enumerate(whole) if place in places)

    def take(self, run: Run) -> bool:
        """False if it holds a repeat."""
        found = identity(run)
        if not self.taken.isdisjoint(found):
            return False
        self.taken |= found
        return True

    def draws(self, template: str, level: int, most: int, traps: Collection[str] = ()) -> Iterator[Run]:
        """Endless, unless the template keeps failing or is a fixed question. They may be repeats.

        A run is cut short to `most` questions, and keeps those that hold one of the traps.
        """
        failures = 0
        while failures < 3:
            try:
                whole = self.make(template, level, self.rng.getrandbits(SEED_BITS))
            except QuizError as error:
                self.fault, failures = error, failures + 1
            else:
                failures = 0
                kept = sorted(whole, key=lambda question: not _holds(question, traps))[:most]
                yield tuple(sorted(kept, key=lambda question: question.part or 0))
                if whole[0].fixed:
                    return

    def take_new(self, template: str, level: int, most: int, traps: Collection[str] = ()) -> Run:
        """Empty if the template is used up."""
        second_best: Run = ()
        for run in islice(self.draws(template, level, most, traps), PATIENCE):
            if self.taken.isdisjoint(identity(run)):
                second_best = run
                if not traps or any(_holds(question, traps) for question in run):
                    break
        self.take(second_best)
        return second_best


def as_runs(questions: Sequence[Question]) -> list[Run]:
    return [tuple(questions[place] for place in places) for places in runs(questions)]


def as_questions(found: Sequence[Run]) -> list[Question]:
    return [question for run in found for question in run]


def identity(run: Run) -> frozenset[Hashable]:
    """A stimulus that comes again is a repeat, even with other questions."""
    shared = {each.stimulus.in_words for each in run[:1] if each.part and each.stimulus}
    return frozenset[Hashable](shared).union(*(question.identity for question in run))


def _holds(question: Question, traps: Collection[str]) -> bool:
    return any(each.mistake in traps for each in question.options or question.traps)
