"""The questions that papers ask about seats."""

from collections.abc import Callable, Sequence
from random import Random

from quizapp.puzzles.making.arrangements.cast import Cast, Facts
from quizapp.puzzles.making.arrangements.choosing import SolvedPuzzle
from quizapp.puzzles.making.arrangements.enquiries import (
    Asker,
    Enquiry,
    ask_gap,
    ask_true,
    counting,
    end_counted,
    nouns_at,
    side_swapped,
    wrong_options,
)
from quizapp.puzzles.making.arrangements.venue import SIDES, Venue
from quizapp.puzzles.posed import Decoy
from quizapp.puzzles.stated import Line, Shown, say


def seat_askers(venue: Venue) -> list[Asker]:
    askers: list[Asker] = [_ask_counted, _ask_counted, _ask_neighbours, ask_true]
    if venue.rows == 2:
        return [*askers, _ask_across, _ask_across] + [_ask_where] * (venue.width > 3)
    if venue.turn:
        return [*askers, _ask_where, _ask_gap_round] + [_ask_across] * (venue.size % 2 == 0)
    return [*askers, _ask_where, ask_gap, _ask_ends]


def _towards(cast: Cast, case: Facts, who: int, side: int) -> list[int]:
    """The seats on one side of someone, the nearest first."""
    seat = cast.place_of(case, who)
    return cast.venue.walk(seat, side * cast.facing(case, seat))


def _farthest(venue: Venue) -> int:
    return (venue.size - 1) // 2 if venue.turn else min(venue.width - 1, 4)


def _company(cast: Cast, who: int, key: int) -> list[Shown]:
    """Those who could be the answer, and then others if they are too few to fill the options."""
    others = [each for each in cast.layer(0) if each != who]
    alike = [each for each in others if cast.entrants[each].homes == cast.entrants[key].homes]
    return [
        cast.noun(each)
        for each in (alike + [each for each in others if each not in alike])[: max(len(alike), 5)]
    ]


