"""The search for rules, against a list of series that is written out rule by rule."""

from collections import defaultdict
from fractions import Fraction
from itertools import accumulate, product
from random import Random

import pytest
import sympy

from quizapp.maths.odd_one import odd_places
from quizapp.maths.series import fillings, regular_near, wrong_places

HALF = Fraction(1, 2)
PRIMES = list(sympy.primerange(60))


def run(first, times, adds):
    links = zip(times, adds, strict=True)
    return tuple(accumulate(links, lambda term, link: term * link[0] + link[1], initial=first))


def listed_series(length):
    links = range(length - 1)
    plain = [[a + d * k for k in links] for a in range(1, 5) for d in range(4)]
    plain += [[a * r**k for k in links] for a in (1, 2, 3) for r in (2, 3)]
    plain += [[(n + s * k) ** p for k in links] for n in (1, 2, 3) for s in (1, 2) for p in (2, 3)]
    plain += [[PRIMES[n + k] for k in links] for n in range(4)]
    signed = [[-entry for entry in row] for row in plain]
    signed += [[entry * (-1) ** k for k, entry in enumerate(row)] for row in plain if row[2] != 2 * row[1]]
    second = [list(accumulate(row[:-1], initial=g)) for row in plain[:22] + plain[-4:] for g in (1, 2, 5)]
    small = [row for row in plain + signed if max(map(abs, row)) <= 250]
    times = [[m + d * k for k in links] for m, d in [(2, 0), (3, 0), (1, 1), (2, 1), (1, 2)]]
    pure = [*times, [HALF * (k + 1) for k in links], [HALF * 2**k for k in links], PRIMES[: length - 1]]
    for first in range(1, 7):
        yield from (run(first, [1] * len(links), gaps) for gaps in plain + signed + second)
        yield from (run(first, row, adds) for row in times for adds in small)
        for row in pure:
            yield (rising := run(32 * first, row, [0] * len(links)))
            yield rising[::-1]
        yield tuple(first * int(sympy.fibonacci(k)) + 3 * int(sympy.fibonacci(k + 1)) for k in range(length))


def without(series, place):
    return series[:place], series[place + 1 :]


@pytest.mark.parametrize("length", [6, 7])
def test_every_listed_rule_that_fits_round_a_blank_is_found(length):
    fitting = defaultdict(set)
    for series in listed_series(length):
        for place, term in enumerate(series):
            fitting[without(series, place)].add(term)
    rivals = [around for around, terms in fitting.items() if len(terms) > 1]
    assert rivals or length > 6
    for around in rivals + Random(1).sample(list(fitting), 300):
        assert fitting[around] <= set(fillings(*around)), around


def test_a_spoiled_term_is_found_in_any_place_and_a_sound_series_has_none():
    random = Random(2)
    for series in random.sample(list(listed_series(7)), 200):
        place = random.randrange(7)
        spoiled = [term + 1000 * (k == place) for k, term in enumerate(series)]
        assert series in regular_near(spoiled)
        assert place in wrong_places(spoiled)
        assert wrong_places(series) == []


def test_numbers_with_no_rule_get_none():
    random = Random(3)
    for length in (6, 7, 9, 12) * 25:
        assert not regular_near(sorted(random.sample(range(5000), length)))


def test_two_rules_can_fit_and_disagree():
    assert fillings([2, 3, 5, 7, 11], []) == [13, 17]  # primes, and a rule that multiplies and adds
    assert fillings([2, 3, 5, 7, 11, 13], []) == [17]


def test_two_series_may_take_turns():
    assert fillings([3, 50, 6, 45, 12, 40, 24], []) == [35]
    assert wrong_places([3, 50, 6, 45, 14, 40, 24, 35]) == [4]


@pytest.mark.parametrize("terms", [[0] * 7, [0, 0, 1, 0, 0, 5, 0], [-3, 0, 3, 0, -3, 0, HALF]])
def test_zeros_and_fractions_are_taken(terms):
    assert all(sum(a != b for a, b in zip(near, terms, strict=True)) <= 1 for near in regular_near(terms))


def test_each_listed_property_singles_out_the_number_that_lacks_it():
    families = [
        set(sympy.primerange(1000)),
        set(range(4, 1000)) - set(sympy.primerange(1000)),
        *({n**power + off for n in range(2, 32)} for power in (2, 3) for off in (-1, 0, 1)),
        {n * (n + 1) for n in range(1, 32)},
        *(set(range(start, 1000, step)) for start, step in [(1, 2), (2, 2), (3, 10), (7, 7), (29, 29)]),
        {100 * a + 10 * b + c for a, b, c in product(range(10), repeat=3) if a + b + c == 12},
        {110 * a + 11 * c for a, c in product(range(1, 10), range(10)) if a + c < 10},
    ]
    random = Random(4)
    for family, place in product(families, range(6)):
        numbers = random.sample(sorted(family), 5)
        numbers.insert(place, random.choice([n for n in range(10, 1000) if n not in family]))
        assert place in odd_places(numbers), numbers


def test_a_chance_property_is_a_second_answer():
    assert odd_places([16, 36, 49, 60, 81, 121]) == [3, 5]  # not a square; the only one of three digits
    assert odd_places([16, 36, 49, 60, 81, 25]) == [3]
