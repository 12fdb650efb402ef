import pytest

from quizapp.errors import QuizError
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.demo.school import fill
from quizapp.web.identity import SIGN_IN_COOKIE
from tests.fixtures.classes import press
from tests.fixtures.practice import words_of


def test_a_newcomer_enters_a_filled_class_that_says_it_is_simulated(make_app, database, clock):
    fill(database, load_catalogue(), clock(), size=4)
    client = make_app(demo=True).test_client()
    client.set_cookie(SIGN_IN_COOKIE, "of-the-real-site")
    report = words_of(press(client, client.get("/demo"), "Enter as the teacher"))
    assert all(it in report for it in ("are simulated", "Commonest mistake:", "2 flagged questions"))
    assert "drop it" in words_of(client.get("/classes/1/flags"))
    assert "are simulated" in words_of(press(client, client.get("/demo"), "Enter as a student"))
    assert "You are Aarav Bose" in words_of(client.get("/classes"))
    assert client.get_cookie(SIGN_IN_COOKIE).value == "of-the-real-site"


def test_simulated_pupils_never_reach_a_real_site(client, learner, database, clock):
    with pytest.raises(QuizError, match="never added"):
        fill(database, load_catalogue(), clock())
    assert "simulated" not in client.get("/").text
