"""From what a maker posed to questions: dealing the options, and writing everything out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from quizapp.maths.prose import prose
from quizapp.maths.units import write
from quizapp.puzzles.posed import Ask, Decoy, Posed
from quizapp.puzzles.stated import Line, Picture, Redraw, Shown
from quizapp.questions.puzzles.writing import Writer
from quizapp.questions.question import CHOICE, Answer, Option, Question, Trap
from quizapp.questions.template import Mistake


@dataclass(frozen=True, slots=True)
class Hand:
    """One question's options in the order shown. With fewer wanted, the maker's last decoys go."""

    ask: Ask
    shown: tuple[Shown, ...]
    decoys: tuple[Decoy, ...]  # the best first

    @property
    def asked(self) -> tuple[Line, ...]:
        return (self.ask.say,) if isinstance(self.ask.say, Line) else tuple(self.ask.say)


def deal(ask: Ask, count: int, random: Random) -> Hand:
    decoys: dict[Shown, Decoy] = {}
    for decoy in ask.decoys:
        if decoy.shown != ask.key and len(decoys) < count - 1:
            decoys.setdefault(decoy.shown, decoy)
    if len(decoys) < count - 1:
        raise Redraw(f"fewer than {count - 1} wrong options")
    shown = [ask.key, *decoys]
    random.shuffle(shown)
    return Hand(
        ask, tuple(sorted(shown, key=ask.order.index) if ask.order else shown), tuple(decoys.values())
    )


def write_out(
    blank: Question, posed: Posed, hand: Hand, count: int, writer: Writer, mistakes: Mapping[str, Mistake]
) -> Question:
    """`blank` says where the question comes from. With a `count` of 0 its answer is to be typed."""
    ask = hand.ask
    offered = hand.decoys[: count - 1] if count else hand.decoys
    is_number = all(isinstance(each, int) for each in hand.shown)
    unit = ask.unit if is_number else CHOICE
    key = replace(_option(ask.key, unit, writer), correct=True)
    wrong = {decoy.shown: _wrong(decoy, unit, writer, mistakes) for decoy in offered}
    options = [wrong.get(each, key) for each in hand.shown if each in wrong or each == ask.key]

    moves = [*posed.moves, *ask.moves]
    hints = next((place for place, move in enumerate(moves) if move.tells), len(moves) - 1)
    stimulus, stem = writer.stimulus(posed.given), writer.lines(hand.asked, "\n")
    return replace(
        blank,
        text=prose(stimulus.in_words, "\n", stem) if posed.given else stem,
        stimulus=stimulus if posed.given else None,
        stem=stem if posed.given else None,
        answer=Answer(key.value, unit, key.text),
        options=tuple(options) if count else (),
        steps=tuple(writer.step(move, place < hints) for place, move in enumerate(moves)),
        shortcut=tuple(map(writer.step, ask.shortcut)),
        traps=_traps(list(wrong.values()), mistakes),
        hints=hints,
    )


def _option(shown: Shown, unit: str, writer: Writer) -> Option:
    if isinstance(shown, Picture):
        figure = writer.figure(shown)
        return Option(figure.description, None, False, figure=figure)
    if isinstance(shown, int) and unit != CHOICE:
        return Option(write(Fraction(shown), unit), Fraction(shown), False)
    return Option(writer.gap(shown, "capital"), None, False)


def _wrong(decoy: Decoy, unit: str, writer: Writer, mistakes: Mapping[str, Mistake]) -> Option:
    option = _option(decoy.shown, unit, writer)
    if decoy.mistake is None:
        return option
    return replace(option, mistake=mistakes[decoy.mistake].id, sentence=writer.lines(decoy.because) or None)


def _traps(wrong: Sequence[Option], mistakes: Mapping[str, Mistake]) -> tuple[Trap, ...]:
    by_id = {mistake.id: mistake for mistake in mistakes.values()}
    traps: dict[str, Trap] = {}
    for option in wrong:
        if each := by_id.get(option.mistake or ""):
            trap = Trap(
                each.id, each.name, each.explanation, each.remedy, option.value, None, option.sentence
            )
            traps.setdefault(each.id, trap)
    return tuple(traps.values())
