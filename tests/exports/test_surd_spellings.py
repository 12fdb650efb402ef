from fractions import Fraction

import pytest

import quizapp
from quizapp.exports.formats import export
from quizapp.exports.typed_answers import spellings
from quizapp.maths.surds import PI, as_fraction, square_root
from tests.exports.samples import worksheet_of, written
from tests.exports.test_lms import read_gift, read_moodle, read_qti

ROOT_2, ROOT_3 = square_root(Fraction(2)), square_root(Fraction(3))


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        (5 * ROOT_3, "metres", ["5√3", "5root3", "5 root 3", "5sqrt(3)", "8.66"]),
        (1200 * PI, "number", ["1200π", "1200pi", "1200 pi"]),
        (ROOT_3 / 3, "metres", ["1/root3", "root3/3"]),
        (-7 * ROOT_3 / 2, "number", ["-7root3/2"]),
        (10 * ROOT_3 + 10, "metres", ["10(root3+1)", "10(1+√3)", "10+10root3", "10 root 3 + 10"]),
        ((ROOT_3 - 1) / 2, "fraction", ["(root3-1)/2", "root3/2-1/2"]),
        (2 * PI * ROOT_2 - 4, "number", ["2piroot2-4", "2(π√2-2)"]),
        (6 / PI, "number", ["6/pi"]),
        (PI * PI + 1, "number", ["pi^2+1"]),
        (ROOT_3 / 3, "ratio", ["1:root3", "1 : √3"]),
    ],
)
def test_the_usual_spellings_are_listed_and_the_site_takes_every_one(value, unit, expected):
    found = spellings(as_fraction(value), unit)
    assert set(expected) <= set(found)
    assert [
        text for text in found if quizapp.grade(text, as_fraction(value), unit).verdict != "correct"
    ] == []


@pytest.mark.parametrize(("name", "read"), [("moodle", read_moodle), ("qti", read_qti), ("gift", read_gift)])
def test_a_written_surd_is_a_short_answer_that_says_how_to_type_it(name, read):
    question = written(as_fraction(5 * ROOT_3), "metres", as_fraction(5 * ROOT_2), Fraction(15))
    ((kind, text, _, answers),) = read(export(worksheet_of([question]), name).main)
    assert kind == "text" and "Type root for √" in text
    right = {given for given, correct, _ in answers if correct}
    assert "5root3" in right and right.isdisjoint({"5root2", "15"})