def _ask_counted(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast, truth = solved.cast, solved.truth
    who, (word, side) = random.choice(cast.layer(0)), random.choice(list(SIDES.items()))
    count, seat = random.randint(1, _farthest(cast.venue)), cast.place_of(truth, who)
    passed = _towards(cast, truth, who, side)[:count]
    if len(passed) < count:
        return None

    def found(case: Facts, side: int = side, count: int = count) -> Shown | None:
        return next(iter(nouns_at(cast, case, _towards(cast, case, who, side)[count - 1 : count])), None)

    name, nth, slips = cast.noun(who), say(f"ordinal-{count}"), []
    if swapped := found(truth, -side):
        slips.append(side_swapped(cast, truth, seat, side, swapped))
    if count > 1 and (short := found(truth, count=count - 1)):
        first = nouns_at(cast, truth, passed)[0]
        slips.append(Decoy(short, "seat-own-seat-counted", say("own-seat", a=name, first=first)))
    key = cast.in_order(truth)[passed[-1]]
    line = (
        say("seat-ask-nth", b=name, side=say(word), nth=nth)
        if count > 1
        else say("seat-ask-next", b=name, side=say(word))
    )
    decoys = wrong_options(solved, found, _company(cast, who, key), slips, random)
    reading = [cast.hand(truth, seat, side), say("count-from", a=name, names=nouns_at(cast, truth, passed))]
    return Enquiry(line, [who, key], cast.noun(key), decoys, reading)


def _position(word: str, count: int) -> Line:
    if count == 1:
        return say("position-next", side=say(word))
    return say("position-nth", side=say(word), nth=say(f"ordinal-{count}"))


def _ask_where(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    """The first four options are two distances on each side, so that none is most like the others."""
    cast, truth, farthest = solved.cast, solved.truth, _farthest(solved.cast.venue)
    who, (word, other_word) = random.choice(cast.layer(0)), random.sample(list(SIDES), 2)
    count, side, seat = random.randint(1, farthest), SIDES[word], cast.place_of(truth, who)
    passed = _towards(cast, truth, who, side)[:count]
    if len(passed) < count:
        return None
    other = cast.in_order(truth)[passed[-1]]

    def found(case: Facts) -> Shown | None:
        for each, by in SIDES.items():
            if (place := cast.place_of(case, other)) in (seats := _towards(cast, case, who, by)[:farthest]):
                return _position(each, seats.index(place) + 1)
        return None

    second, *spare = random.sample([each for each in range(1, farthest + 1) if each != count], farthest - 1)
    pool = [_position(each, far) for far in (count, second) for each in (other_word, word)]
    pool.append(_position(random.choice(list(SIDES)), spare[0]) if spare else say("position-opposite"))
    name, names = cast.noun(who), nouns_at(cast, truth, passed)
    slips = [
        side_swapped(cast, truth, seat, side, _position(other_word, count)),
        Decoy(_position(word, count + 1), "seat-own-seat-counted", say("own-seat", a=name, first=names[0])),
    ]
    decoys = wrong_options(solved, found, pool, slips, random, keep_order=True)
    reading = [cast.hand(truth, seat, side), say("count-from", a=name, names=names)]
    line = say("seat-ask-where", a=cast.noun(other), b=name)
    return Enquiry(line, [who, other], _position(word, count), decoys, reading)


def _ask_across(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast, truth = solved.cast, solved.truth
    who = random.choice(cast.layer(0))

    def facing(case: Facts) -> int:
        return cast.in_order(case)[cast.venue.across(cast.place_of(case, who))]

    key = facing(truth)
    decoys = wrong_options(solved, lambda case: cast.noun(facing(case)), _company(cast, who, key), (), random)
    line = say("seat-ask-opposite" if cast.venue.turn else "seat-ask-across", b=cast.noun(who))
    there = cast.place_name(cast.place_of(truth, key))
    reading = [cast.fact(truth, who), say("across-is", place=there, a=cast.noun(key))]
    return Enquiry(line, [who, key], cast.noun(key), decoys, reading)


def _ask_gap_round(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast, truth = solved.cast, solved.truth
    who, other = random.sample(cast.layer(0), 2)
    word, side = random.choice(list(SIDES.items()))

    def between(case: Facts, side: int = side) -> list[int]:
        seats = _towards(cast, case, who, side)
        return seats[: seats.index(cast.place_of(case, other))]

    seat, names = cast.place_of(truth, who), {"a": cast.noun(other), "b": cast.noun(who)}
    slips = [
        side_swapped(cast, truth, seat, side, len(between(truth, -side))),
        end_counted(len(between(truth)) + 1, **names),
    ]
    line, reading = say("seat-ask-gap-side", side=say(word), **names), [cast.hand(truth, seat, side)]
    return counting(solved, line, [who, other], between, cast.venue.size - 2, slips, reading, random)


def _ask_neighbours(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    cast = solved.cast
    who = random.choice(cast.layer(0))
    line = say("seat-ask-neighbours", a=cast.noun(who))
    return _pair(solved, line, [who], lambda case: cast.venue.neighbours(cast.place_of(case, who)), random)


def _ask_ends(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    return _pair(solved, say("seat-ask-ends"), [], lambda case: [0, solved.cast.venue.size - 1], random)


def _pair(
    solved: SolvedPuzzle,
    line: Line,
    named: list[int],
    seats: Callable[[Facts], Sequence[int]],
    random: Random,
) -> Enquiry | None:
    """In the first four options each of four people appears twice, so that no name gives the key away."""
    cast, truth = solved.cast, solved.truth

    def sitters(case: Facts) -> list[int]:
        return [cast.in_order(case)[seat] for seat in seats(case)]

    def shown(people: Sequence[int]) -> Line:
        return say("pair", names=[cast.noun(each) for each in sorted(people)])

    if len(key := sitters(truth)) < 2:
        return None
    others = [each for each in cast.layer(0) if each not in key + named]
    random.shuffle(others)
    others.sort(key=lambda each: cast.entrants[each].homes != cast.entrants[key[0]].homes)
    (a, b), (c, d, e) = key, others[:3]
    pool = [shown(each) for each in ([a, c], [b, d], [c, d], [e, random.choice([a, b, c, d])])]
    decoys = wrong_options(solved, lambda case: shown(sitters(case)), pool, (), random, keep_order=True)
    return Enquiry(line, named + key, shown(key), decoys, [cast.fact(truth, each) for each in named + key])
