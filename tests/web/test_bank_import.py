"""Importing a file of questions, and exporting a bank."""

from io import BytesIO

import pytest

from quizapp.banks.illustrations import read_illustration
from quizapp.banks.reading import read_bank
from quizapp.questions.fixed import FixedQuestion, FixedSet
from quizapp.services.banks import editing
from quizapp.services.banks.browsing import BankSearch, browse
from quizapp.services.worksheets.printing import claim_jobs, run_job
from quizapp.web.views.banks import exporting
from tests.fixtures.banks import add_fixed, capital, drawing
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of

PASTED = """1. What is <b>15%</b> of 200?
(a) 15  (b) 30  (c) 45
Answer: (b)

2. Which is even?
(a) 3  (b) 8

3. Which is odd?
(a) 3  (b) 8
Answer: (d)
"""


@pytest.fixture
def held(database):
    def held(teacher):
        listing = browse(database, teacher.id, BankSearch())
        names = {skill.id: (skill.subject, skill.title) for skill in listing.own_skills}
        return [
            (
                FixedSet.from_stored(each.content),
                names.get(each.filing.skill, each.filing.skill),
                each.filing.level,
                each.filing.tags,
            )
            for each in reversed(listing.items)
        ]

    return held


def paste(room, text=PASTED):
    return room.client.post("/bank/import", data={"pasted": text}, follow_redirects=True)


def test_nothing_is_added_until_each_unclear_question_is_mended_or_left_out(room, held):
    page, teacher = paste(room), room.taught.teacher
    assert page_of(page).xpath("//form/div/h2/text()") == ["Question 2", "Question 3", "Question 1"]
    assert "&lt;b&gt;15%" in page.text
    assert "still unclear" in words_of(room.client.post(page.request.path)) and held(teacher) == []
    page = press(room.client, page, "B is right in question 2")
    mending = room.client.get(page_of(page).xpath("//a[starts-with(., 'Mend')]/@href")[0])
    assert "Say which option is right" in words_of(press(room.client, mending, "It is right now"))
    page = press(room.client, mending, "It is right now", **{"right-0": "0"})
    page = press(room.client, page, "Leave it out: Question 1")
    assert "2 questions were added" in words_of(press(room.client, page, "Add 2 questions"))
    assert [(each[0].questions[0].text, each[0].questions[0].right) for each in held(teacher)] == [
        ("Which is even?", 1),
        ("Which is odd?", 0),
    ]
    assert "finished or cancelled" in words_of(press(room.client, page, "Add 2 questions"))
    again = words_of(paste(room))
    assert again.count("In your bank already") == 2 and "Add 1 question" in again


def test_a_second_import_adds_nothing_and_says_where_a_key_differs(room, held):
    press(room.client, press(room.client, paste(room), "Leave out all"), "Add 1 question")
    again = press(room.client, paste(room, PASTED.replace("Answer: (b)", "Answer: (c)")), "Leave out all")
    assert "nothing new to add" in words_of(again) and "has another key" in words_of(again)
    assert len(held(room.taught.teacher)) == 1


def test_one_question_twice_with_two_keys_is_unclear(room):
    twice = (
        "1. Which?\n(a) 3 (b) 8\nAns: (a)\n2. Which?\n(a) 3 (b) 8\nAns: (b)\n3. Which?\n(a) 3 (b) 8\nAns: (a)"
    )
    said = words_of(paste(room, twice))
    assert "Question 1 is the same question, with another key" in said and "The same as question 1" in said


def test_an_import_past_the_banks_limit_adds_none_of_it(room, held, monkeypatch):
    monkeypatch.setattr(editing, "MAX_ITEMS", 1)
    page = press(room.client, press(room.client, paste(room), "B is right in question 2"), "Leave out all")
    assert "Nothing was saved" in words_of(press(room.client, page, "Add 2 questions"))
    assert held(room.taught.teacher) == []


def test_a_file_that_holds_no_questions_is_refused_with_its_cause(room):
    refused = room.client.post("/bank/import", data={"file": (BytesIO(b"%PDF-1.7"), "paper.pdf")})
    assert (refused.status_code, "PDF" in words_of(refused)) == (400, True)


@pytest.fixture
def stocked(room, database, clock):
    teacher = room.taught.teacher
    passage = FixedSet(
        (capital("Which city?"), FixedQuestion("=1+1, at what fare?", answer="₹40")),
        "Fares\nTo | Cost\nPune | 40",
    )
    add_fixed(database, teacher, clock(), passage, filing={"level": 3, "tags": ("Term 1", "Maps")})
    solved = capital("What is x^2 if x = 3/4?", solution="Square it.\nSee -3/4 too.")
    add_fixed(
        database,
        teacher,
        clock(),
        FixedSet((solved,), "", (read_illustration(drawing()),)),
        "simple-interest",
    )
    return teacher


def test_our_workbook_reads_back_whole(room, stocked, held, make_class, make_client):
    workbook = room.client.post("/bank", data={"do": "excel", "every": "1"}).data
    other = make_class(1).teacher
    client = make_client(other)
    page = client.post("/bank/import", data={"file": (BytesIO(workbook), "bank.xlsx")}, follow_redirects=True)
    press(client, page, "Add 3 questions")
    assert [(f.questions, f.passage, len(f.pictures), *rest) for f, *rest in held(other)] == [
        (f.questions, f.passage, len(f.pictures), *rest) for f, *rest in held(stocked)
    ]
    again = room.client.post(
        "/bank/import", data={"file": (BytesIO(workbook), "b.xlsx")}, follow_redirects=True
    )
    assert "nothing new to add" in words_of(again)


@pytest.mark.parametrize(("way", "count"), [("moodle", 3), ("gift", 2)])
def test_our_lms_files_read_back_with_their_keys(room, stocked, database, clock, monkeypatch, way, count):
    monkeypatch.setattr(exporting, "start_waiting_jobs", lambda database, now: None)
    address = room.client.post("/bank", data={"do": way, "every": "1"}).location
    for claim in claim_jobs(database, clock()):
        run_job(database, claim, clock())
    items = read_bank(room.client.get(f"{address}/files/{way}").data)
    questions = [question for item in items for question in item.fixed.questions]
    assert [item.problems for item in items if item.problems] == [] and len(questions) == count
    assert {each.options[each.right].text for each in questions if each.options} == {"Mumbai"}
    assert ["40" in each.answer for each in questions if not each.options] == [True]
