"""The questions that papers ask about floors, boxes, days and attributes."""

from random import Random

from quizapp.puzzles.making.arrangements.cast import Facts
from quizapp.puzzles.making.arrangements.choosing import SolvedPuzzle
from quizapp.puzzles.making.arrangements.enquiries import (
    Asker,
    Enquiry,
    ask_gap,
    ask_true,
    counting,
    nouns_at,
    wrong_options,
)
from quizapp.puzzles.making.arrangements.venue import DIRECTIONS, Venue
from quizapp.puzzles.posed import Decoy
from quizapp.puzzles.stated import Shown, say

_UNNAMED_KEYS_KEPT = 0.1


def order_askers(venue: Venue) -> list[Asker]:
    if venue.story == "match":
        return [_ask_value, _ask_value, _ask_value, _ask_holder, _ask_holder, ask_true]
    askers: list[Asker] = [_ask_who, _ask_place, _ask_next, _ask_beyond, ask_gap, ask_true]
    return [*askers, _ask_value, _ask_holder] if venue.attributes else askers


def _from_the_top(venue: Venue, place: int, shown: Shown) -> list[Decoy]:
    because = say("from-the-top", place=venue.name(place), other=venue.name(venue.size - 1 - place))
    return [] if venue.days else [Decoy(shown, "stack-counted-from-top", because)]


def _ask_who(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast, truth, venue = solved.cast, solved.truth, solved.cast.venue
    place, people = random.randrange(venue.size), cast.in_order(truth)
    slips = _from_the_top(venue, place, cast.noun(people[-1 - place]))
    pool = [cast.noun(who) for who in people]
    decoys = wrong_options(solved, lambda case: nouns_at(cast, case, [place])[0], pool, slips, random)
    line, key = say(f"{venue.story}-ask-who", place=venue.name(place)), people[place]
    return Enquiry(line, [key], cast.noun(key), decoys, [cast.fact(truth, key)])


def _ask_place(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast, truth, venue = solved.cast, solved.truth, solved.cast.venue
    who = random.randrange(len(cast.entrants))
    place, pool = cast.place_of(truth, who), [venue.name(each) for each in range(venue.size)]
    slips = _from_the_top(venue, place, pool[-1 - place])
    decoys = wrong_options(solved, lambda case: pool[cast.place_of(case, who)], pool, slips, random)
    line = say(f"{venue.story}-ask-place", a=cast.noun(who))
    return Enquiry(line, [who], pool[place], decoys, [cast.fact(truth, who)], pool)


def _ask_next(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast, truth, venue = solved.cast, solved.truth, solved.cast.venue
    who, (word, by) = random.randrange(len(cast.entrants)), random.choice(list(DIRECTIONS.items()))
    place, people = cast.place_of(truth, who), cast.in_order(truth)
    if venue.step(place, by) is None:
        return None

    def found(case: Facts, by: int = by) -> Shown | None:
        return next(iter(nouns_at(cast, case, venue.walk(cast.place_of(case, who), by))), None)

    slips = []
    if swapped := found(truth, -by):
        because = say(f"{venue.story}-next-{'down' if by > 0 else 'up'}", a=swapped, b=cast.noun(who))
        slips.append(Decoy(swapped, "arrangement-direction-swapped", [because, say("asked-other-side")]))
    pool = [cast.noun(each) for each in people if each != who]
    line, key = say(f"{venue.story}-ask-next-{word}", b=cast.noun(who)), people[place + by]
    reading = [cast.fact(truth, who), cast.fact(truth, key)]
    return Enquiry(
        line, [who, key], cast.noun(key), wrong_options(solved, found, pool, slips, random), reading
    )


def _ask_beyond(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast, truth, venue = solved.cast, solved.truth, solved.cast.venue
    who, (word, by) = random.randrange(len(cast.entrants)), random.choice(list(DIRECTIONS.items()))

    def beyond(case: Facts) -> list[int]:
        return sorted(venue.walk(cast.place_of(case, who), by))

    name, count = cast.noun(who), len(beyond(truth))
    behind = venue.size - 1 - count
    slips = [
        Decoy(behind, "arrangement-direction-swapped", say("other-side-count", count=behind, a=name)),
        Decoy(count + 1, "arrangement-end-counted", say("self-counted", count=count + 1, a=name)),
    ]
    line = say(f"{venue.story}-ask-beyond-{word}", a=name)
    return counting(solved, line, [who], beyond, venue.size - 1, slips, [cast.fact(truth, who)], random)


def _ask_value(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast = solved.cast
    layer = random.randint(1, len(cast.venue.attributes))
    who = random.choice([each for each, one in enumerate(cast.entrants) if one.layer != layer])
    return _same_place(solved, who, layer, random)


def _ask_holder(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast = solved.cast
    return _same_place(solved, random.randrange(cast.venue.size, len(cast.entrants)), 0, random)


def _same_place(solved: SolvedPuzzle, who: int, layer: int, random: Random) -> Enquiry | None:
    """Asks which entrant of a layer shares someone's place."""
    cast, truth = solved.cast, solved.truth

    def partner(case: Facts) -> int:
        return cast.in_order(case, layer)[cast.place_of(case, who)]

    def shown(each: int) -> Shown:
        return cast.entrants[each].short if layer else cast.noun(each)

    one, key = cast.entrants[who], partner(truth)
    # What no clue names is placed last, so it would be the key far more often than its share.
    if all(key not in clue.named for clue in solved.clues) and random.random() > _UNNAMED_KEYS_KEPT:
        return None
    if layer:
        line = say(f"{cast.venue.attributes[layer - 1]}-ask", a=one.noun)
    else:
        line = say(f"{cast.venue.attributes[one.layer - 1]}-ask-who", value=one.short)
    pool = [shown(each) for each in cast.layer(layer)]
    decoys = wrong_options(solved, lambda case: shown(partner(case)), pool, (), random)
    reading = [cast.fact(truth, each) for each in (who, key) if not cast.is_placed(cast.start, each)]
    return Enquiry(line, [who, key], shown(key), decoys, reading)
