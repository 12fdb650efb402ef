"""The search for every arrangement, and the verdict on each option."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from quizapp.puzzles.proving.arrangements.ground import Ground, read_ground
from quizapp.puzzles.proving.arrangements.meanings import Condition, condition
from quizapp.puzzles.stated import Line, Shown, Stated, Unsound, say

Found = tuple[Mapping[str, int], int]  # each name's place, and the worlds in which that meets every clue

# What an option claims: the sentence that the question becomes, and the gap that the option fills.
_CLAIMS = {
    "ask": ("is", "value"),
    "ask-place": ("at", "place"),
    **{f"ask-{what}": (what, "count") for what in ("gap", "gap-side", "beyond-up", "beyond-down")},
    **{f"ask-{what}": (what, "a") for what in ("next", "nth", "next-up", "next-down", "opposite", "across")},
}


def check(stated: Stated) -> list[list[int]]:
    opening = stated.given[0]
    assert isinstance(opening, tuple)
    ground, clues = read_ground(opening), stated.lines[len(opening) :]
    conditions = [condition(ground, clue) for clue in clues]
    found = _first_two(ground, conditions)
    if len(found) != 1 or found[0][1].bit_count() > 1:
        raise Unsound("the clues allow several arrangements" if found else "no arrangement fits the clues")
    for place, clue in enumerate(clues if stated.thorough else ()):
        without = _first_two(ground, conditions[:place] + conditions[place + 1 :])
        if sum(worlds.bit_count() for _, worlds in without) == 1:
            raise Unsound(f"the clue {clue.key} is not needed")
    places, world = found[0]

    def is_true(line: Line) -> bool:
        claim = condition(ground, line)
        return bool(world & claim.worlds(*(places[name] for name in claim.names)))

    return [
        [place for place, option in enumerate(options) if is_true(_claim(asked[-1], option))]
        for asked, options in stated.questions
    ]


def _claim(asked: Line, option: Shown) -> Line:
    story, _, what = asked.key.partition("-")
    if what == "ask-who":
        return say(f"{story}-{'is' if 'value' in asked.gaps else 'at'}", a=option, **asked.gaps)
    if what in _CLAIMS:
        key, gap = _CLAIMS[what]
        return Line(f"{story}-{key}", {**asked.gaps, gap: option})
    assert isinstance(option, Line)
    if what == "ask-where":
        return say(option.key.replace("position", "seat"), **asked.gaps, **option.gaps)
    if what == "ask-neighbours":
        return say("seat-flanked", a=asked["a"], b=option["names"][0], c=option["names"][1])
    if what == "ask-ends":
        return say("seat-ends", a=option["names"][0], b=option["names"][1])
    if asked.key == "ask-true":
        return option
    raise Unsound(f"the checker cannot read {asked.key}")


def _first_two(ground: Ground, conditions: Sequence[Condition]) -> list[Found]:
    mentions = Counter(name for each in conditions for name in each.names)
    open_places = {name: ground.allowed[name] for name in sorted(ground.allowed, key=lambda n: -mentions[n])}
    if ground.is_table:
        open_places[next(iter(open_places))] = ground.unturned()
    for each in conditions:
        if len(each.names) == 1:
            open_places[each.names[0]] = [at for at in open_places[each.names[0]] if each.worlds(at)]
    naming = {name: [each for each in conditions if name in each.names] for name in open_places}
    group_of = {name: number for number, group in enumerate(ground.groups) for name in group}

    def fill(places: dict[str, int], waiting: dict[str, list[int]], worlds: int) -> Iterator[Found]:
        if not waiting:
            yield places, worlds
            return
        name = min(waiting, key=lambda each: len(waiting[each]) + ground.size * (not naming[each]))
        for place in waiting[name]:
            now, still = places | {name: place}, worlds
            rest = {
                other: [at for at in ats if at != place] if group_of[other] == group_of[name] else ats
                for other, ats in waiting.items()
                if other != name
            }
            for each in naming[name]:
                missing = [other for other in each.names if other not in now]
                if not missing:
                    still &= each.worlds(*(now[other] for other in each.names))
                elif len(missing) == 1:
                    rest[missing[0]] = [
                        at
                        for at in rest[missing[0]]
                        if still & each.worlds(*[now.get(other, at) for other in each.names])
                    ]
            if still and all(rest.values()):
                yield from fill(now, rest, still)

    return list(islice(fill({}, open_places, ground.worlds), 2))
