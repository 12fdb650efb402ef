"""Wrong options that are placed so that the key does not stand out among them."""

from collections.abc import Callable, Sequence
from random import Random

from quizapp.puzzles.making.alphabet import shift_between, shifted
from quizapp.puzzles.posed import Decoy


def balanced(
    key: str, mistaken: Sequence[Decoy], slip: Callable[[int], Decoy], random: Random
) -> list[Decoy]:
    """One mistake, one slip, and both together, so that no option is more like the others than the rest.

    `slip(place)` is the key with a wrong letter in that place alone.
    """
    places = random.sample(range(len(key)), len(key))
    mistaken = [decoy for decoy in mistaken if decoy.shown != key]
    first = random.choice(mistaken) if mistaken else slip(places[-1])
    wrong = str(first.shown)
    at, other, *_ = sorted(places, key=lambda place: wrong[place] != key[place])
    second, third = slip(at), slip(other)
    both = with_letter(wrong, at, shifted(wrong[at], shift_between(key[at], str(second.shown)[at])))
    four = random.sample([key, wrong, str(second.shown), both], 4)
    fifths = [with_letter(each, other, str(third.shown)[other]) for each in four]
    return [first, second, Decoy(both), *(third if each == third.shown else Decoy(each) for each in fifths)]


def around(key: int, mistaken: Sequence[Decoy], stride: int, random: Random) -> list[Decoy]:
    """Positive numbers, among which the key is as often the least or the greatest as in between."""
    named: dict[int, Decoy] = {}
    for decoy in mistaken:
        named.setdefault(int(str(decoy.shown)), decoy)
    below = random.randrange(4)
    sides = [*random.sample([-1] * below + [1] * (3 - below), 3), random.choice((-1, 1))]
    taken = [key]
    for side in sides:
        anchor = random.choice(taken)
        near = [anchor + stride * away for away in random.sample(range(-3, 4), 7)]
        further = [key + side * stride * away for away in range(1, 6)]
        free = [number for number in (*named, *near, *further) if number > 0 and number not in taken]
        taken.append(next((number for number in free if (number - key) * side > 0), max(taken) + stride))
    return [named.get(number, Decoy(number)) for number in taken[1:]]


def with_letter(letters: str, place: int, letter: str) -> str:
    return letters[:place] + letter + letters[place + 1 :]
