"""The primes, factors and digits of a whole number, and the remainders of its powers."""

from collections import Counter
from collections.abc import Sequence


def prime_factors(number: int) -> list[int]:
    """From the smallest, each as often as it divides. 1 has none."""
    found, trial = [], 2
    while trial * trial <= number:
        if number % trial:
            trial += 1 if trial == 2 else 2
        else:
            found.append(trial)
            number //= trial
    return [*found, number] if number > 1 else found


def is_prime(number: int) -> bool:
    return prime_factors(number) == [number]


def factors(number: int) -> list[int]:
    """All of them, from 1 to the number itself."""
    found = [1]
    for prime, times in Counter(prime_factors(number)).items():
        found = [factor * prime**power for factor in found for power in range(times + 1)]
    return sorted(found)


def times_dividing(divisor: int, number: int) -> int:
    """The index of the highest power of `divisor` that divides `number`."""
    times = 0
    while number % divisor == 0:
        number //= divisor
        times += 1
    return times


def digits(number: int, base: int = 10) -> list[int]:
    """From the left."""
    found = [number % base]
    while number := number // base:
        found.append(number % base)
    return found[::-1]


def from_digits(written: Sequence[int], base: int = 10) -> int:
    number = 0
    for digit in written:
        number = number * base + digit
    return number


def power_cycle(base: int, divisor: int) -> list[int]:
    """The remainders of base¹, base² and so on, up to the last before one comes again."""
    seen: dict[int, None] = {}
    left = base % divisor
    while left not in seen:
        seen[left] = None
        left = left * base % divisor
    return list(seen)
