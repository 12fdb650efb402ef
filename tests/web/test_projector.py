from dataclasses import replace
from random import Random

import pytest
from sqlalchemy import update

from quizapp.exports.sections import PaperSection
from quizapp.exports.worksheet import Layout, QuestionSet, Worksheet
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate, generate_set
from quizapp.services.attempt_log.write import record_answers, traps_held
from quizapp.services.worksheets.projecting import another_like
from quizapp.store.tables.worksheets import worksheet_jobs
from tests.fixtures.answers import QUESTION, STEPPED, graded
from tests.fixtures.assignments import id_in
from tests.fixtures.classes import page_of
from tests.fixtures.paper_marks import Marker, draw_sets, keep_sets, own_worksheet
from tests.fixtures.practice import words_of
from tests.web.test_worksheets import Builder


def on_screen(response):
    page = page_of(response)
    for hidden in page.xpath("//*[@hidden]"):
        hidden.drop_tree()
    return " ".join(page.get_element_by_id("slide").text_content().split())


def push(client, response, control):
    """As a browser without scripts would."""
    form = next(page_of(response).get_element_by_id(control).iterancestors("form"))
    return client.get(form.action, query_string=form.form_values())


def test_a_mistake_is_shown_then_explained_then_solved_and_names_nobody(room, database, clock):
    with database.write() as connection:
        record_answers(connection, [graded(each, clock(), False, question=STEPPED) for each in room.pupils])
    response = room.client.get(f"{room.url}/projector?mistake=gave-the-amount")
    assert "A wrong answer: (B) ₹2,240 3 students made this kind of mistake" in on_screen(response)
    held_back = ["That includes the sum.", "Find 1% of the sum.", "Multiply by the rate.", "Answer: (A) ₹240"]
    for shown in range(len(held_back) + 1):
        assert [words for words in held_back if words in on_screen(response)] == held_back[:shown]
        response = push(room.client, response, "forward")
    assert "The end" in on_screen(response) and "Pupil" not in response.text
    # Its template is in no catalogue.
    assert "Another like it" not in on_screen(response)
    assert "no other numbers" in on_screen(room.client.get(f"{room.url}/projector?like=1"))


def test_a_class_with_no_mistakes_goes_back_to_its_report(room):
    assert "no named mistakes" in words_of(room.client.get(f"{room.url}/projector", follow_redirects=True))


def test_a_test_is_projected_only_after_a_warning_until_it_and_its_make_up_are_over(room):
    address = room.set("tests")
    warning = room.client.get(f"{address}/projector?question=2&shown=9")
    assert "This test is not over" in words_of(warning) and "Answer" not in warning.text
    [anyway] = page_of(warning).xpath("//a[.='Project it anyway']/@href")
    assert "Question 3 of 5" in on_screen(push(room.client, room.client.get(anyway), "skip"))
    room.seats(address)[0].start().finish()
    room.clock.advance(hours=2)
    assert "Question 5 of 5" in on_screen(room.client.get(f"{address}/projector?question=99&set=x"))
    room.client.post(f"{address}/make-up", data={"closes": "2026-01-06T11:00"})
    assert "A make-up test is not over" in room.words(f"{address}/projector")


def test_any_set_of_a_worksheet_is_projected_as_it_was_printed(room, database):
    client = room.client
    address = Builder(client).press("make", sets="2", count="2", format="gift").location
    assert "first file is made" in words_of(client.get(f"{address}/projector", follow_redirects=True))
    printed = draw_sets(database, id_in(address), Random(1)).sets[1].questions[1]
    response = client.get(f"{address}/projector?set=2&question=2")
    letter = "ABCD"[[option.correct for option in printed.options].index(True)]
    assert f"Answer: ({letter})" in on_screen(push(client, response, "answer"))
    opening = " ".join(printed.wording.split()[:3])
    assert opening in on_screen(response) and "Set 2" in on_screen(response)
    other = push(client, response, "another")
    assert "Another like question 2" in on_screen(other)
    assert on_screen(push(client, other, "back")) == on_screen(response)


def test_leaving_goes_back_to_the_class_whose_sheets_were_projected(room, database):
    address = room.set("sheets", count="2")
    draw_sets(database, id_in(address), Random(1))
    with database.write() as connection:
        connection.execute(update(worksheet_jobs).values(state="done"))
    [link] = page_of(room.client.get(address)).xpath("//a[contains(@href, 'projector')]/@href")
    later = push(room.client, room.client.get(link), "answer")
    [leave] = page_of(later).xpath("//a[.='Leave the projector']/@href")
    assert leave == f"{address}?start=1"


def test_a_school_paper_keeps_its_numbers_and_marks_as_a_worksheet_and_as_a_marked_test(room):
    sections = (PaperSection.alike("Section A", 1, 1, options=4), PaperSection.alike("Section B", 1, 3, 1))
    written = replace(STEPPED, options=())
    made = own_worksheet(room)
    keep_sets(
        room.database,
        made,
        Worksheet(Layout("Unit test", sections=sections), (QuestionSet((STEPPED, written, written)),)),
    )
    words = on_screen(room.client.get(f"/worksheets/{made}/projector?question=3&shown=3"))
    assert "Question 2(b) of 2 Section B · 3 marks · OR question 2(a)" in words
    assert words.count("1 mark") == 3
    assert on_screen(room.client.get(f"/worksheets/{made}/projector?shown=3")).count("1 mark") == 1
    marked = Marker.of_worksheet(room, made).test_url
    assert "Question 2(b) of 2 Section B · 3 marks" in on_screen(
        room.client.get(f"{marked}/projector?question=3")
    )


@pytest.mark.parametrize("options", [0, 5])
def test_another_like_it_keeps_the_kind_the_level_and_the_trap_and_does_not_repeat(options):
    catalogue = load_catalogue()
    first = generate(catalogue.template("si-find-interest"), 2, 1, options)
    trap = traps_held(first)[0]
    others = [another_like(catalogue, first, turn, trap) for turn in range(1, 6)]
    assert len({each.text for each in (first, *others)}) == 6
    assert {(each.template, each.level, len(each.options)) for each in others} == {
        (first.template, 2, options)
    }
    assert all(trap in traps_held(each) for each in others)
    assert another_like(catalogue, first, 3, trap) == others[2]
    assert another_like(catalogue, replace(first, fixed=True), 1, None) is None
    assert another_like(catalogue, QUESTION, 1, None) is None


def test_another_question_of_a_set_has_a_new_stimulus():
    catalogue = load_catalogue()
    source = next(each for each in catalogue.templates.values() if each.set_size > 1)
    second = generate_set(source, 1, 1)[1]
    other = another_like(catalogue, second, 1, None)
    assert other.part == 2 and other.stimulus != second.stimulus
