"""Reading counts from a diagram of three groups."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from quizapp.figures.venn import three_groups
from quizapp.maths import tree
from quizapp.puzzles.making.near_numbers import decoys_round
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Redraw, say

_GROUPS = [
    "teachers",
    "singers",
    "doctors",
    "writers",
    "farmers",
    "drivers",
    "painters",
    "dancers",
    "lawyers",
    "runners",
    "cooks",
    "poets",
]
_REGIONS = ("a", "b", "c", "ab", "bc", "ac", "abc")
_LEFT_OUT, _PUT_IN, _ONLY = "venn-centre-left-out", "venn-centre-put-in", "venn-overlaps-left-out"


@dataclass(frozen=True, slots=True)
class _Reading:
    """A question, the regions that it adds up, and those that it takes from them."""

    key: str
    regions: str
    less: str = ""


_READINGS = {
    1: (
        _Reading("two-not-third", "ab"),
        _Reading("only-one", "a"),
        _Reading("whole-group", "a ab ac abc"),
        _Reading("both", "ab abc"),
    ),
    2: (
        _Reading("one-not-other", "a ac"),
        _Reading("exactly-two", "ab bc ac"),
        _Reading("at-least-two", "ab bc ac abc"),
        _Reading("not-one", "b c bc"),
    ),
    3: (
        _Reading("either-not-third", "a b ab"),
        _Reading("one-and-another", "ab ac abc"),
        _Reading("more-than-both", "a ac", less="bc abc"),
        _Reading("exactly-one-over-two", "a b c", less="ab bc ac abc"),
    ),
}


def pose(level: int, random: Random) -> Posed:
    names = dict(zip("abc", random.sample(_GROUPS, 3), strict=True))
    reading = random.choice(_READINGS[level])
    sizes = random.sample(range(5, 20 * level + 10), len(_REGIONS))
    counts = dict(zip(_REGIONS, sorted(sizes, reverse=True) if reading.less else sizes, strict=True))
    added, taken = reading.regions.split(), reading.less.split()
    key = sum(counts[each] for each in added) - sum(counts[each] for each in taken)
    if key <= 4:
        raise Redraw("the key is too small to have options below it")
    order = "".join(random.sample("abc", 3))
    groups = {letter: say(name) for letter, name in names.items()}
    find, found = say(f"find-{reading.key}", **groups), _picture(names, {r: counts[r] for r in added}, order)
    moves = [Move(find, found)]
    if len(added) == 1:
        # The picture of one part shows the answer, so the hint goes without it.
        moves = [Move(find), Move(say("read", number=key), found)]
    elif taken:
        moves += [_total([counts[each] for each in added])]
        moves += [
            Move(say(f"then-{reading.key}", **groups), _picture(names, {r: counts[r] for r in taken}, order))
        ]
        moves += [_total([counts[each] for each in taken])]
        moves += [_worked("subtract", [sum(counts[r] for r in part) for part in (added, taken)], "−", key)]
    else:
        moves += [_total([counts[each] for each in added])]
    decoys = list(_slips(added, taken, counts, key))
    if key in counts.values():
        decoys += [Decoy(count) for count in random.sample(sizes, len(sizes))]
    ask = Ask(say(reading.key, **groups), key, decoys_round(key, decoys, random), moves)
    return Posed([say("intro"), _picture(names, counts, order)], [ask])


def _total(numbers: list[int]) -> Move:
    return _worked("add", numbers, "+", sum(numbers))


def _worked(key: str, numbers: list[int], sign: str, result: int) -> Move:
    items = [item for number in numbers for item in (tree.sign(sign), tree.number(str(number)))][1:]
    return Move(say(key), working=tree.row(*items, tree.sign("="), tree.number(str(result))), value=result)


def _slips(added: list[str], taken: list[str], counts: dict[str, int], key: int) -> Iterator[Decoy]:
    centre = counts["abc"]
    if "abc" in added + taken:
        yield Decoy(
            key - centre if "abc" in added else key + centre, _LEFT_OUT, say(_LEFT_OUT, centre=centre)
        )
    elif added != ["a"]:
        yield Decoy(key + centre, _PUT_IN, say(_PUT_IN, centre=centre))
    lone = [each for each in added if len(each) == 1]
    if shared := [counts[each] for each in added if lone and each not in lone]:
        yield Decoy(key - sum(shared), _ONLY, say(_ONLY, shared=shared))
    if added == ["a"]:
        shared = [counts[each] for each in ("ab", "ac", "abc")]
        yield Decoy(key + sum(shared), "venn-only-overlooked", say("venn-only-overlooked", shared=shared))


def _picture(names: dict[str, str], counts: dict[str, int], order: str) -> Picture:
    """`order` says which group each circle stands for."""
    texts = {frozenset(region): str(count) for region, count in counts.items()}
    a, b, c = tuple(order)
    only, pairs = (
        [texts.get(frozenset(each), "") for each in part] for part in (order, (a + b, b + c, a + c))
    )
    figure = three_groups(
        [f"@{names[each]}" for each in order], only, pairs, texts.get(frozenset(order), ""), ""
    )
    return Picture(
        figure,
        tuple(_region_in_words([names[each] for each in region], count) for region, count in counts.items()),
    )


def _region_in_words(groups: list[str], count: int) -> Line:
    return say(f"region-{len(groups)}", groups=[say(name) for name in groups], count=count)
