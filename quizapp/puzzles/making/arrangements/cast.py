"""Who and what must be placed, and a case: a part of an arrangement, with one bit for each fact."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from quizapp.puzzles.making.arrangements.venue import NORTH, SOUTH, UNKNOWN, Venue
from quizapp.puzzles.stated import Line, say

Facts: TypeAlias = int
# One way for a clue to be true: the facts that it needs, and the facts that those rule out.
Way: TypeAlias = tuple[Facts, Facts]


@dataclass(frozen=True, slots=True)
class Entrant:
    """A person or a box (layer 0), or one value of an attribute. Each place takes one of each layer."""

    noun: str | Line  # "P", "box P" or "the person who likes red"
    short: str | Line  # "P" or "red"
    layer: int
    homes: range  # the places that the opening words allow


@dataclass(frozen=True)
class Cast:
    venue: Venue
    entrants: tuple[Entrant, ...]

    def layer(self, layer: int) -> range:
        return range(layer * self.venue.size, (layer + 1) * self.venue.size)

    @cached_property
    def puts(self) -> list[list[Way]]:
        """For each entrant and place, the way of putting it there."""
        size = self.venue.size
        sharing = [sum(1 << each * size for each in self.layer(one.layer)) for one in self.entrants]
        return [
            [
                (fact := 1 << who * size + place, (self.about(who) | sharing[who] << place) & ~fact)
                for place in range(size)
            ]
            for who in range(len(self.entrants))
        ]

    def about(self, who: int) -> Facts:
        return (1 << self.venue.size) - 1 << who * self.venue.size

    @property
    def about_facing(self) -> Facts:
        return -1 << len(self.entrants) * self.venue.size

    def turned(self, place: int, facing: int) -> Way:
        north = 1 << len(self.entrants) * self.venue.size + 2 * place
        return (north, north << 1) if facing == NORTH else (north << 1, north)

    def anywhere(self, who: int) -> list[Way]:
        return [self.puts[who][place] for place in self.entrants[who].homes]

    @cached_property
    def start(self) -> Facts:
        """What is known before any clue."""
        return sum(self.anywhere(who)[0][0] for who, one in enumerate(self.entrants) if len(one.homes) == 1)

    def is_whole(self, case: Facts) -> bool:
        return case.bit_count() == len(self.entrants) + self.venue.size * self.venue.is_mixed

    def is_placed(self, case: Facts, who: int) -> bool:
        return bool(case & self.about(who))

    def place_of(self, case: Facts, who: int) -> int:
        return (case & self.about(who)).bit_length() - 1 - who * self.venue.size

    def open_to(self, case: Facts, who: int) -> list[int]:
        """Where someone is, or else the free places that they could take."""
        return [place for place in self.entrants[who].homes if not case & self.puts[who][place][1]]

    def at(self, case: Facts, place: int, layer: int = 0) -> int | None:
        return next((who for who in self.layer(layer) if case & self.puts[who][place][0]), None)

    def in_order(self, case: Facts, layer: int = 0) -> list[int]:
        """Who is at each place of a whole arrangement."""
        return sorted(self.layer(layer), key=lambda who: self.place_of(case, who))

    def facing(self, case: Facts, place: int) -> int:
        if not self.venue.is_mixed:
            return self.venue.facing[place] if self.venue.facing else UNKNOWN
        north, south = self.turned(place, NORTH)
        return NORTH if case & north else SOUTH if case & south else UNKNOWN

    def noun(self, who: int) -> str | Line:
        return self.entrants[who].noun

    def place_name(self, place: int) -> str | Line:
        """In a matching puzzle the people themselves are the places."""
        return self.noun(place) if self.start else self.venue.name(place)

    def sitter(self, case: Facts, place: int) -> str | Line:
        who = self.at(case, place)
        return say("seat-holder", place=self.place_name(place)) if who is None else self.noun(who)

    def fact(self, case: Facts, who: int) -> Line:
        """The sentence that says where someone is."""
        one, place = self.entrants[who], self.place_name(self.place_of(case, who))
        if self.start:
            return say(f"{self.venue.attributes[one.layer - 1]}-is", a=place, value=one.short)
        return say(f"{self.venue.story}-at", a=one.noun, place=place)

    def hand(self, case: Facts, place: int, side: int) -> Line:
        """The sentence that says which way someone's left or right runs in the picture."""
        facing = self.facing(case, place)
        lower, higher = ("anticlockwise", "clockwise") if self.venue.turn else ("left", "right")
        return say(
            "hand",
            a=self.sitter(case, place),
            way=self.venue.way(facing),
            side=say("right" if side > 0 else "left"),
            towards=say(higher if facing * side > 0 else lower),
        )
