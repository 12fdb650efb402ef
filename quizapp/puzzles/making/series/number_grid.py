"""A grid whose rows follow one rule, with one number missing."""

from collections.abc import Mapping, Sequence
from random import Random

from quizapp.puzzles.making.series.diagrams import UNKNOWN, cells
from quizapp.puzzles.making.series.number_reasons import finding, solving, wrong_numbers
from quizapp.puzzles.making.series.number_rules import Finish, draw_inputs, draw_rule
from quizapp.puzzles.posed import Ask, Move, Posed
from quizapp.puzzles.stated import Picture, Piece, Redraw, say

_RULES: Mapping[int, Sequence[tuple[str, Finish]]] = {
    1: [("sum", "plus"), ("sum", "times"), ("product", "nothing"), ("difference", "times")],
    2: [
        ("product", "plus"),
        ("product", "times"),
        ("square-and-second", "nothing"),
        ("squares-added", "nothing"),
        ("sum-squared", "nothing"),
        ("sum-of-three", "times"),
    ],
    3: [
        ("product-and-third", "nothing"),
        ("product-less-third", "nothing"),
        ("sum-times-third", "nothing"),
        ("sum-times-third", "plus"),
        ("difference-times-third", "nothing"),
        ("three-squares", "nothing"),
        ("squares-subtracted", "plus"),
    ],
}
_CELL_WIDTH = 56


def pose(level: int, random: Random) -> Posed:
    rule = draw_rule(_RULES[level], random)
    *examples, own = draw_inputs(rule, 4 if level == 3 else 3, random)
    blank = random.randrange(rule.size) if level > 1 and random.random() < 0.4 else rule.size
    key = (*own, rule.of(own))[blank]
    if key < 4:
        raise Redraw("there is no room for options below the key")
    rows = [[str(number) for number in (*each, rule.of(each))] for each in (*examples, own)]
    rows[-1][blank] = UNKNOWN
    words = tuple(say("row-words", row=at, numbers=row) for at, row in enumerate(rows, 1))
    grid = Picture(cells(rows, [len(examples) * len(rows[0]) + blank], width=_CELL_WIDTH), words)
    given: list[Piece] = [(say("intro"), say("whole-numbers")), grid]
    moves = [Move(say("use-full-rows")), *finding(rule, examples), *solving(rule, own, blank)]
    return Posed(given, [Ask(say("ask"), key, wrong_numbers(rule, examples, own, blank, random), moves)])
