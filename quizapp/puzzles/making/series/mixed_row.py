"""A row of letters, digits and symbols: the element in a place, or how many have given neighbours."""

from collections.abc import Collection, Iterator, Sequence
from itertools import cycle
from random import Random

from quizapp.maths.tree import number, row, sign
from quizapp.puzzles.making.series.clusters import ordinal
from quizapp.puzzles.making.series.diagrams import cells
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Redraw, say

# I and O are left out, since they look like digits.
_CLASSES = {
    "vowel": "AEU",
    "consonant": "BCDFGHJKLMNPQRSTVWZ",
    "letter": "ABCDEFGHJKLMNPQRSTUVWZ",
    "digit": "123456789",
    "even": "2468",
    "odd": "13579",
    "symbol": "@#$%&*+=",
}
_MAIN = ("letter", "digit", "symbol")
_OTHER_SIDE = {"left": "right", "right": "left"}
_LENGTHS = {1: 16, 2: 21, 3: 25}
_COUNTS = (1, 2, 3, 4)
_CELLS_A_LINE = 9


def pose(level: int, random: Random) -> Posed:
    elements, changes, ask = (_place if random.random() < 0.5 else _count)(level, random)
    changed = [(*changes, say("use-new-row"))] if changes else []
    return Posed([say("intro"), say("row", elements=elements), *changed], [ask])


