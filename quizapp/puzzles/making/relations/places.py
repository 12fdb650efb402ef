"""Places counted from the two ends of a row, a queue or a merit list."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from quizapp.puzzles.making.relations.numbers import around, summed
from quizapp.puzzles.making.relations.strips import crowd_strip
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, say

_ENDS = {
    "row": ("end-left", "end-right"),
    "queue": ("end-front", "end-back"),
    "class": ("end-top", "end-bottom"),
}
_TWICE, _LEFT_OUT, _WRONG_END = "rank-counted-twice", "rank-person-left-out", "rank-wrong-end"
_ENDS_COUNTED, _OLD_PLACE = "rank-ends-counted-between", "rank-old-place-kept"


@dataclass(frozen=True, slots=True)
class _Lineup:
    """Each form is written once, from a near end to a far one. Either real end may be the near one."""

    setting: str
    near: Line
    far: Line
    random: Random

    def strip(self, *cells: str | int | None) -> Picture:
        first, last = _ENDS[self.setting]
        return crowd_strip(cells if self.near.key == first else cells[::-1], first, last)

    def opening(self, total: int | None = None) -> Line:
        return say(f"{self.setting}-of", total=total) if total else say(self.setting)

    def posed(self, given: list[Line], asked: Line, moves: list[Move], *named: Decoy) -> Posed:
        key = moves[-1].value
        assert key is not None
        return Posed([tuple(given)], [Ask(asked, key, around(key, named, self.random), moves)])

    def how_many(self) -> Line:
        return say(f"{self.setting}-total")


def pose(level: int, random: Random) -> Posed:
    forms: dict[int, tuple[Callable[..., Posed], ...]] = {
        1: (_total, _total, _other_end, _other_end, _total_from_count),
        2: (_between, _between_crossed, _total_from_gap, _total_after_swap),
        3: (_place_after_swap, _place_after_swap, _fewest, _middle),
    }
    form = random.choice(forms[level])
    moving = form in (_total_after_swap, _place_after_swap, _fewest)
    setting = random.choice(["row", "queue"] if moving else list(_ENDS))
    near, far = map(say, random.sample(_ENDS[setting], 2))
    people = random.choice(["PQR", "ABC", "JKL", "XYZ"])
    return form(_Lineup(setting, near, far, random), *random.sample(people, 3))


def _nth(place: int) -> Line:
    """The last digit picks the ending, for the languages in which it matters."""
    digit = place % 10 if place % 10 in (1, 2, 3) and place // 10 != 1 else "other"
    return say(f"nth-{digit}", n=place)


def _at(who: str, place: int, end: Line, key: str = "place") -> Line:
    return say(key, who=who, place=_nth(place), end=end)


def _outer(clue: Line, picture: Picture | None = None) -> Move:
    """Counts those who are nearer to the end than the person of a clue."""
    said = [clue, say("count-outer", who=clue["who"], end=clue["end"])]
    return summed(said, clue["place"]["n"], -1, picture=picture)


def _turned(line: _Lineup, who: str, total: int, place: int, end: Line) -> Move:
    said = say("turn-round", who=who, end=end, other=line.far if end == line.near else line.near)
    return summed(said, total, -place, 1)


def _twice(key: int, who: str, one: int, other: int) -> Decoy:
    return Decoy(key + 1, _TWICE, say("why-twice", who=who, one=one, other=other))


def _total(line: _Lineup, who: str, *_: str) -> Posed:
    near, far = line.random.sample(range(5, 33), 2)
    clues = [_at(who, near, line.near), _at(who, far, line.far)]
    moves = [
        _outer(clues[0], line.strip(near - 1, who, None)),
        _outer(clues[1], line.strip(near - 1, who, far - 1)),
        summed(say("add-sides", who=who), near - 1, far - 1, 1),
    ]
    key = near + far - 1
    left_out = Decoy(key - 1, _LEFT_OUT, say("why-sides-only", who=who, one=near - 1, other=far - 1))
    decoys = around(key, [_twice(key, who, near, far), left_out], line.random)
    shortcut = [summed(say("add-places", who=who), near, far, -1)]
    return Posed([(line.opening(), *clues)], [Ask(line.how_many(), key, decoys, moves, shortcut)])


def _total_from_count(line: _Lineup, who: str, *_: str) -> Posed:
    count, far = line.random.sample(range(5, 30), 2)
    counted, placed = say("outer", who=who, count=count, end=line.near), _at(who, far, line.far)
    moves = [
        Move([counted, say("not-among", who=who)], line.strip(count, who, None)),
        _outer(placed, line.strip(count, who, far - 1)),
        summed(say("add-sides", who=who), count, far - 1, 1),
    ]
    return line.posed(
        [line.opening(), counted, placed],
        line.how_many(),
        moves,
        Decoy(count + far - 1, _LEFT_OUT, say("why-count-not-place", who=who, count=count)),
        Decoy(count + far + 1, _TWICE, say("why-already-in", who=who, place=far)),
    )


def _other_end(line: _Lineup, who: str, *_: str) -> Posed:
    near, far = line.random.sample(range(5, 33), 2)
    total, clue = near + far - 1, _at(who, near, line.near)
    said = [clue, say("count-rest", who=who, place=near)]
    moves = [
        summed(said, total, -near, picture=line.strip(near - 1, who, far - 1)),
        summed(say("comes-next", who=who, end=line.far), far - 1, 1),
    ]
    return line.posed(
        [line.opening(total), clue],
        say("ask-place", who=who, end=line.far),
        moves,
        Decoy(far - 1, _LEFT_OUT, say("why-rest", who=who, count=far - 1, end=line.far)),
    )


def _between(line: _Lineup, one: str, other: str, *_: str) -> Posed:
    near, far, gap = (line.random.randint(5, 19) for _ in range(3))
    return _count_between(line, one, other, near, near + gap + 1, near + gap + far)


def _between_crossed(line: _Lineup, one: str, other: str, *_: str) -> Posed:
    before, after, gap = (line.random.randint(4, 16) for _ in range(3))
    return _count_between(line, one, other, before + gap + 1, before, before + gap + after)


def _count_between(line: _Lineup, one: str, other: str, first: int, second: int, total: int) -> Posed:
    """Both places are from the near end, and the clue gives the second from the far end."""
    (low, lower), (high, higher) = sorted([(first, one), (second, other)])
    key = high - low - 1
    both = say("both-from", one=one, first=_nth(first), other=other, second=_nth(second), end=line.near)
    moves = [
        _turned(line, other, total, total - second + 1, line.far),
        Move(both, line.strip(low - 1, lower, None, higher, total - high)),
        summed(say("count-between", who=higher), high, -low, -1),
    ]
    return line.posed(
        [line.opening(total), _at(one, first, line.near), _at(other, total - second + 1, line.far)],
        say("ask-between", one=one, other=other),
        moves,
        Decoy(key + 1, _ENDS_COUNTED, say("why-one-end", high=high, low=low, who=higher)),
        Decoy(key + 2, _ENDS_COUNTED, say("why-both-ends", count=key + 2, one=one, other=other)),
        Decoy(
            abs(second - 1 - first) - 1,
            _LEFT_OUT,
            say("why-turned", who=other, place=_nth(second), wrong=_nth(second - 1), end=line.near),
        ),
    )


def _total_from_gap(line: _Lineup, one: str, other: str, *_: str) -> Posed:
    near, far = line.random.sample(range(9, 27), 2)
    gap = line.random.randint(3, 7)
    shift = line.random.choice([gap, -gap])
    place = near + shift
    step = say("nearer-by", who=other, other=one, count=gap, end=line.far if shift > 0 else line.near)
    cells: list[str | int] = [min(near, place) - 1, one, gap - 1, other, far - 1]
    if shift < 0:
        cells = [place - 1, other, gap - 1, one, far - gap - 1]
    key = place + far - 1
    moves = [
        summed([step, say("find-place", who=other, end=line.near)], near, shift),
        Move(say("both-ends-known", who=other), line.strip(*cells)),
        summed(say("add-places", who=other), place, far, -1),
    ]
    wrong_way = say("why-wrong-way", who=other, place=_nth(place), wrong=_nth(near - shift), end=line.near)
    return line.posed(
        [line.opening(), _at(one, near, line.near), step, _at(other, far, line.far)],
        line.how_many(),
        moves,
        _twice(key, other, place, far),
        Decoy(key - 2 * shift, _WRONG_END, wrong_way),
    )


def _total_after_swap(line: _Lineup, one: str, other: str, *_: str) -> Posed:
    near, far = line.random.sample(range(8, 31), 2)
    key, after = near + far - 1, _at(one, near, line.near, "place-after")
    moves = [
        Move(_at(one, far, line.far, "takes-place"), line.strip(None, one, far - 1)),
        Move(_at(one, near, line.near, "also-place"), line.strip(near - 1, one, far - 1)),
        summed(say("add-places", who=one), near, far, -1),
    ]
    return line.posed(
        [line.opening(), _at(other, far, line.far), say("swap", one=one, other=other), after],
        line.how_many(),
        moves,
        _twice(key, one, near, far),
        Decoy(key - 1, _LEFT_OUT, say("why-sides-only", who=one, one=near - 1, other=far - 1)),
    )


def _place_after_swap(line: _Lineup, one: str, other: str, *_: str) -> Posed:
    old, far = line.random.sample(range(6, 24), 2)
    new = old + line.random.randint(4, 15)
    total = new + far - 1
    key = total - old + 1
    taken = [_at(one, far, line.far, "takes-place"), _at(one, new, line.near, "also-place")]
    moves = [
        Move(taken, line.strip(new - 1, one, far - 1)),
        summed([say("find-total"), say("add-places", who=one)], new, far, -1),
        Move(
            _at(other, old, line.near, "takes-place"), line.strip(old - 1, other, new - old - 1, one, far - 1)
        ),
        _turned(line, other, total, old, line.near),
    ]
    named = [
        Decoy(key - 1, _LEFT_OUT, say("why-rest", who=other, count=key - 1, end=line.far)),
        _twice(key, one, new, far),
        Decoy(far, _OLD_PLACE, say("why-old-place", who=other, other=one, place=far)),
        Decoy(old, _WRONG_END, say("why-other-end", who=other, place=old, end=line.near)),
    ]
    given = (
        line.opening(),
        _at(one, old, line.near),
        _at(other, far, line.far),
        say("swap", one=one, other=other),
        _at(one, new, line.near, "place-after"),
    )
    shortcut = [summed(say("same-rise", one=one, other=other), far, new, -old)]
    asked = say("ask-place-after", who=other, end=line.far)
    return Posed([given], [Ask(asked, key, around(key, named, line.random), moves, shortcut)])


def _fewest(line: _Lineup, one: str, other: str, *_: str) -> Posed:
    before, after, gap = line.random.sample(range(3, 14), 3)
    near, far, key = before + gap + 2, after + gap + 2, before + gap + after + 2
    apart = say("if-apart", one=one, other=other, end=line.near)
    crossed = say("if-crossed", one=one, other=other, end=line.near, count=gap)
    moves = [
        summed(apart, near, gap, far, picture=line.strip(near - 1, one, gap, other, far - 1)),
        summed(crossed, near, -gap, -1, picture=line.strip(before, other, gap, one, after)),
        summed([say("crossed-fewer"), say("add-places", who=other)], before + 1, far, -1),
    ]
    clues = [_at(one, near, line.near), _at(other, far, line.far)]
    return line.posed(
        [line.opening(), *clues, say("between", one=one, other=other, count=gap)],
        say(f"{line.setting}-fewest"),
        moves,
        Decoy(
            near + gap + far, "rank-overlap-missed", say("why-overlap", one=one, other=other, end=line.near)
        ),
        Decoy(key + 2, _TWICE, say("why-both-twice", one=one, other=other, near=near, far=far, count=gap)),
        _twice(key, other, before + 1, far),
    )


def _middle(line: _Lineup, one: str, other: str, who: str) -> Posed:
    near, far = line.random.sample(range(5, 20), 2)
    half = line.random.randint(3, 9)
    total, key = near + 2 * half + far - 1, far + half
    turned = total - near + 1
    moves = [
        _turned(line, one, total, near, line.near),
        summed(say("places-apart", one=one, other=other), turned, -far),
        Move(
            say("half-way", who=who, whole=2 * half, half=half, other=other),
            line.strip(near - 1, one, half - 1, who, half - 1, other, far - 1),
        ),
        summed(say("find-place", who=who, end=line.far), far, half),
    ]
    clues = [_at(one, near, line.near), _at(other, far, line.far)]
    return line.posed(
        [line.opening(total), *clues, say("midway", who=who, one=one, other=other)],
        say("ask-place", who=who, end=line.far),
        moves,
        Decoy(near + half, _WRONG_END, say("why-other-end", who=who, place=near + half, end=line.near)),
        Decoy(key - 1, _LEFT_OUT, say("why-rest", who=who, count=key - 1, end=line.far)),
    )
