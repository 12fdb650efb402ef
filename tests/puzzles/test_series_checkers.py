"""The checkers of series, analogies and grids, on puzzles whose answers are known."""

import pytest

from quizapp.puzzles.making.series.diagrams import cells
from quizapp.puzzles.proving.series import (
    blanks,
    letter_analogy,
    letter_series,
    mixed_row,
    number_rules,
    odd_one,
)
from quizapp.puzzles.stated import Picture, Redraw, Stated, Unsound, say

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


def partners(pairs, third, options):
    given = [say("pair", left=pair.split(":")[0], right=pair.split(":")[1]) for pair in pairs.split()]
    return right(letter_analogy.check, given, options.split(), say("ask-partner", left=third))


def test_clusters_are_related_by_shifts_by_order_or_as_opposites():
    assert partners("CAT:DCW MUD:NWG", "FOX", "GQA GPY EMU") == ["GQA"]
    assert partners("CAT:UBD MUD:EVN", "FOX", "YPG GPY XOF") == ["YPG"]
    assert partners("CAT:XZG MUD:NFW", "FOX", "ULC VLC CLU") == ["ULC"]


def test_an_analogy_is_refused_if_sorting_explains_it_too():
    # Writing these backwards also puts them in alphabetical order.
    assert partners("TMC:CMT XKF:FKX", "HRB", "BRH RHB") == ["BRH"]
    with pytest.raises(Redraw):
        partners("TMC:CMT XKF:FKX", "HRB", "BRH BHR")


def test_the_odd_cluster_is_found_unless_another_is_odd_by_its_vowels():
    assert right(odd_one.check, [], ["BDG", "KMP", "HJM", "QSW"]) == ["QSW"]
    with pytest.raises(Redraw):
        right(odd_one.check, [], ["BDG", "KMP", "JLO", "QSW"])


def seconds(pairs, first, options):
    given = [say("pair", first=a, last=b) for a, b in pairs]
    return right(number_rules.check_analogy, given, options, say("pair", first=first, last="?"))


def test_a_number_analogy_is_refused_if_its_examples_leave_two_rules_open():
    # 2 : 4 and 3 : 9 are squares, and are also five times the number, less 6.
    assert seconds([(2, 4), (3, 9)], 7, [49, 50]) == [49]
    with pytest.raises(Redraw):
        seconds([(2, 4), (3, 9)], 7, [49, 29])
    assert seconds([(2, 4), (3, 9), (5, 25)], 7, [49, 29]) == [49]


def grid(drawn, told=None):
    rows, told = ([row.split() for row in text.split(",")] for text in (drawn, told or drawn))
    return Picture(cells(rows), tuple(say("row-words", numbers=row) for row in told))


def test_a_grid_is_read_from_its_drawing_with_the_blank_anywhere():
    assert right(number_rules.check_grid, [grid("7 10 70, 9 11 99, 4 9 ?")], [32, 36]) == [36]
    assert right(number_rules.check_grid, [grid("3 8 121, 9 4 169, ? 9 256")], [6, 7, 8]) == [7]
    with pytest.raises(Unsound):
        right(number_rules.check_grid, [grid("1 2 3, 4 5 ?", "1 2 3, 4 6 ?")], [9, 10])


def test_a_grid_whose_columns_give_another_option_is_refused():
    # Along the rows it multiplies, and down the columns it adds.
    with pytest.raises(Redraw):
        right(number_rules.check_grid, [grid("2 3 6, 5 4 20, 7 7 ?")], [49, 26])
