"""The shipped sets, read as a student reads them."""

import re
from fractions import Fraction
from itertools import combinations

import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import draw_set, generate_set
from quizapp.questions.question import LEVELS


@pytest.mark.parametrize("level", LEVELS)
def test_a_set_is_five_different_asks_whatever_the_number_of_options(level):
    for template in load_catalogue().select(topics=["data-interpretation"]):
        draws = list(draw_set(template, level, 3, 5))
        questions = [drawn.question for drawn in draws]
        assert [question.part for question in questions] == [1, 2, 3, 4, 5]
        assert len({drawn.case for drawn in draws}) == len({q.answer.value for q in questions}) == 5
        assert all(a.identity.isdisjoint(b.identity) for a, b in combinations(questions, 2))
        typed = generate_set(template, level, 3, 0)
        assert [(q.text, q.answer) for q in typed] == [(q.text, q.answer) for q in questions]


def counts_in(text):
    """Each place's two counts, from the words of a table of totals and percentages."""
    kinds = re.search(r"percentage of (.+) in each\. The rest are (.+)\.", text).groups()
    counts = {}
    for place, total, rate in re.findall(r"^(.+) \| ([\d,]+) \| (\d+)%$", text, re.MULTILINE):
        for kind, share in zip(kinds, (int(rate), 100 - int(rate)), strict=True):
            counts[f"{kind} in {place}"] = Fraction(int(total.replace(",", "")) * share, 100)
    return counts


def test_a_key_can_be_worked_out_from_the_text_alone():
    comparisons = {
        r"What is the difference between the number of (.+) and the number of (.+)\?": lambda a, b: abs(
            a - b
        ),
        r"What is the ratio of the number of (.+ in .+) to the number of (.+)\?": lambda a, b: a / b,
        r"The number of (.+) is what percent of the number of (.+)\?": lambda a, b: 100 * a / b,
        r"The number of (.+) is what percent more than the number of (.+)\?": lambda a, b: 100 * a / b - 100,
        r"The number of (.+) is what percent less than the number of (.+)\?": lambda a, b: 100 - 100 * a / b,
    }
    template, solved = load_catalogue().template("di-table-derived"), set()
    for question in (q for seed in range(15) for q in generate_set(template, 1, seed)):
        counts = counts_in(question.text)
        for wording, solve in comparisons.items():
            if named := re.fullmatch(wording, question.stem):
                assert solve(*map(counts.get, named.groups())) == question.answer.value, question.text
                solved.add(wording)
    assert solved == comparisons.keys()
