import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.language.limits import Values
from quizapp.questions.language.phrase import Looks
from quizapp.questions.schema import TableShape
from quizapp.questions.working import LedgerTable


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


@pytest.mark.parametrize(
    ("rates", "fall", "column"),
    [
        ("[-10, -20]", None, ["Profit", "−10", "−18"]),
        ("[-10, -20]", "Loss", ["Loss", "10", "18"]),
        ("[-10, 20]", "Loss", ["Profit", "−10", "18"]),
    ],
)
def test_a_fall_loses_its_sign_only_under_a_heading_that_says_it_fell(rates, fall, column):
    shape = TableShape(ledger=f"changes_ledger(100, {rates})", unit="number", change="Profit", fall=fall)
    table = LedgerTable(shape).fill(Values(), Looks({}, {}, {}))
    assert [row[2] for row in (table.headers, *table.rows)] == column
