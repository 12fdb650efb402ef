"""How a person finds a rule of numbers from its examples, and how they get it wrong."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from quizapp.puzzles.making.series.number_rules import CORES, NumberRule, Numbers, equation
from quizapp.puzzles.making.series.options import around
from quizapp.puzzles.posed import Decoy, Move
from quizapp.puzzles.stated import Line, Redraw, say

# What a person tries first, by how many numbers there are to work on.
_FIRST_TRIES = {1: ("itself", "square"), 2: ("sum", "product"), 3: ("sum-of-three", "product-and-third")}
_FURTHEST = 3  # a wrong option is at most this many times the key, or this fraction of it
_LARGEST_GUESS = 40  # nobody takes a rule to be "add 295"


@dataclass(frozen=True, slots=True)
class Misreading:
    rule: NumberRule
    mistake: str
    because: Line


def finding(rule: NumberRule, examples: Sequence[Numbers]) -> list[Move]:
    moves = [Move(failures)] if (failures := list(_failed_tries(rule, examples))) else []
    if rule.core == "itself":
        moves.append(Move(_multiplier(rule, examples)))
    else:
        sums = [rule.bare.worked(each) for each in examples]
        moves.append(Move([_lead(rule, examples), say("try", what=say(f"core-{rule.core}"), sums=sums)]))
    then = "then-add" if rule.plus > 0 else "then-subtract" if rule.plus else "then-multiply"
    if rule == rule.bare:
        return [*moves, Move(say("that-is-all"))]
    sums = [rule.worked(each) for each in examples]
    return [*moves, Move(say(then, by=abs(rule.plus) or rule.times, sums=sums))]


def _failed_tries(rule: NumberRule, examples: Sequence[Numbers]) -> Iterator[Line]:
    results = [rule.of(each) for each in examples]
    for core in _FIRST_TRIES[rule.size][: 2 if rule.size == 2 else 1]:
        if rule.core == core and not (rule.plus and rule.times > 1):
            return
        tried = [CORES[core].value(*each) for each in examples]
        both = list(zip(results, tried, strict=True))
        if len({a - b for a, b in both}) == 1 or len({Fraction(a, b) for a, b in both}) == 1:
            raise Redraw("a plainer rule fits the examples")
        yield say(f"{core}-fails", tried=tried, results=results)
        if rule.core == "difference":
            return


def _lead(rule: NumberRule, examples: Sequence[Numbers]) -> Line:
    """What would make a person think of the rule's core."""
    results, clue = [rule.of(each) for each in examples], CORES[rule.core].clue
    if clue and rule == rule.bare:
        return say(f"clue-{rule.core}", found=[clue(*each) for each in examples])
    return say(
        "look-divides" if rule.times > 1 else "look-close" if rule.plus else "look-gives", results=results
    )


def _multiplier(rule: NumberRule, examples: Sequence[Numbers]) -> list[Line]:
    if not rule.plus:
        return [say("divide", sums=[f"{rule.of(each)} ÷ {each[0]} = {rule.times}" for each in examples])]
    low, high = sorted(examples[:2])
    rise = rule.of(high) - rule.of(low)
    return [
        say("rises", low=low[0], high=high[0], run=high[0] - low[0], rise=rise, times=rule.times),
        say("multiplied", sums=[replace(rule, plus=0).worked(each) for each in examples]),
    ]


def misreadings(rule: NumberRule, examples: Sequence[Numbers]) -> Iterator[Misreading]:
    first = examples[0]
    if rule != rule.bare and (rule.plus or rule.size > 1 or rule.core != "itself"):
        short = replace(rule, plus=0) if rule.plus else rule.bare
        because = say("step-left-out", short=short.worked(first), right=rule.worked(first))
        yield Misreading(short, "number-rule-unfinished", because)
    turned = replace(rule, plus=-rule.plus)
    alike = replace(rule, core=CORES[rule.core].lookalike or rule.core)
    for wrong, mistake in ((turned, "number-rule-sign-turned"), (alike, "number-rule-lookalike")):
        if wrong.of(first) != rule.of(first):
            because = say("other-result", wrong=wrong.worked(first), right=rule.worked(first))
            yield Misreading(wrong, mistake, because)
    for hasty in _fitting(first, rule.of(first)):
        if failed := next((each for each in examples if hasty.of(each) != rule.of(each)), None):
            fits, fails = hasty.worked(first), hasty.worked(failed)
            because = say("first-only", fits=fits, fails=fails, result=rule.of(failed))
            yield Misreading(hasty, "number-rule-from-one-example", because)


