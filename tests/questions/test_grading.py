import json
from pathlib import Path

import pytest

from quizapp.questions.grading import grade

CASES = (Path(__file__).parents[1] / "cases" / "typed-answers.jsonl").read_text("utf-8").splitlines()


@pytest.mark.parametrize("case", map(json.loads, CASES), ids=lambda case: case["typed"])
def test_each_recorded_answer_gets_its_verdict(case):
    assert grade(case["typed"], case["expected"], case["unit"]).verdict == case["verdict"]
