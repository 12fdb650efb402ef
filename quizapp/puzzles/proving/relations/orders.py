"""Comparisons, proved by testing every order of the people. An order runs from the most to the least."""

from collections.abc import Callable, Sequence
from itertools import permutations

from quizapp.puzzles.stated import Line, Shown, Stated, Unsound

_Order = tuple[str, ...]


def check(stated: Stated) -> list[list[int]]:
    (((asked,), options),) = stated.questions
    group, *lines = stated.lines
    scores = [line for line in lines if line.key.startswith("score-of")]
    clues = [line for line in lines if line not in scores]
    orders = orders_that_fit(group["people"], clues)
    if len(orders) != 1:
        raise Unsound(f"{len(orders)} orders fit")
    for clue in clues if stated.thorough else ():
        if len(orders_that_fit(group["people"], [other for other in clues if other is not clue])) == 1:
            raise Unsound(f"{clue.key} is not needed")
    if asked.key == "could-score":
        return [
            [n for n, marks in enumerate(options) if _could_score(orders[0], scores, asked["who"], marks)]
        ]
    return [[n for n, option in enumerate(options) if option == answer_in(orders[0], asked)]]


def orders_that_fit(people: Sequence[str], clues: Sequence[Line]) -> list[_Order]:
    orders = list(permutations(people))
    for clue in clues:
        orders = list(filter(_test(clue, len(people)), orders))
    return orders


def answer_in(order: _Order, asked: Line) -> str | int:
    match _meaning(asked):
        case "who":
            return order[_index(asked["rank"])]
        case "how-many-above":
            return order.index(asked["who"])
        case "how-many-below":
            return order[::-1].index(asked["who"])
    raise Unsound(f"{asked.key} is not understood")


def _test(clue: Line, size: int) -> Callable[[_Order], bool]:
    who = clue["who"]
    match _meaning(clue):
        case "more" | "more-both":
            others = set(clue["others"])
            return lambda order: others.isdisjoint(order[: order.index(who)])
        case "less" | "less-both":
            others = set(clue["others"])
            return lambda order: others.isdisjoint(order[order.index(who) :])
        case "between":
            upper, lower = clue["upper"], clue["lower"]
            return lambda order: order.index(upper) < order.index(who) < order.index(lower)
        case "more-only":
            return lambda order: order[order.index(who) + 1 :] == (clue["other"],)
        case "less-only":
            return lambda order: order[: order.index(who)] == (clue["other"],)
        case "count-above" | "count-below" as side:
            count = _number(clue["count"])
            return lambda order: order[count if side == "count-above" else size - 1 - count] == who
        case "is" | "is-not" as verb:
            index = _index(clue["rank"])
            return lambda order: (order[index] == who) == (verb == "is")
    raise Unsound(f"{clue.key} is not understood")


def _could_score(order: _Order, scores: Sequence[Line], who: str, marks: Shown) -> bool:
    """Marks are whole numbers, so there must be room for everyone between two that are known."""
    known = [(order.index(who), marks)]
    for line in scores:
        person = line["who"] if line.key == "score-of" else order[_index(line["rank"])]
        known.append((order.index(person), line["marks"]))
    pairs = permutations([(place, score) for place, score in known if isinstance(score, int)], 2)
    return all(more - less >= lower - upper for (upper, more), (lower, less) in pairs if upper <= lower)


def _meaning(line: Line) -> str:
    """A key starts with what is measured, which makes no difference here."""
    return line.key.partition("-")[2]


def _number(word: Line) -> int:
    return int(_meaning(word))


def _index(rank: Line) -> int:
    count = _number(rank["nth"]) if "nth" in rank.gaps else 1
    return count - 1 if rank.key.endswith("top") else -count
