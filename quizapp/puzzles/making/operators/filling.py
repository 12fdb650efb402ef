"""Numbers with blanks between them, and the signs that balance them."""

from collections.abc import Sequence
from itertools import permutations
from random import Random

from quizapp.puzzles.making.operators.expressions import (
    DIVIDE,
    MINUS,
    PLUS,
    SIGNS,
    TIMES,
    Expression,
    Token,
    draw_expression,
    is_tidy,
    value_of,
)
from quizapp.puzzles.making.operators.trials import Trial, ask_for
from quizapp.puzzles.posed import Move, Posed
from quizapp.puzzles.stated import say

_BLANK, _EQUALS = "*", "="
_MOST_TRIED = 60


def pose(level: int, random: Random) -> Posed:
    left, right = _two_sides(random) if level == 3 else _one_side(level, random)
    equation = (*left, _EQUALS, *right)
    numbers, signs = equation[::2], tuple(map(str, equation[1::2]))
    # The options hold the same signs in other orders, so none is more like the rest than the key is.
    if level == 3:
        orders = [order for order in permutations(signs) if _EQUALS in order[2:-2]]
    else:
        orders = [(*order, _EQUALS) for order in permutations(signs[:-1])]
    orders = list(dict.fromkeys(orders))
    trials = [_trial(numbers, order, level) for order in random.sample(orders, min(len(orders), _MOST_TRIED))]
    others = [trial for trial in trials if not trial.balances()]
    text = f" {_BLANK} ".join(map(str, numbers)) if level > 1 else _with_equals(numbers)
    asked = [say("which-order"), say("expression", text=text)]
    start = Move([say("start-fill"), *[say("division-first")] * (DIVIDE in signs)])
    return Posed([say("bodmas")], [ask_for(asked, _trial(numbers, signs, level), others, start, random)])


def _with_equals(numbers: Expression) -> str:
    return f" {_BLANK} ".join(map(str, numbers[:-1])) + f" {_EQUALS} {numbers[-1]}"


def _one_side(level: int, random: Random) -> tuple[Expression, Expression]:
    signs = random.sample(SIGNS, 3 if level == 1 else 4)
    left = draw_expression(signs, random, top=9 if level == 1 else 14)
    return left, (value_of(left),)


def _two_sides(random: Random) -> tuple[Expression, Expression]:
    """The shorter side ends in whatever number makes it equal to the longer."""
    while True:
        longer = draw_expression([DIVIDE, *random.sample([PLUS, MINUS, TIMES], 2)], random, top=15)
        start = (random.randint(3, 15), TIMES, random.randint(2, 9))
        gap = int(value_of(longer) - value_of(start))
        shorter: Expression = (*start, PLUS if gap > 0 else MINUS, abs(gap))
        if gap > 0 and random.random() < 0.5:
            shorter = (gap, PLUS, *start)
        if is_tidy(shorter):
            return (longer, shorter) if random.random() < 0.5 else (shorter, longer)


def _trial(numbers: Expression, signs: Sequence[str], level: int) -> Trial:
    equation: list[Token] = [numbers[0]]
    for sign, number in zip(signs, numbers[1:], strict=True):
        equation += [sign, number]
    middle = equation.index(_EQUALS)
    option = ", ".join(signs if level > 1 else signs[:-1])
    return Trial(option, tuple(equation[:middle]), tuple(equation[middle + 1 :]))
