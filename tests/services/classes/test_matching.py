import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.rosters.roster import ListedPupil
from quizapp.services.classes.matching import could_be_one_person, match_pupils
from quizapp.services.classes.records import Pupil


def verdicts(listed, known, former=()):
    rows = [ListedPupil(roll, name, row) for row, (roll, name) in enumerate(listed, 1)]
    everyone = [*((*each, None) for each in known), *((*each, "ended") for each in former)]
    pupils = [
        Pupil(id, name, roll, None, None, end, bool(end)) for id, (roll, name, end) in enumerate(everyone)
    ]
    return [match.verdict for match in match_pupils(rows, pupils)]


@pytest.mark.parametrize(
    ("listed", "known", "expected"),
    [
        ([("7", "RAO, ASHA")], [("007", "Asha Rao")], ["known"]),
        ([("7", "Asha Rao")], [("", "asha rao")], ["known"]),
        ([("", "Asha"), ("", "Asha")], [("3", "Asha")], ["known", "new"]),
        ([("5", "Asha"), ("9", "Asha")], [("9", "Asha")], ["new", "known"]),
        ([("5", "Asha")], [("9", "Asha")], ["doubtful"]),
        ([("5", "Aasha")], [("5", "Asha")], ["doubtful"]),
        ([("1", "Abel"), ("2", "Asha")], [("1", "Asha")], ["new", "doubtful"]),
        ([("", "Neil")], [("", "Asha")], ["new"]),
    ],
)
def test_a_row_is_told_from_the_pupils_of_the_class(listed, known, expected):
    assert verdicts(listed, known) == expected


def test_an_old_list_does_not_bring_back_a_removed_pupil_but_their_roll_is_free():
    assert verdicts([("1", "Asha"), ("2", "Abel")], [], [("1", "Asha"), ("2", "Neil")]) == ["doubtful", "new"]


pupils = st.lists(
    st.tuples(st.sampled_from(["", "1", "2", "3"]), st.sampled_from(["Asha", "Neil", "Abel"])), max_size=6
)


@given(pupils, pupils, pupils)
def test_a_second_import_adds_nobody(listed, known, former):
    added = [
        row for row, verdict in zip(listed, verdicts(listed, known, former), strict=True) if verdict == "new"
    ]
    assert "new" not in verdicts(listed, known + added, former)


@pytest.mark.parametrize("typed", ["Neil D'Souza", "NEIL DSOUZA"])
def test_the_kind_of_apostrophe_makes_no_second_person(typed):
    assert could_be_one_person("Neil D’Souza", typed)
