"""Two real servers on one database. On PostgreSQL each has a data folder of its own."""

import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from fractions import Fraction

import pytest
from pydantic_core import to_json
from sqlalchemy import text

from quizapp.learning import SharedUpdate, fold
from quizapp.services.accounts.password_throttle import FROM_ONE_ADDRESS
from quizapp.services.attempt_log.learner_model import _LOG, LearnerModel, load_models, taught
from quizapp.services.attempt_log.shared_model import LONGEST_QUEUE, read_shared
from quizapp.store.database import Database
from quizapp.store.location import Location
from quizapp.store.revisions import known_revisions, stored_revision, upgrade
from tests.fixtures.accounts import PASSWORD
from tests.fixtures.phones import Candidate, Phone, Practiser, all_working, wait_until
from tests.fixtures.sittings import RIGHT, RULES

# Updates leave the queue in the order in which they were folded into the stored terms.
NOTE_EACH_FOLD_ON_SQLITE = (
    "CREATE TABLE folded (turn INTEGER PRIMARY KEY, change TEXT)",
    """CREATE TRIGGER noting AFTER DELETE ON shared_updates
        BEGIN INSERT INTO folded (change) VALUES (OLD.change); END""",
)
NOTE_EACH_FOLD_ON_POSTGRES = """
    CREATE TABLE folded (turn serial, change text);
    CREATE FUNCTION note_fold() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN INSERT INTO folded (change) VALUES (OLD.change); RETURN OLD; END $$;
    CREATE TRIGGER noting AFTER DELETE ON shared_updates FOR EACH ROW EXECUTE FUNCTION note_fold()
"""


@pytest.fixture
def start_two(start_server, tmp_path):
    def start(location):
        machines = [Location(tmp_path / name, location.database_url) for name in ("one", "two")]
        return at_once(start_server, machines if location.database_url else [location, location])

    return start


def at_once(action, items):
    with ThreadPoolExecutor(len(items)) as pool:
        return list(pool.map(action, items))


def test_with_one_process_killed_there_is_one_result_and_no_answer_or_model_update_is_lost(
    start_two, location, database, make_phone, make_learner, make_hall
):
    with database.write() as connection:
        for statement in NOTE_EACH_FOLD_ON_SQLITE if database.is_sqlite else [NOTE_EACH_FOLD_ON_POSTGRES]:
            connection.exec_driver_sql(statement)
    servers = start_two(location)
    candidates = [Candidate(make_phone(servers, seat.learner), seat.start()) for seat in make_hall(3)]
    early, *late = candidates
    # The first candidate practises on a second phone while both processes race to record the paper.
    learners = [early.learner, make_learner(), make_learner(), make_learner()]
    practisers = [Practiser(make_phone(servers, learner), database, learner) for learner in learners]

    with all_working([*practisers, *late]) as let_each_save:
        for _ in range(RULES.questions):
            early.work()
        at_once(Candidate.submit, [early, early])
        wait_until(lambda: early.seat.sitting.recorded)
        let_each_save(LONGEST_QUEUE // 2)
        servers[0].kill()
        let_each_save(3)
    at_once(Candidate.submit, late * 2)
    wait_until(lambda: all(candidate.seat.sitting.recorded for candidate in late))

    for practiser in practisers:
        assert practiser.logged() == practiser.told
    for candidate in candidates:
        assert candidate.logged() == candidate.seat.answers == candidate.answers
        options = [answer for answer in candidate.answers.values() if isinstance(answer, int)]
        marks = sum(RULES.right if option == RIGHT else RULES.wrong for option in options)
        assert Fraction(candidate.seat.sitting.points, RULES.points_per_mark) == marks
        assert candidate.phone.send(f"{candidate.seat.url}/result").status == 200
    assert_the_model_learnt_each_answer_once(database)
    assert [server.log.read_text() for server in servers] == ["", ""]


def assert_the_model_learnt_each_answer_once(database):
    models, owed, terms = {}, [], {}
    with database.read() as connection:
        for attempt in connection.execute(_LOG).mappings():
            model = models.get(attempt["learner_id"], LearnerModel())
            models[attempt["learner_id"]], update, _ = taught(model, attempt["shared_terms"], attempt)
            owed += [to_json(update.to_stored()).decode()] if update else []
        assert load_models(connection, list(models)) == models
        shared = read_shared(connection)
        folded = connection.scalars(text("SELECT change FROM folded ORDER BY turn")).all()
    made = [*folded, *(change for _, change in shared.queue)]
    assert folded and Counter(made) == Counter(owed)
    for change in made:
        terms.update(fold(terms, SharedUpdate.from_stored(json.loads(change))))
    assert shared.terms == terms


def test_only_one_of_them_upgrades_and_a_throttle_counts_the_tries_at_both(start_two, new_location, tmp_path):
    location = new_location(migrated=False)
    *_, previous, latest = known_revisions()
    with closing(Database(location)) as database:
        with database.write() as connection:
            upgrade(connection, previous)
        servers = start_two(location)
        with database.read() as connection:
            assert stored_revision(connection) == latest
    folders = [tmp_path / "one", tmp_path / "two", location.folder]
    assert sum(len(list(each.glob(f"backups/*before-upgrade-from-{previous}*"))) for each in folders) == 1

    def sign_in(password):
        return guesser.send("/account/sign-in", {"username": "asha", "password": password}).status

    assert Phone(servers).send("/account/sign-up", {"username": "asha", "password": PASSWORD}).status == 200
    guesser, allowed = Phone(servers), FROM_ONE_ADDRESS.allowance
    assert Counter(at_once(sign_in, ["a wrong guess"] * (allowed + 6))) == {400: allowed, 429: 6}
    servers[0].kill()
    assert sign_in(PASSWORD) == 429
