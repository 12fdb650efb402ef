"""Own rules and class tests in sections."""

import csv
from fractions import Fraction
from io import StringIO

import pytest

from quizapp.exams.patterns import find_pattern
from quizapp.services.timed.queries import find_sittings, load_paper, load_test
from tests.fixtures.assignments import id_in
from tests.fixtures.banks import add_fixed
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT, WRONG, change

OWN = "bank.skill.1"
TWO = {
    **{"sections": "2", "timer": "locked", "section": "Maths", "questions": "3", "typed": "0"},
    **{"section-2": "English", "questions-2": "2", "minutes-2": "5", "right-2": "2", "penalty-2": "0"},
}


def stored(database, test_id):
    with database.read() as connection:
        return load_test(connection, test_id), list(load_paper(connection, test_id, 1).values())


def the_mock(database):
    with database.read() as connection:
        [sitting] = find_sittings(connection)
    return stored(database, sitting.test.id)


def value(response, name):
    return page_of(response).xpath(f"//*[@name='{name}']/@value")[0]


def outline(test):
    return [(each.title, each.questions, each.minutes, each.right) for each in test.rules.sections]


@pytest.fixture
def english(room, database, clock):
    for text in ("Which is a noun?", "Which is a verb?", "Which is an adverb?"):
        add_fixed(database, room.taught.teacher, clock(), text=text)


def test_own_rules_give_each_section_its_topics_and_share_no_kind(client, database):
    fields = TWO | {"pattern": "custom", "topic": ["ages", "ratio"], "topic-2": "ratio", "questions-2": "9"}
    rules = client.get("/mocks/rules", query_string=fields)
    assert "Each section has its own timer" in words_of(rules) and "out of 21" in words_of(rules)
    press(client, rules, "Start the test")
    test, paper = the_mock(database)
    assert (test.rules.locked, outline(test)) == (True, [("Maths", 3, 20, 1), ("English", 9, 5, 2)])
    assert {q.topic for q in paper[:3]} <= {"ages", "ratio"} and {q.topic for q in paper[3:]} == {"ratio"}
    assert {q.template for q in paper[:3]}.isdisjoint(q.template for q in paper[3:])


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"section-2": " "}, "Give the section a name"),
        ({"section-2": "maths"}, "the same name"),
        ({"questions-2": "98"}, "from 1 to 100 questions"),
        ({"minutes-2": "230"}, "from 1 to 240 minutes"),
        ({"spread-2": "exam", "like-2": "cat:7"}, "Choose one of these"),
    ],
)
def test_a_fault_in_a_section_is_named_and_the_form_is_kept(client, fault, words):
    page = client.get("/mocks/rules", query_string=TWO | {"pattern": "custom"} | fault)
    assert (page.status_code, value(page, "right-2")) == (400, "2")
    assert words in words_of(page)


def test_a_class_test_starts_from_a_pattern_and_gains_a_section_of_the_teachers_own(room, english, database):
    form = room.client.get(f"{room.url}/tests/new?from=ibps-clerk")
    plain = press(room.client, form, "Set the test without seeing it")
    test, paper = stored(database, id_in(plain.request.path))
    assert (test.pattern, test.rules) == ("ibps-clerk", find_pattern("ibps-clerk").rules)
    assert sum(q.topic == "data-interpretation" for q in paper) == 10
    form = press(room.client, form, "Add a section")
    own = {"section-2": "English", "skill-2": OWN, "questions-2": "4"}
    refused = press(room.client, form, "Set the test without seeing it", **own)
    assert "English: Those skills have only 3 questions" in words_of(refused)
    done = press(room.client, refused, "Set the test without seeing it", **{"questions-2": "3"})
    test, paper = stored(database, id_in(done.request.path))
    assert (test.pattern, test.title) == (None, "Numerical · English")
    assert test.rules.sections[0] == find_pattern("ibps-clerk-aptitude").rules.sections[0]
    assert [q.fixed for q in paper] == [False] * 35 + [True] * 3


def test_the_draft_is_changed_within_its_sections_and_outlives_a_removed_one(room, english, database):
    def slots(page):
        return page_of(page).xpath("//input[@name='slot']/@value")

    def do(action, page, **more):
        return room.send("tests", **TWO, **{"skill-2": OWN}, slot=slots(page), do=action, **more)

    page = room.send("tests", **TWO, **{"skill-2": OWN}, do="draft")
    assert slots(do("down-2", page)) == slots(do("up-3", page)) == slots(page)
    swapped = do("swap-4", page)
    assert [a == b for a, b in zip(slots(swapped), slots(page), strict=True)] == [True] * 4 + [False]
    picked = do("pick-2", swapped, **{"pick-2": slots(page)[4].partition(":")[0], "pick_level-2": "2"})
    shorter = do("remove-0", do("remove-0", do("redraw-0", picked)))
    assert "A section needs at least one question" in words_of(do("remove-0", shorter))
    test, paper = stored(database, id_in(do("", shorter).location))
    assert outline(test) == [("Maths", 1, 10, 1), ("English", 3, 5, 2)]
    alone = do("drop-section-1", shorter)
    assert value(alone, "right") == "2"
    test, kept = stored(database, id_in(press(room.client, alone, "Set the test").request.path))
    assert (outline(test), kept) == ([("", 3, 5, 2)], paper[1:])


def test_a_make_up_and_parallel_sets_keep_the_sections(room, database, clock):
    address = room.set("tests", **TWO, **{"skill-2": "ci-si-gap"}, papers="2")
    room.seats(address)[0].start().finish()
    clock.advance(hours=2)
    room.client.get(address)
    make_up = room.client.post(f"{address}/make-up", data={"closes": "2026-01-06T11:00"}).location
    (first, paper), (second, again) = (stored(database, id_in(each)) for each in (address, make_up))
    assert second.rules == first.rules
    assert [q.skill for q in again] == [q.skill for q in paper] == ["simple-interest"] * 3 + ["ci-si-gap"] * 2


def test_the_teachers_marks_and_their_export_go_by_section(room, known_papers, clock):
    address = room.set("tests", **TWO | {"timer": "shared", "skill-2": "ci-si-gap"})
    first, second, _ = room.seats(address)
    first.start().finish(change(1, RIGHT), change(2, WRONG), change(4, RIGHT), change(5, RIGHT))
    second.start().finish(change(4, WRONG))
    clock.advance(hours=2)
    assert "English: average 2 out of 4, highest 4" in room.words(address)
    assert "Maths: ⅔ English: 4" in room.rows(address)[0]
    assert "English: 4 out of 4" in room.words(f"{address}/pupils/{first.learner.id}")
    links = page_of(room.client.get(address)).xpath("//a[contains(@href, '.csv')]/@href")
    rows = list(csv.DictReader(StringIO(room.client.get(links[0]).text.lstrip("\ufeff"))))
    assert Fraction(rows[0]["Marks in Maths (of 3)"]) == Fraction("0.67")
    assert [row["Marks in English (of 4)"] for row in rows] == ["4", "0", ""]
