import io
import json

from quizapp.services.accounts.old_guests import forget_idle_guests
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.attempt_log.write import record_answers
from quizapp.services.own_data import delete_learner, merge_guest, write_download
from quizapp.store.backup import back_up
from quizapp.store.restore import restore
from tests.fixtures.answers import graded
from tests.fixtures.store import everything_in


def answer(database, clock, learner, *results):
    for correct in results:
        clock.advance(minutes=1)
        with database.write() as connection:
            record_answers(connection, [graded(learner, clock(), correct)])


def download(database, clock, learner):
    file = io.BytesIO()
    write_download(database, learner.id, clock(), file)
    return json.loads(file.getvalue())


def test_after_a_merge_the_account_has_both_histories_and_a_model_of_both(database, clock, make_learner):
    guest, account = make_learner(), make_learner("asha")
    answer(database, clock, account, True)
    answer(database, clock, guest, False, False)
    with database.read() as connection:
        before = load_model(connection, account.id)
    clock.advance(days=30)
    forget_idle_guests(database, clock())
    assert merge_guest(database, guest.id, account.id)
    merged = download(database, clock, account)
    assert [attempt["correct"] for attempt in merged["attempts"]] == [True, False, False]
    [stored] = merged["learner_models"]
    assert stored["state"] != json.loads(json.dumps(before.state.to_stored()))


def test_a_deleted_learners_answers_come_back_exactly_from_a_backup(
    database, location, clock, learner, tmp_path
):
    answer(database, clock, learner, True, False)
    before = everything_in(location)
    back_up(location, tmp_path / "backup")
    delete_learner(database, learner.id)
    assert everything_in(location)["attempts"] == []
    database.close()
    restore(location, tmp_path / "backup")
    assert everything_in(location) == before
