"""From a cast and a recipe to a puzzle with its five questions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle, islice
from random import Random

from quizapp.puzzles.making.arrangements.cast import Cast, Entrant
from quizapp.puzzles.making.arrangements.choosing import ClueRecipe, SolvedPuzzle, choose
from quizapp.puzzles.making.arrangements.enquiries import Asker, Enquiry
from quizapp.puzzles.making.arrangements.solving import unplaced
from quizapp.puzzles.making.arrangements.telling import tell
from quizapp.puzzles.posed import Ask, Move, Posed
from quizapp.puzzles.stated import Line, Redraw, say

SET_SIZE = 5
_LETTERS = ("ABCDEFGHJK", "PQRSTUVWYZ", "JKLMNPQRST")  # X is kept for explaining a convention
_TRIES_A_QUESTION = 8


def people(size: int, random: Random) -> tuple[Entrant, ...]:
    return tuple(Entrant(letter, letter, 0, range(size)) for letter in random.choice(_LETTERS)[:size])


def roll_call(entrants: Sequence[Entrant]) -> dict[str, object]:
    """The gaps of a sentence that says who there are."""
    return {"count": say(f"count-{len(entrants)}"), "people": [one.short for one in entrants]}


def pose(
    cast: Cast,
    recipe: ClueRecipe,
    opening: Sequence[Line],
    set_up: Sequence[Line],
    askers: Sequence[Asker],
    random: Random,
) -> Posed:
    """`opening` is printed before the clues, and `set_up` is the first step of the solution."""
    solved = choose(cast, recipe, random)
    enquiries = _enquiries(solved, askers, random)
    moves = tell(cast, solved.advances)
    asks = [_ask(solved, moves, enquiry) for enquiry in enquiries]
    return Posed([tuple(opening), *(clue.line for clue in solved.clues)], asks, [Move(set_up)])


def _enquiries(solved: SolvedPuzzle, askers: Sequence[Asker], random: Random) -> list[Enquiry]:
    found: list[Enquiry] = []
    for asker in islice(cycle(random.sample(askers, len(askers))), 3 * len(askers)):
        tries = (asker(solved, random) for _ in range(_TRIES_A_QUESTION))
        found += islice((each for each in tries if each and _is_fresh(solved, each, found)), 1)
        if len(found) == SET_SIZE:
            return found
    raise Redraw("too few questions that no single clue answers")


def _is_fresh(solved: SolvedPuzzle, enquiry: Enquiry, found: Sequence[Enquiry]) -> bool:
    """Neither one clue, nor the first few steps, nor another question of the set gives its answer."""
    about = set(enquiry.about)
    if any(about == set(other.about) or enquiry.say == other.say for other in found):
        return False
    if _answered_at(solved, enquiry) < len(solved.advances) // 3:
        return False
    return not any(
        about <= set(clue.named) and (len(about) > 1 or len(clue.ways) == 1) for clue in solved.clues
    )


def _answered_at(solved: SolvedPuzzle, enquiry: Enquiry) -> int:
    """The first step after which the answer might be read from the picture."""
    waiting = (unplaced(solved.cast, advance.cases[0], enquiry.about) for advance in solved.advances)
    return next(place for place, left in enumerate(waiting) if not left)


def _ask(solved: SolvedPuzzle, moves: Sequence[Move], enquiry: Enquiry) -> Ask:
    told = _answered_at(solved, enquiry)
    own = [replace(move, tells=True) if place == told else move for place, move in enumerate(moves)]
    answer = say("answer-true" if enquiry.say.key == "ask-true" else "answer", answer=enquiry.key)
    last = Move([say("read-off"), *enquiry.reading, answer])
    return Ask(enquiry.say, enquiry.key, enquiry.decoys, [*own, last], order=enquiry.order)
