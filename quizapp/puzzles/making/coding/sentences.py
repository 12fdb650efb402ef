"""Sentences in a code language, and one word's code or one code's word."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from random import Random

from quizapp.puzzles.making.coding.matching import Statement, ask_match, needs_all, singled_out
from quizapp.puzzles.making.coding.words import sentence_parts
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Redraw, say

# None is a common English word, so a code is never taken for a word of a sentence.
_CODES = (
    "ba da fa ja ka la na ra sa ta va za fi ji ki li mi ni ri si vi zi "
    "bo fo jo ko mo ro vo zo du ju ku mu nu ru su tu zu"
)


def pose(level: int, random: Random) -> Posed:
    count = level + 1
    holding = set(random.sample(range(count), random.randint(1 if level < 3 else 2, min(count, 3))))
    length = {1: 3 if len(holding) == 2 else 4, 2: 4, 3: 5}[level]
    sentences, word = _sentences(count, length, holding, random)
    words = list(dict.fromkeys(each for sentence in sentences for each in sentence))
    codes = dict(zip(words, random.sample(_CODES.split(), len(words)), strict=True))
    statements = [
        Statement(sentence, tuple(random.sample([codes[each] for each in sentence], length)), " ")
        for sentence in sentences
    ]
    given = [say("code-language"), *(say("sentence", **each.facts) for each in statements), say("any-order")]
    phrases = [
        pair
        for sentence in sentences
        for pair in pairwise(sentence)
        if word in pair and all(singled_out(each, sentences) for each in pair)
    ]
    if level == 3 and phrases and random.random() < 0.5:
        return Posed(given, [_ask_phrase(random.choice(phrases), statements, random)])
    if level > 1 and random.random() < 0.3:
        turned = [statement.turned() for statement in statements]
        return Posed(
            given, [ask_match(say("word-for", target=codes[word]), codes[word], turned, "word", random)]
        )
    return Posed(given, [ask_match(say("code-for", target=word), word, statements, "code", random)])


def _ask_phrase(words: tuple[str, str], statements: Sequence[Statement], random: Random) -> Ask:
    """Each word has a right code and a wrong one, and the options are their four pairings."""
    asked = say("code-for-two", target=" ".join(words))
    first, second = (ask_match(asked, word, statements, "code", random) for word in words)
    wrong = next(decoy for decoy in first.decoys if decoy.shown != second.key)
    other = next(decoy for decoy in second.decoys if decoy.shown not in (first.key, wrong.shown))
    spare = [each.shown for each in first.decoys if each.shown not in (second.key, wrong.shown, other.shown)]

    def both(*codes: object) -> str:
        return " ".join(sorted(map(str, codes)))

    key = both(first.key, second.key)
    decoys = [
        replace(wrong, shown=both(wrong.shown, second.key)),
        replace(other, shown=both(first.key, other.shown)),
        Decoy(both(wrong.shown, other.shown)),
        Decoy(both(spare[0], random.choice([second.key, other.shown]))),
    ]
    moves = [replace(move, tells=False) for move in first.moves]
    return Ask(asked, key, decoys, [*moves, *second.moves, Move(say("two-found", codes=key))])


def _sentences(
    count: int, length: int, holding: set[int], random: Random
) -> tuple[list[tuple[str, ...]], str]:
    """Sentences, and a word that is in those of `holding`.

    Each sentence is needed because some other word differs from that one in that sentence alone.
    """
    rivals = [holding ^ {number} for number in range(count) if holding != {number}]
    shared = rivals + [random.choice(rivals) for _ in range(length - 1 - len(rivals))]
    asked = random.randrange(length)
    random.shuffle(shared)
    shared.insert(asked, holding)
    parts = zip(sentence_parts(length), shared, strict=True)
    sentences = list(
        zip(*(_column(words, together, count, random) for words, together in parts), strict=True)
    )
    word = sentences[min(holding)][asked]
    if not needs_all(word, sentences):
        raise Redraw("another word is in just the same sentences")
    return sentences, word


def _column(words: Sequence[str], together: set[int], count: int, random: Random) -> list[str]:
    """One place of every sentence. Those of `together` have the same word, and the rest may share another."""
    common, *others = random.sample(words, 4)
    return [common if number in together else random.choice(others) for number in range(count)]
