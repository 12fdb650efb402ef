"""Four clusters, or four pairs of them, of which three are built by one rule."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from random import Random

from quizapp.puzzles.making.alphabet import LETTERS, VOWELS, moved, opposite, place, shifted, signed
from quizapp.puzzles.making.decency import refuse_rude
from quizapp.puzzles.making.series.clusters import ordinal, passes_an_end, walk, worked_move
from quizapp.puzzles.making.series.diagrams import chain, one_over_another
from quizapp.puzzles.making.series.options import with_letter
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Piece, Redraw, say

_OPTIONS = 4
# Which positions hold opposite letters.
_PARTNERS = (((0, 1), (2, 3)), ((0, 3), (1, 2)), ((0, 2), (1, 3)))


def pose(level: int, random: Random) -> Posed:
    odd = random.randrange(_OPTIONS)
    if level < 3:
        return _by_gaps(level, odd, random)
    return _by_shifts(odd, random) if random.random() < 0.6 else _by_opposites(odd, random)


def _by_gaps(level: int, odd: int, random: Random) -> Posed:
    if level == 1:
        way = random.choice((1, 1, -1))
        usual = [way * random.randint(2, 4) for _ in range(2)]
    else:
        usual = [random.choice((1, 1, -1)) * size for size in random.sample(range(2, 8), 3)]
    gaps = [_spoiled(usual, random) if at == odd else usual for at in range(_OPTIONS)]
    clusters = [walk(each, random, wraps=level > 1) for each in gaps]
    facts = [
        say("has-gaps", cluster=cluster, moves=_signed(each))
        for cluster, each in zip(clusters, gaps, strict=True)
    ]
    moves = [Move(say("find-gaps"))]
    moves += map(Move, facts, map(chain, clusters, gaps))
    decoys = [
        _follows(cluster, fact, cluster[:-1], usual) for cluster, fact in zip(clusters, facts, strict=True)
    ]
    return _posed(
        "clusters", decoys, odd, moves, say("three-move-alike", moves=_signed(usual), key=clusters[odd])
    )


def _by_shifts(odd: int, random: Random) -> Posed:
    usual = [random.choice((1, -1)) * size for size in random.sample(range(2, 8), 3)]
    moves, decoys = [Move(say("find-shifts"))], []
    for at in range(_OPTIONS):
        shifts = _spoiled(usual, random) if at == odd else usual
        left = "".join(random.sample(LETTERS, len(usual)))
        right = moved(left, shifts)
        fact = say("has-shifts", left=left, right=right, moves=_signed(shifts))
        moves.append(Move(fact, one_over_another(left, right, shifts)))
        decoys.append(_follows(f"{left}–{right}", fact, left, usual))
    return _posed(
        "pairs", decoys, odd, moves, say("three-move-alike", moves=_signed(usual), key=decoys[odd].shown)
    )


def _by_opposites(odd: int, random: Random) -> Posed:
    partners = random.choice(_PARTNERS)
    moves, decoys, gaps = [], [], set()
    for at in range(_OPTIONS):
        letters: dict[int, str] = {}
        for (one, other), letter in zip(partners, random.sample(LETTERS[1:-1], 2), strict=True):
            letters |= {one: letter, other: opposite(letter)}
        cluster = "".join(letters[position] for position in sorted(letters))
        if at == odd:
            position = random.randrange(len(cluster))
            cluster = with_letter(cluster, position, shifted(cluster[position], random.choice((-1, 1))))
        sums = [_added(cluster[one], cluster[other]) for one, other in partners]
        fact = say("has-sums", cluster=cluster, sums=sums)
        moves.append(Move(fact))
        decoys.append(Decoy(cluster, "odd-one-opposites-missed", [fact, say("sums-like-two-others")]))
        gaps.add(tuple(place(b) - place(a) for a, b in pairwise(cluster)))
    if len(gaps) < _OPTIONS:
        raise Redraw("two clusters have the same gaps")
    (a, b), (c, d) = ([ordinal(position + 1) for position in pair] for pair in partners)
    opening = Move([say("gaps-differ"), say("add-places", a=a, b=b, c=c, d=d)])
    return _posed("clusters", decoys, odd, [opening, *moves], say("three-opposite", key=decoys[odd].shown))


def _spoiled(usual: list[int], random: Random) -> list[int]:
    at = random.randrange(len(usual))
    return [*usual[:at], usual[at] + random.choice((-1, 1)), *usual[at + 1 :]]


def _follows(shown: str, fact: Line, starts: str, shifts: Sequence[int]) -> Decoy:
    wrapped = [worked_move(*each) for each in zip(starts, shifts, strict=True) if passes_an_end(*each)]
    mistake = "odd-one-wrap-missed" if wrapped else "odd-one-gap-miscounted"
    return Decoy(shown, mistake, [*wrapped[:1], fact, say("moves-like-two-others")])


def _posed(kind: str, options: list[Decoy], odd: int, moves: list[Move], verdict: Line) -> Posed:
    shown = [str(option.shown) for option in options]
    refuse_rude(shown)
    vowels = Counter(sum(letter in VOWELS for letter in each) for each in shown)
    if _OPTIONS - 1 in vowels.values():
        raise Redraw("a cluster stands out by its vowels")
    # Only the odd one can share some of its letters with another, which would give it away.
    if any(len(set(column)) < _OPTIONS for column in zip(*shown, strict=True) if column[0] in LETTERS):
        raise Redraw("two clusters have a letter in the same position")
    # Three clusters are enough to show which is the odd one.
    moves[3] = Move(moves[3].say, moves[3].picture, tells=True)
    given: list[Piece] = [(say(f"intro-{kind}"), say("wraps"), say("not-vowels")), say("four", shown=shown)]
    return Posed(given, [Ask(say("ask"), shown[odd], options, [*moves, Move(verdict)], order=shown)])


def _signed(shifts: Sequence[int]) -> list[str]:
    return [signed(shift) for shift in shifts]


def _added(one: str, other: str) -> str:
    return f"{one} + {other} = {place(one)} + {place(other)} = {place(one) + place(other)}"
