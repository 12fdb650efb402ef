"""Comparisons of height, weight, marks or age that fix one order."""

from collections.abc import Sequence
from itertools import islice, pairwise
from random import Random

from quizapp.puzzles.making.relations.numbers import around
from quizapp.puzzles.making.relations.ordering import chain, fill_places, link_up, telling_last
from quizapp.puzzles.making.relations.orders import (
    MEASURES,
    AvoidsPlace,
    HoldsPlace,
    OrderFact,
    Outranks,
    comparisons,
    draw_order,
    fitting_orders,
    rank,
    worded,
)
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Redraw, say

_WRONG_END, _MISCOUNTED = "order-read-from-wrong-end", "order-place-miscounted"


def pose(level: int, random: Random) -> Posed:
    with_marks = level == 3 and random.random() < 0.4
    measure = "marks" if with_marks else random.choice(MEASURES)
    order = draw_order(4 + level, random)
    people, size = sorted(order), len(order)
    facts = [Outranks(*pair) for pair in pairwise(order)] if level == 1 else _needed(order, level, random)
    clues = worded(measure, size, facts, random)
    held = {fact.place for clue in clues for fact in clue.facts if isinstance(fact, HoldsPlace)}
    places = range(1, size - 1) if with_marks else range(size)
    goal = random.choice([place for place in places if place not in held])
    moves = link_up(measure, order, clues) if level == 1 else fill_places(measure, people, clues, goal)
    given = [say(f"{measure}-group", people=people), *(clue.line for clue in clues)]
    if with_marks:
        scores, ask = _possible_marks(order, goal, random)
        return Posed([*given, *scores], [ask], telling_last(moves))
    asking = _how_many if level > 1 and random.random() < 0.35 else _who
    return Posed(given, [asking(measure, order, goal, random)], moves)


def _needed(order: Sequence[str], level: int, random: Random) -> Sequence[OrderFact]:
    """Comparisons are dropped first, so that the clues about places have work to do."""
    size = len(order)
    facts = comparisons(order)
    random.shuffle(facts)
    for place in random.sample(range(1, size - 1), 2 if level == 3 else random.randint(1, 2)):
        facts.append(HoldsPlace(order[place], place))
    if level == 3:
        facts += [AvoidsPlace(order[1], 0), AvoidsPlace(order[-2], size - 1)]
        facts += [AvoidsPlace(order[2], 1), AvoidsPlace(order[-3], size - 2)]
    for fact in list(facts):
        others = [other for other in facts if other != fact]
        if len(list(islice(fitting_orders(order, others), 2))) == 1:
            facts = others
    if len({type(fact) for fact in facts}) < level:
        raise Redraw("the clues are too alike for the level")
    return facts


def _who(measure: str, order: Sequence[str], goal: int, random: Random) -> Ask:
    size = len(order)
    wanted = rank(measure, goal, size)

    def decoy(place: int, mistake: str) -> Decoy:
        because = say(f"{measure}-is", who=order[place], rank=rank(measure, place, size))
        return Decoy(order[place], mistake, [say("whole-order", chain=chain(order)), because])

    named = [decoy(size - 1 - goal, _WRONG_END)]
    named += [decoy(place, _MISCOUNTED) for place in (goal - 1, goal + 1) if 0 <= place < size]
    found = Move([say("read-off"), say(f"{measure}-is", who=order[goal], rank=wanted)])
    others = map(Decoy, random.sample(order, size))
    return Ask(say(f"{measure}-who", rank=wanted), order[goal], [*named, *others], [found])


def _how_many(measure: str, order: Sequence[str], goal: int, random: Random) -> Ask:
    who, sides = order[goal], {"above": order[:goal], "below": order[goal + 1 :]}
    side = random.choice(list(sides))
    key = len(sides[side])
    listed = say(f"those-{side}" if key else f"nobody-{side}", who=who, people=list(sides[side]), count=key)
    named = [
        Decoy(len(order) - 1 - key, _WRONG_END, [say("other-side", who=who), listed]),
        Decoy(key + 1, _MISCOUNTED, [say("not-self", who=who), listed]),
    ]
    decoys = around(key, named, random, range(len(order)))
    return Ask(say(f"{measure}-how-many-{side}", who=who), key, decoys, [Move(listed)])


def _possible_marks(order: Sequence[str], goal: int, random: Random) -> tuple[list[Line], Ask]:
    """The marks of two people are given, one by name and one by place, and the goal is between them."""
    size, who = len(order), order[goal]
    upper, lower = (
        random.randint(max(goal - 2, 0), goal - 1),
        random.randint(goal + 1, min(goal + 2, size - 1)),
    )
    low = random.randint(45, 66)
    high = low + random.randint(8, 14)
    by_place, by_name = random.sample([(upper, high), (lower, low)], 2)
    scores = [
        say("score-of-rank", rank=rank("marks", by_place[0], size), marks=by_place[1]),
        say("score-of", who=order[by_name[0]], marks=by_name[1]),
    ]
    key = random.randint(low + 3, high - 3)
    above = say("must-be-less", who=who, other=order[upper], marks=high)
    below = say("must-be-more", who=who, other=order[lower], marks=low)
    outside = [(high + far, above) for far in random.sample(range(1, 19), 4)]
    outside += [(low - far, below) for far in random.sample(range(1, 19), 4)]
    named = [Decoy(marks, "order-one-limit-missed", because) for marks, because in outside]
    moves = [
        Move([say("marks-is", who=order[by_place[0]], rank=scores[0]["rank"]), above, below]),
        Move(say("only-between", low=low, high=high, marks=key)),
    ]
    return scores, Ask(say("could-score", who=who), key, around(key, named, random), moves)
