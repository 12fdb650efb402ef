"""Comparisons of height, weight, marks or age that fix one order."""

from collections.abc import Sequence
from itertools import accumulate, islice, pairwise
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
    goal = random.choice([place for place in range(size) if place not in held])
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
    """Three known marks cut the scale into four bands. Each has an option, so only the order tells."""
    size, who = len(order), order[goal]
    places = sorted(random.sample([place for place in range(size) if place != goal], 3))
    edges = list(accumulate((-random.randint(12, 15) for _ in range(4)), initial=random.randint(85, 99)))
    known = dict(zip(places, edges[1:], strict=False))
    unnamed = random.choice(places)
    its_rank = rank("marks", unnamed, size)
    scores = [say("score-of", who=order[at], marks=known[at]) for at in places if at != unnamed]
    scores.append(say("score-of-rank", rank=its_rank, marks=known[unnamed]))
    random.shuffle(scores)

    band = sum(place < goal for place in places)
    above = [say("must-be-less", who=who, other=order[at], marks=known[at]) for at in places[:band]][-1:]
    below = [say("must-be-more", who=who, other=order[at], marks=known[at]) for at in places[band:]][:1]
    # The margin leaves whole marks for everyone whose marks are not given.
    bands = [random.sample(range(low + 4, high - 3), 2) for high, low in pairwise(edges)]
    key, _ = bands.pop(band)
    wrong = [*(first for first, _ in bands), random.choice(bands)[1]]
    decoys = [Decoy(marks, "order-marks-out-of-place", above if marks > key else below) for marks in wrong]
    verdict = "only-between" if above and below else "only-under" if above else "only-over"
    moves = [
        Move([say("marks-is", who=order[unnamed], rank=its_rank), *above, *below]),
        Move(say(verdict, low=edges[band + 1], high=edges[band], marks=key)),
    ]
    return scores, Ask(say("could-score", who=who), key, decoys, moves)