def _fitting(numbers: Numbers, result: int) -> Iterator[NumberRule]:
    """The simple rules that one example suggests."""
    for core in _FIRST_TRIES[len(numbers)]:
        value = CORES[core].value(*numbers)
        if result % value == 0:
            yield NumberRule(core, times=result // value)
        if abs(result - value) <= _LARGEST_GUESS:
            yield NumberRule(core, plus=result - value)


def wrong_numbers(
    rule: NumberRule, examples: Sequence[Numbers], numbers: Numbers, blank: int, random: Random
) -> list[Decoy]:
    """Wrong options for one place of a row. `blank` is past the end of `numbers` for their result."""
    key, mistaken = (*numbers, rule.of(numbers))[blank], []
    for misreading in misreadings(rule, examples):
        if blank == len(numbers):
            found = [misreading.rule.of(numbers)]
        else:
            tries = range(1, key * _FURTHEST + 1)
            found = [
                n for n in tries if misreading.rule.of(with_number(numbers, blank, n)) == rule.of(numbers)
            ]
        near = (each for each in found if _is_near(each, key))
        mistaken += [Decoy(each, misreading.mistake, misreading.because) for each in near]
    if blank < len(numbers):
        return [
            decoy if decoy.mistake else _misfit(rule, numbers, blank, int(str(decoy.shown)))
            for decoy in around(key, mistaken, 1, random)
        ]
    slips = [decoy for decoy in _slips(rule, numbers) if _is_near(int(str(decoy.shown)), key)]
    random.shuffle(slips)
    return around(key, [*mistaken, *slips], rule.times if rule.times > 1 and not rule.plus else 2, random)


def _is_near(wrong: int, key: int) -> bool:
    return key <= wrong * _FURTHEST and wrong <= key * _FURTHEST


def _slips(rule: NumberRule, numbers: Numbers) -> Iterator[Decoy]:
    """The right rule, worked wrongly. These also keep the key from being the only square or cube."""
    if rule.size > 1 and rule.bare.of(numbers[::-1]) > 0:
        because = say("order-changed", wrong=rule.worked(numbers[::-1]), numbers=list(numbers))
        yield Decoy(rule.of(numbers[::-1]), "number-rule-order-changed", because)
    if re.search("[×²³]", CORES[rule.core].pattern):
        for used in (numbers[0] - 1, numbers[0] + 1):
            slipped = with_number(numbers, 0, used)
            because = say("table-slip", wrong=rule.worked(slipped), used=used, right=numbers[0])
            yield Decoy(rule.of(slipped), "number-rule-table-slip", because)
    elif rule.times > 1:
        for used in (rule.times - 1, rule.times + 1):
            wrong = replace(rule, times=used)
            because = say("table-slip", wrong=wrong.worked(numbers), used=used, right=rule.times)
            if used > 1:
                yield Decoy(wrong.of(numbers), "number-rule-table-slip", because)


def _misfit(rule: NumberRule, numbers: Numbers, blank: int, wrong: int) -> Decoy:
    tried = with_number(numbers, blank, wrong)
    because = say("row-misfits", wrong=wrong, tried=rule.worked(tried), result=rule.of(numbers))
    return Decoy(wrong, "number-rule-not-checked", because)


def with_number(numbers: Numbers, place: int, number: int) -> Numbers:
    return (*numbers[:place], number, *numbers[place + 1 :])


def solving(rule: NumberRule, numbers: Numbers, blank: int) -> list[Move]:
    key = (*numbers, rule.of(numbers))[blank]
    if blank == len(numbers):
        return [Move(say("apply", numbers=list(numbers)), working=rule.worked(numbers), value=key)]
    shown = ["?" if at == blank else each for at, each in enumerate(numbers)]
    moves = [Move(say("write-unknown"), working=equation(rule.written(shown), rule.of(numbers)))]
    if rule != rule.bare:
        undo = "undo-add" if rule.plus > 0 else "undo-subtract" if rule.plus else "undo-multiply"
        working = equation(rule.bare.written(shown), rule.bare.of(numbers))
        moves.append(Move(say(undo, by=abs(rule.plus) or rule.times), working=working))
    moves += _isolating(rule.bare, numbers, blank)
    return [*moves, Move(say("fits", key=key), working=rule.worked(numbers))]


def _isolating(rule: NumberRule, numbers: Numbers, blank: int) -> list[Move]:
    """The last equation before the answer, where one is needed. The rule has no step after its core."""
    key, shown = numbers[blank], ["?" if at == blank else each for at, each in enumerate(numbers)]
    if rule.core == "sum-squared":
        return [Move(say("take-root"), working=equation(NumberRule("sum").written(shown), sum(numbers)))]
    known, at_one, at_two = (rule.of(with_number(numbers, blank, each)) for each in range(3))
    is_squared = at_two - at_one != at_one - known
    left = NumberRule("square") if is_squared else NumberRule("itself", times=abs(at_one - known))
    if not known or left == NumberRule("itself"):
        return []
    return [Move(say("move-known"), working=equation(left.written(["?"]), left.of([key])))]
