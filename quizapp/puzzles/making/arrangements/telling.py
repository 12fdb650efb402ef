"""The solver's steps in words and pictures."""

from collections.abc import Iterator, Sequence
from itertools import count

from quizapp.puzzles.making.arrangements.cast import Cast, Facts
from quizapp.puzzles.making.arrangements.choosing import is_negative
from quizapp.puzzles.making.arrangements.clues import PlacingClue
from quizapp.puzzles.making.arrangements.pictures import NumberedCase, draw
from quizapp.puzzles.making.arrangements.solving import Advance, extended
from quizapp.puzzles.posed import Move
from quizapp.puzzles.stated import Line, Redraw, say

_LAST_CASE_NUMBER = 6
_MOST_PLACES_LISTED = 4
_STEPS_A_PICTURE = 2
_COUNTED_TO_A_SIDE = ("next", "nth", "gap-side")
_COUNTED_ALONG = ("next", "nth", "gap", "across-nth")


def tell(cast: Cast, advances: Sequence[Advance]) -> list[Move]:
    """A move for each step. A case keeps its number until it is struck out or is the only one left."""
    moves: list[Move] = []
    numbers, fresh, undrawn = [1], count(2), 0
    for advance in advances:
        if len(advance.before) == 1:
            numbers, fresh = [1], count(2)
        families = [
            [NumberedCase(case, next(fresh) if nth else number) for nth, case in enumerate(cases)]
            or [NumberedCase(before, number, is_struck=True)]
            for number, before, cases in zip(numbers, advance.before, advance.after, strict=True)
        ]
        sketches = [sketch for family in families for sketch in family]
        numbers = [sketch.number for sketch in sketches if not sketch.is_struck]
        if max(numbers) > _LAST_CASE_NUMBER:
            raise Redraw("too many cases in all")
        lines = [*_opening(cast, advance, is_first=not moves), *_outcomes(cast, advance, families)]
        if len(numbers) == 1 < len(sketches):
            lines.append(say("one-case-left", number=numbers[0]))
        undrawn += 1
        has_news = any(len(cases) != 1 for cases in advance.after) or not moves
        is_drawn = (
            has_news
            or advance is advances[-1]
            or (undrawn >= _STEPS_A_PICTURE and advance is not advances[-2])
        )
        undrawn *= not is_drawn
        # The finished arrangement is what the question is read from, so it stands alone.
        shown = [NumberedCase(advance.cases[0], 1)] if advance is advances[-1] else sketches
        moves.append(Move(lines, draw(cast, shown) if is_drawn else None))
    return moves


def _opening(cast: Cast, advance: Advance, is_first: bool) -> Iterator[Line]:
    if not advance.clues:
        yield _last_one(cast, advance.placed[0])
        return
    clue = advance.clues[0]
    yield say("first-clue" if is_first else "next-clue", clue=clue.line)
    if is_first and cast.venue.turn:
        seats = sorted({cast.place_of(case, clue.anchor) for case in advance.cases})
        key = "turn-one" if len(seats) == 1 else "turn-several"
        yield say(key, a=cast.noun(clue.anchor), places=[cast.place_name(seat) for seat in seats])
    if len(advance.clues) == 2:
        who = advance.placed[0]
        places = _names(cast, who, extended(advance.before[0], clue.ways))
        yield say("leaves" if len(places) > 1 else "leaves-one", a=cast.noun(who), places=places)
        yield say("second-clue", clue=advance.clues[1].line)


