"""Chains of inequalities, and what follows about two letters in them."""

from dataclasses import dataclass
from itertools import pairwise
from random import Random

from quizapp.puzzles.making.deduction.verdicts import NUMERALS, Judged, listed, pick_verdict, which_follow
from quizapp.puzzles.posed import Move, Posed
from quizapp.puzzles.stated import Line, Piece, Redraw, say

_TURNED = {">": "<", "≥": "≤", "=": "=", "≤": "≥", "<": ">"}
_MEANINGS = {
    ">": "means-above",
    "≥": "means-not-below",
    "=": "means-level",
    "≤": "means-not-above",
    "<": "means-below",
}
_CODES = "@#$%&*©"
_LETTERS = "ABCDEFGHJKLMNRSTUWXYZ"
_UNKNOWN = "?"
# What may be concluded wrongly from each relation.
# Papers disagree on whether A ≥ B follows from A > B, so that is never asked.
_UNSUPPORTED = {">": "<≤=", "<": ">≥=", "=": "<>", "≥": ">=<", "≤": "<=>", _UNKNOWN: "<>≤≥"}
_PAIRS = {"≥": (">=",), "≤": ("<=",), _UNKNOWN: (">≤", "<≥")}

Links = dict[tuple[str, str], str]


@dataclass(frozen=True, slots=True)
class _Path:
    """The way from one letter to another through the statements."""

    letters: tuple[str, ...]
    signs: tuple[str, ...]

    @property
    def relation(self) -> str:
        down, up = (any(sign in side for sign in self.signs) for side in (">≥", "<≤"))
        if down and up:
            return _UNKNOWN
        return next((sign for sign in "><≥≤" if sign in self.signs), "=")

    @property
    def text(self) -> str:
        return " ".join(
            [self.letters[0], *(f"{s} {end}" for s, end in zip(self.signs, self.letters[1:], strict=True))]
        )

    def claim(self, sign: str) -> str:
        return "\N{NO-BREAK SPACE}".join((self.letters[0], sign, self.letters[-1]))


def pose(level: int, random: Random) -> Posed:
    """One chain; then chains that share a letter; then signs in code."""
    chains = _chains(level, random)
    links = _links(chains, random)
    codes = dict(zip(_TURNED, random.sample(_CODES, len(_TURNED)), strict=True)) if level == 3 else {}
    plain = [_path(chain, links).text for chain in chains]
    paths = [path for path in _all_paths(links) if 2 <= len(path.signs) <= 5]
    claims, pair = _claims(paths, random)
    is_traced = (False, claims[0][0] == claims[1][0])
    judged = [
        _judged(number, *claim, codes, again)
        for number, claim, again in zip(NUMERALS, claims, is_traced, strict=True)
    ]
    given: list[Piece] = [
        (say("intro"), say("either-means")),
        *(say(_MEANINGS[s], code=codes[s]) for s in random.sample(list(codes), len(codes))),
    ]
    given += [say("statements", chains=[_coded(text, codes) for text in plain]), *listed(judged)]
    decoding = [
        Move(say("decode", signs=[say("code-is", code=code, sign=sign) for sign, code in codes.items()])),
        Move(say("decoded", chains=plain)),
    ]
    return Posed(given, [which_follow(judged[0], judged[1], pair, random)], decoding if codes else ())


def _chains(level: int, random: Random) -> list[list[str]]:
    letters = random.sample(_LETTERS, 9)
    if level == 1:
        return [letters[: random.randint(5, 6)]]
    if level == 3:
        main, branch = letters[:5], [random.choice(letters[1:4]), *letters[5 : random.randint(6, 7)]]
        pairs = [random.sample(pair, 2) for chain in (main, branch) for pair in pairwise(chain)]
        return random.sample(pairs, len(pairs))
    chains = [letters[:4]]
    for fresh in (letters[4:7], letters[7:])[: random.randint(1, 2)]:
        fresh.insert(random.randint(0, len(fresh)), random.choice(chains[-1]))
        chains.append(fresh)
    return chains


def _links(chains: list[list[str]], random: Random) -> Links:
    """The signs of a chain mostly point one way, or little would follow from it."""
    links: Links = {}
    for chain in chains:
        is_turned = random.random() < 0.5
        for one, other in pairwise(chain):
            is_turned ^= random.random() < 0.2
            sign = random.choice(">>≥≥=")
            sign = _TURNED[sign] if is_turned else sign
            links[one, other], links[other, one] = sign, _TURNED[sign]
    return links


