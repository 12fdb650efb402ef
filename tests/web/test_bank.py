"""A teacher types questions, finds them again, and sees how they have fared."""

from io import BytesIO

import pytest
from PIL import Image

from quizapp.banks.illustrations import MAX_STORED_BYTES, read_illustration
from quizapp.errors import QuizError
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.fixed import FixedQuestion, FixedSet
from quizapp.questions.fixed_answers import answer_of, unit_written
from quizapp.questions.grading import grade_typed
from quizapp.questions.stimulus import Table
from quizapp.services.banks.browsing import BankSearch, browse
from quizapp.services.banks.sources import as_asked
from quizapp.services.banks.viewing import catalogue_for
from tests.fixtures.banks import add_fixed, capital, drawing
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of

TYPED = {"text-0": "What is 3/4 of <b>8</b>?", "option-0-0": "6", "option-0-1": "2", "right-0": "0"}


@pytest.fixture
def taught(make_class):
    return make_class(9)


@pytest.fixture
def teacher(taught, make_client):
    return make_client(taught.teacher)


@pytest.fixture
def held(database, taught):
    return lambda shelf="": browse(database, taught.teacher.id, BankSearch(shelf)).items


def test_a_question_is_typed_saved_once_and_found(teacher, held):
    page = teacher.get("/bank/new")
    for _ in range(2):
        listed = press(teacher, page, "Save and add", **TYPED, tags="Term 1, term 1,")
    assert "not added a second time" in words_of(listed)
    assert [item.filing.tags for item in held()] == [("term 1",)]
    assert "<mfrac>" in listed.text and "&lt;b&gt;8" in listed.text
    assert "of <b>8" in words_of(teacher.get("/bank?q=WHAT+term"))
    assert "Nothing matches" in words_of(teacher.get("/bank?q=zebra"))
    other_key = press(teacher, page, "Save and add", **TYPED | {"right-0": "1"})
    assert "same words and options" in words_of(other_key)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"right-0": ""}, "Say which option is right"),
        ({"option-0-3": "9"}, "Option C is empty"),
        ({"option-0-1": " 6"}, "Options A and B are the same"),
        ({"answer-0": "6"}, "not both"),
        ({"option-0-0": "", "option-0-1": "", "answer-0": "Paris"}, "cannot be marked as a typed answer"),
        ({"own_skill": ""}, "Give a name"),
        ({"skill": "bank.skill.99"}, "Choose a skill"),
    ],
)
def test_a_fault_is_named_and_nothing_typed_is_lost(teacher, held, changes, cause):
    upload = {"picture": (BytesIO(drawing()), "map.png")}
    page = press(teacher, teacher.get("/bank/new"), "Save and add", **TYPED | changes | upload)
    assert (page.status_code, cause in words_of(page), held()) == (400, True, [])
    mended = {"option-0-3": "", "answer-0": "", "own_skill": "Mine", "skill": "new"}
    press(teacher, page, "Save and add", **{k: v for k, v in TYPED.items() if k != "text-0"} | mended)
    fixed = FixedSet.from_stored(held()[0].content)
    assert (fixed.questions[0].text, len(fixed.pictures)) == (TYPED["text-0"], 1)


def test_questions_on_one_passage_make_a_set(teacher, held):
    page = press(teacher, teacher.get("/bank/new"), "Add a question on", passage="A | B\n1 | 2", **TYPED)
    assert page_of(page).xpath("//table[@class='data-table']")
    press(teacher, page, "Save and add", **{"text-1": "And the cost?", "answer-1": "Rs. 40"})
    assert [each.answer for each in FixedSet.from_stored(held()[0].content).questions] == ["", "Rs. 40"]


def test_a_second_tab_does_not_silently_replace_an_edit(teacher, taught, database, clock, held):
    page = teacher.get(f"/bank/{add_fixed(database, taught.teacher, clock())}")
    press(teacher, page, "Save and add", **{"text-0": "First tab?"})
    warned = press(teacher, page, "Save and add", **{"text-0": "Second tab?"})
    assert "changed since you opened it" in words_of(warned)
    assert held()[0].content["questions"][0]["text"] == "First tab?"
    press(teacher, warned, "Save and add")
    assert held()[0].content["questions"][0]["text"] == "Second tab?"


def test_who_may_see_a_question(teacher, taught, make_class, database, clock):
    def seen_by(learner):
        return (
            catalogue_for(database, load_catalogue(), learner.id).templates.keys()
            - load_catalogue().templates.keys()
        )

    other = make_class(1)
    open_one = add_fixed(database, taught.teacher, clock(), filing={"shared": True})
    kept = add_fixed(database, taught.teacher, clock(), text="Kept?", filing={"for_practice": False})
    assert seen_by(taught.teacher) == {f"bank.{open_one}", f"bank.{kept}"}
    assert seen_by(taught.pupils[0]) == {f"bank.{open_one}"}
    assert seen_by(other.teacher) == seen_by(other.pupils[0]) == set()
    teacher.post("/bank", data={"do": "retire", "item": open_one})
    assert seen_by(taught.pupils[0]) == set()


