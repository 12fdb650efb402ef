"""Two pairs of clusters that are related by one rule, and a third pair to complete or to choose."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from random import Random

from quizapp.puzzles.making.alphabet import LETTERS, moved, opposite, place, shift_between, shifted, signed
from quizapp.puzzles.making.decency import refuse_rude
from quizapp.puzzles.making.series.clusters import miscounted, passes_an_end, worked_move
from quizapp.puzzles.making.series.diagrams import one_over_another
from quizapp.puzzles.making.series.options import balanced, with_letter
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Piece, Redraw, say

_STAGES: Mapping[str, Callable[[str], str]] = {
    "reverse": lambda letters: letters[::-1],
    "swap-pairs": lambda letters: "".join(letters[at ^ 1] for at in range(len(letters))),
    "swap-halves": lambda letters: letters[len(letters) // 2 :] + letters[: len(letters) // 2],
    "opposite": opposite,
}


@dataclass(frozen=True, slots=True)
class Relation:
    """Its stages are done in order, and then each letter moves by the shift of its position."""

    stages: tuple[str, ...]
    shifts: tuple[int, ...]

    def staged(self, letters: str) -> str:
        for stage in self.stages:
            letters = _STAGES[stage](letters)
        return letters

    def of(self, letters: str) -> str:
        return moved(self.staged(letters), self.shifts)


def pose(level: int, random: Random) -> Posed:
    relation = _relation(level, random)
    first, second, third, *others = (_cluster(relation, random, wraps=level > 1) for _ in range(7))
    if len({first, second, third, *others}) < 7:
        raise Redraw("a cluster comes twice")
    examples = [_pair(each, relation.of(each)) for each in (first, second)]
    moves = _finding(relation, first, second)
    key = relation.of(third)
    given: list[Piece] = [(say("intro"), say("wraps")), *examples]
    if random.random() < 0.6:
        decoys = _decoys(relation, third, random)
        moves += [*_applying(relation, third, "use-on"), Move(say("so-related", left=third, right=key))]
        ask = Ask(say("ask-partner", left=third), key, decoys, moves)
    else:
        decoys = [_wrong_pair(relation, each, at % 3, random) for at, each in enumerate(others)]
        moves += [*_applying(relation, third, "test-options"), Move(say("so-pair", left=third, right=key))]
        ask = Ask(say("ask-pair"), _pair(third, key), decoys, moves)
    refuse_rude([*examples, third, key, *(decoy.shown for decoy in decoys)])
    return Posed(given, [ask])


def _relation(level: int, random: Random) -> Relation:
    way, one, other = random.choice((1, -1)), *random.sample(range(1, 5 if level == 1 else 7), 2)
    if level == 1:
        in_turn = random.choice(((one, one), (one, one), (one, -one)))
        return Relation((), tuple(way * shift for shift in (in_turn * 2)[: random.choice((3, 4))]))
    size = random.choice((4, 4, 5))
    same, taking_turns = (way * min(one, other),) * size, ((way * one, -way * other) * size)[:size]
    if level == 2:
        growing = tuple(way * (min(one, other, 3) + at) for at in range(size))
        zigzag = tuple(shift * (-1) ** at for at, shift in enumerate(growing))
        relations = [Relation((), shifts) for shifts in (growing, growing[::-1], zigzag, taking_turns)]
        return random.choice([*relations, Relation(("opposite",), (0,) * size)])
    shuffle = "reverse" if size % 2 else random.choice(("reverse", "swap-pairs", "swap-halves"))
    return random.choice(
        [
            Relation((shuffle,), same),
            Relation((shuffle,), same),
            Relation(("reverse",), tuple(same[0] * (-1) ** at for at in range(size))),
            Relation((shuffle, "opposite"), (0,) * size),
            Relation(("opposite",), same),
        ]
    )


def _cluster(relation: Relation, random: Random, *, wraps: bool) -> str:
    margin = 0 if wraps else max(map(abs, relation.shifts))
    return "".join(random.sample(LETTERS[margin : len(LETTERS) - margin], len(relation.shifts)))


def _pair(left: str, right: str) -> Line:
    return say("pair", left=left, right=right)


def _finding(relation: Relation, first: str, second: str) -> list[Move]:
    moves = []
    result, staged = relation.of(first), relation.staged(first)
    if relation.stages:
        straight = [
            list(map(signed, map(shift_between, each, relation.of(each)))) for each in (first, second)
        ]
        if straight[0] == straight[1]:
            raise Redraw("plain shifts explain both pairs")
        moves.append(Move(say("shifts-disagree", one=straight[0], other=straight[1])))
        idea = say("try-opposites" if relation.stages[0] == "opposite" else "try-new-order")
        moves.append(Move([idea, *_stage_lines(relation, first)]))
    if any(relation.shifts):
        shifts = [signed(shift) for shift in relation.shifts]
        found = say("find-shifts", top=staged, bottom=result, shifts=shifts)
        moves.append(Move(found, one_over_another(staged, result, relation.shifts)))
    else:
        before = opposite(staged)
        moves.append(Move(say("add-to-27", bottom=result), one_over_another(before, result, None)))
    checked = [say("check-second"), *_stage_lines(relation, second), *_shift_lines(relation, second)]
    return [*moves, Move(checked)]


def _applying(relation: Relation, letters: str, opening: str) -> list[Move]:
    staged, result = relation.staged(letters), relation.of(letters)
    said = [say(opening, left=letters), *_stage_lines(relation, letters), *_shift_lines(relation, letters)]
    if not any(relation.shifts):
        return [Move(said, one_over_another(opposite(staged), result, None), tells=True)]
    said += [worked_move(*each) for each in zip(staged, relation.shifts, strict=True) if passes_an_end(*each)]
    return [Move(said, one_over_another(staged, result, relation.shifts), tells=True)]


def _stage_lines(relation: Relation, letters: str) -> list[Line]:
    lines = []
    for stage in relation.stages:
        old, letters = letters, _STAGES[stage](letters)
        lines.append(say(f"do-{stage}", old=old, new=letters))
    return lines


def _shift_lines(relation: Relation, letters: str) -> list[Line]:
    shifts = [signed(shift) for shift in relation.shifts]
    line = say("do-shifts", shifts=shifts, old=relation.staged(letters), new=relation.of(letters))
    return [line] if any(relation.shifts) else []


def _decoys(relation: Relation, letters: str, random: Random) -> list[Decoy]:
    key, shifts = relation.of(letters), relation.shifts
    rightly = [*_stage_lines(relation, letters), *_shift_lines(relation, letters)]
    misread = []
    if any(shifts):
        misread.append(("letter-move-backwards", replace(relation, shifts=tuple(-each for each in shifts))))
        misread.append(("analogy-one-move-for-all", replace(relation, shifts=shifts[:1] * len(shifts))))
    if relation.stages and relation.stages[0] != "opposite":
        misread.append(("analogy-order-kept", replace(relation, stages=relation.stages[1:])))
    if relation.stages and any(shifts):
        misread.append(("analogy-move-left-out", replace(relation, shifts=(0,) * len(shifts))))
    mistaken = []
    for mistake, wrong in misread:
        used = [signed(shift) for shift in wrong.shifts]
        because = [say(mistake, wrong=wrong.of(letters), used=used), *rightly]
        mistaken.append(Decoy(wrong.of(letters), mistake, because))

    def slip(at: int) -> Decoy:
        if shifts[at]:
            return miscounted(key, at, shifts[at], random)
        start, wrong = opposite(key[at]), shifted(key[at], random.choice((-1, 1)))
        because = [
            say("not-this-letter", right=key[at], wrong=wrong),
            say("opposite-of", start=start, place=place(start), number=place(key[at]), end=key[at]),
        ]
        return Decoy(with_letter(key, at, wrong), "analogy-wrong-opposite", because)

    return balanced(key, mistaken, slip, random)


def _wrong_pair(relation: Relation, letters: str, nth: int, random: Random) -> Decoy:
    decoy = _decoys(relation, letters, random)[nth]
    return replace(decoy, shown=_pair(letters, str(decoy.shown)))
