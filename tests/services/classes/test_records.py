import pytest

from quizapp.services.classes.keeping import archive_class
from quizapp.services.classes.membership import remove_pupil
from quizapp.services.classes.records import own_class, places_of, pupils_of
from quizapp.services.common.errors import NotFound


def test_a_class_is_found_only_by_its_teacher(make_class, database):
    mine, other = make_class(), make_class()
    assert own_class(database, mine.id, mine.teacher.id) == mine.group
    with pytest.raises(NotFound):
        own_class(database, mine.id, other.teacher.id)


def test_pupils_are_listed_by_roll_number_without_those_removed(make_class, database, clock):
    taught = make_class(11)
    remove_pupil(database, taught.id, taught.teacher.id, taught.pupils[2].id, clock())
    with database.read() as connection:
        assert [int(pupil.roll) for pupil in pupils_of(connection, taught.id)] == [1, 2, *range(4, 12)]
        assert places_of(connection, taught.pupils[2].id) == []
        assert [place.class_name for place in places_of(connection, taught.pupils[0].id)] == ["Class 1"]


def test_an_archived_class_is_hidden_from_its_pupils(make_class, database, clock):
    taught = make_class(1)
    archive_class(database, taught.id, taught.teacher.id, clock())
    with database.read() as connection:
        assert places_of(connection, taught.pupils[0].id) == []