def test_another_teacher_can_copy_only_what_is_shared(taught, make_class, make_client, database, clock, held):
    other = make_class(1).teacher
    shared = add_fixed(database, taught.teacher, clock(), filing={"shared": True})
    private = add_fixed(database, taught.teacher, clock(), text="Private?")
    client = make_client(other)
    assert "Private?" not in client.get("/bank?show=shared").text
    for action in ("copy", "copy", "retire", "delete"):
        client.post("/bank?show=shared", data={"do": action, "item": [shared, private]})
    [copy] = browse(database, other.id, BankSearch()).items
    assert (copy.content, copy.filing.shared, len(held())) == (held()[1].content, False, 2)
    assert copy.filing.skill != held()[1].filing.skill


def test_only_a_retired_question_can_be_deleted(teacher, taught, database, clock, held):
    item = add_fixed(database, taught.teacher, clock())
    teacher.post("/bank?show=retired", data={"do": "delete", "item": item})
    teacher.post("/bank", data={"do": "retire", "every": "1"})
    assert len(held("retired")) == 1
    teacher.post("/bank?show=retired", data={"do": "delete", "item": item})
    assert held("retired") == held() == []


@pytest.mark.parametrize(("strong_pick", "weak_pick", "doubted"), [(0, 1, True), (1, 0, False)])
def test_a_key_that_the_stronger_students_reject_is_pointed_out(
    teacher, taught, make_student, database, clock, strong_pick, weak_pick, doubted
):
    item = add_fixed(database, taught.teacher, clock())
    for place, pupil in enumerate(taught.pupils):
        student, strong = make_student(pupil), place % 2 == 1
        student.start(skill="simple-interest")
        student.answer(right=strong)
        student.start(template=f"bank.{item}")
        feedback = student.send(option=strong_pick if strong else weak_pick)
        assert ("winter capital" in words_of(feedback)) == ((strong_pick if strong else weak_pick) == 0)
    listed = words_of(teacher.get("/bank"))
    assert f"{5 if doubted else 4} of 9 right" in listed
    assert ("Of the 4 strongest students who answered, 4 gave option A" in listed) == doubted


@pytest.mark.parametrize(
    ("written", "unit"),
    {
        "Rs. 500": "money",
        "12%": "percent",
        "12% loss": "profit",
        "5 m": "metres",
        "5 km": "km",
        "3:4": "ratio",
        "3/4": "fraction",
        "-2.5": "number",
        "45 minutes": "minutes",
        "25 cm²": "sq-cm",
        "2 years": "years",
        "2 hours 30 minutes": "hours",
        "5 l": "litres",
        "Rs 5 L": "money",
        "500 ml": "ml",
        "6 units": "units",
        "2sqrt(3) cm": "cm",
    }.items(),
)
def test_an_answers_unit_is_the_one_it_is_written_in(written, unit):
    assert unit_written(written) == unit


@pytest.mark.parametrize(("written", "question"), [("2x", "Add x and x."), ("3:30", "When do they meet?")])
def test_an_answer_that_only_looks_like_a_number_is_refused(written, question):
    with pytest.raises(QuizError, match="give options"):
        answer_of(written, "", question)


@pytest.mark.parametrize(("key", "unit"), [("20% less", ""), ("20% loss", "percent")])
def test_a_key_with_a_word_for_a_fall_is_right_with_the_word_or_without(key, unit):
    [question] = as_asked(FixedSet((FixedQuestion("Compare B with A.", answer=key, unit=unit),)))
    verdicts = [grade_typed(question, typed).verdict for typed in (key, "20", "20% more")]
    assert verdicts == ["correct", "correct", "wrong"]


def test_a_pasted_table_loses_its_outer_bars_and_its_rule():
    [question] = as_asked(FixedSet((capital(),), "| Year | Pens |\n|---|---|\n| 2020 | |"))
    assert question.stimulus.blocks == (Table(("Year", "Pens"), (("2020", ""),)),)


def test_a_picture_that_is_too_large_is_refused_beside_what_was_typed(teacher):
    page = teacher.post("/bank/new", data=TYPED | {"picture": (BytesIO(bytes(10 * 2**20)), "photo.jpg")})
    assert page_of(page).get_element_by_id("text-0").value.strip() == TYPED["text-0"]
    assert "8 MB" in page_of(page).get_element_by_id("picture-error").text


def test_a_picture_is_made_small_upright_and_opaque_and_keeps_only_its_pixels():
    exif = Image.Exif()
    exif[0x0112], exif[0x010E] = 6, "Where I live"
    photo = read_illustration(drawing((3000, 2000), "JPEG", exif=exif))
    assert (photo.width, photo.height) == (600, 900) and b"Where I live" not in photo.data
    clear = read_illustration(drawing(mode="RGBA"))
    assert min(Image.open(BytesIO(clear.data)).convert("RGB").getpixel((390, 290))) > 240
    noise = BytesIO()
    Image.effect_noise((1200, 1200), 90).save(noise, "PNG")
    assert len(read_illustration(noise.getvalue()).data) <= MAX_STORED_BYTES


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"<svg/>", "not a picture"),
        (drawing()[:200], "not a picture"),
        (drawing((7000, 7000), mode="1"), "million pixels"),
    ],
    ids=["svg", "cut short", "too many pixels"],
)
def test_a_bad_picture_is_refused(data, cause):
    with pytest.raises(QuizError, match=cause):
        read_illustration(data)
