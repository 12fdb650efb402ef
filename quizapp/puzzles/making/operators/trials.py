"""Options that each turn into an equation, of which one balances: which to offer, and how to test them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from random import Random

from quizapp.puzzles.making.operators.expressions import (
    DIVIDE,
    LEFT_TO_RIGHT,
    MINUS,
    PLUS,
    Expression,
    chain,
    opened,
    stages,
    value_of,
    written,
)
from quizapp.puzzles.posed import Ask, Decoy, Move
from quizapp.puzzles.stated import Line, Redraw, say

_DECOYS = 3


@dataclass(frozen=True, slots=True)
class Trial:
    """An option, and the equation that it gives."""

    option: Line | str
    left: Expression
    right: Expression

    @property
    def text(self) -> str:
        return f"{written(self.left)} = {written(self.right)}"

    def balances(self) -> bool:
        try:
            return value_of(self.left) == value_of(self.right)
        except ZeroDivisionError:
            return False

    def balances_left_to_right(self) -> bool:
        try:
            return value_of(self.left, LEFT_TO_RIGHT) == value_of(self.right, LEFT_TO_RIGHT)
        except ZeroDivisionError:
            return False

    def _flat_parts(self) -> list[Expression]:
        """Each bracket, and then each side with its brackets worked out."""
        brackets = [each for each in self.left + self.right if isinstance(each, tuple)]
        return [opened(part) for part in (*brackets, self.left, self.right)]

    def fraction(self) -> str:
        """The whole term that is a fraction. Its ÷ alone proves nothing, since 4 × 7 ÷ 2 is whole."""
        terms = (
            tuple(run)
            for flat in self._flat_parts()
            for is_between, run in groupby(flat, lambda token: token in (PLUS, MINUS))
            if not is_between
        )
        return written(next(term for term in terms if value_of(term).denominator > 1))

    def divisions(self) -> list[tuple[int, int]]:
        """The two numbers beside each ÷, once the brackets are worked out."""
        found = []
        for flat in self._flat_parts():
            for top, sign, bottom in zip(flat[::2], flat[1::2], flat[2::2], strict=False):
                if sign == DIVIDE and isinstance(top, int) and isinstance(bottom, int):
                    found.append((top, bottom))
        return found

    def inexact(self) -> list[tuple[int, int]]:
        return [(top, bottom) for top, bottom in self.divisions() if top % bottom]

    def is_plain(self) -> bool:
        """It is either whole all the way, or has one side that is a fraction and one that is not."""
        try:
            fractions = sum(value_of(side).denominator > 1 for side in (self.left, self.right))
        except ZeroDivisionError:
            return False
        positive = all(min(pair) > 0 for pair in self.divisions())
        return positive and fractions == len(self.inexact()) <= 1


def ask_for(asked: Sequence[Line], key: Trial, others: Sequence[Trial], start: Move, random: Random) -> Ask:
    """`others` do not balance. One that needs real working is offered where there is one."""
    plain = [trial for trial in random.sample(others, len(others)) if trial.is_plain()]
    tempting = [trial for trial in plain if trial.balances_left_to_right()][:1]
    whole = [trial for trial in plain if not trial.inexact()][:1]
    rest = [trial for trial in plain if trial not in (tempting or whole)]
    # The whole one often divides where the key does. The other two do likewise, so that no pair stands out.
    rest = sorted(rest, key=lambda trial: trial.divisions() != rest[0].divisions())
    offered = list(dict.fromkeys([*(tempting or whole), *rest]))[:_DECOYS]
    if len(offered) < _DECOYS:
        raise Redraw("too few wrong options can be tested plainly")
    offered.sort(key=lambda trial: not trial.inexact())
    # Once all three are ruled out, the answer is told.
    moves = [_ruling_out(trial, tells=trial is offered[-1]) for trial in offered]
    return Ask(asked, key.option, list(map(_decoy, offered)), [start, *moves, *_confirming(key)])


def _facts(trial: Trial) -> dict[str, object]:
    facts: dict[str, object] = {"option": trial.option, "equation": trial.text}
    if trial.inexact():
        return facts | {"term": trial.fraction()}
    return facts | {"left": int(value_of(trial.left)), "right": int(value_of(trial.right))}


def _decoy(trial: Trial) -> Decoy:
    verdict = say("not-exact" if trial.inexact() else "not-equal", **_facts(trial))
    lines = [say("your-option", equation=trial.text), verdict]
    if trial.balances_left_to_right():
        return Decoy(trial.option, "operators-left-to-right", [*lines, say("only-left-to-right")])
    return Decoy(
        trial.option, "operators-inexact-division" if trial.inexact() else "operators-not-balanced", lines
    )


def _trying(trial: Trial) -> Line:
    """The working under it shows one side, so the equation is quoted if the other side has signs too."""
    return say("try-two-sides" if len(trial.right) > 1 else "try", **_facts(trial))


def _ruling_out(trial: Trial, tells: bool) -> Move:
    facts = _facts(trial)
    if trial.inexact():
        lines = [say("try", **facts), say("drop-inexact", **facts)]
        return Move(lines, working=chain(trial.left, trial.right), tells=tells)
    lines = [_trying(trial), say("drop-unequal", **facts)]
    return Move(lines, working=chain(*stages(max(trial.left, trial.right, key=len))), tells=tells)


def _confirming(key: Trial) -> list[Move]:
    facts = _facts(key)
    moves = [Move([_trying(key), say("left-side")], working=chain(*stages(key.left)))]
    if len(key.right) > 1:
        moves.append(Move(say("right-side"), working=chain(*stages(key.right))))
    return [*moves, Move(say("balanced", **facts))]
