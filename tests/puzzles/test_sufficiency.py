"""The checker of data sufficiency, on statements whose worth is known."""

import pytest

from quizapp.puzzles.proving.sufficiency import check
from quizapp.puzzles.stated import Stated, Unsound, say

VERDICTS = ("first", "second", "either", "neither", "both")
TALLEST = (
    say("height-group", people=list("PQR")),
    say("question", question=say("height-who", rank=say("height-top"))),
)
RELATED = (say("question", question=say("how-related", who="A", of="B")),)


def verdicts(opening, one, other):
    given = (*opening, (say("statement", number="I"), *one), (say("statement", number="II"), *other))
    options = tuple(say(f"verdict-{each}") for each in VERDICTS)
    (found,) = check(Stated(given, (((say("which-enough"),), options),)))
    return [VERDICTS[place] for place in found]


def taller(pairs):
    return [say("height-more", who=who, others=[other]) for who, other in pairs.split()]


def told(*clues):
    return [say("is-kin", who=who, kin=say(f"kin-{kin}"), of=of) for who, kin, of in map(str.split, clues)]


@pytest.mark.parametrize(
    ("one", "other", "verdict"),
    [
        ("PQ PR", "QR", "first"),
        ("QR", "PQ PR", "second"),
        ("PQ PR", "PQ QR", "either"),
        ("PR", "QR", "neither"),
        ("PQ", "QR", "both"),
    ],
)
def test_who_is_tallest(one, other, verdict):
    assert verdicts(TALLEST, taller(one), taller(other)) == [verdict]


def test_a_relation_needs_a_chain_and_a_sex():
    chain = told("C father A", "C brother B")
    assert verdicts(RELATED, chain, told("A wife D")) == ["both"]
    assert verdicts(RELATED, chain, told("D brother A")) == ["neither"]


def test_statements_that_disagree_or_leave_only_the_side_open_are_refused():
    with pytest.raises(Unsound, match="cannot be true"):
        verdicts(TALLEST, taller("PQ PR"), taller("QP QR"))
    with pytest.raises(Unsound, match="side of the family"):
        verdicts(RELATED, told("A brother C", "B son C"), told("C wife D"))
