"""Pairs or sets of numbers that follow one rule, and another to complete or to choose."""

from collections.abc import Mapping, Sequence
from random import Random

from quizapp.puzzles.making.series.number_reasons import finding, solving, wrong_numbers
from quizapp.puzzles.making.series.number_rules import Finish, NumberRule, Numbers, draw_inputs, draw_rule
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Piece, say

_RULES: Mapping[int, Sequence[tuple[str, Finish]]] = {
    1: [
        ("itself", "times"),
        ("itself", "both"),
        ("square", "nothing"),
        ("square", "plus"),
        ("cube", "nothing"),
    ],
    2: [
        ("cube", "plus"),
        ("square", "times"),
        ("times-next", "nothing"),
        ("next-squared", "nothing"),
        ("sum", "times"),
        ("difference", "times"),
        ("product", "plus"),
        ("product", "times"),
    ],
    3: [
        ("cube-and-itself", "nothing"),
        ("squares-added", "nothing"),
        ("squares-added", "plus"),
        ("squares-subtracted", "nothing"),
        ("sum-squared", "plus"),
        ("squares-added", "times"),
        ("cube-and-second", "nothing"),
        ("product-and-sum", "nothing"),
    ],
}


def pose(level: int, random: Random) -> Posed:
    rule = draw_rule(_RULES[level], random)
    # Any two pairs fit some rule of the form "multiply, then add", so a third is needed to confirm it.
    shown = 3 if level == 3 or (rule.size == 1 and rule.plus) else 2
    inputs = draw_inputs(rule, shown + 5, random)
    examples, (own, *others) = sorted(inputs[:shown]), inputs[shown:]
    kind = "pair" if rule.size == 1 else "set"
    given: list[Piece] = [(say(f"intro-{kind}"), say("whole-numbers"))]
    given += [_group(each, rule.of(each)) for each in examples]
    moves = finding(rule, examples)
    if random.random() < 0.5:
        decoys = wrong_numbers(rule, examples, own, rule.size, random)
        asked = [say(f"ask-last-{kind}"), _group(own, "?")]
        return Posed(given, [Ask(asked, rule.of(own), decoys, [*moves, *solving(rule, own, rule.size)])])
    key = _group(own, rule.of(own))
    decoys = [_wrong_group(rule, examples, each, random) for each in others]
    moves.append(Move(say("test-options", key=key), working=rule.worked(own)))
    return Posed(given, [Ask(say(f"ask-{kind}"), key, decoys, moves)])


def _group(numbers: Numbers, last: int | str) -> Line:
    if len(numbers) == 1:
        return say("pair", first=numbers[0], last=last)
    return say("set", numbers=[*numbers, last])


def _wrong_group(rule: NumberRule, examples: Sequence[Numbers], numbers: Numbers, random: Random) -> Decoy:
    decoys = wrong_numbers(rule, examples, numbers, rule.size, random)
    decoy = random.choice([each for each in decoys if each.mistake] * 2 + decoys[:2])
    because = [decoy.because] if isinstance(decoy.because, Line) else []
    because.append(say("option-needs", right=rule.worked(numbers), wrong=decoy.shown))
    return Decoy(_group(numbers, str(decoy.shown)), decoy.mistake, because)