def _path(letters: list[str], links: Links) -> _Path:
    return _Path(tuple(letters), tuple(links[pair] for pair in pairwise(letters)))


def _all_paths(links: Links) -> list[_Path]:
    walks = [list(pair) for pair in links]
    for walk in walks:
        walks += [[*walk, end] for start, end in links if start == walk[-1] and end not in walk]
    return [_path(walk, links) for walk in walks]


def _claims(paths: list[_Path], random: Random) -> tuple[list[tuple[_Path, str]], Line | None]:
    """Two paths, each with the sign that is claimed between its ends."""
    wanted = pick_verdict(random)
    if len(sure := _sure(paths)) < 4:
        raise Redraw("too little follows from the statements")
    if wanted is None:
        weak = [path for path in paths if path.relation in "≥≤"]
        unsure = [path for path in paths if path.relation in _PAIRS]
        if not unsure:
            raise Redraw("every relation is settled")
        path = random.choice(weak if weak and random.random() < 0.7 else unsure)
        signs = random.sample(random.choice(_PAIRS[path.relation]), 2)
        reason = "pair-any" if path.relation == _UNKNOWN else "pair-weak"
        gaps = {
            "one": path.claim(signs[0]),
            "other": path.claim(signs[1]),
            "known": path.claim(path.relation),
        }
        return [(path, sign) for sign in signs], say(reason, **gaps)
    first = random.choice(sure if wanted[0] else paths)
    # The same two letters twice must not mean "either", so they come in the other answers too.
    if not all(wanted) and random.random() < 0.3 and (first in sure or not wanted[1]):
        second = first
    else:
        ends = {first.letters[0], first.letters[-1]}
        second = random.choice(
            [p for p in (sure if wanted[1] else paths) if {p.letters[0], p.letters[-1]} != ends]
        )
    signs = [
        path.relation if follows else random.choice(_UNSUPPORTED[path.relation])
        for path, follows in zip((first, second), wanted, strict=True)
    ]
    if first == second and (
        signs[0] == signs[1] or any(set(signs) == set(p) for p in _PAIRS.get(first.relation, ()))
    ):
        raise Redraw("the conclusions are the same, or a pair")
    return [(first, signs[0]), (second, signs[1])], None


def _sure(paths: list[_Path]) -> list[_Path]:
    return [path for path in paths if path.relation != _UNKNOWN]


def _judged(number: str, path: _Path, sign: str, codes: dict[str, str], is_traced: bool) -> Judged:
    """A path that `is_traced` already, for the first conclusion, is not traced again."""
    relation, claim = path.relation, path.claim(sign)
    ends = {"start": path.letters[0], "end": path.letters[-1]}
    gaps = {"number": number, "claim": claim, "known": path.claim(relation), "chain": path.text, **ends}
    reading = {_UNKNOWN: "both-ways", "=": "all-equal", "≥": "all-weak", "≤": "all-weak"}.get(
        relation, "one-strict"
    )
    is_open = relation == _UNKNOWN or (relation in "≥≤" and sign in _PAIRS[relation][0])
    outcome = "holds" if sign == relation else "not-certain" if is_open else "false"
    moves = [Move(say("trace", **gaps)), Move([say(reading, **gaps), say(outcome, **gaps)])]
    if is_traced:
        moves = [Move([say("same-letters"), say(outcome, **gaps)])]
    mistake = _mistake(path, sign)
    because = say(mistake, **gaps) if mistake else ()
    return Judged(say("claim", claim=_coded(claim, codes)), sign == relation, moves, mistake, because)


def _mistake(path: _Path, sign: str) -> str | None:
    relation = path.relation
    if relation == _UNKNOWN:
        return "inequality-joined-across"
    if sign == relation:
        return "inequality-chain-not-joined"
    if relation in "≥≤" and sign in _PAIRS[relation][0]:
        return "inequality-weak-as-sure"
    return "inequality-read-backwards" if sign != "=" != relation else None


def _coded(text: str, codes: dict[str, str]) -> str:
    return " ".join(codes.get(word, word) for word in text.split())
