"""A question drawn in the second process is served only where drawing it now would have done as well."""

import os
import signal
from pathlib import Path

import pytest

from quizapp.services import rounds
from quizapp.services.second_process import SecondProcess, has_second_core
from quizapp.web.context import site
from quizapp.web.server import use_second_core
from tests.fixtures.phones import Practiser, all_working, wait_until
from tests.fixtures.practice import Student, words_of

pytestmark = pytest.mark.skipif(not has_second_core(), reason="there is no second process on this machine")


@pytest.fixture
def drawn_here(app, database, monkeypatch):
    """The questions that the first process has had to draw for itself."""
    database.close()
    use_second_core(app)
    drawn, draw = [], rounds.draw
    monkeypatch.setattr(rounds, "draw", lambda *asked: drawn.append(draw(*asked)) or drawn[-1])
    yield drawn
    site(app).ahead.stop()


def answer_and_read(student, app):
    """Stays on the feedback until the next question has been drawn."""
    ahead = site(app).ahead
    before = len(ahead._waiting)
    feedback = student.answer()
    wait_until(lambda: ahead.collect("nothing") or len(ahead._waiting) > before)
    return feedback


def test_after_the_first_question_all_are_drawn_ahead_and_marked_by_their_own_key(
    drawn_here, app, student, clock
):
    student.start()
    for _ in range(12):
        assert "Correct" in words_of(answer_and_read(student, app))
        clock.advance(minutes=2)
        page = student.next()
        assert " ".join(student.question.text.split("\n")[0].split()) in words_of(page)
    assert len(drawn_here) == 1
    assert [(row.correct, row.seconds) for row in student.log] == [(True, 30)] * 12
    assert len({row.question["seed"] for row in student.log}) == 12


@pytest.mark.parametrize("change", ["settings", "an answer in another round", "a long break"])
def test_one_is_not_served_after_a_change(drawn_here, app, student, database, clock, change):
    student.start()
    answer_and_read(student, app)
    if change == "settings":
        student.client.post("/practice/settings", data={"answers": "typed"})
    elif change == "a long break":
        clock.advance(minutes=61)
    else:
        other_tab = Student(student.client, database, clock)
        other_tab.start(topic="all")
        answer_and_read(other_tab, app)
    drawn_here.clear()
    student.next()
    assert [drawn.question for drawn in drawn_here] == [student.question]


def test_the_two_processes_do_not_draw_the_same_numbers():
    second = SecondProcess()
    second.start(lambda: ("seed", rounds._rng.random()))
    second.order()
    theirs = wait_until(lambda: second.collect("seed"))
    second.stop()
    assert theirs != rounds._rng.random()


def second_process_of(served):
    pid = served.process.pid
    [child] = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return Path("/proc", child)


def has_ended(process):
    try:
        return "(zombie)" in (process / "status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_it_ends_with_the_server(start_server, location, how):
    served = start_server(location)
    second = second_process_of(served)
    assert not has_ended(second)
    served.process.send_signal(how)
    served.process.wait(30)
    wait_until(lambda: has_ended(second))
    assert not served.log.read_text()


def test_practice_goes_on_when_it_is_killed(start_server, location, database, make_phone, learner):
    served = start_server(location)
    practiser = Practiser(make_phone([served], learner), database, learner)
    with all_working([practiser]) as let_each_save:
        let_each_save(3)
        os.kill(int(second_process_of(served).name), signal.SIGKILL)
        let_each_save(5)
    assert not practiser.lost()
    assert served.log.read_text().count("second process has ended") == 1
