import re
from fractions import Fraction
from random import Random

import pytest
from lxml import html

from quizapp.questions.facts import DRILL_LENGTH, RANGES, deal
from quizapp.questions.grading import grade
from tests.fixtures.practice import words_of
from tests.fixtures.store import everything_in


def worked_out(text):
    first, sign, second = re.fullmatch(r"([0-9]+) ?([×²³/]) ?([0-9]*)", text).groups()
    a, b = int(first), int(second or 1)
    return {"×": a * b, "²": a * a, "³": a * a * a, "/": Fraction(100 * a, b)}[sign]


def facts_at(client, address):
    return [
        label.text.removesuffix(" =") for label in html.fromstring(client.get(address).text).iter("label")
    ]


@pytest.fixture
def play(client, clock):
    def play(
        address=None, typing=lambda place, fact: worked_out(fact), seconds=60, facts="squares-31-50", **form
    ):
        address = address or client.post("/drills", data={"range": facts}).location
        asked = facts_at(client, address)
        clock.advance(seconds=seconds)
        form |= {f"answer-{place}": str(typing(place, fact)) for place, fact in enumerate(asked, 1)}
        return address, asked, words_of(client.post(address, data=form, follow_redirects=True))

    return play


def missing(count):
    return lambda place, fact: worked_out(fact) + (place <= count)


@pytest.mark.parametrize("fact_range", RANGES.values(), ids=RANGES)
def test_every_answer_shown_is_right_and_no_fact_follows_itself(fact_range):
    for fact in fact_range.facts:
        for form in fact.answer.split(" or "):
            assert grade(form, worked_out(fact.text), fact.unit).verdict == "correct"
    for seed in range(20):
        dealt = deal(fact_range.facts, fact_range.facts[:2], Random(seed))
        assert len(dealt) == DRILL_LENGTH and len(set(dealt)) == min(DRILL_LENGTH, len(fact_range.facts))
        assert set(fact_range.facts[:2]) <= set(dealt) and all(map(lambda a, b: a != b, dealt, dealt[1:]))


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        *((right, "15 out of 15") for right in ("16⅔", "16 2/3 %", "16.67", "16.66")),
        ("16.7", "1/6 = 16⅔% or 16.67% You typed 16.7. Give the exact value"),
        ("<b>", "You typed <b>. We could not read it"),
        ("", "You skipped it"),
    ],
)
def test_a_percentage_is_marked_by_the_grader(play, typed, said):
    *_, result = play(
        facts="fractions-2-10", typing=lambda _, fact: typed if fact == "1/6" else worked_out(fact)
    )
    assert said in result


def test_missed_facts_are_asked_again_at_once_and_in_the_next_drill(play, client):
    address, asked, result = play(typing=missing(3), facts="tables-21-30")
    assert "12 out of 15" in result and f"{asked[0]} = {worked_out(asked[0])}" in result
    _, again, result = play(client.post(f"{address}/missed").location, seconds=2)
    assert sorted(again) == sorted(asked[:3]) and "3 out of 3" in result
    assert set(asked[:3]) <= set(play(facts="tables-21-30")[1])


def test_the_best_is_the_most_right_and_then_the_fastest(play, client):
    assert "first score" in play(typing=missing(1), seconds=50)[2]
    assert "score to beat is 14 right in 50 s" in play(typing=missing(2), seconds=10)[2]
    # The page's own clock leaves out a slow network.
    address, _, result = play(typing=missing(1), seconds=300, spent_ms="41200")
    assert "in 41 s" in result and "You beat your best, which was 14 right in 50 s" in result
    assert play(address)[2] == result
    assert re.findall("Your best.*? s", words_of(client.get("/drills"))) == ["Your best: 14 of 15 in 41 s"]


def test_a_drill_leaves_the_learner_model_alone(play, location):
    before = everything_in(location)
    play(typing=missing(5))
    changed = {name for name, rows in everything_in(location).items() if rows != before[name]}
    assert changed == {"drills", "learners", "sign_ins", "throttles"}


def test_home_and_learn_lead_to_the_drills_and_an_unknown_one_is_refused(client):
    assert all('href="/drills"' in client.get(address).text for address in ("/", "/learn"))
    refused = client.post("/drills", data={"range": "roots"})
    assert refused.status_code == 400 and "no such drill" in words_of(refused)
