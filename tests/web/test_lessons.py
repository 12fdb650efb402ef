import re

import pytest

from quizapp.questions.catalogue import load_catalogue


def test_every_skill_has_a_lesson_with_an_example_and_a_way_to_practise(client):
    contents = client.get("/learn").text
    for skill in load_catalogue().skills:
        assert f'href="/learn/{skill}"' in contents
        page = client.get(f"/learn/{skill}").text
        assert f'href="/practice?skill={skill}"' in page
        assert "<math" in page


def test_a_formula_in_the_prose_is_kept_whole(client):
    assert (
        '<span class="inline-formula">(a + b + ab/100)%.</span>'
        in client.get("/learn/compound-interest").text
    )


def test_another_one_shows_another_example_at_an_address_of_its_own(client):
    def example(page):
        return re.search(r'question-text">(.*?)</p>', page, re.DOTALL)[1]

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
        ("/learn/ci-si-gap?example=" + "9" * 90, 200),
    ],
)
def test_odd_addresses_are_answered(client, address, status):
    assert client.get(address).status_code == status
