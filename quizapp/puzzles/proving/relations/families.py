"""Every family that fits some statements.

A marriage is between a man and a woman, and nobody marries twice or marries a relative. So a family is a
tree, and each noun of a statement leads either to someone who is already in it or to one new person.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from quizapp.puzzles.stated import Line

# What each noun says: the link that it follows, and whether the person reached is male.
_NOUNS = {
    "father": ("parent", True),
    "mother": ("parent", False),
    "son": ("child", True),
    "daughter": ("child", False),
    "brother": ("sibling", True),
    "sister": ("sibling", False),
    "husband": ("spouse", True),
    "wife": ("spouse", False),
}
_OPPOSITE = {"parent": "child", "child": "parent", "sibling": "sibling", "spouse": "spouse"}


class Claim(NamedTuple):
    """Following the nouns from `of` leads to `who`. A noun may start with "only-"."""

    who: str
    nouns: tuple[str, ...]
    of: str


class _Member(NamedTuple):
    male: bool
    parents: int  # the number of a marriage
    marriage: int


@dataclass(frozen=True, slots=True)
class Pedigree:
    members: tuple[_Member, ...] = ()
    names: tuple[tuple[str, int], ...] = ()
    only: tuple[int, ...] = ()  # each is an only son or an only daughter

    def place_of(self, name: str) -> int | None:
        return dict(self.names).get(name)

    def is_male(self, name: str) -> bool:
        return self.members[dict(self.names)[name]].male

    def relation(self, who: str, of: str) -> tuple[str, ...] | None:
        """The nouns of the shortest path, or None for people who need not be related."""
        start, end = self.place_of(of), self.place_of(who)
        if start is None or end is None:
            return None
        paths: dict[int, tuple[str, ...]] = {start: ()}
        queue = [start]
        for here in queue:
            for word, (link, male) in _NOUNS.items():
                for there in self.linked(here, link):
                    if there not in paths and self.members[there].male == male:
                        paths[there] = (*paths[here], word)
                        queue.append(there)
        return paths.get(end)

    def linked(self, start: int, link: str) -> list[int]:
        own = self.members[start]
        marriage = own.parents if link in ("parent", "sibling") else own.marriage
        field = "marriage" if link in ("parent", "spouse") else "parents"
        return [n for n, each in enumerate(self.members) if n != start and getattr(each, field) == marriage]


def nouns_of(kin: Line) -> tuple[str, ...]:
    """A key spells out its path, as in "kin-mother-brother"."""
    return (kin.key,) if kin.key.startswith("only-") else tuple(kin.key.split("-")[1:])


def claim_of(line: Line) -> Claim:
    return Claim(line["who"], nouns_of(line["kin"]), line["of"])


def families_that_fit(claims: Sequence[Claim]) -> list[Pedigree]:
    families, left = [Pedigree()], list(claims)
    while left and families:
        named = dict(families[0].names)
        claim = next((claim for claim in left if claim.who in named or claim.of in named), left[0])
        left.remove(claim)
        if claim.who not in named and claim.of not in named:
            families = [
                _with_stranger(family, claim.of, male) for family in families for male in (True, False)
            ]
        families = [grown for family in families for grown in _obeying(family, claim)]
    return [family for family in families if _onlies_hold(family)]


def _with_stranger(family: Pedigree, name: str, male: bool) -> Pedigree:
    count = len(family.members)
    member = _Member(male, 2 * count, 2 * count + 1)
    return replace(family, members=(*family.members, member), names=(*family.names, (name, count)))


def _obeying(family: Pedigree, claim: Claim) -> Iterator[Pedigree]:
    """It walks from whichever end is already in the family, and tests the nouns on the people that it met."""
    links = [_NOUNS[word.removeprefix("only-")] for word in claim.nouns]
    forwards = family.place_of(claim.of) is not None
    start, end = (claim.of, claim.who) if forwards else (claim.who, claim.of)
    walks = [(family, [dict(family.names)[start]])]
    for link in [link for link, _ in links] if forwards else [_OPPOSITE[link] for link, _ in links[::-1]]:
        walks = [
            (grown, [*met, there]) for each, met in walks for grown, there in _steps(each, met[-1], link)
        ]
    for grown, met in walks:
        reached = met[1:] if forwards else met[-2::-1]
        if [grown.members[place].male for place in reached] != [male for _, male in links]:
            continue
        names = tuple(dict.fromkeys([*grown.names, (end, met[-1])]))
        if len(dict(names)) == len({place for _, place in names}) == len(names):
            only = [
                place for place, word in zip(reached, claim.nouns, strict=True) if word.startswith("only-")
            ]
            yield replace(grown, names=names, only=(*grown.only, *only))


def _steps(family: Pedigree, start: int, link: str) -> Iterator[tuple[Pedigree, int]]:
    for there in family.linked(start, link):
        yield family, there
    own, count = family.members[start], len(family.members)
    marriage = own.parents if link in ("parent", "sibling") else own.marriage
    for male in (True, False):
        if link in ("child", "sibling"):
            member = _Member(male, marriage, 2 * count)
        elif any((each.marriage, each.male) == (marriage, male) for each in family.members):
            continue
        else:
            member = _Member(male, 2 * count, marriage)
        yield replace(family, members=(*family.members, member)), count


def _onlies_hold(family: Pedigree) -> bool:
    members = family.members
    return all(
        members[n].male != members[only].male for only in family.only for n in family.linked(only, "sibling")
    )
