"""The solution of a family puzzle: drawing each clue, and then walking along the tree."""

from collections.abc import Iterator, Sequence

from quizapp.puzzles.making.relations.family import Family, founded, kin_of, reachable, route
from quizapp.puzzles.making.relations.family_tree import person, plan_tree
from quizapp.puzzles.making.relations.kin import WORDS, is_kin, noun
from quizapp.puzzles.posed import Move
from quizapp.puzzles.stated import Line, say


def drawing_moves(first: str, told: Sequence[tuple[Line, Family]]) -> list[Move]:
    """Each clue says what `who` is to `of`, and comes with the family after it."""
    plan, before, moves = plan_tree(told[-1][1]), founded(first), list[Move]()
    for clue, family in told:
        quoted = say("quote-clue", clue=clue) if clue.key == "is-kin" else clue
        said = [quoted, *_placing(before, family, clue), *_marking(before, family, clue)]
        moves.append(Move(said, plan.picture(family), tells=len(moves) == len(told) - 1))
        before = family
    return moves


def reading(family: Family, who: str) -> Move:
    first, kin = next(iter(family)), kin_of(family, who)
    assert kin is not None
    if len(kin) == 1:
        return Move([say("read-tree"), is_kin(who, kin, first)])
    found = say("so-kin", who=who, kin=noun(kin), of=first)
    return Move([say("walk-tree", of=first, who=who), *links(family, who), found])


def links(family: Family, who: str) -> list[Line]:
    """Each step from the first person to someone whose relation is known."""
    steps, nouns = route(family, who), [noun((word,)) for word in kin_of(family, who) or ()]
    if any(start.isdigit() for start, _, _ in steps):
        return [say("steps-on-tree", steps=nouns)]
    return [
        say("link", of=start, kin=kin, who=end) for (start, _, end), kin in zip(steps, nouns, strict=True)
    ]


def _placing(before: Family, family: Family, clue: Line) -> Iterator[Line]:
    """A newcomer joins one household, and so is related to everyone in it."""
    new = [name for name in family if name not in before]
    if len(new) > 1:
        yield say("draw-through", who=new[-1])
    if len(new) != 1:
        return
    who, known = new[0], clue["of"] if clue["who"] == new[0] else clue["who"]
    ways = {name: way for name in before for way in WORDS if family[who] in reachable(family, name, way)}
    yield say(f"draw-{ways.pop(known)}", who=who, other=known)
    for way in WORDS:
        if others := [person(name) for name in ways if ways[name] == way]:
            yield say(f"also-{way}", who=who, others=others)


def _marking(before: Family, family: Family, clue: Line) -> Iterator[Line]:
    for name, each in sorted(family.items(), key=lambda item: item[0] != clue["who"]):
        if name.isdigit() or (name in before and before[name].sex == each.sex):
            continue
        if each.sex is None:
            yield say("sex-not-known", who=name)
        else:
            yield say(f"mark-{each.sex}" if name == clue["who"] else f"must-be-{each.sex}", who=name)
