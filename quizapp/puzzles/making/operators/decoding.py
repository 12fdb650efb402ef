"""An expression whose signs stand for other operations, and its value."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random

from quizapp.puzzles.making.near_numbers import believable, decoys_round
from quizapp.puzzles.making.operators.expressions import (
    ADDING_FIRST,
    BODMAS,
    DIVIDE,
    LEFT_TO_RIGHT,
    MINUS,
    PLUS,
    SIGNS,
    TIMES,
    Expression,
    Token,
    after,
    chain,
    draw_expression,
    interchange,
    numbers_in,
    opened,
    replaced,
    stages,
    tokens_in,
    value_of,
    written,
)
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Redraw, say

_STAND_INS = ("ABCD", "PQRS", "JKLM", "@#$&")


@dataclass(frozen=True, slots=True)
class Disguise:
    """What each printed sign or number really is, and the sentences that say so."""

    lines: tuple[Line, ...]
    signs: Mapping[Token, Token]
    numbers: Mapping[Token, Token] = field(default_factory=dict)

    @property
    def backwards(self) -> dict[Token, Token]:
        return {real: printed for printed, real in {**self.signs, **self.numbers}.items()}


def pose(level: int, random: Random) -> Posed:
    if level == 1:
        real = draw_expression([TIMES, *random.sample([PLUS, MINUS, DIVIDE], 2)], random, top=9)
        disguise = _stand_ins(random)
    elif level == 2:
        real = draw_expression(SIGNS, random)
        disguise = random.choice([_other_signs, _other_signs, _interchanged])(random)
    elif random.random() < 0.6:
        real = draw_expression(SIGNS, random, brackets=2, top=15)
        disguise = _other_signs(random)
    else:
        real = draw_expression([*SIGNS, TIMES], random, brackets=1, top=15)
        disguise = _interchanged(random, random.sample(numbers_in(real), 2))
    printed, key = replaced(real, disguise.backwards), int(value_of(real))
    mistaken = list(_mistaken(printed, real, disguise))
    if len(believable(key, mistaken)) < 2:
        raise Redraw("too few mistakes lead to a believable option")
    decoys = decoys_round(key, mistaken, random)
    rewrite = Move(say("rewrite-both" if disguise.numbers else "rewrite"), working=chain(real))
    ask = Ask([say("value"), say("expression", text=written(printed))], key, decoys, [rewrite, *_moves(real)])
    return Posed([disguise.lines, say("bodmas")], [ask])


def _meanings(printed: Sequence[str], real: Sequence[str]) -> Disguise:
    pairs = list(zip(printed, real, strict=True))
    lines = [say("means", printed=one, real=other) for one, other in pairs]
    return Disguise((say("new-meanings"), *lines), dict(pairs))


def _stand_ins(random: Random) -> Disguise:
    return _meanings(random.choice(_STAND_INS), random.sample(SIGNS, len(SIGNS)))


def _other_signs(random: Random) -> Disguise:
    while True:
        real = random.sample(SIGNS, len(SIGNS))
        if all(one != other for one, other in zip(SIGNS, real, strict=True)):
            return _meanings(SIGNS, real)


def _interchanged(random: Random, numbers: Sequence[int] = ()) -> Disguise:
    signs = random.sample(SIGNS, len(SIGNS))
    pairs = (signs[:2], signs[2:])
    lines = [say("swap-signs", first=first, second=second) for first, second in pairs]
    if not numbers:
        return Disguise(tuple(lines), interchange(*pairs))
    lines.append(say("swap-numbers", first=numbers[0], second=numbers[1]))
    return Disguise(tuple(lines), interchange(*pairs), interchange(numbers))


def _moves(real: Expression) -> Iterator[Move]:
    for bracket in real:
        if isinstance(bracket, tuple):
            worth = int(value_of(bracket))
            yield Move(say("do-bracket"), working=chain((bracket,), (worth,)), value=worth)
    now = opened(real)
    for sign, doing in ((DIVIDE, "do-divide"), (TIMES, "do-multiply")):
        while sign in now:
            place = now.index(sign)
            part = now[place - 1 : place + 2]
            result = int(value_of(part))
            lines = [say("now", text=written(now))] * (now != real) + [say(doing)]
            yield Move(lines, working=chain(part, (result,)), value=result)
            now = (*now[: place - 1], result, *now[place + 2 :])
    doing = "do-rest" if len(now) > 3 else "do-add" if PLUS in now else "do-subtract"
    yield Move(say(doing), working=chain(now, (value_of(now),)), value=int(value_of(now)))


def _mistaken(printed: Expression, real: Expression, disguise: Disguise) -> Iterator[Decoy]:
    """Each mistake is really made, and is offered if it ends in a whole number."""
    terms = after(after(opened(real), (DIVIDE,)), (TIMES,))
    tries = [
        ("operators-left-to-right", real, LEFT_TO_RIGHT),
        ("operators-added-before-subtracting", terms, ADDING_FIRST),
        ("operators-brackets-dropped", tuple(tokens_in(real)), BODMAS),
        ("operators-numbers-not-interchanged", replaced(printed, disguise.signs), BODMAS),
    ]
    if PLUS in disguise.signs:
        tries.append(("operators-signs-unchanged", replaced(printed, disguise.numbers), BODMAS))
        tries.append(("operators-meaning-backwards", replaced(printed, disguise.backwards), BODMAS))
    tries.append(("operators-plus-minus-mixed", replaced(real, interchange((PLUS, MINUS))), BODMAS))
    for mistake, worked, order in tries:
        try:
            value = value_of(worked, order)
        except ZeroDivisionError:
            continue
        if value.denominator == 1:
            facts = {"worked": written(worked), "real": written(real), "terms": written(stages(real)[-2])}
            yield Decoy(int(value), mistake, say(mistake, value=int(value), **facts))
