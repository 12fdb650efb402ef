"""A false equation, and the two signs or numbers to interchange."""

from collections.abc import Sequence
from itertools import combinations, product
from random import Random

from quizapp.puzzles.making.operators.expressions import (
    MINUS,
    PLUS,
    SIGNS,
    TIMES,
    Expression,
    Token,
    draw_expression,
    interchange,
    numbers_in,
    replaced,
    value_of,
    written,
)
from quizapp.puzzles.making.operators.trials import Trial, ask_for
from quizapp.puzzles.posed import Move, Posed
from quizapp.puzzles.stated import Line, Redraw, say

_Swap = tuple[Sequence[Token], ...]  # one pair, or a pair of signs and a pair of numbers


def pose(level: int, random: Random) -> Posed:
    kind = {1: "signs", 2: random.choice(["signs", "numbers", "numbers"]), 3: "both"}[level]
    if level == 1:
        real = draw_expression(SIGNS, random, top=9)
    elif level == 3 and random.random() < 0.4:
        kind, real = "numbers", draw_expression(SIGNS, random, brackets=2, top=15)
    else:
        real = draw_expression([*SIGNS, random.choice([PLUS, MINUS, TIMES])], random)
    total = int(value_of(real))
    if total in numbers_in(real):
        raise Redraw("the right side is also a number on the left")
    swaps = _swaps(kind, real)
    swap = random.choice(swaps)
    printed = replaced(real, interchange(*swap))
    trials = [Trial(_option(each), replaced(printed, interchange(*each)), (total,)) for each in swaps]
    key, as_printed = trials.pop(swaps.index(swap)), Trial("", printed, (total,))
    if any(trial.balances() for trial in (as_printed, *trials)):
        raise Redraw("it balances without that interchange")
    if level == 1 and any(trial.balances_left_to_right() for trial in trials):
        raise Redraw("a beginner who works from left to right would find a second answer")
    asked = [say(f"which-{kind}"), say("expression", text=f"{written(printed)} = {total}")]
    return Posed([say("bodmas")], [ask_for(asked, key, trials, _start(as_printed), random)])


def _swaps(kind: str, real: Expression) -> list[_Swap]:
    signs, numbers = combinations(SIGNS, 2), combinations(sorted(numbers_in(real)), 2)
    if kind == "both":
        return list(product(signs, numbers))
    return [(pair,) for pair in signs] if kind == "signs" else [(pair,) for pair in numbers]


def _option(swap: _Swap) -> Line:
    if len(swap) == 1:
        return say("pair", first=swap[0][0], second=swap[0][1])
    (first, second), (third, fourth) = swap
    return say("two-pairs", first=first, second=second, third=third, fourth=fourth)


def _start(printed: Trial) -> Move:
    if printed.is_plain() and printed.inexact():
        return Move([say("start-inexact", term=printed.fraction()), say("division-first")])
    return Move([say("start-swap"), say("division-first")])
