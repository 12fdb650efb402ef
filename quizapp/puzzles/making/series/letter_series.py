"""A series of letters or clusters, in which each place moves by a rule of its own."""

from dataclasses import dataclass, replace
from random import Random
from typing import Literal

from quizapp.puzzles.making.alphabet import LETTERS, letter_at, place, shift_between, shifted, signed
from quizapp.puzzles.making.decency import refuse_rude
from quizapp.puzzles.making.series.clusters import miscounted, ordinal, walk, worked_move
from quizapp.puzzles.making.series.diagrams import UNKNOWN, chain
from quizapp.puzzles.making.series.options import around, balanced, with_letter
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Piece, Redraw, say

Pace = Literal["steady", "growing", "alternating"]


@dataclass(frozen=True, slots=True)
class Track:
    """The letters that one place holds, from the first term to the last."""

    pace: Pace
    letters: str
    steps: tuple[int, ...]


def pose(level: int, random: Random) -> Posed:
    paces: list[Pace]
    if level == 1:
        singles: list[Pace] = ["steady", "growing", "alternating"]
        paces = ["steady"] * 2 if random.random() < 0.5 else [random.choice(singles)]
    elif level == 2:
        if random.random() < 0.2:
            return _two_in_turn(random)
        paces = ["steady"] * random.choice((3, 4, 4))
    else:
        changing: list[Pace] = ["growing", "growing", "alternating"]
        paces = [*random.sample(changing, 2), "steady"]
        random.shuffle(paces)
    length = 5 if set(paces) == {"steady"} else 6
    tracks = [_track(pace, length, level, random) for pace in paces]
    if len(tracks) > 1 and len({track.steps for track in tracks}) == 1 and level > 1:
        raise Redraw("every place moves alike")
    if len(tracks) == 1:
        return _single_letters(tracks[0], random)
    return _clusters(tracks, random.choice((2, 3, 4, 4)) if level == 2 else length - 1, random)


def _track(pace: Pace, length: int, level: int, random: Random) -> Track:
    way, longest = random.choice((1, 1, -1)), 4 if level == 1 else 7
    if pace == "steady":
        sizes = [random.randint(2, longest)] * (length - 1)
    elif pace == "growing":
        first, growth = random.randint(1, 2 if level == 1 else 4), random.choice((1, 2)) if level > 1 else 1
        sizes = [first + growth * at for at in range(length - 1)][:: random.choice((1, 1, -1))]
    else:
        one, other = random.sample(range(1, longest + 1), 2)
        turn = random.choice((1, -1)) if level > 1 else 1
        sizes = [other * turn if at % 2 else one for at in range(length - 1)]
    steps = tuple(way * size for size in sizes)
    return Track(pace, walk(steps, random, wraps=level > 1), steps)


def _single_letters(track: Track, random: Random) -> Posed:
    moves = [
        Move(say("write-places"), chain(track.letters[:-1] + UNKNOWN, [*track.steps[:-1], None])),
        Move(_rule(track, len(track.steps))),
        Move(worked_move(track.letters[-2], track.steps[-1])),
    ]
    key = track.letters[-1]
    mistaken = [] if track.pace == "steady" else [_move_repeated(key, 0, track)]
    return _posed(list(track.letters), len(track.steps), _letters_near(track, mistaken, random), moves)


def _two_in_turn(random: Random) -> Posed:
    odd, even = _track("steady", 4, 1, random), _track("steady", 4, 1, random)
    if odd.steps == even.steps:
        raise Redraw("the two series move alike")
    terms = [letter for pair in zip(odd.letters, even.letters, strict=True) for letter in pair]
    shown, astray = list(even.letters[:-1]), shifted(odd.letters[-1], odd.steps[0])
    moves = [
        Move(say("two-in-turn")),
        Move(say("odd-places", letters=list(odd.letters)), chain(odd.letters, odd.steps)),
        Move(say("even-places", letters=shown), chain(even.letters[:-1] + UNKNOWN, [*even.steps[:-1], None])),
        Move([_rule(even, 3), worked_move(shown[-1], even.steps[-1])]),
    ]
    because = say("other-series", wrong=astray, other=list(odd.letters), own=shown)
    decoys = _letters_near(even, [Decoy(astray, "letter-other-series", because)], random)
    return _posed(terms, len(terms) - 1, decoys, moves)


def _clusters(tracks: list[Track], blank: int, random: Random) -> Posed:
    terms = ["".join(letters) for letters in zip(*(track.letters for track in tracks), strict=True)]
    key = terms[blank]
    moves = [Move(say("place-by-place"))]
    for at, track in enumerate(tracks):
        said = [
            say("take-place", nth=ordinal(at + 1)),
            _rule(track, blank),
            worked_move(track.letters[blank - 1], track.steps[blank - 1]),
        ]
        moves.append(Move(said, chain(track.letters, track.steps), tells=at > 0))
    moves.append(Move(say("together", key=key)))
    mistaken = [_move_repeated(key, at, track) for at, track in enumerate(tracks) if track.pace != "steady"]
    mistaken = mistaken or [_wrong_way(key, at, track, blank) for at, track in enumerate(tracks)]
    decoys = balanced(
        key, mistaken, lambda at: miscounted(key, at, tracks[at].steps[blank - 1], random), random
    )
    return _posed(terms, blank, decoys, moves)


def _rule(track: Track, blank: int) -> Line:
    seen, step = [signed(step) for step in track.steps[: blank - 1]], signed(track.steps[blank - 1])
    return say(f"moves-{track.pace}", seen=seen, step=step, change=signed(track.steps[1] - track.steps[0]))


def _move_repeated(key: str, at: int, track: Track) -> Decoy:
    start, last = track.letters[-2], track.steps[-2]
    wrong = shifted(start, last)
    because = [
        say("move-repeated", start=start, wrong=wrong, last=signed(last)),
        _rule(track, len(track.steps)),
    ]
    return Decoy(with_letter(key, at, wrong), "letter-move-repeated", because)


def _wrong_way(key: str, at: int, track: Track, blank: int) -> Decoy:
    start, step = track.letters[blank - 1], track.steps[blank - 1]
    wrong = shifted(start, -step)
    because = say("wrong-way", start=start, wrong=wrong, used=signed(-step), step=signed(step), right=key[at])
    return Decoy(with_letter(key, at, wrong), "letter-move-backwards", because)


def _letters_near(track: Track, mistaken: list[Decoy], random: Random) -> list[Decoy]:
    key = track.letters[-1]
    number = place(key) + len(LETTERS)  # so that there is room below A
    named = [*mistaken, miscounted(key, 0, track.steps[-1], random)]
    numbered = [replace(decoy, shown=number + shift_between(key, str(decoy.shown))) for decoy in named]
    near = around(number, numbered, 1, random)
    return [replace(decoy, shown=letter_at(decoy.shown)) for decoy in near if isinstance(decoy.shown, int)]


def _posed(terms: list[str], blank: int, decoys: list[Decoy], moves: list[Move]) -> Posed:
    refuse_rude([*terms, *(decoy.shown for decoy in decoys)])
    shown = [UNKNOWN if at == blank else term for at, term in enumerate(terms)]
    given: list[Piece] = [(say("intro"), say("wraps")), say("series", terms=shown)]
    return Posed(given, [Ask(say("ask"), terms[blank], decoys, moves)])
