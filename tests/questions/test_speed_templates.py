import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate


@pytest.fixture(scope="module")
def templates():
    return load_catalogue().templates


@pytest.fixture(scope="module")
def timed(templates):
    """Usual exam questions that give km/h and ask for seconds."""
    names = ("speed-basic", "speed-train-platform", "speed-two-trains")
    questions = [generate(templates[name], 2, seed) for name in names for seed in range(400)]
    return [question for question in questions if question.answer.unit == "seconds"]


def test_unconverted_speed_is_often_an_option(timed):
    offered = sum(any(o.mistake == "speed-kmph-not-converted" for o in q.options) for q in timed)
    assert offered / len(timed) > 0.32


def test_multiples_of_six_do_not_give_the_time_away(timed):
    picks = [[o for o in q.options if o.value % 6 == 0] or q.options for q in timed]
    score = sum(sum(o.correct for o in pick) / len(pick) for pick in picks)
    assert score / len(timed) < 0.38


def test_meeting_and_chase_questions_name_the_unit_of_time(templates):
    questions = [generate(templates["speed-meet-chase"], n, seed) for n in (1, 3) for seed in range(60)]
    times = [question for question in questions if question.answer.unit in ("hours", "minutes")]
    assert {question.answer.unit for question in times} == {"hours", "minutes"}
    for question in times:
        assert f"how many {question.answer.unit}" in question.text.lower()
