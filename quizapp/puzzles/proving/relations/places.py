"""Places from the two ends, proved by standing everyone in every line that fits."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from quizapp.puzzles.stated import Line, Stated, Unsound

_LONGEST = 120
_FIRST_ENDS = ("end-left", "end-front", "end-top")
_OPENINGS = ("row", "queue", "class")


def check(stated: Stated) -> list[list[int]]:
    (((asked,), options),) = stated.questions
    clues = [line for line in stated.lines if line.key not in _OPENINGS]
    answers = _answers(clues, asked)
    if len(answers) != 1:
        raise Unsound(f"the clues allow {sorted(answers)}")
    for clue in clues if stated.thorough else ():
        if _answers([other for other in clues if other is not clue], asked) == answers:
            raise Unsound(f"{clue.key} is not needed")
    return [[place for place, option in enumerate(options) if option in answers]]


def _answers(clues: Sequence[Line], asked: Line) -> set[int]:
    """It stops at two."""
    found = set()
    for total, before, after in _lineups(clues, asked):
        if asked.key.endswith("-fewest"):
            return {total}
        if asked.key.endswith("-total"):
            found.add(total)
        elif asked.key == "ask-between":
            found.add(_between(before, asked))
        else:
            places = {"ask-place": before, "ask-place-after": after}[asked.key]
            found.add(_from(asked["end"], places[asked["who"]], total))
        if len(found) > 1:
            break
    return found


def _lineups(clues: Sequence[Line], asked: Line) -> Iterator[tuple[int, dict[str, int], dict[str, int]]]:
    """The shortest first: its length, and where people stand before and after any swap."""
    people = sorted({gap for line in [*clues, asked] for gap in line.gaps.values() if isinstance(gap, str)})
    swapped = {}
    for clue in clues:
        if clue.key == "swap":
            swapped = {clue["one"]: clue["other"], clue["other"]: clue["one"]}
    for total in [clue["total"] for clue in clues if "total" in clue.gaps] or range(1, _LONGEST):
        spots = {who: set(range(1, total + 1)) for who in people}
        for clue in clues:
            if clue.key in ("place", "place-after"):
                who = swapped.get(clue["who"], clue["who"]) if clue.key == "place-after" else clue["who"]
                spots[who] &= {_from(clue["end"], clue["place"]["n"], total)}
        for places in product(*spots.values()):
            before = dict(zip(people, places, strict=True))
            if len(set(places)) == len(places) and all(_holds(clue, before, total) for clue in clues):
                yield total, before, {who: before[swapped.get(who, who)] for who in people}


def _holds(clue: Line, places: Mapping[str, int], total: int) -> bool:
    def depth(gap: str) -> int:
        return _from(clue["end"], places[clue[gap]], total)

    match clue.key:
        case "outer":
            return bool(depth("who") - 1 == clue["count"])
        case "nearer-by":
            return bool(depth("other") - depth("who") == clue["count"])
        case "between":
            return bool(_between(places, clue) == clue["count"])
        case "midway":
            return places[clue["who"]] - places[clue["one"]] == places[clue["other"]] - places[clue["who"]]
        case "place" | "place-after" | "swap" | "row-of" | "queue-of" | "class-of":
            return True
    raise Unsound(f"{clue.key} is not understood")


def _from(end: Line, place: int, total: int) -> int:
    return place if end.key in _FIRST_ENDS else len(range(place, total + 1))


def _between(places: Mapping[str, int], line: Line) -> int:
    low, high = sorted([places[line["one"]], places[line["other"]]])
    return len(range(low + 1, high))
