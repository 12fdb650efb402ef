import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate


def amount(cell):
    return int(cell.removeprefix("₹").replace(",", ""))


@pytest.fixture(scope="module")
def templates():
    return load_catalogue().templates


def first_table(template, level):
    return next(table for seed in range(50) if (table := generate(template, level, seed=seed).table))


def test_a_deposit_is_shown_before_the_interest_that_it_earns(templates):
    table = first_table(templates["rd-maturity"], 1)
    assert table.headers == ("Month", "At the start", "Deposit", "Interest", "At the end")
    assert len({row[2] for row in table.rows}) == 1
    assert len({row[3] for row in table.rows}) == len(table.rows)


def test_a_repayment_is_shown_after_the_interest_that_it_pays(templates):
    table = first_table(templates["loan-emi-split"], 2)
    assert table.headers == ("Month", "At the start", "Interest", "EMI", "At the end")
    opening, interest, emi, closing = map(amount, table.rows[0][1:])
    assert opening + interest - emi == closing
