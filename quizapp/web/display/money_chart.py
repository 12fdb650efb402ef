"""Where the two lines of the calculator's chart go. pages/calculator/results.html draws them."""

import math
from dataclasses import dataclass
from fractions import Fraction

from quizapp.maths.numerals import write_decimal
from quizapp.maths.powers import to_decimal
from quizapp.maths.solver.notation import in_words
from quizapp.services.calculator.balances import Account, to_paise
from quizapp.web.display.charts import Plot, plot

_POINTS = 48
_MOST_TICKS = 6
_SCALES = {1: "Rupees", 10**3: "Thousands of rupees", 10**5: "Lakhs of rupees", 10**7: "Crores of rupees"}
_LARGEST_LABEL = 4_000
_TICK_STEPS = (1, 2, 3, 5, 10, 20, 25, 50, 100, 200)


@dataclass(frozen=True, slots=True)
class ChartLine:
    name: str
    points: str
    end: str


@dataclass(frozen=True, slots=True)
class MoneyChart:
    title: str
    scale: str
    axis: Plot
    lines: list[ChartLine]
    ticks: list[tuple[float, str]]
    tick_unit: str
    term: str
    gap: str | None  # between the ends of the lines, where they measure the same thing


def money_chart(account: Account) -> MoneyChart:
    times = _times(account)
    courses = [[course(time) for time in times] for _, course in account.lines]
    highest = max(map(max, courses))
    size, scale = _scale(highest)
    axis = plot([("", float(highest / size))])
    top, top_y = axis.rules[-1]

    def x(share: Fraction) -> float:
        # The last label is centred on the end of the axis, and needs room to its right.
        return round(axis.left + float(share) * (axis.right - axis.left - 8), 1)

    def y(value: Fraction) -> float:
        return round(axis.zero + float(value / size) / top * (top_y - axis.zero), 1)

    lines = [
        ChartLine(
            name,
            " ".join(
                f"{x(time / account.periods)},{y(value)}" for time, value in zip(times, sums, strict=True)
            ),
            _money(sums[-1]),
        )
        for (name, _), sums in zip(account.lines, courses, strict=True)
    ]
    years = account.periods / account.per_year
    span, unit = (years, "years") if years >= 2 else (12 * years, "months")
    step = next((step for step in _TICK_STEPS if span / step <= _MOST_TICKS), math.ceil(span / _MOST_TICKS))
    ticks = [(x(at / span), write_decimal(Fraction(at))) for at in range(0, math.floor(span) + 1, step)]
    gap = None if account.loan else _money(abs(courses[0][-1] - courses[1][-1]))
    return MoneyChart(account.chart_title, scale, axis, lines, ticks, unit, in_words("years", years), gap)


def _times(account: Account) -> list[Fraction]:
    times = [account.periods * place / _POINTS for place in range(_POINTS + 1)]
    if not account.paid:
        return times
    return sorted({account.periods, *(min(Fraction(round(time)), account.periods) for time in times)})


def _scale(highest: Fraction) -> tuple[int, str]:
    size = max(size for size in _SCALES if size == 1 or highest > 2 * size)
    if highest < size * _LARGEST_LABEL:
        return size, _SCALES[size]
    zeros = to_decimal(highest).adjusted() - 2
    return 10**zeros, f"Multiples of ₹10^{zeros}"


def _money(value: Fraction) -> str:
    return in_words("amount", to_paise(value))
