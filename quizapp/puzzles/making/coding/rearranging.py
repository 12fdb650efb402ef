"""A word or a number that is changed step by step, with the sentences and the working for each step."""

from dataclasses import dataclass

from quizapp.puzzles.making.alphabet import VOWELS, shifted
from quizapp.puzzles.making.coding.strips import Strip, strips
from quizapp.puzzles.posed import Move
from quizapp.puzzles.stated import Line, say


@dataclass(frozen=True, slots=True)
class Rearrangement:
    start: str
    moves_by: tuple[int, int] | None = None  # of vowels and consonants, or of odd and even digits
    order: str | None = "up"  # or "down"

    @property
    def kind(self) -> str:
        return "number" if self.start.isdigit() else "word"

    @property
    def changed(self) -> str:
        if self.moves_by is None:
            return self.start
        first, other = self.moves_by
        if self.kind == "number":
            return "".join(str(digit + (first if digit % 2 else other)) for digit in map(int, self.start))
        return "".join(shifted(letter, first if letter in VOWELS else other) for letter in self.start)

    @property
    def result(self) -> str:
        return "".join(sorted(self.changed, reverse=self.order == "down")) if self.order else self.changed

    @property
    def unmoved(self) -> list[int]:
        return [at for at, each in enumerate(self.result) if each == self.start[at]]

    def lines(self) -> tuple[Line, ...]:
        lines = [say(f"take-{self.kind}", text=self.start)]
        if self.moves_by and self.kind == "number":
            lines.append(say("change-digits", added=self.moves_by[0], taken=-self.moves_by[1]))
        elif self.moves_by:
            lines.append(say("vowels-next" if self.moves_by[0] > 0 else "vowels-previous"))
        if self.order:
            lines.append(say(f"{'then-' * bool(self.moves_by)}{self.kind}-{self.order}"))
        return tuple(lines)

    def steps(self) -> list[Move]:
        """Up to the finished row, with nothing marked in it."""
        steps = []
        if self.moves_by:
            picture = strips(Strip(self.kind, self.start), Strip("new", self.changed))
            steps.append(Move(say(f"do-change-{self.kind}"), picture))
        if self.order:
            steps.append(Move(say(f"do-{self.kind}-{self.order}", cells=list(self.result))))
        return steps
