"""Data sufficiency: some clues are enough if every order or family that fits them gives one answer."""

from collections.abc import Sequence

from quizapp.puzzles.proving.relations.families import claim_of, families_that_fit
from quizapp.puzzles.proving.relations.orders import answer_in, orders_that_fit
from quizapp.puzzles.stated import Line, Stated, Unsound


def check(stated: Stated) -> list[list[int]]:
    ((_, options),) = stated.questions
    one, other = (piece[1:] for piece in stated.given if isinstance(piece, tuple))
    first, second, together = (_is_enough(stated.lines, clues) for clues in (one, other, one + other))
    true = {
        "verdict-first": first and not second,
        "verdict-second": second and not first,
        "verdict-either": first and second,
        "verdict-both": together and not first and not second,
        "verdict-neither": not together,
    }
    return [[n for n, option in enumerate(options) if isinstance(option, Line) and true[option.key]]]


def _is_enough(lines: Sequence[Line], clues: Sequence[Line]) -> bool:
    (asked,) = (line["question"] for line in lines if line.key == "question")
    answers: set[object]
    if asked.key == "how-related":
        families = families_that_fit([claim_of(clue) for clue in clues])
        relations = {family.relation(asked["who"], asked["of"]) for family in families}
        if len(relations) > 1 and len({relation and relation[-1] for relation in relations}) == 1:
            raise Unsound("only the side of the family is open, which some would call enough")
        answers = set(relations)
    else:
        (people,) = (line["people"] for line in lines if line.key.endswith("-group"))
        answers = {answer_in(order, asked) for order in orders_that_fit(people, clues)}
    if not answers:
        raise Unsound("the statements cannot be true")
    return len(answers) == 1 and None not in answers
