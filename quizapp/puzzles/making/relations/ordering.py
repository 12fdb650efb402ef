"""Finding an order as a person would: fixed places first, then whoever has only one place left."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from quizapp.maths.tree import Node, row, sign, words
from quizapp.puzzles.making.relations.orders import AvoidsPlace, HoldsPlace, OrderClue, Outranks
from quizapp.puzzles.making.relations.strips import place_strip
from quizapp.puzzles.posed import Move
from quizapp.puzzles.stated import Line, Picture, Redraw, say

_Finding = tuple[list[Line], dict[int, str]]  # the reasons, and the places that they fill


def chain(people: Sequence[str]) -> Node:
    return row(*[node for who in people for node in (sign(">"), words(who))][1:])


def order_picture(measure: str, places: Sequence[str | None]) -> Picture:
    return place_strip(places, f"{measure}-top", f"{measure}-bottom")


def link_up(measure: str, order: Sequence[str], clues: Sequence[OrderClue]) -> list[Move]:
    """For clues that each compare neighbours: one chain grows at either end."""
    left, moves = list(clues), [Move(say(f"{measure}-sign"))]
    linked: set[str] = set()
    while left:
        clue = next(clue for clue in left if not linked or linked & set(_compared(clue)))
        left.remove(clue)
        key = "chain-grows" if linked else "chain-starts"
        linked |= set(_compared(clue))
        said = say(key, clue=clue.line, chain=chain([who for who in order if who in linked]))
        moves.append(Move(said, None if left else order_picture(measure, order), tells=not left))
    return moves


def fill_places(
    measure: str, people: Sequence[str], clues: Sequence[OrderClue], goal: int, whole: bool = True
) -> list[Move]:
    """The move that fills the place `goal` tells. Unless the `whole` order is wanted, that is the last."""
    board = _Ladder([None] * len(people), people, clues)
    moves = []

    def record(said: list[Line], found: dict[int, str]) -> None:
        for place, who in found.items():
            board.places[place] = who
        moves.append(Move(said, order_picture(measure, board.places), tells=goal in found))

    for clue in clues:
        if found := {fact.place: fact.who for fact in clue.facts if isinstance(fact, HoldsPlace)}:
            puts = [say("put", who=who, place=place + 1) for place, who in found.items()]
            record([say("quote", clue=clue.line), *puts], found)
    signs = [_in_signs(clue) for clue in clues if isinstance(clue.facts[0], Outranks)]
    if signs and (whole or not board.places[goal]):
        moves.append(Move([say(f"{measure}-sign"), *signs]))
    while None in board.places and (whole or not board.places[goal]):
        ends = (1, -1) if 2 * goal < len(people) else (-1, 1)
        finding = board.rest() or board.squeezed() or board.at_end(ends[0]) or board.at_end(ends[1])
        if finding is None:
            raise Redraw("the order cannot be found without trying cases")
        record(*finding)
    return moves


def telling_last(moves: Sequence[Move]) -> list[Move]:
    return [replace(move, tells=place == len(moves)) for place, move in enumerate(moves, 1)]


def _compared(clue: OrderClue) -> list[str]:
    return [who for fact in clue.facts if isinstance(fact, Outranks) for who in (fact.who, fact.other)]


def _in_signs(clue: OrderClue) -> Line:
    named = _compared(clue)
    if len(named) == 4 and named[1] == named[2]:
        return say("in-signs", clue=clue.line, chains=[chain([named[0], *named[2:]])])
    return say("in-signs", clue=clue.line, chains=[chain(named[n : n + 2]) for n in range(0, len(named), 2)])


@dataclass(frozen=True, slots=True)
class _Ladder:
    places: list[str | None]
    people: Sequence[str]
    clues: Sequence[OrderClue]

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return [(f.who, f.other) for clue in self.clues for f in clue.facts if isinstance(f, Outranks)]

    @property
    def empty(self) -> list[int]:
        return [place for place, who in enumerate(self.places) if who is None]

    @property
    def waiting(self) -> list[str]:
        return [who for who in self.people if who not in self.places]

    def rest(self) -> _Finding | None:
        """Those who are left form one chain."""
        waiting = self.waiting
        if len(waiting) == 1:
            return [say("last-left", who=waiting[0], place=self.empty[0] + 1)], {self.empty[0]: waiting[0]}
        line = self._chained(waiting)
        if line is None:
            return None
        return [say("rest-in-chain", chain=chain(line))], dict(zip(self.empty, line, strict=True))

    def squeezed(self) -> _Finding | None:
        """A chain that runs from someone who is placed just fits the empty places on that side."""
        for at, other in enumerate(self.places):
            for side, name in ((1, "before"), (-1, "after")) if other else ():
                group = [str(other)]
                for inner in group:
                    outer = (pair[::side][0] for pair in self.pairs if pair[::side][1] == inner)
                    group += [who for who in outer if who in self.waiting and who not in group]
                room = [place for place in self.empty if side * place < side * at]
                if room and len(room) == len(group) - 1 and (line := self._chained(group)):
                    people, places = [who for who in line if who != other], [place + 1 for place in room]
                    key = f"rooms-{name}" if room[1:] else f"one-room-{name}"
                    said = say(key, chain=chain(line), who=people, other=other, place=places)
                    return [said], dict(zip(room, people, strict=True))
        return None

    def _chained(self, people: Sequence[str]) -> list[str] | None:
        """In order, if the clues compare each of them with the next."""
        left, line, pairs = list(people), list[str](), self.pairs
        while left:
            line.append(next(who for who in left if not any((other, who) in pairs for other in left)))
            left.remove(line[-1])
        return line if all(pair in pairs for pair in pairwise(line)) else None

    def at_end(self, side: int) -> _Finding | None:
        """All but one are ruled out of the first empty place (`side` 1) or the last (-1)."""
        place = self.empty[::side][0]
        reasons = {who: self._ruled_out(who, place, side) for who in self.waiting}
        able = [who for who, reason in reasons.items() if reason is None]
        if len(able) > 1:
            return None
        opening = say("first-empty" if side == 1 else "last-empty", place=place + 1)
        return [opening, *filter(None, reasons.values()), say("only-left", who=able[0])], {place: able[0]}

    def _ruled_out(self, who: str, place: int, side: int) -> Line | None:
        for pair in self.pairs:
            outer, inner = pair[::side]
            if inner == who and (outer not in self.places or side * self.places.index(outer) > side * place):
                return say("not-by-sign", who=who, chain=chain(pair))
        barring = (clue for clue in self.clues if AvoidsPlace(who, place) in clue.facts)
        return next((say("not-by-clue", who=who, clue=clue.line) for clue in barring), None)
