"""Five words, and their order in a dictionary."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile
from random import Random

from quizapp.puzzles.making.alphabet import LETTERS
from quizapp.puzzles.making.coding.slips import interchanged
from quizapp.puzzles.making.coding.strips import Strip, strips
from quizapp.puzzles.making.coding.words import families, words_of
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, say

_COUNT = 5
_COMPARISONS = {1: (1, 2), 2: (2,), 3: (3, 4)}  # how many groups of words must be told apart


def pose(level: int, random: Random) -> Posed:
    while True:
        words = random.sample(_alike(level, random), _COUNT)
        ordered, moves = _sorted(words)
        if len(moves) - 1 in _COMPARISONS[level]:
            break
    backwards = level == 3 and random.random() < 0.4
    ask = _ask_word if random.random() < (0.6 if level == 1 else 0.35) else _ask_order
    # One word's place may be settled by the first comparison, and the whole order only by the last.
    telling = 1 if ask is _ask_word else -1
    moves[telling] = replace(moves[telling], tells=True)
    moves.append(Move(say("in-order", words=ordered), _picture(ordered)))
    if backwards:
        moves.append(Move(say("turn-round", words=ordered[::-1])))
    listed = [say("numbered", number=number, word=word) for number, word in enumerate(words, 1)]
    return Posed([say("words"), *listed], [ask(words, ordered, backwards, moves, random)])


def _alike(level: int, random: Random) -> list[str]:
    if level > 1:
        return random.choice(families())
    pool = words_of(4, 5, 6)
    while True:
        start = random.choice(pool)[0]
        if len(alike := [word for word in pool if word[0] == start]) >= _COUNT:
            return alike


def _shared_start(words: Sequence[str]) -> str:
    columns = takewhile(lambda letters: len(set(letters)) == 1, zip(*words, strict=False))
    return "".join(letters[0] for letters in columns)


def _sorted(words: Sequence[str]) -> tuple[list[str], list[Move]]:
    """As a person sorts: skip what the words share, group them by the next letter, then settle each tie."""
    if len(words) < 2:
        return list(words), []
    start = _shared_start(words)
    ordered = [word for word in words if word == start]
    groups = {letter: [word for word in words if word.startswith(start + letter)] for letter in LETTERS}
    groups = {letter: group for letter, group in groups.items() if group}
    lines = [say("all-begin" if len(words) == _COUNT else "tie", words=list(words), start=start)]
    lines += [say("ends-first", word=start)] * bool(ordered)
    if len(groups) > 1:
        shown = [say("group", words=group) for group in groups.values()]
        lines.append(say("next-letters", letters=list(groups), groups=shown))
    moves = [Move(lines[:1]), Move(lines[1:])] if len(words) == _COUNT else [Move(lines)]
    for group in groups.values():
        more, steps = _sorted(group)
        ordered += more
        moves += steps
    return ordered, moves


def _picture(ordered: Sequence[str]) -> Picture:
    """The letters that settle the order of two neighbours are marked."""
    deciding = [len(_shared_start(pair)) for pair in pairwise(ordered)]
    rows = [Strip("word", word, deciding[max(at - 1, 0) : at + 1]) for at, word in enumerate(ordered)]
    return strips(*rows, instead=[say("deciding-letters")])


def _out_of_order(shown: str, earlier: str, later: str) -> Decoy:
    """An option that puts these two words the wrong way round."""
    at = len(_shared_start([earlier, later]))
    if at == len(earlier):
        return Decoy(shown, "dictionary-longer-first", say("shorter-first", earlier=earlier, later=later))
    facts = {"earlier": earlier, "later": later, "first": earlier[at], "second": later[at]}
    return Decoy(
        shown, "dictionary-letter-missed", say("first-difference", place=say(f"ordinal-{at + 1}"), **facts)
    )


def _ask_word(
    words: list[str], ordered: list[str], backwards: bool, moves: list[Move], random: Random
) -> Ask:
    at = random.randrange(_COUNT)
    place: Line = say(f"ordinal-{_COUNT - at if backwards else at + 1}")
    decoys = []
    for other in random.sample(range(_COUNT), _COUNT):
        if other == _COUNT - 1 - at and backwards:
            because = say("word-from-start", word=ordered[other], place=place)
            decoys.append(Decoy(ordered[other], "dictionary-not-reversed", because))
        elif abs(other - at) == 1:
            decoys.append(_out_of_order(ordered[other], ordered[min(at, other)], ordered[max(at, other)]))
        else:
            decoys.append(Decoy(ordered[other]))
    asked = say("which-word-backwards" if backwards else "which-word", place=place)
    return Ask(asked, ordered[at], decoys, [*moves, Move(say("word-found", place=place, word=ordered[at]))])


def _ask_order(
    words: list[str], ordered: list[str], backwards: bool, moves: list[Move], random: Random
) -> Ask:
    def numbers(order: Sequence[str], turned: bool = backwards) -> str:
        return ", ".join(str(words.index(word) + 1) for word in (order[::-1] if turned else order))

    def slipped(at: int) -> Decoy:
        return _out_of_order(numbers(interchanged(ordered, at)), ordered[at - 1], ordered[at])

    # Two slips, each alone and then together, so that the key is no more like the rest than they are.
    one, other = random.choice([(1, 3), (2, 4), (1, 4)])
    corners = [interchanged(ordered, one), interchanged(ordered, other)]
    both = interchanged(corners[0], other)
    third = random.choice([at for at in range(1, _COUNT) if at not in (one, other)])
    decoys = [slipped(one), slipped(other), Decoy(numbers(both))]
    decoys.append(Decoy(numbers(interchanged(random.choice([ordered, both, *corners]), third))))
    if backwards:
        forwards = Decoy(numbers(ordered, False), "dictionary-not-reversed", say("order-from-start"))
        decoys[1:3] = [forwards, Decoy(numbers(corners[0], False))]
    asked = say("which-order-backwards" if backwards else "which-order")
    return Ask(asked, numbers(ordered), decoys, [*moves, Move(say("order-found", order=numbers(ordered)))])
