"""Syllogisms. What follows is derived rule by rule, and what does not is shown false in a drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations
from random import Random

from quizapp.puzzles.making.deduction.circles import Layout, draw, holds, lay_out
from quizapp.puzzles.making.deduction.claims import (
    ALL,
    FEW,
    FORMS,
    NO,
    SOME,
    SOME_NOT,
    Proofs,
    Proposition,
    derive,
    proof_of,
)
from quizapp.puzzles.making.deduction.verdicts import NUMERALS, Judged, listed, pick_verdict, which_follow
from quizapp.puzzles.posed import Move, Posed
from quizapp.puzzles.stated import Line, Piece, Redraw, say

_NOUNS = [
    "bags",
    "bells",
    "boats",
    "books",
    "bottles",
    "boxes",
    "buses",
    "cars",
    "chairs",
    "clocks",
    "coins",
    "cups",
    "doors",
    "drums",
    "fans",
    "flags",
    "jars",
    "keys",
    "kites",
    "lamps",
    "maps",
    "pens",
    "plates",
    "rings",
    "roads",
    "ropes",
    "shirts",
    "shoes",
    "spoons",
    "stones",
    "tables",
    "toys",
    "trees",
    "walls",
    "wheels",
]
_LONGEST_PROOF = 4


@dataclass(frozen=True, slots=True)
class _Conclusion:
    claim: Proposition
    is_possibility: bool = False

    def follows(self, proofs: Proofs) -> bool:
        return self.claim.opposite not in proofs if self.is_possibility else self.claim in proofs


@dataclass(frozen=True, slots=True)
class _Argument:
    statements: Sequence[Proposition]
    proofs: Proofs
    drawing: Layout

    def layout_with(self, claim: Proposition) -> Layout:
        if holds(claim, self.drawing):
            return self.drawing
        return lay_out([claim, *(part for each in self.statements for part in each.parts)])


def pose_definite(level: int, random: Random) -> Posed:
    forms = (ALL, ALL, ALL, SOME, SOME, NO, NO, *[SOME_NOT] * (level > 1))
    return _pose(random.choices(forms, k=level + 1), level, random, possibilities=False)


def pose_possible(level: int, random: Random) -> Posed:
    forms = [FEW, *random.choices((ALL, ALL, ALL, NO, NO, SOME, *[FEW] * (level > 1)), k=level)]
    return _pose(random.sample(forms, len(forms)), level, random, possibilities=True)


def _pose(forms: list[str], level: int, random: Random, *, possibilities: bool) -> Posed:
    if ALL not in forms and NO not in forms:
        raise Redraw("no two statements can be joined")
    nouns = random.sample(_NOUNS, len(forms) + 1)
    statements = [
        Proposition(form, *(pair[::-1] if random.random() < 0.1 * level else pair))
        for form, pair in zip(forms, pairwise(nouns), strict=True)
    ]
    argument = _Argument(
        statements, derive(statements), lay_out([p for each in statements for p in each.parts])
    )
    conclusions, is_pair = _conclusions(argument, nouns, possibilities, random)
    judged = [_judged(number, each, argument) for number, each in zip(NUMERALS, conclusions, strict=True)]
    given: list[Piece] = [
        (say("intro"), say("either-means")),
        say("statements"),
        *(each.line for each in statements),
        *listed(judged),
    ]
    drawing = Move(say("draw-few" if FEW in forms else "draw"), draw(argument.drawing))
    return Posed(
        given, [which_follow(judged[0], judged[1], say("pair") if is_pair else None, random)], [drawing]
    )


def _conclusions(
    argument: _Argument, nouns: list[str], possibilities: bool, random: Random
) -> tuple[list[_Conclusion], bool]:
    """Between them they reach across every statement, so that none is needless."""
    proofs = argument.proofs
    claims = [Proposition(form, a, b) for a, b in permutations(nouns, 2) for form in FORMS]
    claims = [c for c in claims if c not in argument.statements and c.opposite not in argument.statements]
    claims = [
        c
        for c in claims
        if all(len(proof_of(e, proofs)) <= _LONGEST_PROOF for e in (c, c.opposite) if e in proofs)
    ]
    # Papers disagree on whether "some are not" follows from "no", so that is never asked.
    candidates = [_Conclusion(c) for c in claims if c.form != SOME_NOT or c._replace(form=NO) not in proofs]
    if possibilities:
        # Papers disagree on whether a certainty counts as a possibility, so that is never asked.
        candidates += 2 * [_Conclusion(c, True) for c in claims if c.form in (ALL, SOME) and c not in proofs]

    def crossed(each: _Conclusion) -> set[int]:
        return set(range(*sorted((nouns.index(each.claim.a), nouns.index(each.claim.b)))))

    everything = set(range(len(nouns) - 1))
    wanted = pick_verdict(random)
    if wanted is None:
        undecided = [c for c in claims if c not in proofs and c.opposite not in proofs]
        across = [c for c in undecided if crossed(_Conclusion(c)) == everything]
        if not across:
            raise Redraw("nothing is left open")
        claim = random.choice(across)
        return [_Conclusion(claim), _Conclusion(claim.opposite)], True
    random.shuffle(candidates)
    firsts, seconds = ([each for each in candidates if each.follows(proofs) == want] for want in wanted)
    for first in firsts:
        for second in seconds:
            asks_possibility = first.is_possibility or second.is_possibility
            if (
                _are_two_ideas(first, second, proofs)
                and asks_possibility == possibilities
                and crossed(first) | crossed(second) == everything
            ):
                return [first, second], False
    raise Redraw("too little follows from the statements")


def _are_two_ideas(first: _Conclusion, second: _Conclusion, proofs: Proofs) -> bool:
    """Opposites may come where one is certain, so that their look alone does not mean "either"."""
    if first.claim == second.claim.opposite:
        is_settled = first.claim in proofs or second.claim in proofs
        return is_settled and not (first.is_possibility or second.is_possibility)
    return first.claim != second.claim and (first.claim.a, first.claim.b) != (second.claim.b, second.claim.a)


def _judged(number: str, conclusion: _Conclusion, argument: _Argument) -> Judged:
    claim, proofs = conclusion.claim, argument.proofs
    if conclusion.is_possibility:
        line = claim.worded(f"can-{claim.form}")
        if claim.opposite in proofs:
            moves = _proved(claim.opposite, proofs, say("impossible", number=number))
            is_few = claim.form == ALL and claim._replace(form=FEW) in argument.statements
            mistake = "syllogism-few-as-some" if is_few else "syllogism-ruled-out"
            return Judged(
                line, False, moves, mistake, say(mistake, number=number, certain=claim.opposite.line)
            )
        move = _shown("possible", number, claim, argument)
        mistake = "syllogism-possibility-doubted"
        return Judged(line, True, [move], mistake, say(mistake, number=number))
    if claim in proofs:
        is_joined = any(len(proofs[step]) > 1 for step in proof_of(claim, proofs))
        mistake = "syllogism-link-missed" if is_joined else "syllogism-restating-missed"
        because = [say(mistake, number=number), _step(claim, proofs)]
        return Judged(
            claim.line, True, _proved(claim, proofs, say("certain", number=number)), mistake, because
        )
    if claim.opposite in proofs:
        moves = _proved(claim.opposite, proofs, say("false", number=number))
        mistake = "syllogism-ruled-out"
        return Judged(
            claim.line, False, moves, mistake, say(mistake, number=number, certain=claim.opposite.line)
        )
    move = _shown("uncertain", number, claim.opposite, argument)
    mistake = _leap(claim, proofs)
    return Judged(
        claim.line, False, [move], mistake, say(mistake, number=number, a=say(claim.a), b=say(claim.b))
    )


def _leap(claim: Proposition, proofs: Proofs) -> str:
    """How a claim that may or may not be true comes to be believed."""
    if claim.form == ALL and Proposition(ALL, claim.b, claim.a) in proofs:
        return "syllogism-all-reversed"
    if claim.form == SOME_NOT and claim._replace(form=SOME) in proofs:
        return "syllogism-some-as-not-all"
    return "syllogism-possible-as-certain"


def _shown(key: str, number: str, seen: Proposition, argument: _Argument) -> Move:
    """A drawing of the statements in which `seen` is true."""
    layout = argument.layout_with(seen)
    if layout is argument.drawing:
        return Move(say(f"{key}-first", number=number, seen=seen.line))
    return Move(say(key, number=number, seen=seen.line), draw(layout))


def _proved(claim: Proposition, proofs: Proofs, outcome: Line) -> list[Move]:
    steps = [_step(each, proofs) for each in proof_of(claim, proofs)]
    return [*map(Move, steps[:-1]), Move([*steps[-1:], outcome])]


def _step(claim: Proposition, proofs: Proofs) -> Line:
    sources = [source.line for source in proofs[claim]]
    if len(sources) == 1:
        return say("restate", one=sources[0], result=claim.line)
    return say("join", one=sources[0], other=sources[1], result=claim.line)
