"""A question about a finished arrangement, and the kinds of question that every venue has."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from random import Random

from quizapp.puzzles.making.arrangements.cast import Cast, Facts
from quizapp.puzzles.making.arrangements.choosing import SolvedPuzzle, is_negative
from quizapp.puzzles.making.arrangements.clues import PlacingClue, clue_of, true_names
from quizapp.puzzles.making.arrangements.forms import forms_of
from quizapp.puzzles.posed import Decoy
from quizapp.puzzles.stated import Line, Shown, say

DECOYS = 4
_STATEMENTS = ("next", "nth", "gap", "across", "at", "is", "link")
_TRIES = 40


@dataclass(frozen=True, slots=True)
class Enquiry:
    say: Line
    about: Sequence[int]  # once these are placed, the answer can be read
    key: Shown
    decoys: Sequence[Decoy]
    reading: Sequence[Line]  # how to read it from the picture
    order: Sequence[Shown] = field(default=())


Asker = Callable[[SolvedPuzzle, Random], Enquiry | None]


def missed_clue(clue: PlacingClue, shown: Shown) -> Decoy:
    mistake = "arrangement-negative-clue-missed" if is_negative(clue) else "arrangement-clue-missed"
    return Decoy(shown, mistake, say("missed", clue=clue.line))


def wrong_options(
    solved: SolvedPuzzle,
    answer: Callable[[Facts], Shown | None],
    pool: Sequence[Shown],
    slips: Sequence[Decoy],
    random: Random,
    *,
    keep_order: bool = False,
) -> list[Decoy]:
    """Slips in reading the picture, answers that come from missing one clue, and then the rest of the pool.

    With `keep_order` the pool has been balanced so that the key does not stand out, and is only labelled.
    """
    wrong = [each for each in pool if each != answer(solved.truth)]
    named = {slip.shown: slip for slip in reversed(slips) if slip.shown in wrong}
    for clue in _easily_missed(solved):
        shown = answer(solved.rivals[clue])
        if shown is not None and shown in wrong and shown not in named and len(named) < 2:
            named[shown] = missed_clue(clue, shown)
    if not keep_order:
        random.shuffle(wrong)
        wrong.sort(key=lambda each: each not in named)
    return [named.get(each, Decoy(each)) for each in wrong]


def _easily_missed(solved: SolvedPuzzle) -> Iterator[PlacingClue]:
    """Those used last come first."""
    return (clue for advance in reversed(solved.advances) for clue in advance.clues)


def counting(
    solved: SolvedPuzzle,
    line: Line,
    about: Sequence[int],
    counted: Callable[[Facts], Sequence[int]],
    most: int,
    slips: Sequence[Decoy],
    reading: Sequence[Line],
    random: Random,
) -> Enquiry:
    """A question whose answer is how many places `counted` finds."""
    cast, places = solved.cast, counted(solved.truth)
    pool: list[Shown] = [*random.sample(range(most + 1), most + 1)]
    decoys = wrong_options(solved, lambda case: len(counted(case)), pool, slips, random, keep_order=True)
    found = say("count-these", names=nouns_at(cast, solved.truth, places)) if places else say("count-none")
    return Enquiry(line, about, len(places), decoys, [*reading, found], range(most + 1))


def nouns_at(cast: Cast, case: Facts, places: Sequence[int]) -> list[str | Line]:
    people = cast.in_order(case)
    return [cast.noun(people[place]) for place in places]


def ask_gap(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    """How many are between two people in one line."""
    cast, size = solved.cast, solved.cast.venue.size
    apart = random.randrange(1, size)
    low = random.randrange(size - apart)
    pair = random.sample([cast.in_order(solved.truth)[place] for place in (low, low + apart)], 2)
    names = {"a": cast.noun(pair[0]), "b": cast.noun(pair[1])}

    def between(case: Facts) -> range:
        one, other = sorted(cast.place_of(case, who) for who in pair)
        return range(one + 1, other)

    line = say(f"{cast.venue.story}-ask-gap", **names)
    reading = [cast.fact(solved.truth, who) for who in pair]
    return counting(solved, line, pair, between, size - 2, [end_counted(apart, **names)], reading, random)


def end_counted(count: int, **names: str | Line) -> Decoy:
    return Decoy(count, "arrangement-end-counted", say("end-counted", count=count, **names))


def ask_true(solved: SolvedPuzzle, random: Random) -> Enquiry | None:
    """Each option's form is drawn in the same way, whether it is to be true or false."""
    cast, truth, forms = solved.cast, solved.truth, forms_of(solved.cast.venue)
    kinds = [kind for kind in _STATEMENTS if kind in forms]
    layers = [cast.in_order(truth, layer) for layer in range(len(cast.venue.attributes) + 1)]
    statements: list[PlacingClue] = []
    for _ in range(DECOYS + 1):
        form = random.choice(forms[random.choice(kinds)])
        for _ in range(_TRIES):
            # A false statement is a true one about the same seats with the people shuffled.
            people = [random.sample(each, len(each)) for each in layers] if statements else layers
            named = true_names(cast, form, people, truth, random)
            if named is None or any({*named} == {*each.named} for each in (*statements, *solved.clues)):
                continue
            if (statement := clue_of(cast, form, named)).allows(truth) != bool(statements):
                statements.append(statement)
                break
        else:
            return None
    key, *false = statements
    reading = [cast.fact(truth, who) for who in key.named if not cast.is_placed(cast.start, who)]
    if key.form.side:
        reading.append(cast.hand(truth, cast.place_of(truth, key.anchor), key.form.side))
    reading = [say("test-each"), *(line for line in reading if line != key.line)]
    return Enquiry(say("ask-true"), key.named, key.line, [_false(solved, each) for each in false], reading)


def _false(solved: SolvedPuzzle, statement: PlacingClue) -> Decoy:
    cast, form = solved.cast, statement.form
    places = [cast.place_of(solved.truth, who) for who in statement.named]
    if form.side and form.holds(*places, -cast.facing(solved.truth, places[-1])):
        return side_swapped(cast, solved.truth, places[-1], form.side, statement.line)
    for clue in _easily_missed(solved):
        if statement.allows(solved.rivals[clue]):
            return missed_clue(clue, statement.line)
    return Decoy(statement.line)


def side_swapped(cast: Cast, case: Facts, seat: int, side: int, shown: Shown) -> Decoy:
    mistake = "seat-sides-swapped-at-table" if cast.venue.turn else "seat-sides-swapped-in-row"
    return Decoy(shown, mistake, [cast.hand(case, seat, side), say("other-way")])
