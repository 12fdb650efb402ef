import json
from fractions import Fraction as F
from pathlib import Path

import pytest

from quizapp.maths.rounding import round_half_up
from quizapp.maths.solver import MODELS, solve

CASES = [
    json.loads(line)
    for line in (Path(__file__).parents[2] / "cases/solver.jsonl").read_text("utf-8").splitlines()
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['model']}-{case['find']}")
def test_a_published_problem_gets_its_answer(case):
    solution = solve(case["model"], **case["given"])
    found = solution.values[case["find"]]
    if "exact" in case:
        assert (found, solution.exact) == (F(case["exact"]), True)
    else:
        assert round_half_up(found, 2) == F(case["to_2_places"])
    assert tuple(solution.values) == MODELS[case["model"]].quantities
    assert {type(value) for value in solution.values.values()} == {F}
    assert solution.text(case["find"]).removeprefix("about ") in " ".join(map(str, solution.steps))
