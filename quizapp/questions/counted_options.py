"""Options for a probability or a count of ways, each of which could have come from such counting.

Without working, a student would strike out 5/37 for two dice, and pick 720 from 590, 670 and 720.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random

from quizapp.maths.whole_numbers import factors
from quizapp.questions.language.figures import as_answer, is_clean
from quizapp.questions.language.limits import TemplateError, UnusableError
from quizapp.questions.question import Answer, Option, Trap

_MOST_OUTCOMES = 10**7
# As for other options: beyond the first an estimate rules one out, and beyond the second a glance does.
_FAR, _FURTHEST = 5, 30
_TRIES = 12


def chance_options(
    answer: Answer, traps: Sequence[Trap], outcomes: Fraction, count: int, random: Random
) -> tuple[Option, ...]:
    """Each lies between 0 and 1, and a near miss is a whole number of the same outcomes."""
    key = answer.value
    if answer.unit != "fraction" or not isinstance(key, Fraction) or answer.exact:
        raise TemplateError("options.out_of: the answer must be a plain fraction")
    if outcomes.denominator != 1 or not 2 <= outcomes <= _MOST_OUTCOMES or (key * outcomes) % 1:
        raise TemplateError("options.out_of: it must be the number of outcomes that the answer counts from")
    if not 0 < key < 1:
        raise UnusableError("options: the key is not between 0 and 1")
    bottoms = factors(int(outcomes))[1:]

    def near(model: Fraction, effort: int) -> Fraction:
        alike = [each for each in bottoms if model.denominator <= 3 * each <= 9 * model.denominator]
        bottom = random.choice(alike if alike and effort < _TRIES else bottoms[-2:])
        if effort >= 2 * _TRIES:
            # The outcomes leave no room on this side, as below 1/36, so they are cut finer.
            bottom *= random.randint(1, effort // _TRIES)
        top = round(float(model) * bottom)
        reach = max(2, top // 2)
        return Fraction(top + random.randint(-reach, reach), bottom)

    return _dealt(
        answer, traps, count, random, near, lambda each: 0 < each < 1 and is_clean(each, "fraction")
    )


def product_options(answer: Answer, traps: Sequence[Trap], count: int, random: Random) -> tuple[Option, ...]:
    """A near miss is another option with one small factor changed."""
    if not isinstance(answer.value, Fraction) or answer.value.denominator != 1 or answer.value < 1:
        raise TemplateError("options.products: the answer must be a whole number above zero")

    def near(model: Fraction, effort: int) -> Fraction:
        if effort >= 4 * _TRIES:
            return model + random.randint(-effort // _TRIES, effort // _TRIES)
        return model * random.randint(1, 6) / random.randint(1, 6)

    return _dealt(answer, traps, count, random, near, lambda each: each > 0 and each.denominator == 1)


def _dealt(
    answer: Answer,
    traps: Sequence[Trap],
    count: int,
    random: Random,
    near: Callable[[Fraction, int], Fraction],
    possible: Callable[[Fraction], bool],
) -> tuple[Option, ...]:
    """The key's size rank is drawn first, and named mistakes fill the places where they fit."""
    key = answer.value
    assert isinstance(key, Fraction)
    if not count:
        return ()

    def far(value: Fraction, times: int = _FAR) -> bool:
        return value > key * times or value * times < key

    named = {
        trap.value: trap.mistake
        for trap in traps
        if isinstance(trap.value, Fraction) and possible(trap.value) and not far(trap.value, _FURTHEST)
    }
    rank = random.randrange(count)
    room, placed = {False: rank, True: count - 1 - rank}, [key]
    for value in sorted(random.sample(list(named), len(named)), key=far):
        if room[value > key] and not (far(value) and any(map(far, placed))):
            room[value > key] -= 1
            placed.append(value)
    for above in [side for side, places in room.items() for _ in range(places)]:
        # Any option may be the model, so that they do not gather round the key.
        models = [each for each in placed if not far(each)]
        for effort in range(20 * _TRIES):
            miss = near(random.choice(models), effort)
            on_side = (miss > key) is above or effort >= 10 * _TRIES
            if on_side and possible(miss) and miss not in placed and not far(miss):
                placed.append(miss)
                break
        else:
            raise UnusableError("options: there is no room for them round the key")
    options = [
        Option(as_answer(each, answer.unit, None), each, False, named.get(each)) for each in placed[1:]
    ]
    random.shuffle(options)
    options.insert(random.randrange(count), Option(answer.text, key, True))
    return tuple(options)
