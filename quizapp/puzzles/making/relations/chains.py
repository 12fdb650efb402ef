"""A family told in clues, or in the words of someone who points to a relative."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from quizapp.puzzles.making.relations.family import (
    Family,
    draw_letters,
    draw_ties,
    grown_from,
    kin_of,
    route,
    with_tie,
)
from quizapp.puzzles.making.relations.kin import NAMED, WAY, Tie, is_kin
from quizapp.puzzles.making.relations.kin_options import how_related
from quizapp.puzzles.making.relations.pointing import pose_pointing
from quizapp.puzzles.making.relations.tracing import drawing_moves
from quizapp.puzzles.posed import Posed
from quizapp.puzzles.stated import Line, say

_TIES = {1: (2,), 2: (3, 4), 3: (5, 6)}
_MOST_GENERATIONS = 4


@dataclass(frozen=True, slots=True)
class _FamilyClue:
    line: Line
    ties: tuple[Tie, ...]


def pose(level: int, random: Random) -> Posed:
    if level > 1 and random.random() < 0.3:
        return pose_pointing(level + 1, random)
    names = draw_letters(random)
    count = random.choice(_TIES[level])
    first, who = names[0], names[count]
    length = random.choice({1: (1, 2, 2, 2), 2: (2, 2, 3), 3: (2, 3, 3)}[level])
    ties, family = _draw(names, count, length, level, random)
    clues = _worded(ties, family, who, compound=level == 3)
    ties = [tie for clue in clues for tie in clue.ties]
    stages = grown_from(first, ties)
    assert stages is not None
    moves = drawing_moves(first, [(clue.line, stages[ties.index(clue.ties[-1])]) for clue in clues])
    lines = tuple(clue.line for clue in random.sample(clues, len(clues)))
    return Posed([lines, say("family-rules")], [how_related(stages[-1], who, random)], moves)


def _draw(
    names: Sequence[str], count: int, length: int, level: int, random: Random
) -> tuple[list[Tie], Family]:
    """Where the chain leaves a sex unsaid, a clue about one more person may say it."""
    while True:
        ties, family = draw_ties(names[: count + 1], random, forwards=0.7 if level == 1 else 0.5)
        steps = route(family, names[count])
        unsexed = [end for _, _, end in steps if family[end].sex is None]
        if len(steps) != length or _height(family) > _MOST_GENERATIONS:
            continue
        if len(unsexed) == 1 and count == min(_TIES[level]) and level > 1:
            word = random.choice(["husband", "wife", "father", "mother"])
            extra = names[count + 1]
            ties.append(
                Tie(extra, word, unsexed[0]) if WAY[word] == "spouse" else Tie(unsexed[0], word, extra)
            )
            family = with_tie(family, ties[-1]) or family
        if kin_of(family, names[count]) in NAMED:
            return ties, family


def _height(family: Family) -> int:
    return len({each.generation for each in family.values()})


def _worded(ties: Sequence[Tie], family: Family, asked: str, compound: bool) -> list[_FamilyClue]:
    """Two ties may become one clue, such as "daughter-in-law", which leaves the person between unnamed."""
    clues = [_FamilyClue(tie.line, (tie,)) for tie in ties]
    for place in range(len(ties) - 1) if compound else ():
        pair = ties[place : place + 2]
        inner, outer = pair if pair[0].who == pair[1].of else pair[::-1]
        middle, kin = inner.who, (inner.word, outer.word)
        if middle == outer.of != asked and kin in NAMED and _stands_apart(family, middle):
            unnamed = (Tie("1", inner.word, inner.of), Tie(outer.who, outer.word, "1"))
            clue = _FamilyClue(
                is_kin(outer.who, kin, inner.of), unnamed if inner is pair[0] else unnamed[::-1]
            )
            return [*clues[:place], clue, *clues[place + 2 :]]
    return clues


def _stands_apart(family: Family, name: str) -> bool:
    """With one other person in each household, someone left unnamed could not be one of those named."""
    own = family[name]
    homes = [home for each in family.values() if each is not own for home in (each.born_in, each.wed_in)]
    return homes.count(own.born_in) == homes.count(own.wed_in) == 1
