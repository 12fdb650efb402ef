"""A teacher's fixed questions in practice, homework, tests and worksheets."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from pypdf import PdfReader
from sqlalchemy import func, select

from quizapp.banks.illustrations import read_illustration
from quizapp.exports.formats import export
from quizapp.questions.fixed import FixedQuestion, FixedSet
from quizapp.services.attempt_log.learner_model import load_model, rebuild
from quizapp.services.banks.browsing import open_item
from quizapp.services.timed.log_answers import record_waiting
from quizapp.services.timed.queries import load_paper
from quizapp.services.worksheets.printing import claim_jobs, run_job
from quizapp.store.tables.attempts import shared_updates
from tests.fixtures.assignments import id_in
from tests.fixtures.banks import add_fixed, capital, drawing
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import change
from tests.fixtures.worksheets import stored_sets
from tests.web.test_worksheets import Builder

OWN = "bank.skill.1"
PASSAGE = FixedSet(
    (capital("Which city?"), FixedQuestion("What is the fare?", answer="₹40")), "Read <i>this</i>."
)


@pytest.fixture
def add(room, database, clock):
    return lambda *fixed, **more: add_fixed(database, room.taught.teacher, clock(), *fixed, **more)


def paper_of(database, address, number=1):
    with database.read() as connection:
        return list(load_paper(connection, id_in(address), number).values())


def test_each_is_asked_once_before_any_comes_again_and_a_repeat_proves_nothing(
    room, add, make_student, database
):
    def model():
        with database.read() as connection:
            return load_model(connection, student.client.learner.id)

    add(PASSAGE), add(text="First?", filing={"level": 1})
    student, asked = make_student(room.pupils[0]), []
    page = student.start(skill=OWN)
    assert "Hint" not in words_of(page) and "Guide me" not in words_of(page)
    for _ in range(3):
        asked.append(student.question.wording)
        assert "Lesson" not in words_of(student.answer())
        page = student.next()
    assert asked == ["First?", "Which city?", "What is the fare?"]
    before = model().state
    assert "Here is one again" in words_of(page)
    assert "seen this question before" in words_of(student.answer())
    after = model()
    assert (after.state.terms, after.state.skills[OWN].proof) == (before.terms, before.skills[OWN].proof)
    assert tuple(after.tally.count) == (4, 3, 0, 0, 1)
    assert database.first(select(func.count()).select_from(shared_updates))[0] == 0
    rebuild(database)
    assert model() == after


def test_answering_the_same_questions_again_is_not_reported_as_guessing(room, add, make_student):
    add()
    student = make_student(room.pupils[0])
    student.start(skill=OWN)
    student.play(8, right=False)
    assert "Pupil 1" in room.words(room.url) and "too fast" not in room.words(room.url)


def test_under_our_skill_they_take_turns_with_ours_and_strangers_never_meet_them(room, add, make_student):
    for number in range(2):
        add(text=f"Question {number}?", skill="simple-interest")
    for student, wanted in ((make_student(room.pupils[0]), [1, 0, 1, 0, 0, 0]), (make_student(), [0] * 6)):
        student.start(skill="simple-interest")
        student.play(6)
        assert [int(row.template.startswith("bank.")) for row in student.log] == wanted
    assert student.client.get("/practice?template=bank.1").status_code == 404


def test_a_student_cannot_print_them_or_meet_them_in_a_mock(room, add, make_client):
    add(text="Secret?", skill="simple-interest")
    client = make_client(room.pupils[0])
    assert "Secret" not in client.get("/worksheets?template=bank.1").text
    rules = {"pattern": "custom", "questions": "100", "minutes": "9", "topic": "interest"}
    assert "Secret" not in client.post("/mocks/start", data=rules, follow_redirects=True).text


def test_homework_is_refused_where_students_could_not_do_it(room, add):
    item = add()
    assert "could run out" in words_of(room.send("homework", skill=OWN, goal="mastery"))
    room.set("homework", skill=OWN)
    room.client.post("/bank", data={"do": "tests", "item": item})
    assert "no longer offered" in words_of(room.send("homework", skill=OWN, title="Again"))


def test_a_test_is_the_paper_that_its_teacher_saw_and_changed(room, add, database):
    def shown(page):
        return [" ".join(each.text_content().split()) for each in page_of(page).find_class("question-text")]

    add(PASSAGE), add(text="Spare?", skill="simple-interest")
    page = room.send(
        "tests", skill=[OWN, "simple-interest"], questions="4", typed="0", papers="2", do="draft"
    )
    for label in ("Remove: question 4", "Down: questions 1 to 2"):
        page = press(room.client, page, label)
    page = press(room.client, page, "Add it", pick="si-find-interest")
    first = shown(page)
    page = press(
        room.client, press(room.client, page, "Change the settings"), "Back to the paper", minutes="12"
    )
    page = press(room.client, page, "New numbers: question 4")
    assert shown(page)[:3] == first[:3] and shown(page)[3] != first[3] and first[1] == "Which city?"
    address = press(room.client, page, "Set the test").request.path
    paper = paper_of(database, address)
    assert [" ".join(each.wording.split()) for each in paper] == shown(page)
    assert paper_of(database, address, 2)[3].text != paper[3].text
    rules = room.seats(address)[0].sitting.test.rules
    assert (rules.questions, rules.typed, rules.minutes) == (4, 1, 12)


def test_a_swap_brings_a_kind_that_the_paper_lacks(room):
    page = room.send("tests", questions="2", do="draft")
    before = page_of(page).xpath("//input[@name='slot']/@value")
    after = page_of(press(room.client, page, "Swap: question 1")).xpath("//input[@name='slot']/@value")
    assert after[1] == before[1] and after[0].split(":")[0] not in {each.split(":")[0] for each in before}


def test_no_fixed_question_comes_twice_in_a_test_and_a_retired_one_is_not_set_unseen(room, add):
    item, _ = add(), add(text="Other?")
    assert "only 2 questions" in words_of(room.send("tests", skill=OWN, typed="0"))
    page = room.send("tests", skill=OWN, typed="0", questions="2", do="draft")
    room.client.post("/bank", data={"do": "retire", "item": item})
    assert "has left this paper" in words_of(press(room.client, page, "Set the test"))


def test_correcting_a_key_marks_every_set_again_and_mends_the_bank(room, add, make_client, database, clock):
    item = add(filing={"for_practice": False})
    address = room.set("tests", skill=OWN, questions="1", typed="0", papers="2", penalty="0")
    pupil, seats = make_client(room.pupils[0]), room.seats(address)
    assert "bank." not in words_of(pupil.get(seats[0].url))
    for seat, option in zip(seats, (0, 0, 1), strict=True):
        seat.start().finish(change(1, option))
    room.client.post(f"{address}/close")
    clock.advance(minutes=1)
    said = press(room.client, room.client.get(f"{address}/questions/1"), "Change the key", option="0")
    assert "The key is now “Nagpur”" in words_of(said)
    assert [seat.sitting.score for seat in seats] == [1, 1, 0]
    assert open_item(database, room.taught.teacher.id, item)[0].content["questions"][0]["right"] == 0
    room.client.post("/bank", data={"do": "retire", "item": item})
    room.client.post("/bank?show=retired", data={"do": "delete", "item": item})
    result = words_of(pupil.get(seats[0].url, follow_redirects=True))
    record_waiting(database, clock())
    pages = [result, *(words_of(pupil.get(page)) for page in ("/progress", "/progress/history"))]
    pages += [room.words(page) for page in (address, f"{address}/questions", f"{room.url}/work", room.url)]
    assert "capital of Maharashtra" in result and not [page for page in pages if "bank." in page]


def test_a_skipped_question_whose_key_the_result_showed_proves_nothing(room, add, make_student, clock):
    item = add()
    settings = {"skill": OWN, "questions": "1", "typed": "0"}
    drafted = room.send("tests", do="draft", **settings)
    assert "meet 1 of your questions" in words_of(drafted)
    address = room.set("tests", **settings)
    skipped, answered, _ = room.seats(address)
    skipped.start().finish(), answered.start().finish(change(1, 1))
    room.client.post(f"{address}/close")
    clock.advance(minutes=1)
    room.client.get(address)
    record_waiting(room.database, clock())
    students = [make_student(pupil) for pupil in room.pupils]
    for student in students:
        student.start(skill=OWN), student.answer()
    assert [[row.repeated for row in each.log] for each in students] == [[True], [False, True], [False]]
    room.client.post("/bank", data={"do": "tests", "item": item})
    assert "of your questions" not in words_of(room.send("tests", do="draft", **settings))
    assert "The test is set" in words_of(press(room.client, drafted, "Set the test", title="Again"))


def test_a_worksheet_prints_them_with_their_picture_and_outlives_them(room, add, database, clock):
    pictured = FixedSet(
        (capital("What is shown?", solution="Look at 1/2 of it."),), "", (read_illustration(drawing()),)
    )
    items = [add(PASSAGE), add(pictured)]
    link = room.client.post("/bank", data={"do": "worksheet", "item": items}).location
    assert "New numbers" not in room.words(link) and "same in every set" in room.words(link)
    made = id_in(Builder(room.client, link).press("make", sets="2", key="solutions").location)
    for claim in claim_jobs(database, clock()):
        run_job(database, claim, clock())
    room.client.post("/bank", data={"do": "retire", "item": items})
    room.client.post("/bank?show=retired", data={"do": "delete", "item": items})
    assert "same in every set" in room.words(f"/worksheets/{made}")
    sheet = stored_sets(database, room.taught.teacher.id, made)
    printed = PdfReader(BytesIO(export(sheet, "pdf").main)).pages[0]
    assert "Read <i>this</i>." in printed.extract_text() and len(printed.images) == 1
    assert any(name.endswith(".png") for name in ZipFile(BytesIO(export(sheet, "word").main)).namelist())
    gift = export(sheet, "gift")
    assert b"What is the fare" in gift.main and b"What is shown" not in gift.main
    assert "1 question" in gift.left_out


def test_a_test_takes_all_her_questions_if_they_fit_beside_the_other_skills_and_says_if_not(
    room, add, database
):
    for number in range(4):
        add(text=f"Her question {number}?")
    skills = [OWN, "simple-interest", "ci-si-gap"]
    paper = paper_of(database, room.set("tests", skill=skills, questions="6", typed="0"))
    assert sum(each.fixed for each in paper) == 4 and {each.skill for each in paper} == set(skills)
    form = room.client.get(f"{room.url}/tests/new")
    for length, warned in (("3", True), ("6", False)):
        page = press(room.client, form, "See the paper", skill=skills, questions=length, typed="0")
        assert "The paper" in words_of(page)
        assert ("leaves out 3 of your own questions" in words_of(page)) == warned
