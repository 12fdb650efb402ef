"""The advice on leaving questions, and the same paper with new numbers."""

from dataclasses import replace

import pytest
from lxml import html
from sqlalchemy import select, update

from quizapp.store.tables.chances import sitting_chances
from quizapp.store.tables.sittings import paper_questions
from tests.fixtures.practice import words_of

HARSH = "/mocks/rules?pattern=custom&questions=6&minutes=30&right=1&penalty=9&options=4&typed=0"


def advice_in(page):
    return " ".join(html.fromstring(page.text).get_element_by_id("leaving").text_content().split())


def shape_of(paper):
    return [(each.template, each.level, each.part, len(each.options)) for each in paper.values()]


def test_the_advice_comes_from_before_the_mock_and_never_changes(make_entrant, database):
    asha = make_entrant("asha").start(HARSH).finish(6, seconds=40)
    first, advice = asha.seat.url, advice_in(asha.result)
    assert "above 90%" in advice and "on average it loses marks" in advice
    assert "Not worth the risk" in advice and "You got it right this time" in advice
    asha.start(f"{first}/again").finish(6, seconds=40)
    assert advice_in(asha.result) != advice
    assert advice_in(asha.client.get(f"{first}/result")) == advice
    with database.read() as connection:
        before, after = connection.execute(select(sitting_chances).order_by(sitting_chances.c.sitting_id))
    assert (before.answers_before, after.answers_before) == (0, 6)
    assert all(then < now for then, now in zip(before.chances, after.chances, strict=True))


@pytest.mark.parametrize(
    ("pattern", "said"),
    [("quick", "no penalty"), ("rrb-ntpc", "neither gains nor loses"), ("ssc-cgl", "gains a little")],
)
def test_it_says_what_a_blind_guess_is_worth(make_entrant, pattern, said):
    advice = advice_in(make_entrant().start(f"/mocks/rules?pattern={pattern}").finish(1, 3).result)
    assert said in advice and "Not worth the risk" not in advice


@pytest.mark.parametrize("pattern", ["cat", "sbi-po-aptitude"])
def test_the_same_paper_has_the_same_shape_and_new_questions(make_entrant, pattern):
    asha = make_entrant("asha").start(f"/mocks/rules?pattern={pattern}")
    again, old, test = f"{asha.seat.url}/again", asha.paper, asha.seat.sitting.test
    assert asha.client.post(again).status_code == 404
    assert again in asha.finish(2).result.text
    asha.start(again)
    assert asha.client.post(again).location == asha.seat.url
    assert shape_of(asha.paper) == shape_of(old)
    assert all(old[at].identity.isdisjoint(asha.paper[at].identity) for at in old)
    assert replace(asha.seat.sitting.test, id=test.id) == test


def test_a_kind_that_has_gone_gives_way_to_another_of_its_skill(make_entrant, database):
    asha = make_entrant("asha").start(HARSH).finish(2)
    again, old = f"{asha.seat.url}/again", asha.paper
    with database.write() as connection:
        gone = replace(old[6], template="no-longer-here", part=None).to_stored()
        connection.execute(update(paper_questions).filter_by(position=6).values(question=gone))
    assert "another kind for 1 of the 6" in words_of(asha.client.get(again))
    assert shape_of(asha.start(again).paper)[:5] == shape_of(old)[:5]
    assert (asha.paper[6].skill, asha.paper[6].level) == (old[6].skill, old[6].level)


def test_a_paper_of_the_week_comes_again_as_an_ordinary_mock(make_entrant, clock):
    asha = make_entrant("asha").start().finish(2)
    clock.advance(days=7)
    old = asha.paper
    test = asha.start(f"{asha.seat.url}/again").seat.sitting.test
    assert test.personal and "week" not in test.title and shape_of(asha.paper) == shape_of(old)


def test_a_class_test_is_not_offered_again(seat, make_client):
    seat.finish()
    client = make_client(seat.learner)
    assert "/again" not in client.get(f"{seat.url}/result").text
    assert "cannot be taken again" in words_of(client.post(f"{seat.url}/again"))
