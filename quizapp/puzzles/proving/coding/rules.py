"""Checks a code by fitting every rule that we know to the examples, which is far more than are ever posed."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import prod

from quizapp.puzzles.proving.coding.jumbles import check_jumbled_digits
from quizapp.puzzles.stated import Redraw, Shown, Stated

_Example = tuple[Sequence[int], Sequence[int]]  # a word and its code, as numbers
_VOWELS = (1, 5, 9, 15, 21)
_ALPHABET = 26
# Ways of dividing the alphabet in two, with a rule for each part.
_CLASSES: Sequence[Callable[[int], bool]] = (
    lambda letter: letter in _VOWELS,
    lambda letter: letter % 2 == 0,
    lambda letter: letter <= _ALPHABET // 2,
)


def check_letters(stated: Stated) -> list[list[int]]:
    examples = [(_places(word), _places(code)) for word, code in _examples(stated)]
    [((asked,), options)] = stated.questions

    def fits(option: Shown) -> bool:
        pairs = [*examples, (_places(asked["word"]), _places(str(option)))]
        return _by_position(pairs, (1, -1), _ALPHABET) or _by_class(pairs) or _by_table(pairs)

    return _the_only(options, fits)


def check_numbers(stated: Stated) -> list[list[int]]:
    [((asked,), options)] = stated.questions
    if asked.key == "digit-for":
        return check_jumbled_digits(stated)
    word = _places(asked["word"])
    if asked.key == "total-of":
        totals = set(_totals([(_places(each), int(code)) for each, code in _examples(stated)], word))
        return _the_only(options, lambda option: option in totals)

    def numbers(code: str) -> list[int]:
        return list(map(int, code if asked.key == "digits-of" else code.split("-")))

    def fits(option: Shown) -> bool:
        pairs = [
            *((_places(each), numbers(code)) for each, code in _examples(stated)),
            (word, numbers(str(option))),
        ]
        if asked.key == "digits-of":  # the question says that it is a table
            return _by_table(pairs)
        return _by_position(pairs, (1, -1, 2, -2, 3, -3)) or _by_table(pairs)

    return _the_only(options, fits)


def _examples(stated: Stated) -> list[tuple[str, str]]:
    return [(line["word"], str(line["code"])) for line in stated.lines if line.key == "coded"]


def _places(word: str) -> list[int]:
    return [ord(letter) - ord("A") + 1 for letter in word]


def _the_only(options: Sequence[Shown], fits: Callable[[Shown], bool]) -> list[list[int]]:
    right = [place for place, option in enumerate(options) if fits(option)]
    if len(right) > 1:
        raise Redraw("another rule fits the examples and leads to another option")
    return [right]


def _by_position(pairs: Sequence[_Example], slopes: Sequence[int], wrap: int = 0) -> bool:
    """Any order of the letters at all, and for each place its own move, counted from either end."""
    length = len(pairs[0][0])
    if any(len(each) != length for pair in pairs for each in pair):
        return False

    def agrees(source: int, place: int, slope: int) -> bool:
        moves = (code[place] - slope * word[source] for word, code in pairs)
        return len({move % wrap if wrap else move for move in moves}) == 1

    sources = [
        [source for source in range(length) if any(agrees(source, place, slope) for slope in slopes)]
        for place in range(length)
    ]
    return any(len(set(order)) == length for order in product(*sources))


def _orders(word: Sequence[int]) -> list[list[int]]:
    letters, half = list(word), len(word) // 2
    forwards = [
        letters,
        sorted(letters),
        letters[half:] + letters[:half],
        letters[1:] + letters[:1],
        letters[::2] + letters[1::2],
        [letter for at in range(0, len(letters), 2) for letter in letters[at : at + 2][::-1]],
    ]
    return forwards + [order[::-1] for order in forwards]


def _by_class(pairs: Sequence[_Example]) -> bool:
    """A usual order, then one move for vowels and another for consonants, or the like."""
    for ordered in zip(*(_orders(word) for word, _ in pairs), strict=True):
        cells = [list(zip(word, code, strict=False)) for word, (_, code) in zip(ordered, pairs, strict=True)]
        shown, asked = [cell for each in cells[:-1] for cell in each], cells[-1]
        for is_in in _CLASSES:
            known = {is_in(letter) for letter, _ in shown}
            parts = [[cell for cell in shown + asked if is_in(cell[0]) == side] for side in known]
            if all(is_in(letter) in known for letter, _ in asked) and all(map(_one_move, parts)):
                return True
    return False


def _one_move(cells: Sequence[tuple[int, int]]) -> bool:
    return any(len({(code - slope * letter) % _ALPHABET for letter, code in cells}) == 1 for slope in (1, -1))


def _by_table(pairs: Sequence[_Example]) -> bool:
    """Each letter always has the same code, and the examples show all that are needed."""
    *examples, (asked, option) = pairs
    cells = {cell for word, code in examples for cell in zip(word, code, strict=False)}
    table = dict(cells)
    return len(table) == len(cells) and [table.get(letter) for letter in asked] == list(option)


def _measures(word: Sequence[int]) -> list[int]:
    """What a word's number may start from, with places counted from A and from Z."""
    found = [len(word)]
    for places in (word, [_ALPHABET + 1 - letter for letter in word]):
        vowels = sum(place for place, letter in zip(places, word, strict=True) if letter in _VOWELS)
        found += [sum(places), prod(places), vowels, sum(places) - vowels, sum(places) - 2 * vowels]
        found += [places[0] + places[-1], sum(place * place for place in places)]
        found += [sum(at * place for at, place in enumerate(places, 1))]
        found += [sum(place // 10 + place % 10 for place in places)]
    return found


def _forms(word: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Each rule is code = top / bottom + k × unit, for some whole number k."""
    count, vowels = len(word), sum(letter in _VOWELS for letter in word)
    scales = [(times, 1) for times in (1, 2, 3, 4, 5, count - 1, count, count + 1, vowels, count - vowels)]
    units = (1, count, count * count, vowels, count - vowels)
    for measure, (times, bottom), unit in product(_measures(word), [*scales, (1, 2), (1, count)], units):
        yield measure * times, bottom, unit


def _totals(examples: Sequence[tuple[Sequence[int], int]], word: Sequence[int]) -> Iterator[int]:
    codes = [code for _, code in examples]
    for (top, bottom, unit), *forms in zip(
        _forms(word), *(_forms(each) for each, _ in examples), strict=True
    ):
        first_top, first_bottom, first_unit = forms[0]
        k = (codes[0] - first_top // first_bottom) // first_unit if first_unit else 0
        if (
            all(t == (code - k * u) * b for (t, b, u), code in zip(forms, codes, strict=True))
            and top % bottom == 0
        ):
            yield top // bottom + k * unit
