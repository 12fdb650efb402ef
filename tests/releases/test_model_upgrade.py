"""A site of the last release gets today's learner model as it starts."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import select

from quizapp.services.attempt_log.learner_model import load_models, rebuild, rebuild_learners, upgrade_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.store.migrate import open_database
from quizapp.store.restore import restore
from quizapp.store.tables.attempts import attempts
from tests.releases.test_old_data import DUMPS, unpack

LINE = "Rebuilding the learner model for this release, once. Attempts: 18."


@pytest.fixture
def old_file(tmp_path_factory):
    return unpack(DUMPS[0], tmp_path_factory.mktemp("old")).sqlite_file


@pytest.fixture
def old_site(new_location, old_file):
    location = new_location(migrated=False)
    restore(location, old_file)
    return location


def whole_model(location):
    with closing(open_database(location)) as database, database.read() as connection:
        learners = set(connection.scalars(select(attempts.c.learner_id)))
        return load_models(connection, learners), dict(read_shared(connection).terms)


def start(location):
    said = []
    with closing(open_database(location)) as database:
        upgrade_model(database, said.append)
    return said


def test_it_is_rebuilt_before_the_site_is_ready_and_only_once(old_site, start_server):
    before = whole_model(old_site)
    greeting = start_server(old_site).greeting
    assert greeting.index(LINE) < greeting.index("is ready")
    after = whole_model(old_site)
    assert before[1]["base"][1] > 0.1 > 0.01 >= after[1]["base"][1]
    assert {who: (model.tally.answered, model.tally.calendar) for who, model in before[0].items()} == {
        who: (model.tally.answered, model.tally.calendar) for who, model in after[0].items()
    }
    assert start(old_site) == []


def test_of_several_that_start_together_one_does_it(old_site):
    with ThreadPoolExecutor(4) as threads:
        said = [line for lines in threads.map(start, [old_site] * 4) for line in lines]
    assert said == [LINE]


def test_one_learner_replayed_afterwards_comes_out_the_same(old_site):
    """As after a merge, or a question dropped from a test: from the terms that each attempt keeps."""
    start(old_site)
    upgraded = whole_model(old_site)
    with closing(open_database(old_site)) as database:
        with database.write() as connection:
            rebuild_learners(connection, upgraded[0].keys())
        assert whole_model(old_site) == upgraded
        rebuild(database)
    assert whole_model(old_site) == upgraded


def test_an_old_backup_restored_over_a_new_site_is_rebuilt_too(old_site, old_file):
    assert start(old_site) == [LINE]
    restore(old_site, old_file)
    assert start(old_site) == [LINE]
