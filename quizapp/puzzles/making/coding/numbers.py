"""Words coded in numbers: a third word's code, or one letter's."""

from collections.abc import Callable, Sequence
from functools import partial
from random import Random

from quizapp.puzzles.making.alphabet import opposite, place
from quizapp.puzzles.making.coding.matching import Statement, ask_match, needs_all
from quizapp.puzzles.making.coding.slips import close_decoys, interchanged
from quizapp.puzzles.making.coding.strips import Strip, strips
from quizapp.puzzles.making.coding.totals import pose_total
from quizapp.puzzles.making.coding.words import words_of
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Picture, Piece, say

_DIGITS = "123456789"
_DASH = "-"


def pose(level: int, random: Random) -> Posed:
    forms: Sequence[Callable[[int, Random], Posed]] = (
        [pose_total, _digit_for_letter]
        if level == 1
        else [pose_total, pose_total, _strung, _jumbled, _jumbled]
    )
    return random.choice(forms)(level, random)


def _digits_for(words: Sequence[str], random: Random) -> dict[str, str]:
    letters = dict.fromkeys("".join(words))
    return dict(zip(letters, random.sample(_DIGITS, len(letters)), strict=True))


def _digit_for_letter(level: int, random: Random) -> Posed:
    """Each letter has a digit of its own, and the third word borrows letters from both examples."""
    pool = words_of(4, 5, repeats=False)
    while True:
        first, second = random.sample(pool, 2)
        known = set(first + second)
        fitting = [
            each
            for each in pool
            if known.issuperset(each) and set(each) - set(first) and set(each) - set(second)
        ]
        if fitting and len(known) <= len(_DIGITS):
            break
    word, digits = random.choice(fitting), _digits_for([first, second], random)
    codes = {each: "".join(digits[letter] for letter in each) for each in (first, second, word)}
    moves = []
    for each, step in ((first, "pair-off"), (second, "pair-off-again")):
        marked = [at for at, letter in enumerate(each) if letter in word]
        picture = strips(Strip("word", each, marked), Strip("code", codes[each], marked))
        moves.append(Move(say(step, word=each, asked=word), picture))
    picture = strips(Strip("word", word), Strip("code", codes[word]))
    moves.append(Move(say("read-off", word=word, code=codes[word]), picture))
    spare = random.sample(sorted(set(_DIGITS) - set(codes[word])), 4)

    def misread(code: Sequence[str], at: int) -> list[str]:
        return [*code[:at], spare[at - 1], *code[at + 1 :]]

    decoys = close_decoys(codes[word], [], misread if random.random() < 0.5 else interchanged, random)
    examples = [say("coded", word=each, code=codes[each]) for each in (first, second)]
    given: list[Piece] = [(say("code-language"), *examples), say("digits-in-order")]
    return Posed(given, [Ask(say("digits-of", word=word), codes[word], decoys, moves)])


def _numbers(word: str, change: str, by: int, backwards: bool) -> list[int]:
    places = [place(opposite(letter) if change == "from-z" else letter) for letter in word]
    numbers = [each * by if change == "times" else each + by for each in places]
    return numbers[::-1] if backwards else numbers


def _strung(level: int, random: Random) -> Posed:
    """Each letter becomes a number. At level 3 they are written from the last letter to the first."""
    change, by = random.choice([("from-z", 0), ("times", 2), ("plus", random.randint(1, 4))])
    backwards = level == 3
    numbers = partial(_numbers, change=change, by=by, backwards=backwards)
    first, second, word = random.sample(words_of(level + 2, repeats=False), 3)

    def text(cells: Sequence[int]) -> str:
        return _DASH.join(map(str, cells))

    def picture(each: str) -> Picture:
        letters = each[::-1] if backwards else each
        rows = [Strip("word", each), *[Strip("order", letters, sources=range(len(each))[::-1])] * backwards]
        return strips(*rows, Strip("place", list(map(place, letters))), Strip("code", numbers(each)))

    def mistaken(mistake: str, cells: list[int]) -> tuple[list[int], Decoy]:
        facts = {"word": word, "ordered": word[::-1], "letter": word[0], "place": place(word[0])}
        because = say(mistake, right=numbers(word, backwards=False)[0], **facts)
        return cells, Decoy(text(cells), mistake, because)

    wrong = [mistaken("coding-plain-places", numbers(word, change="plus", by=0))]
    wrong += [mistaken("coding-order-kept", numbers(word, backwards=False))] * backwards
    decoys = close_decoys(
        numbers(word), wrong, partial(_miscounted, by=by if change == "times" else 1), random, _DASH
    )
    rule = [say("strung-backwards", word=first)] * backwards + [say(f"strung-{change}", by=by)]
    moves = [
        Move(say("strung-start", word=first, places=list(map(place, first)), code=text(numbers(first)))),
        Move(rule, picture(first)),
        Move(say("check", word=second, code=text(numbers(second))), picture(second)),
        Move(say("apply", word=word, code=text(numbers(word))), picture(word)),
    ]
    given = [
        (
            say("code-language"),
            *(say("coded", word=each, code=text(numbers(each))) for each in (first, second)),
        )
    ]
    return Posed(given, [Ask(say("code-of", word=word), text(numbers(word)), decoys, moves)])


def _miscounted(code: Sequence[int], at: int, by: int) -> list[int]:
    """Up or down as the number falls, so that the key is neither always the larger nor always the smaller."""
    return [
        *code[:at],
        code[at] + (-by if code[at] > by and code[at] // by % 2 == 0 else by),
        *code[at + 1 :],
    ]


def _jumbled(level: int, random: Random) -> Posed:
    """Two or three words whose digits are in any order."""
    pool = words_of(level + 2, repeats=False)
    shared = (random.choice([1, 3]),) if level == 2 else (3, 4)
    while True:
        first = random.choice(pool)
        alike = [each for each in pool if len(set(each) & set(first)) in shared]
        words = [first, *random.sample(alike, min(level - 1, len(alike)))]
        letters = [letter for letter in dict.fromkeys("".join(words)) if needs_all(letter, words)]
        if len(words) == level and letters and len(set("".join(words))) <= len(_DIGITS):
            break
    letter, digits = random.choice(letters), _digits_for(words, random)
    statements = [
        Statement(tuple(word), tuple(random.sample([digits[each] for each in word], len(word))), "")
        for word in random.sample(words, len(words))
    ]
    examples = [say("coded", word=each.facts["text"], code=each.facts["other"]) for each in statements]
    ask = ask_match(say("digit-for", target=letter), letter, statements, "code", random)
    return Posed([(say("code-language"), *examples), say("digits-in-any-order")], [ask])