def _last_one(cast: Cast, who: int) -> Line:
    """Names the group that it is the last of, since others may still be waiting for a place."""
    one = cast.entrants[who]
    if one.layer:
        return say(f"{cast.venue.attributes[one.layer - 1]}-last", value=one.short)
    if len(one.homes) < cast.venue.size:
        return say("last-in-row", a=one.noun, number=one.homes[0] // cast.venue.width + 1)
    return say("last-one", a=one.noun)


def _outcomes(cast: Cast, advance: Advance, families: Sequence[Sequence[NumberedCase]]) -> Iterator[Line]:
    if _only_repeats(cast, advance):
        yield say("write-in")
        return
    hands = [_hand(cast, advance, before) for before in advance.before]
    if all(hand == hands[0] for hand in hands):
        yield from hands[0]
        hands = [[] for _ in hands]
    yield from _counting_back(cast, advance)
    if advance.drawn == 1:
        yield from _why_only_one(cast, advance)
        yield from _news(cast, advance, advance.before[0], advance.cases[0])
        return
    for before, family, hand in zip(advance.before, families, hands, strict=True):
        if len(family) > 1:
            key = "split" if len(families) == 1 else "split-again"
            yield say(key, count=say(f"count-{len(family)}"), number=family[0].number)
        for sketch in family:
            if sketch.is_struck:
                facts = [_failure(cast, advance, before), say("strike")]
            else:
                facts = _news(cast, advance, before, sketch.case) or [say("fits")]
            yield say("in-case", number=sketch.number, facts=hand + facts)


def _only_repeats(cast: Cast, advance: Advance) -> bool:
    """Whether saying what follows from the clue would be saying the clue again."""
    if len(advance.clues) != 1 or any(len(cases) != 1 for cases in advance.after):
        return False
    clue = advance.clues[0]
    news = (_news(cast, advance, *pair) for pair in zip(advance.before, advance.cases, strict=True))
    return clue.form.kind == "both" or all(each == [clue.line] for each in news)


def _hand(cast: Cast, advance: Advance, before: Facts) -> list[Line]:
    """Which way to count in one case, if the facing is known without this clue."""
    if not advance.clues or not (clue := advance.clues[0]).form.side:
        return []
    if clue.anchor in advance.placed:
        if cast.venue.is_mixed:
            return []
        if len(set(cast.venue.facing)) > 1:
            return _hand_by_seat(cast, clue, before) if _is_counted_back(advance) else []
        before = advance.cases[0]
    seat = _counted_from(cast, clue, before)
    return [cast.hand(before, seat, clue.form.side)] if cast.facing(before, seat) else []


def _hand_by_seat(cast: Cast, clue: PlacingClue, before: Facts) -> list[Line]:
    """For one who is not seated yet, but whose row or kind of seat follows from the clue."""
    if cast.venue.turn:
        seat = cast.place_of(_allowed(cast, clue, before)[0], clue.anchor)
        key = "reaches-corner" if seat % cast.venue.turn else "reaches-side"
    else:
        seat, key = cast.place_of(before, clue.named[0]), "same-row"
    a, b = clue.line["a"], clue.line["b"]
    return [say(key, a=a, b=b), say("hand", **{**cast.hand(before, seat, clue.form.side).gaps, "a": b})]


def _counted_from(cast: Cast, clue: PlacingClue, case: Facts) -> int:
    anchor = cast.place_of(case, clue.anchor)
    return clue.form.turned(anchor, anchor)[0]


def _is_counted_back(advance: Advance) -> bool:
    """As in "P is second to the left of Q" when it is P who is already seated."""
    if not advance.clues or not (clue := advance.clues[0]).form.side:
        return False
    return advance.placed == (clue.anchor,) and clue.form.kind in _COUNTED_TO_A_SIDE


def _counting_back(cast: Cast, advance: Advance) -> Iterator[Line]:
    if _is_counted_back(advance):
        clue, is_known = advance.clues[0], _hand(cast, advance, advance.before[0])
        yield say("count-back" if is_known else "try-both", a=clue.line["a"], b=clue.line["b"])


def _why_only_one(cast: Cast, advance: Advance) -> Iterator[Line]:
    """For a step from one case to one case, by a clue that alone would leave a choice."""
    before = advance.before[0]
    if len(advance.clues) != 1 or not before:
        return
    allowed = _allowed(cast, advance.clues[0], before)
    if len(advance.placed) > 1 and len(allowed) > 1:
        yield say("one-way")
    elif len(advance.placed) == 1:
        who = advance.placed[0]
        places, free = _names(cast, who, allowed), _names(cast, who, extended(before, cast.anywhere(who)))
        if len(places) > len(free):
            yield say("one-free", a=cast.noun(who), places=free)
        elif len(places) > 1:
            yield say("allows", a=cast.noun(who), places=places)


def _news(cast: Cast, advance: Advance, before: Facts, after: Facts) -> list[Line]:
    """What a case has gained, in the order that one finds it: the anchor, the facings, the others."""
    clue = advance.clues[0] if advance.clues else None
    first = [who for who in advance.placed if clue and who == clue.anchor]
    facings = [
        say("seat-faces", a=cast.sitter(after, seat), way=cast.venue.way(cast.facing(after, seat)))
        for seat in range(len(cast.venue.facing))
        if cast.facing(before, seat) != cast.facing(after, seat)
    ]
    found = [cast.fact(after, who) for who in first]
    if clue and clue.form.side and not _hand(cast, advance, before):
        is_forced = len(advance.after[advance.before.index(before)]) == 1
        is_explained = advance.drawn == 1 and any(_why_only_one(cast, advance))
        if is_forced and _is_counted_back(advance) and not is_explained:
            found.insert(0, say("one-side"))
        facings = [say("one-facing")] if is_forced and facings and not first else []
        facings.append(cast.hand(after, _counted_from(cast, clue, after), clue.form.side))
    rest = [who for who in advance.placed if who not in first]
    return [*found, *facings, *(cast.fact(after, who) for who in rest)]


def _failure(cast: Cast, advance: Advance, before: Facts) -> Line:
    if len(advance.placed) != 1:
        return say("no-room" if advance.placed else "broken")
    who = advance.placed[0]
    places = _names(cast, who, _allowed(cast, advance.clues[0], before))
    if not places and is_negative(advance.clues[0]):
        return say("broken")
    if (
        not (places or cast.venue.turn or cast.venue.is_mixed)
        and advance.clues[0].form.kind in _COUNTED_ALONG
    ):
        return say("past-the-end", a=cast.noun(who))
    if not 0 < len(places) <= _MOST_PLACES_LISTED:
        return say("no-place", a=cast.noun(who))
    return say("taken" if len(places) == 1 else "all-taken", a=cast.noun(who), places=places)


def _allowed(cast: Cast, clue: PlacingClue, case: Facts) -> list[Facts]:
    """What the clue would allow if nobody but those that it names had been placed."""
    return extended(case & (sum(map(cast.about, clue.named)) | cast.about_facing), clue.ways)


def _names(cast: Cast, who: int, cases: Sequence[Facts]) -> list[str | Line]:
    return [cast.place_name(place) for place in sorted({cast.place_of(case, who) for case in cases})]
