"""A kind of puzzle. No question leaves here until its checker has found the same key."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from pkgutil import resolve_name
from random import Random

from quizapp.puzzles.posed import Posed
from quizapp.puzzles.stated import Redraw, Stated, Unsound
from quizapp.questions.choices import USUAL_COUNT
from quizapp.questions.language.limits import TemplateError, at
from quizapp.questions.puzzles.dealing import Hand, deal, write_out
from quizapp.questions.puzzles.schema import PuzzleShape
from quizapp.questions.puzzles.writing import Sentences, Writer, read_sentences
from quizapp.questions.question import CHOICE, Answer, Question
from quizapp.questions.source import QuestionMaker
from quizapp.questions.template import Mistake

MOST_OPTIONS = 5
MOST_DRAWS = 400

Maker = Callable[[int, Random], Posed]
Checker = Callable[[Stated], Sequence[Collection[int]]]


@dataclass(frozen=True, slots=True)
class Proved:
    posed: Posed
    hands: tuple[Hand, ...]
    redraws: tuple[str, ...]  # why each earlier draw was not a fair question
    faults: tuple[str, ...]  # earlier draws on which the maker and the checker disagreed


@dataclass(frozen=True, eq=False)
class Puzzle(QuestionMaker):
    path: Path = field(repr=False)
    shape: PuzzleShape = field(repr=False)
    mistakes: Mapping[str, Mistake] = field(repr=False)  # under the names that its maker uses

    @property
    def set_size(self) -> int:
        return self.shape.set_size

    def mistakes_at(self, level: int) -> frozenset[str]:
        named = self.shape.mistakes.items()
        return frozenset(self.mistakes[name].id for name, levels in named if level in levels)

    def can_be_typed(self, level: int) -> bool:
        return level in self.shape.typed

    def option_count(self, level: int, wanted: int) -> int:
        if not wanted and self.can_be_typed(level):
            return 0
        return self.shape.options or min(max(wanted, USUAL_COUNT), MOST_OPTIONS)

    def generate_set(self, level: int, seed: int, options: int) -> list[Question]:
        return self.questions(self.prove(level, seed), level, seed, options)

    def prove(self, level: int, seed: int, thorough: bool = False) -> Proved:
        """All the options that could be shown are checked, so the puzzle does not depend on their number."""
        random = Random(f"{self.id}/{level}/{seed}")
        redraws: list[str] = []
        faults: list[str] = []
        for _ in range(MOST_DRAWS):
            try:
                posed = self._maker(level, random)
                hands = tuple(deal(ask, self.shape.options or MOST_OPTIONS, random) for ask in posed.asks)
                self._check(posed, hands, thorough)
                return Proved(posed, hands, tuple(redraws), tuple(faults))
            except Redraw as reason:
                redraws.append(str(reason))
            except Unsound as fault:
                faults.append(str(fault))
        raise TemplateError(f"{self.path}: no fair puzzle in {MOST_DRAWS} draws; {(faults or redraws)[-1]}")

    def questions(self, proved: Proved, level: int, seed: int, options: int) -> list[Question]:
        with at(f"{self.path}: level {level}"):
            writer, count = Writer(self.sentences, f"{level}/{seed}"), self.option_count(level, options)
            return [
                write_out(self._blank(level, seed, part), proved.posed, hand, count, writer, self.mistakes)
                for part, hand in enumerate(proved.hands, 1)
            ]

    @cached_property
    def sentences(self) -> Sentences:
        return read_sentences(self.path, self.shape)

    @cached_property
    def _maker(self) -> Maker:
        """Imported on first use, so that start-up does not pay for it."""
        maker: Maker = resolve_name(f"quizapp.puzzles.making.{self.shape.maker}")
        return maker

    @cached_property
    def _checker(self) -> Checker:
        checker: Checker = resolve_name(f"quizapp.puzzles.proving.{self.shape.checker}")
        return checker

    def _check(self, posed: Posed, hands: Sequence[Hand], thorough: bool) -> None:
        if len(hands) != self.set_size:
            raise Unsound(f"it asks {len(hands)} questions, and its set_size is {self.set_size}")
        stated = Stated(tuple(posed.given), tuple((hand.asked, hand.shown) for hand in hands), thorough)
        for hand, right in zip(hands, self._checker(stated), strict=True):
            if list(right) != [key := hand.shown.index(hand.ask.key)]:
                raise Unsound(
                    f"the key of {hand.asked[-1].key} is option {key}; the checker finds {list(right)}"
                )

    def _blank(self, level: int, seed: int, part: int) -> Question:
        return Question(
            template=self.id,
            content_hash=self.content_hash,
            title=self.title,
            topic=self.topic,
            skill=self.skill,
            level=level,
            seed=seed,
            text="",
            givens={},
            answer=Answer(None, CHOICE, ""),
            options=(),
            steps=(),
            part=part if self.set_size > 1 else None,
        )
