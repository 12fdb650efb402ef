import subprocess
import sys
from datetime import timedelta

import pytest
from sqlalchemy import select

from quizapp.exports.worksheet import Layout, WorksheetError
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.accounts.old_guests import forget_idle_guests
from quizapp.services.common.errors import Throttled
from quizapp.services.worksheets import printing, saved
from quizapp.services.worksheets.order import Order, Pick
from quizapp.store.tables.learners import learners
from tests.fixtures.worksheets import stored_sets


@pytest.fixture
def order(database, learner, clock):
    def place(owner=learner, sets=2, count=2, format_name="gift", network="here", **layout):
        picks = (Pick(next(iter(load_catalogue().templates)), 2),) * count
        return saved.order_worksheet(
            database, owner.id, Order(Layout(**layout), picks, sets), clock(), network, format_name
        )

    return place


@pytest.fixture
def work(database, clock):
    def run():
        for thread in printing.start_waiting_jobs(database, clock()):
            thread.join()

    return run


def job(database, learner, worksheet, name="gift"):
    return saved.open_worksheet(database, learner.id, worksheet).jobs[name]


def test_a_saved_worksheet_reprints_the_same_without_its_templates(
    database, learner, clock, order, work, monkeypatch
):
    worksheet = order()
    work()
    _, first = saved.read_file(database, learner.id, worksheet, "gift", key=False)
    stored = stored_sets(database, learner.id, worksheet)
    assert all(question.answer.text in first.decode() for each in stored.sets for question in each.questions)

    clock.advance(days=2)
    printing.forget_old_files(database, clock())
    assert saved.read_file(database, learner.id, worksheet, "gift", key=False)[1] is None
    no_templates = "import sys; sys.modules['quizapp.questions.catalogue'] = None; sys.argv.append('gift')"
    monkeypatch.setattr(
        printing, "start_worker", python(f"{no_templates}\nfrom {WORKER} import main; main()")
    )
    saved.order_file(database, learner.id, worksheet, "gift", clock(), "here")
    work()
    assert saved.read_file(database, learner.id, worksheet, "gift", key=False)[1] == first


WORKER = "quizapp.services.worksheets.worker"


def python(code):
    command = [sys.executable, "-c", f"import sys; sys.path[:0] = {sys.path!r}\n{code}"]
    return lambda name: subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def test_a_job_whose_server_died_is_started_again_and_the_old_run_is_ignored(
    database, learner, clock, order, work
):
    worksheet = order()
    (lost,) = printing.claim_jobs(database, clock())
    clock.advance(seconds=29)
    assert printing.claim_jobs(database, clock()) == []
    clock.advance(seconds=2)
    work()
    assert job(database, learner, worksheet).state == "done"
    before = saved.read_file(database, learner.id, worksheet, "gift", key=False)
    printing.run_job(database, lost, clock())
    assert saved.read_file(database, learner.id, worksheet, "gift", key=False) == before
    assert job(database, learner, worksheet).state == "done"


def test_a_worker_that_keeps_dying_fails_the_job_with_no_half_file(
    database, learner, clock, order, work, monkeypatch
):
    monkeypatch.setattr(printing, "start_worker", python("sys.stdout.write('percent 2\\n40file 99\\nhalf')"))
    worksheet = order()
    for _ in range(printing.TRIES):
        work()
        assert job(database, learner, worksheet).state == "waiting"
    work()
    assert "could not finish" in job(database, learner, worksheet).message
    assert saved.read_file(database, learner.id, worksheet, "gift", key=False)[1] is None
    saved.order_file(database, learner.id, worksheet, "gift", clock(), "here")
    assert job(database, learner, worksheet).state == "waiting"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sets the priority when the process starts")
def test_the_worker_lowers_its_priority(database, learner, order, work, monkeypatch):
    code = f"import os, {WORKER} as w; was = os.nice(0)\n"
    code += "w._work = lambda out, *_: out.say('refusal', b'%d %d' % (was, os.nice(0)))\n"
    code += "sys.argv.append(''); w.main()"
    monkeypatch.setattr(printing, "start_worker", python(code))
    worksheet = order()
    work()
    was, became = map(int, job(database, learner, worksheet).message.split())
    assert became == min(was + 10, 19)


def test_a_refusal_reaches_the_teacher(database, learner, order, work):
    worksheet = order(format_name="pdf", title="漢字")
    work()
    failed = job(database, learner, worksheet, "pdf")
    assert failed.state == "failed" and "in the title" in failed.message


def test_few_jobs_run_at_once_and_never_two_of_one_worksheet(database, learner, make_learner, clock, order):
    first = order()
    saved.order_file(database, learner.id, first, "pdf", clock(), "here")
    second, _ = order(make_learner()), order(make_learner())
    assert [claim.worksheet for claim in printing.claim_jobs(database, clock())] == [first, second]
    assert printing.claim_jobs(database, clock()) == []


def test_asking_twice_queues_once(database, learner, clock, order):
    worksheet = order()
    for _ in range(5):
        saved.order_file(database, learner.id, worksheet, "gift", clock(), "here")
    assert len(printing.claim_jobs(database, clock())) == 1


def test_size_and_queue_are_limited_and_a_refused_order_is_not_saved(database, learner, order):
    with pytest.raises(WorksheetError, match="5,100 questions in all, and the most is 5,000"):
        order(sets=100, count=51)
    for _ in range(3):
        order()
    with pytest.raises(Throttled, match="still being made"):
        order()
    assert len(saved.list_worksheets(database, learner.id)) == 3


def test_new_guests_share_their_networks_allowance(make_learner, clock, order):
    for _ in range(12):
        order(make_learner(), sets=100, count=50)
    with pytest.raises(Throttled, match="a lot of printing"):
        order(make_learner())
    order(make_learner(), network="elsewhere")


def test_a_guests_worksheet_outlives_the_clean_up(database, learner, make_learner, clock, order):
    idle, worksheet = make_learner(), order()
    forget_idle_guests(database, clock() + timedelta(days=30))
    assert database.first(select(learners).where(learners.c.id == idle.id)) is None
    assert [each.id for each in saved.list_worksheets(database, learner.id)] == [worksheet]


def test_a_queue_full_of_strangers_files_takes_a_teachers_and_starts_it_first(
    database, make_learner, make_class, clock, order
):
    for _ in range(saved.MOST_UNFINISHED):
        order(make_learner())
    with pytest.raises(Throttled, match="Many worksheets"):
        order(make_learner())
    hers = order(make_class().teacher)
    assert printing.claim_jobs(database, clock())[0].worksheet == hers
