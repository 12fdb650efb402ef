import re

import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.services.lessons import usual_reader
from quizapp.services.practice.settings import PracticeSettings, save_settings
from quizapp.web.context import site


def test_every_skill_has_a_lesson_with_an_example_and_a_way_to_practise(client):
    contents, catalogue = client.get("/learn").text, load_catalogue()
    for skill in catalogue.skills:
        assert f'href="/learn/{skill}"' in contents
        page = client.get(f"/learn/{skill}").text
        assert f'href="/practice?skill={skill}"' in page
        assert "<math" in page or catalogue.topics[catalogue.skills[skill].topic].subject == "reasoning"
        assert "Your turn" in page


def test_a_formula_in_the_prose_is_kept_whole(client):
    assert (
        '<span class="inline-formula">(a + b + ab/100)%.</span>'
        in client.get("/learn/compound-interest").text
    )


def test_another_one_shows_another_example_at_an_address_of_its_own(client):
    def example(page):
        return re.search(r'id="example".*?question-text">(.*?)</p>', page, re.DOTALL)[1]

    first = client.get("/learn/ci-si-gap").text
    address = re.search(r'href="([^"#]+)#example">Another one', first)[1]
    assert example(first) != example(client.get(address).text) == example(client.get(address).text)


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/learn/nothing", 404),
        ("/formulas?topic=nothing", 404),
        ("/learn/ci-si-gap?example=-3", 200),
        ("/learn/ci-si-gap?example=x", 200),
        ("/learn/ci-si-gap?for=nothing", 200),
        ("/learn/ci-si-gap?part=0", 404),
        ("/learn/ci-si-gap?part=x", 404),
        ("/learn/ci-si-gap?part=99", 404),
        ("/learn/ci-si-gap?example=" + "9" * 90, 200),
    ],
)
def test_odd_addresses_are_answered(client, address, status):
    assert client.get(address).status_code == status


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("simple-interest?part=2&typed-2=Rs+800", "Correct."),
        ("simple-interest?part=2&typed-2=400", "₹400 is for one year"),
        ("simple-interest?part=2&typed-2=7", "Start here: Find one year"),
        ("simple-interest?part=2&typed-2=<b>", "Type it like this"),
        ("simple-interest?part=2&show=1", "Answer: ₹800"),
        ("profit-basics?part=1&typed-1=20&typed-1-direction=loss", "Correct."),
        ("profit-basics?part=1&typed-1=20&typed-1-direction=profit", "That is a loss."),
        ("compound-interest?part=2&option=2", "Correct."),
        ("compound-interest?part=2&option=1", "no earlier interest"),
        ("compound-interest?part=2", "Choose one of the options."),
    ],
)
def test_an_answer_gets_the_same_reply_alone_and_on_the_page(client, query, said):
    alone = client.get(f"/learn/{query}&alone=1").text
    assert said in alone
    assert ("Correct." in alone) == (said == "Correct.")
    assert alone.strip() in client.get(f"/learn/{query}").text


def test_an_answer_makes_no_learner_and_sets_no_cookie(client):
    assert "Set-Cookie" not in client.get("/learn/simple-interest?part=2&typed-2=800").headers


def folded(page):
    return re.findall(r'<details class="fold lesson-part">\s*<summary><h2>([^<]+)</h2> <span', page)


def test_parts_beyond_the_reader_are_folded_away(app, make_learner, make_client):
    learner = make_learner()
    client, lesson = make_client(learner), "/learn/simple-interest"
    assert folded(client.get(lesson).text) == ["When the time is in days", "Fast method: add the percentages"]
    save_settings(site(app).database, learner.id, PracticeSettings("bank"))
    assert folded(client.get(lesson).text) == []
    page = client.get(f"{lesson}?for=class-7").text
    assert len(folded(page)) == 2
    assert 'href="/practice?skill=simple-interest&amp;audience=class-7"' in page
    assert len(folded(client.get(f"{lesson}?for=class-7&part=5&typed-5=1").text)) == 1


def test_practice_is_not_narrowed_to_a_class_that_has_no_such_questions(client):
    assert 'href="/practice?skill=mixtures"' in client.get("/learn/mixtures?for=class-7").text


def test_a_skill_beyond_school_opens_for_the_first_exam_that_asks_it():
    assert usual_reader(load_catalogue(), "simple-interest") == "class-8"
    assert usual_reader(load_catalogue(), "trig-identities") in ("icse", "ssc")
