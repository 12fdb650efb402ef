"""Questions on a rearranged word or number: what stands at a place, or how many."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from random import Random

from quizapp.puzzles.making.alphabet import LETTERS, place
from quizapp.puzzles.making.coding.rearranging import Rearrangement
from quizapp.puzzles.making.coding.strips import Strip, strips
from quizapp.puzzles.making.coding.words import words_of
from quizapp.puzzles.making.decency import refuse_rude
from quizapp.puzzles.making.near_numbers import decoys_round
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Redraw, say

_COUNTS = range(5)  # the options when few things are counted; the key is drawn evenly from the first four
_LENGTHS = {1: (5, 6), 2: (7, 8), 3: (7, 8)}


def pose(level: int, random: Random) -> Posed:
    forms: Mapping[int, Sequence[Callable[[int, Random], Posed]]] = {
        1: (_letter_at, _unmoved),
        2: (_letter_at, _unmoved, _digit_sum),
        3: (_letters_between, _pairs, _digit_sum),
    }
    return random.choice(forms[level])(level, random)


def _posed(row: Rearrangement, ask: Ask) -> Posed:
    refuse_rude({row.changed, row.result} - {row.start})
    return Posed([row.lines()], [ask], row.steps())


def _digits(length: int, random: Random) -> str:
    return "".join(random.sample("123456789", length))


def _changed_word(lengths: Sequence[int], random: Random) -> Rearrangement:
    """No two of its new letters are the same, and none has to wrap round the alphabet."""
    while True:
        way = random.choice([1, -1])
        row = Rearrangement(random.choice(words_of(*lengths, repeats=False)), (way, -way))
        if len(set(row.changed)) == len(row.start) and (way > 0 or not set(row.start) & set("AZ")):
            return row


def _ordinal(number: int) -> Line:
    return say(f"ordinal-{number}")


def _letter_at(level: int, random: Random) -> Posed:
    row = (
        _changed_word([6], random)
        if level > 1
        else Rearrangement(random.choice(words_of(5, 6, repeats=False)))
    )
    at, end = random.randrange(len(row.start)), random.choice(["left", "right"])
    key, mirrored = row.result[at], row.result[-1 - at]
    facts = {"place": _ordinal(at + 1 if end == "left" else len(row.start) - at), "end": say(end)}
    named = [
        Decoy(mirrored, "places-other-end", say("places-other-end", letter=mirrored, **facts)),
        Decoy(
            row.changed[at],
            "places-not-arranged",
            say("letter-not-arranged", cells=list(row.result), **facts),
        ),
    ]
    others = [Decoy(letter) for letter in random.sample(row.result, len(row.result))]
    found = Move(say("letter-found", letter=key, **facts), strips(Strip("new", row.result, [at])))
    return _posed(row, Ask(say("which-letter", **facts), key, named + others, [found]))


def _counted(asked: Line, key: int, named: Sequence[Decoy], moves: Sequence[Move]) -> Ask:
    decoys = [next((each for each in named if each.shown == count), Decoy(count)) for count in _COUNTS]
    return Ask(asked, key, decoys, moves, order=_COUNTS)


def _unmoved(level: int, random: Random) -> Posed:
    key, is_number = random.choice(_COUNTS[:-1]), random.random() < 0.4
    while True:
        lengths = _LENGTHS[level]
        start = (
            _digits(max(lengths), random) if is_number else random.choice(words_of(*lengths, repeats=False))
        )
        row = Rearrangement(start, order=random.choice(["up", "down"]) if is_number or level > 1 else "up")
        if len(row.unmoved) == key:
            break
    staying = say("stay" if key else "none-stay", cells=[start[at] for at in row.unmoved])
    turned = replace(row, order="up" if row.order == "down" else "down")
    named = [
        Decoy(
            len(turned.unmoved),
            "places-arranged-backwards",
            say("arranged-backwards", cells=list(row.result)),
        ),
        Decoy(key - 1, "places-one-missed", staying),
    ]
    picture = strips(Strip(row.kind, start, row.unmoved), Strip("new", row.result, row.unmoved))
    moves = [Move([say("compare-rows"), staying, say("count-found", count=key)], picture)]
    return _posed(row, _counted(say(f"unmoved-in-{row.kind}"), key, named, moves))


def _two_places(row: Rearrangement, random: Random) -> tuple[list[int], dict[str, Line]]:
    """One in the left half, counted from the left, and one in the right half, counted from the right."""
    left, right = (random.randint(1, len(row.start) // 2) for _ in range(2))
    return [left - 1, len(row.start) - right], {"left": _ordinal(left), "right": _ordinal(right)}


def _digit_sum(level: int, random: Random) -> Posed:
    while True:
        by = (random.randint(1, 2), -random.randint(1, 2))
        row = Rearrangement(
            _digits(level + 4, random), by, random.choice(["up", "down"]) if level > 2 else None
        )
        places, facts = _two_places(row, random)
        first, second = (int(row.result[at]) for at in places)
        # A 9 that grew would make two digits, and a 0 in front might not be counted.
        if "9" not in row.start and "0" not in (row.changed[0], row.result[0]) and 5 <= first + second <= 12:
            break

    def mistaken(mistake: str, digits: str) -> Decoy:
        because = say(f"sum-{mistake}", first=first, second=second, cells=list(row.result), **facts)
        return Decoy(sum(int(digits[at]) for at in places), f"places-{mistake}", because)

    named = [
        mistaken("not-changed", replace(row, moves_by=None).result),
        mistaken("not-arranged", row.changed),
        mistaken("other-end", row.result[::-1]),
    ]
    picked = say("two-digits", first=first, second=second, **facts)
    moves = [
        Move(picked, strips(Strip("new", row.result, places)), tells=True),
        Move(say("sum-found", first=first, second=second, total=first + second)),
    ]
    return _posed(
        row,
        Ask(say("digit-sum", **facts), first + second, decoys_round(first + second, named, random), moves),
    )


def _letters_between(level: int, random: Random) -> Posed:
    row = _changed_word(_LENGTHS[level], random)
    places, facts = _two_places(row, random)
    first, second = (row.result[at] for at in places)
    between = list(LETTERS[place(first) : place(second) - 1])
    if not 5 <= len(between) <= 16:
        raise Redraw("too few or too many letters lie between")
    ends = {
        "first": first,
        "second": second,
        "low": place(first),
        "high": place(second),
        "count": len(between),
    }
    one, other = (place(replace(row, moves_by=None).result[at]) for at in places)
    named = [
        Decoy(len(between) + random.randint(1, 2), "places-ends-counted", say("places-ends-counted", **ends)),
        Decoy(other - one - 1, "places-not-changed", say("letters-not-changed", cells=list(row.result))),
    ]
    moves = [
        Move(say("two-letters", **ends, **facts), strips(Strip("new", row.result, places))),
        Move(say("between-found", **ends)),
    ]
    return _posed(
        row,
        Ask(say("letters-between", **facts), len(between), decoys_round(len(between), named, random), moves),
    )


def _pairs(level: int, random: Random) -> Posed:
    """Pairs of letters that are as far apart in the word as in the alphabet."""
    key = random.choice(_COUNTS[:-1])
    while True:
        word = random.choice(words_of(*_LENGTHS[level]))
        gaps = [
            (word[i] + word[j], place(word[j]) - place(word[i]), j - i)
            for i, j in combinations(range(len(word)), 2)
        ]
        forwards, backwards = ([pair for pair, rise, gap in gaps if rise == way * gap] for way in (1, -1))
        if len(forwards + backwards) == len(set(forwards + backwards)) == key:
            break

    def found(way: str, pairs: Sequence[str]) -> Line:
        return say(
            f"{way}-pairs" if pairs else f"no-{way}-pairs",
            pairs=["\N{EN DASH}".join(pair) for pair in pairs],
        )

    moves = [
        Move(say("write-places"), strips(Strip("word", word), Strip("place", list(map(place, word))))),
        Move([say("count-up"), found("rising", forwards)]),
        Move([say("count-down"), found("falling", backwards)], tells=True),
        Move(say("count-found", count=key)),
    ]
    named = [
        Decoy(len(forwards), "places-one-direction", [say("only-up"), found("falling", backwards)]),
        Decoy(key - 1, "places-one-missed", [found("rising", forwards), found("falling", backwards)]),
    ]
    return Posed([say("take-word", text=word)], [_counted(say("how-many-pairs"), key, named, moves)])