def _place(level: int, random: Random) -> tuple[list[str], list[Line], Ask]:
    length = _LENGTHS[level]
    first = [each for kind in _MAIN[1:] for each in random.sample(_CLASSES[kind], length // 4)]
    first += random.sample(_CLASSES["letter"], length - len(first))
    random.shuffle(first)
    now, changes, moves = first, [], []
    if level > 1:
        now, change, move = _dropping(first, random.choice(_MAIN[1:]))
        changes, moves = [change], [move]
    if level == 3:
        turned = random.randint(8, 12)
        now = now[:turned][::-1] + now[turned:]
        changes.append(say("then-reverse", count=turned))
        moves.append(Move(say("reversed", count=turned, elements=now)))

    end, way = random.choice(("left", "right")), random.choice(("left", "right"))
    start, steps = random.randint(4, 12), random.randint(2, 5 if level == 1 else 8)
    inward = -1 if way == end else 1
    target = start + inward * steps
    key, anchor = _from_end(now, end, target), _from_end(now, end, start)
    if key is None or (level > 1 and key == _from_end(first, end, target)):
        raise Redraw("the place is off the row, or the changes do not matter")
    facts = {"end": say(end), "way": say(way), "start": ordinal(start), "steps": steps, "anchor": anchor}
    numbers = range(1, len(now) + 1)[:: 1 if end == "left" else -1]
    moves += [
        Move(say("find-start", **facts), _drawn(now, [numbers.index(start)], numbers)),
        Move(
            say(
                "walk",
                passed=[_from_end(now, end, start + inward * n) for n in range(1, steps + 1)],
                key=key,
                **facts,
            )
        ),
    ]
    mistakes = [
        (_from_end(now, end, start - inward * steps), "row-wrong-way"),
        (_from_end(now, _OTHER_SIDE[end], start - inward * steps), "row-wrong-end"),
        (_from_end(now, end, target - inward), "row-start-counted"),
    ]
    if level > 1:
        mistakes.append((_from_end(first, end, target), "row-change-skipped"))
    random.shuffle(mistakes)
    other = {"other_way": say(_OTHER_SIDE[way]), "other_end": say(_OTHER_SIDE[end])}
    named = [
        Decoy(wrong, name, say(name, wrong=wrong, **facts, **other)) for wrong, name in mistakes if wrong
    ]
    decoys = [*named[:2], Decoy(random.choice(now)), *named[2:], *map(Decoy, random.sample(now, 4))]
    # A stray pick must not hide the mistake that leads to the same element.
    decoys = [next((each for each in named if each.shown == decoy.shown), decoy) for decoy in decoys]
    working = row(
        number(str(start)),
        sign("+" if inward > 0 else "−"),
        number(str(steps)),
        sign("="),
        number(str(target)),
    )
    shortcut = [
        Move(say("sides-differ" if inward > 0 else "sides-same", **facts), working=working),
        Move(say("count-once", target=target, key=key, **facts)),
    ]
    asked = say("ask-place", end=say(end), way=say(way), start=ordinal(start), steps=ordinal(steps))
    return first, changes, Ask(asked, key, decoys, moves, shortcut)


def _from_end(elements: Sequence[str], end: str, nth: int) -> str | None:
    return elements[nth - 1 if end == "left" else -nth] if 1 <= nth <= len(elements) else None


def _count(level: int, random: Random) -> tuple[list[str], list[Line], Ask]:
    before: str | None
    after: str | None
    if level == 3:
        before, middle, after = random.sample(("vowel", "consonant", "even", "odd"), 3)
    else:
        before, middle, after = random.sample(_MAIN, 3)
    if level == 1:
        before, after = random.choice(((before, None), (None, after)))
    wanted = random.choice(_COUNTS)
    first = now = _planted(before, middle, after, wanted, level, random)
    changes, moves = [], []
    if level == 3:
        first = list(now)
        for symbol in random.sample(_CLASSES["symbol"], _LENGTHS[level] - len(now)):
            first.insert(random.randint(0, len(first)), symbol)
        _, change, move = _dropping(first, "symbol")
        changes, moves = [change], [move]

    kinds = {"these": say(f"many-{middle}")}
    kinds |= {side: say(f"one-{kind}") for side, kind in (("before", before), ("after", after)) if kind}
    sides = "both" if before and after else "before" if before else "after"
    candidates, found = _matches(now, None, middle, None), _matches(now, before, middle, after)
    groups = _groups(now, found, before, after)
    moves += [
        Move(say("mark", marked=[now[at] for at in candidates], **kinds), _drawn(now, candidates)),
        Move(say(f"look-{sides}", **kinds)),
        Move(say("found", groups=groups, count=wanted), _drawn(now, found)),
    ]
    mistakes = [(now, after, before, "row-neighbours-swapped")]
    if sides == "both":
        mistakes.append((now, before, None, "row-one-neighbour"))
    if level == 3:
        mistakes.insert(0, (first, before, after, "row-change-skipped"))
    named: dict[int, Decoy] = {}
    for elements, left, right, name in mistakes:
        wrong = _groups(elements, _matches(elements, left, middle, right), left, right)
        if wrong:
            because = [say(f"count-{name}", groups=wrong, **kinds), say("count-right", groups=groups)]
            named.setdefault(len(wrong), Decoy(len(wrong), name, because))
    named.setdefault(wanted - 1, Decoy(wanted - 1, "row-one-missed", say("count-right", groups=groups)))
    decoys = [named.get(count, Decoy(count)) for count in (*_COUNTS, random.choice((0, 5)))]
    return first, changes, Ask(say(f"ask-{sides}", **kinds), wanted, decoys, moves, order=range(6))


def _planted(
    before: str | None, middle: str, after: str | None, wanted: int, level: int, random: Random
) -> list[str]:
    """A row in which the pattern stands just `wanted` times, and some of the middle kind miss it."""
    pattern = [kind for kind in (before, middle, after) if kind]
    others = ("vowel", "consonant", "consonant", "even", "odd") if level == 3 else ("letter", *_MAIN)
    spare = _LENGTHS[level] - (5 if level == 3 else 0) - wanted * len(pattern)
    for _ in range(50):
        supply: dict[str, Iterator[str]] = {
            kind: cycle(random.sample(members, len(members))) for kind, members in _CLASSES.items()
        }
        singles = [middle, middle, *others, *random.choices(others, k=spare - 2 - len(others))]
        chunks = [pattern] * wanted + [[kind] for kind in singles]
        random.shuffle(chunks)
        elements = [next(supply[kind]) for chunk in chunks for kind in chunk]
        if len(_matches(elements, before, middle, after)) == wanted:
            return elements
    raise Redraw("the pattern keeps turning up by chance")


def _matches(elements: Sequence[str], before: str | None, middle: str, after: str | None) -> list[int]:
    def holds(at: int, kind: str | None) -> bool:
        return kind is None or (0 <= at < len(elements) and elements[at] in _CLASSES[kind])

    places = range(len(elements))
    return [at for at in places if holds(at - 1, before) and holds(at, middle) and holds(at + 1, after)]


def _groups(elements: Sequence[str], found: list[int], before: str | None, after: str | None) -> list[Line]:
    return [say("group", elements=list(elements[at - bool(before) : at + 1 + bool(after)])) for at in found]


def _dropping(elements: list[str], kind: str) -> tuple[list[str], Line, Move]:
    kept, these = [each for each in elements if each not in _CLASSES[kind]], say(f"many-{kind}")
    return kept, say("drop", these=these), Move(say("dropped", these=these, elements=kept))


def _drawn(elements: list[str], shaded: Collection[int], numbers: Sequence[int] = ()) -> Picture:
    lines = [elements[start : start + _CELLS_A_LINE] for start in range(0, len(elements), _CELLS_A_LINE)]
    words = say("row-words", elements=elements, shaded=[elements[at] for at in shaded])
    # Even empty captions keep the lines apart, so that they do not read as a table.
    captions = [str(each) for each in numbers] or [""] * len(elements)
    return Picture(cells(lines, shaded, captions), (words,))
