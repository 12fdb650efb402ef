"""The checkers of series, analogies and grids, on puzzles whose answers are known."""

import pytest

from quizapp.puzzles.proving.series import blanks, letter_series, mixed_row
from quizapp.puzzles.stated import Redraw, Stated, say

ASK = say("ask")


def right(check, given, options, asked=ASK):
    (places,) = check(Stated(tuple(given), (((asked,), tuple(options)),)))
    return [options[place] for place in places]


def series(terms, options):
    return right(letter_series.check, [say("series", terms=terms.split())], options.split())


@pytest.mark.parametrize(
    ("terms", "options", "found"),
    [
        ("A C F J O ?", "T U V", ["U"]),
        ("WD YB ? CX EV", "AZ AA ZZ", ["AZ"]),
        ("A Z C X E V G ?", "I T U", ["T"]),
        ("B D F H ?", "I K L", []),
    ],
)
def test_a_series_is_continued(terms, options, found):
    assert series(terms, options) == found


def test_a_series_is_refused_only_if_its_second_rule_leads_to_an_option():
    # Moves of 3, 5 and 7 go on to 9 as odd numbers, and to 11 as primes.
    assert series("A D I P ?", "Y Z") == ["Y"]
    with pytest.raises(Redraw):
        series("A D I P ?", "Y A")


def filled(run, options):
    return right(blanks.check, [say("run", letters=list(run))], options.split())


def test_blanks_are_filled_in_blocks_that_repeat_turn_or_advance():
    assert filled("A_CAB__BCA_C", "BCAB BCBB CCAB") == ["BCAB"]
    assert filled("AB_DB_DACDA_D_BC", "CCBA CBDB CCBB") == ["CCBA"]
    assert filled("PQA_QBPQ_P_D", "PCQ PAQ QCQ") == ["PCQ"]


def test_blanks_that_can_also_make_a_mirror_pattern_are_refused():
    with pytest.raises(Redraw):
        filled("ABC______", "ABCABC DEDCBA")


def test_a_row_is_changed_before_a_place_is_found_in_it():
    row = say("row", elements=list("A#3B$7C9"))
    asked = say(
        "ask-place", start=say("ordinal-2"), end=say("right"), steps=say("ordinal-3"), way=say("left")
    )
    changes = (say("drop", these=say("many-symbol")), say("then-reverse", count=3))
    assert right(mixed_row.check, [row], "AB3", asked) == ["B"]
    assert right(mixed_row.check, [row, changes], "AB3", asked) == ["3"]


def test_preceded_means_on_the_left():
    row = say("row", elements=list("5A3#B4$%7C"))
    asked = say("ask-both", these=say("many-digit"), before=say("one-letter"), after=say("one-symbol"))
    assert right(mixed_row.check, [row], [1, 2, 3], asked) == [2]
