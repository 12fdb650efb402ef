"""Data of version 0006 in which links are spelt in text, and the download that that release gave for it.

Asha (2) sat test 1 twice, once as a guest. Test 4 is its make-up, and test 5 that of a test since deleted.
Harpreet (3) had extra time in test 6 when he was removed. Of Asha's two pieces of homework, one is deleted.
"""

import io
import json
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
from sqlalchemy import func, select

from quizapp.services.attempt_log.history import history
from quizapp.services.classes.membership import put_back
from quizapp.services.own_data import write_download
from quizapp.services.timed import setup
from quizapp.services.timed.log_answers import forget_unused_questions
from quizapp.services.timed.queries import find_sittings
from quizapp.services.timed.results import candidates, load_result
from quizapp.store.copying import copy_rows
from quizapp.store.database import Database
from quizapp.store.migrate import migrate
from quizapp.store.revisions import upgrade
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.sittings import paper_questions, sittings, timed_tests
from tests.fixtures.sittings import draft
from tests.fixtures.store import unpack

FOLDER = Path(__file__).parent / "links"
NOW = datetime(2026, 1, 5, 7, 40, 20, tzinfo=UTC)
ASHA, HARPREET = 2, 3


@pytest.fixture
def location(new_location, tmp_path):
    location = new_location(migrated=False)
    old = unpack(FOLDER / "0006.sql", tmp_path if location.database_url else location.folder)
    if location.database_url:  # So that it is PostgreSQL that runs the migration.
        with (
            closing(Database(old)) as sqlite,
            closing(Database(location)) as postgres,
            sqlite.read() as source,
            postgres.write() as target,
        ):
            upgrade(target, "0006")
            copy_rows(source, target)
    assert migrate(location)
    return location


def test_the_download_is_as_it_was(database):
    file = io.BytesIO()
    write_download(database, ASHA, NOW, file)
    expected = json.loads((FOLDER / "download.json").read_bytes())
    for row in (*expected["attempts"], *expected["rounds"]):
        row["tag"] = None if row["tag"] == "homework:2" else row["tag"]
    expected["sittings"][1]["test_id"] = 1  # It was in an annex.
    found = json.loads(file.getvalue())
    assert {name: found[name] for name in expected} == expected


def test_a_second_paper_is_still_the_pupils_and_no_part_of_the_marks(database):
    assert load_result(database, 3, ASHA).sitting.score == 3
    with database.read() as connection:
        assert [each.sitting.id for each in candidates(connection, 1)] == [1, 2]
        tests = select(*timed_tests.c["id", "pattern", "is_make_up", "original_id"]).order_by(
            timed_tests.c.id
        )
        assert connection.execute(tests).all() == [
            (1, None, False, None),
            (4, None, True, 1),
            (5, None, True, None),
            (6, None, False, None),
        ]


def test_a_pupil_who_is_put_back_gets_his_make_up_and_his_extra_time_and_no_number_is_used_twice(database):
    put_back(database, 1, 1, HARPREET, NOW)
    with database.write() as connection:
        seats = find_sittings(connection, sittings.c.learner_id == HARPREET)
        assert {each.test.id: (each.id, each.extra_minutes) for each in seats} == {
            1: (2, 0),
            4: (12, 0),
            6: (13, 15),
        }
        assert setup.add_test(connection, "Next", draft(), NOW) == 9


def test_a_papers_questions_are_stored_once_and_outlive_it_only_where_they_were_answered(database):
    before = history(database, ASHA).attempts
    with database.write() as connection:
        own_copies = select(attempts.c.id).where(attempts.c.question.is_not(None)).order_by(attempts.c.id)
        assert connection.scalars(own_copies).all() == [1, 2, 9, 10, 11]  # practice, and the deleted test
        for test_id in (1, 4, 5, 6):
            setup.delete_test(connection, test_id)
    forget_unused_questions(database, NOW)
    assert history(database, ASHA).attempts == before
    answered = select(func.count(attempts.c.paper_question_id.distinct()))
    assert (
        database.first(select(func.count()).select_from(paper_questions)) == database.first(answered) != (0,)
    )
