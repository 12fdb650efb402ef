"""The checkers of inequalities and syllogisms, on arguments whose verdicts are known."""

import pytest

from quizapp.puzzles.making.deduction.claims import Proposition
from quizapp.puzzles.proving.deduction import inequalities, syllogisms
from quizapp.puzzles.stated import Redraw, Stated, Unsound, say

VERDICTS = ("only-first", "only-second", "either", "neither", "both")


def verdict(check, given, claims):
    conclusions = [say("conclusion", claim=claim) for claim in claims]
    [[place]] = check(Stated((*given, *conclusions), (((say("ask"),), tuple(map(say, VERDICTS))),)))
    return VERDICTS[place]


def of_chains(chains, claims, *codes):
    given = [*codes, say("statements", chains=chains.split(", "))]
    return verdict(inequalities.check, given, [say("claim", claim=each) for each in claims.split(", ")])


def of_classes(*texts):
    given, claims = ([Proposition(*each.split()).line for each in text.split(", ")] for text in texts)
    return verdict(syllogisms.check, given, claims)


@pytest.mark.parametrize(
    ("chains", "claims", "expected"),
    [
        ("A ≥ B > C = D", "A > D, D < B", "both"),
        ("A ≥ B = C", "A > C, A = C", "either"),
        ("A > B < C", "A > C, A ≤ C", "either"),
        ("A > B < C", "A > C, A < C", "neither"),
        ("A < B ≤ C, D ≥ C", "A > D, D ≥ B", "only-second"),
    ],
)
def test_inequalities(chains, claims, expected):
    assert of_chains(chains, claims) == expected


def test_coded_signs_are_read_by_their_meanings():
    codes = say("means-not-below", code="@"), say("means-below", code="#")
    assert of_chains("A @ B, C # B", "C # A, A # B", *codes) == "only-first"


@pytest.mark.parametrize(
    ("statements", "claims", "expected"),
    [
        ("all a b, all b c", "some c a, all c a", "only-first"),
        ("some a b, no b c", "no a c, some-not a c", "only-second"),
        ("some a b, some b c", "some a c, no a c", "either"),
        ("no a b, no b c", "no a c, all a c", "neither"),
        ("few a b, all b c", "can-all a b, can-all a c", "only-second"),
        ("few a b, no b c", "can-all b a, can-some a c", "both"),
    ],
)
def test_syllogisms(statements, claims, expected):
    assert of_classes(statements, claims) == expected


@pytest.mark.parametrize(
    ("read", "statements", "claims", "refusal"),
    [
        (of_chains, "A > B > C", "A ≥ C, C > A", Redraw),
        (of_chains, "A > B < C", "A ≥ C, A ≤ C", Redraw),
        (of_chains, "A > B > C, C ≥ A", "A > C, B > C", Unsound),
        (of_classes, "some a b, some b c", "some a c, some-not a c", Redraw),
        (of_classes, "all a b, all b c", "can-all a c, no a c", Redraw),
        (of_classes, "all a b, no a b", "all a b, some a b", Unsound),
    ],
)
def test_what_papers_disagree_on_or_cannot_be_true_is_refused(read, statements, claims, refusal):
    with pytest.raises(refusal):
        read(statements, claims)
