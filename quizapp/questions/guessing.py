"""How well someone could score by looking at the options and never at the question."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from quizapp.questions.question import CHOICE, Question

HIGHEST_SCORE = 0.32
KINDS_IN_A_LARGE_TOPIC = 10


def blind_scores(questions: Iterable[Question]) -> dict[str, tuple[float, int]]:
    """Each way of guessing, with its share of right answers and the four-option questions it was tried on."""
    hits: dict[str, list[float]] = defaultdict(list)
    for question in questions:
        if len(question.options) != 4:
            continue
        key = next(index for index, option in enumerate(question.options) if option.correct)
        values = [option.value for option in question.options if isinstance(option.value, Fraction)]
        picks = {f"letter {'ABCD'[index]}": [index] for index in range(4)}
        if len(values) == 4:
            picks |= _picks_by_value(values)
        totals = [sum(option.value) for option in question.options if isinstance(option.value, tuple)]
        if len(totals) == 4:
            picks |= {"the smallest terms": _least(totals), "the largest terms": _least([-t for t in totals])}
        if question.answer.unit == CHOICE:
            lengths = [len(option.text) for option in question.options]
            picks |= {"the shortest": _least(lengths), "the longest": _least([-n for n in lengths])}
        for way, picked in picks.items():
            hits[way].append((key in picked) / len(picked))
    return {way: (sum(scores) / len(scores), len(scores)) for way, scores in hits.items()}


def giveaways(scores: dict[str, tuple[float, int]]) -> list[str]:
    """The ways that beat the limit by more than the chance in a sample of this size explains."""
    return [
        f"options: picking “{way}” scores {score:.0%}, and the limit is {HIGHEST_SCORE:.0%}"
        for way, (score, count) in scores.items()
        if score > max(HIGHEST_SCORE, 0.25 + 4 * math.sqrt(0.25 * 0.75 / count))
    ]


def in_large_topics(questions: Iterable[Question]) -> dict[str, list[Question]]:
    """A student may practise one topic alone, so each with enough kinds is held to the limit by itself."""
    by_topic: dict[str, list[Question]] = defaultdict(list)
    for question in questions:
        by_topic[question.topic].append(question)
    return {
        topic: within
        for topic, within in by_topic.items()
        if len({question.template for question in within}) >= KINDS_IN_A_LARGE_TOPIC
    }


def _picks_by_value(values: list[Fraction]) -> dict[str, list[int]]:
    order = sorted(range(4), key=values.__getitem__)
    gaps = {pair: values[pair[1]] - values[pair[0]] for pair in pairwise(order)}
    roundness = [_roundness(value) for value in values]
    digits = [len(str(value.numerator).strip("-0")) + len(str(value.denominator)) for value in values]
    mean = sum(values, Fraction(0)) / 4
    return {f"size rank {rank + 1}": [index] for rank, index in enumerate(order)} | {
        "the roundest": _least([-r for r in roundness]),
        "the least round": _least(roundness),
        "the fewest digits": _least(digits),
        "the most digits": _least([-d for d in digits]),
        "the nearest to the mean": _least([abs(value - mean) for value in values]),
        "one of the closest pair": list(
            {i for pair, gap in gaps.items() if gap == min(gaps.values()) for i in pair}
        ),
    }


def _roundness(value: Fraction) -> int:
    if value.denominator > 1:
        return -value.denominator
    written = str(value.numerator)
    bare = written.rstrip("0")
    return 2 * (len(written) - len(bare)) + bare.endswith("5")


def _least(measures: Sequence[Fraction | int]) -> list[int]:
    return [index for index, measure in enumerate(measures) if measure == min(measures)]
