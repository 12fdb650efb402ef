"""Two words and their codes in letters, and the code of a third."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from random import Random

from quizapp.puzzles.making.alphabet import VOWELS, moved, place, shift_between, shifted, signed
from quizapp.puzzles.making.coding.letter_rules import LetterRule, draw_rule
from quizapp.puzzles.making.coding.slips import close_decoys, interchanged
from quizapp.puzzles.making.coding.strips import Strip, strips
from quizapp.puzzles.making.coding.words import words_of
from quizapp.puzzles.making.decency import refuse_rude
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Piece, Redraw, say


def pose(level: int, random: Random) -> Posed:
    rule, length = draw_rule(level, random)
    first, second, word = random.sample(words_of(length, repeats=rule.order == "same"), 3)
    if rule.change == "vowels" and not set(word) & set(VOWELS) <= set(first + second):
        raise Redraw("the examples do not show what happens to a vowel of the word")
    if rule.change == "vowels" and rule.shifts(first) == rule.shifts(second):
        raise Redraw("the examples have their vowels in the same places")
    key = rule.code(word)
    slip = interchanged if rule.change == "none" else partial(_miscounted, by=random.choice([1, -1]))
    decoys = close_decoys(key, [(str(each.shown), each) for each in _mistaken(rule, word)], slip, random)
    refuse_rude([key, *(decoy.shown for decoy in decoys)])
    refuse_rude(
        each for text in (first, second, word) for each in {rule.code(text), rule.ordered(text)} - {text}
    )
    examples = [say("coded", word=each, code=rule.code(each)) for each in (first, second)]
    given: list[Piece] = [(say("code-language"), *examples), say("wraps")]
    return Posed(
        given, [Ask(say("code-of", word=word), key, decoys, list(_moves(rule, first, second, word)))]
    )


def _miscounted(code: Sequence[str], at: int, by: int) -> list[str]:
    return [*code[:at], shifted(code[at], by), *code[at + 1 :]]


def _moves(rule: LetterRule, first: str, second: str, word: str) -> Iterator[Move]:
    facts = {"word": first, "code": rule.code(first)}
    if rule.change == "none":
        yield Move(say("same-letters", **facts))
    elif rule.order == "same":
        yield Move(say("compare", **facts))
    else:
        direct = [list(map(signed, map(shift_between, each, rule.code(each)))) for each in (first, second)]
        if direct[0] == direct[1]:
            raise Redraw("the examples can be coded without a new order")
        yield Move(say("no-pattern", first=first, second=second, moves=direct[0], others=direct[1]))
    yield _shown(_in_words(rule, first), rule, first)
    yield _shown([say("check", word=second, code=rule.code(second))], rule, second)
    yield _shown([say("apply", word=word, code=rule.code(word))], rule, word)


def _shown(lines: Sequence[Line], rule: LetterRule, word: str) -> Move:
    """With the word's picture, and a note on the first letter that goes round the end of the alphabet."""
    notes = [
        say("past-z" if by > 0 else "before-a", letter=letter, move=signed(by), code=shifted(letter, by))
        for letter, by in zip(rule.ordered(word), rule.shifts(word), strict=True)
        if place(letter) + by != place(shifted(letter, by))
    ]
    return Move([*lines, *notes[:1]], _picture(rule, word))


def _in_words(rule: LetterRule, word: str) -> list[Line]:
    lines = [say(f"order-{rule.order}", word=word, ordered=rule.ordered(word))] * (rule.order != "same")
    moves = list(map(signed, rule.shifts(word)))
    change = say(f"change-{rule.change}", moves=moves, first=signed(rule.by[0]), other=signed(rule.by[1]))
    return lines if rule.change == "none" else [*lines, change]


def _picture(rule: LetterRule, word: str) -> Picture:
    letters, code, sources = rule.ordered(word), rule.code(word), rule.sources(len(word))
    rows = [Strip("word", word)]
    if rule.change == "none":
        return strips(*rows, Strip("code", code, sources=sources))
    if rule.order != "same":
        rows.append(Strip("order", letters, sources=sources))
    rows.append(Strip("place", list(map(place, letters))))
    if rule.change != "opposite":
        rows.append(Strip("move", list(map(signed, rule.shifts(word)))))
    return strips(*rows, Strip("place", list(map(place, code))), Strip("code", code))


def _mistaken(rule: LetterRule, word: str) -> Iterator[Decoy]:
    letters, key, (first, other) = rule.ordered(word), rule.code(word), rule.by
    facts = {"word": word, "ordered": letters, "letter": letters[0], "right": key[0]}

    def decoy(mistake: str, code: str) -> Decoy:
        return Decoy(code, mistake, say(mistake, wrong=code[0], move=moves[0], moves=moves, **facts))

    moves = list(map(signed, rule.shifts(word)))
    if rule.change == "none":
        for order in ("reversed", "pairs", "halves", "turned"):
            yield decoy("coding-other-order", LetterRule(order).code(word))
        return
    if rule.order != "same":
        yield decoy("coding-order-kept", replace(rule, order="same").code(word))
    if rule.change == "opposite":
        yield decoy("coding-opposite-from-26", moved(key, [-1] * len(key)))
        return
    yield decoy("coding-moved-wrong-way", replace(rule, by=(-first, -other)).code(word))
    if rule.change != "steady":
        yield decoy("coding-one-move-for-all", moved(letters, rule.shifts(word)[:1] * len(word)))
    elif abs(first) > 1:
        yield decoy("coding-start-counted", replace(rule, by=(first - first // abs(first), 0)).code(word))
