"""The algebra templates and lessons, held to sympy."""

import re
import tomllib
from itertools import product
from pathlib import Path

import pytest
import sympy
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

import quizapp

FOLDER = Path(__file__).parents[2] / "question_templates/algebra"
AS_WRITTEN = dict.fromkeys(("maths", "value", "fraction", "brackets"), lambda inner, marks=None: inner)


def read(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def is_identity(equation, names):
    left, right = equation.removeprefix("maths(").removesuffix(")").split(" == ")
    return sympy.cancel(parse_expr(f"({left}) - ({right})", AS_WRITTEN | names)) == 0


def test_every_identity_on_the_formula_sheet_is_true():
    formulas = [
        part.get("formula", "") for path in FOLDER.glob("*/lesson.toml") for part in read(path)["parts"]
    ]
    identities = [formula for formula in formulas if formula.startswith("maths(") and " == " in formula]
    assert len(identities) >= 10
    assert [formula for formula in identities if not is_identity(formula, {})] == []


@pytest.mark.parametrize("path", sorted(FOLDER.glob("identities/alg-*.toml")), ids=lambda path: path.stem)
@pytest.mark.parametrize("sign", [1, -1])
def test_every_identity_in_a_solution_is_true_for_all_numbers(path, sign):
    template = read(path)
    proved = 0
    for case in template["cases"]:
        names = {"sign": sympy.Integer(sign)}
        for name, source in (template["values"] | case.get("values", {})).items():
            if isinstance(source, str) and source.startswith("maths("):
                names[name] = parse_expr(source, AS_WRITTEN | names)
        for equation in (step["equation"] for step in case["steps"] if "equation" in step):
            assert is_identity(equation, names), equation
            proved += 1
    assert proved >= 4


def real_roots(printed):
    side = printed.removesuffix(" = 0").translate(str.maketrans({"−": "-", ",": "", "²": "**2", "³": "**3"}))
    side = re.sub(r"√(\d+)", r"sqrt(\1)", side)
    polynomial = parse_expr(side, transformations=(*standard_transformations, implicit_multiplication))
    return [root for root in sympy.roots(polynomial, *polynomial.free_symbols) if root.is_real]


@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_relation_between_x_and_y_follows_from_the_printed_equations(level):
    relations = {(1,): "x > y", (-1,): "x < y", (0, 1): "x ≥ y", (-1, 0): "x ≤ y"}
    for seed in range(20):
        question = quizapp.generate("alg-quadratic-compare", level, seed)
        xs, ys = (real_roots(line.split(". ")[1]) for line in question.text.splitlines()[1:])
        signs = tuple(sorted({int(sympy.sign(x - y)) for x, y in product(xs, ys)}))
        assert question.answer.text == relations.get(signs, "x = y, or no relation can be established")
