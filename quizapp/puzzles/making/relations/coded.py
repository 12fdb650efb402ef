"""Relations written with signs: reading an expression, choosing one, or filling in a sign."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from random import Random

from quizapp.puzzles.making.relations.family import Family, draw_letters, grown_from, kin_of
from quizapp.puzzles.making.relations.kin import NAMED, SEX, WAY, Kin, Tie, generations, is_kin, noun
from quizapp.puzzles.making.relations.kin_options import generation_gap, how_related
from quizapp.puzzles.making.relations.tracing import drawing_moves, reading
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Piece, Redraw, say

_SIGNS = ("+", "−", "×", "÷", "@", "#", "$", "%", "&")
_TRIES = 200


@dataclass(frozen=True, slots=True)
class _KinSign:
    mark: str
    word: str
    of_right: bool  # it says what the person on its right is, not the one on its left

    @property
    def rise(self) -> int:
        """By how many generations the person on its left is above the other."""
        return generations((self.word,)) * (-1 if self.of_right else 1)

    def tie(self, left: str, right: str) -> Tie:
        return Tie(right, self.word, left) if self.of_right else Tie(left, self.word, right)

    def meaning(self, left: str, right: str) -> Line:
        tie = self.tie(left, right)
        return say(
            "means", left=left, sign=self.mark, right=right, who=tie.who, kin=noun((self.word,)), of=tie.of
        )


@dataclass(frozen=True, slots=True)
class _KinExpression:
    names: Sequence[str]
    signs: Sequence[_KinSign]
    from_left: bool  # the question is about the relatives of the person on the left

    @property
    def ends(self) -> tuple[str, str]:
        """Who is asked about, and whose relative they are."""
        return (self.names[-1], self.names[0]) if self.from_left else (self.names[0], self.names[-1])

    @property
    def links(self) -> list[tuple[_KinSign, tuple[str, str]]]:
        return list(zip(self.signs, pairwise(self.names), strict=True))[:: 1 if self.from_left else -1]

    @property
    def stages(self) -> list[Family] | None:
        return grown_from(self.ends[1], [sign.tie(*pair) for sign, pair in self.links])

    @property
    def kin(self) -> Kin | None:
        stages = self.stages
        return kin_of(stages[-1], self.ends[0]) if stages else None

    def with_sign(self, place: int, sign: _KinSign) -> "_KinExpression":
        return replace(self, signs=(*self.signs[:place], sign, *self.signs[place + 1 :]))

    def written(self, blank: int | None = None) -> Line:
        marks = ["?" if place == blank else sign.mark for place, sign in enumerate(self.signs)]
        pairs = zip(marks, self.names[1:], strict=True)
        return say("expression", terms=[self.names[0], *(term for pair in pairs for term in pair)])

    def drawn(self) -> tuple[list[Move], Family]:
        stages = self.stages
        assert stages is not None
        told = [(sign.meaning(*pair), stage) for (sign, pair), stage in zip(self.links, stages, strict=True)]
        return drawing_moves(self.ends[1], told), stages[-1]


def pose(level: int, random: Random) -> Posed:
    size = 3 + level
    turned = random.sample(range(size), 2 if level == 3 else 0)
    marks = random.sample(_SIGNS[:4] if level == 1 else _SIGNS, size)
    words = random.sample(list(WAY), size)
    code = [_KinSign(marks[place], words[place], place in turned) for place in range(size)]
    form = random.choice([_read, _choose, _fill]) if level == 3 else _read
    count = {1: 2, 2: random.randint(3, 4), 3: 5 if form is _read else 3}[level]
    names = draw_letters(random)[: count + 1]
    from_left = level > 1 and random.random() < 0.3
    expression = next(_sound(names, code, from_left, random), None)
    if expression is None:
        raise Redraw("these signs make no relation that has a name")
    left, right = ("P", "Q") if names[0] < "P" else ("A", "B")
    given: list[Piece] = [say("code-opening"), *(sign.meaning(left, right) for sign in code)]
    return Posed([*given, say("family-rules")], [form(expression, code, random)])


def _sound(
    names: Sequence[str], code: Sequence[_KinSign], from_left: bool, random: Random
) -> Iterator[_KinExpression]:
    for _ in range(_TRIES):
        drawn = _KinExpression(names, random.choices(code, k=len(names) - 1), from_left)
        kin = drawn.kin
        if kin in NAMED and (len(kin) > 1 or len(names) == 3) and len(set(drawn.signs)) >= len(names) - 2:
            yield drawn


def _read(expression: _KinExpression, code: Sequence[_KinSign], random: Random) -> Ask:
    moves, family = expression.drawn()
    ask = how_related(family, expression.ends[0], random)
    assert isinstance(ask.say, Line)
    asked = [say("given-expression", expression=expression.written()), ask.say]
    return replace(ask, say=asked, moves=[*moves, *ask.moves])


def _choose(expression: _KinExpression, code: Sequence[_KinSign], random: Random) -> Ask:
    """The options are pairs that differ in one sign, so the key does not have the commonest signs."""
    (who, of), kin = expression.ends, expression.kin
    assert kin is not None

    def neighbours(centre: _KinExpression) -> list[_KinExpression]:
        near = [centre.with_sign(*change) for change in product(range(len(centre.signs)), code)]
        return [each for each in random.sample(near, len(near)) if each.kin in NAMED and each.kin != kin]

    others = (
        each for each in _sound(expression.names, code, expression.from_left, random) if each.kin != kin
    )
    rival, spare = next(others, None), next(others, None)
    if rival is None or spare is None:
        raise Redraw("too few other expressions")
    wrong = [*neighbours(expression)[:1], rival, *neighbours(rival)[:1], spare]
    decoys = [_decoy(each.written(), each, kin) for each in wrong]
    asked = say("which-expression", who=who, kin=noun(kin), of=of)
    needs = Move(
        [say(f"needs-{SEX[kin[-1]]}", who=who), generation_gap(generations(kin), who, of), say("strike-out")]
    )
    trial = Move(say("test-expression", expression=expression.written()), tells=True)
    return Ask(asked, expression.written(), decoys, [needs, trial, *_tested(expression)])


def _fill(expression: _KinExpression, code: Sequence[_KinSign], random: Random) -> Ask:
    (who, of), kin = expression.ends, expression.kin
    assert kin is not None
    blank = random.randrange(len(expression.signs))
    key, (left, right) = expression.signs[blank], expression.names[blank : blank + 2]
    filled = [(sign, expression.with_sign(blank, sign)) for sign in random.sample(code, len(code))]
    decoys = [_decoy(sign.mark, each, kin) for sign, each in filled if each.kin != kin]
    asked = say("which-sign", expression=expression.written(blank), who=who, kin=noun(kin), of=of)
    able = [sign.mark for sign in code if sign.rise == key.rise]
    others = [sign.meaning(*pair) for sign, pair in expression.links if pair != (left, right)]
    moves = [
        Move([say("needed"), generation_gap(generations(kin), who, of), *others]),
        Move([say("count-other-signs"), generation_gap(key.rise, left, right)]),
        Move(say("signs-that-fit" if able[1:] else "sign-that-fits", signs=able, sign=key.mark), tells=True),
    ]
    return Ask(asked, key.mark, decoys, [*moves, *_tested(expression)])


def _tested(expression: _KinExpression) -> list[Move]:
    moves, family = expression.drawn()
    return [*moves, reading(family, expression.ends[0])]


def _decoy(shown: str | Line, expression: _KinExpression, wanted: Kin) -> Decoy:
    (who, of), kin, stages = expression.ends, expression.kin, expression.stages
    if stages is None:
        return Decoy(shown)
    found = stages[-1][who]
    opening = say("with-this", expression=expression.written())
    if found.generation != generations(wanted):
        return Decoy(shown, "kin-generation-miscounted", [opening, generation_gap(found.generation, who, of)])
    if found.sex != SEX[wanted[-1]]:
        return Decoy(shown, "kin-sex-mistaken", [opening, say(f"why-{found.sex or 'unsexed'}", who=who)])
    if kin in NAMED and [WAY[word] for word in kin] == [WAY[word] for word in wanted]:
        return Decoy(shown, "kin-wrong-side", [opening, is_kin(who, kin, of)])
    return Decoy(shown)
