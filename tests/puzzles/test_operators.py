"""The checkers of the puzzles about signs, on puzzles whose answers are known."""

import pytest

from quizapp.puzzles.making.operators.trials import Trial
from quizapp.puzzles.proving.operators import check_decoding, check_filling, check_swapping
from quizapp.puzzles.stated import Stated, Unsound, say


def stated(question, text, options, given=()):
    return Stated(tuple(given), (((say(question), say("expression", text=text)), tuple(options)),))


def pairs(*named):
    return [say("pair", first=first, second=second) for first, second in named]


def test_each_sign_is_changed_once_and_bodmas_follows():
    given = [say("means", printed=printed, real=real) for printed, real in ("+×", "×−", "−÷", "÷+")]
    assert check_decoding(stated("value", "20 × 12 − 4 ÷ 2 + 5", [7, 27, 20, 1], given)) == [[1]]


def test_numbers_are_interchanged_whole_and_brackets_are_kept():
    given = [say("swap-signs", first="+", second="×"), say("swap-numbers", first=4, second=6)]
    assert check_decoding(stated("value", "(46 × 4) + 6", [280, 70, 208, 300], given)) == [[2]]


def test_the_interchange_that_balances_is_found():
    options = pairs("+−", "+÷", "×÷", "−×")
    assert check_swapping(stated("which-signs", "5 ÷ 12 + 4 × 2 − 1 = 10", options)) == [[1]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("2 + 3 × 4 = 14", "true already"), ("2 + 3 × 4 = 99", "0 inter"), ("5 + 1 − 3 = 2", "2 inter")],
)
def test_an_equation_without_exactly_one_cure_is_refused(text, cause):
    with pytest.raises(Unsound, match=cause):
        check_swapping(stated("which-signs", text, pairs("+−", "+×")))


def test_every_order_of_signs_that_balances_is_reported():
    options = ["+, ×, =", "×, +, =", "×, =, +", "÷, =, ×"]
    assert check_filling(stated("which-order", "2 * 2 * 2 * 6", options)) == [[0, 1]]


def test_an_option_is_dropped_for_its_whole_term_and_not_for_the_division_alone():
    assert Trial("", (7, "−", 99, "×", 11, "÷", 6, "+", 24), (81,)).fraction() == "99 × 11 ÷ 6"
    assert Trial("", (9,), (2, "×", (1, "+", 7, "÷", 3))).fraction() == "7 ÷ 3"
