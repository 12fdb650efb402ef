"""Variations of a fixed question, and templates written in the browser."""

import re
from fractions import Fraction

import pytest

from quizapp.errors import QuizError
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.content_files import read_toml
from quizapp.questions.fixed import FixedQuestion, FixedSet
from quizapp.questions.generator import generate
from quizapp.questions.language.blackboard import as_expression
from quizapp.questions.written import written_template
from quizapp.services.banks.viewing import catalogue_for
from tests.fixtures.banks import NOTEBOOKS, add_fixed
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of

INTEREST = "Find the amount of ₹8,000 after 2 years at 5% a year, compounded yearly."


@pytest.fixture
def vary(room, database, clock):
    def vary(text, answer, button="Show them", **fields):
        item = add_fixed(
            database, room.taught.teacher, clock(), FixedSet((FixedQuestion(text, answer=answer),))
        )
        return press(room.client, room.client.get(f"/bank/{item}/variations"), button, **fields)

    return vary


def samples(page):
    return [
        " ".join(each.text_content().split())
        for each in page_of(page).xpath("//ol[contains(@class, 'samples')]/li")
    ]


def numbers_in(text):
    return [Fraction(each.replace(",", "")) for each in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)]


@pytest.mark.parametrize(
    ("typed", "source"),
    [
        ("= a × b ÷ 100", "a * b / 100"),
        ("A(1+b%)^c", "a * (1 + (b / 100)) ** 7"),
        ("2ab x 1,000", "2 * a * b * 1000"),
        ("√a + b²", "sqrt(a) + b ** 2"),
        ("a : (b − 1)", "ratio(a, (b - 1))"),
        ("b% of {a − .5}", "(b / 100) * (a - 0.5)"),
        ("hcf(12,18)πa", "hcf(12 , 18) * pi() * a"),
        ("a > b and b ≠ 2", "a > b and b != 2"),
    ],
)
def test_a_formula_is_read_as_it_is_written_on_a_blackboard(typed, source):
    assert as_expression(typed, {"a": "a", "b": "b", "c": "7"}) == source


@pytest.mark.parametrize(
    ("typed", "cause"), [("a/2b", "in brackets"), ("(a+b)%", "straight after"), ("prt", "called p")]
)
def test_a_formula_with_two_readings_or_other_letters_is_refused(typed, cause):
    with pytest.raises(QuizError, match=cause):
        as_expression(typed, {"a": "a", "b": "b"})


def test_the_suggested_ranges_and_a_formula_give_ten_questions_with_whole_keys(vary):
    shown = samples(vary(INTEREST, "₹8,820", formula="a(1 + c%)^b"))
    assert len(set(shown)) == 10
    for text in shown[1:]:
        principal, years, rate, key = numbers_in(text)
        assert key == principal * (1 + rate / 100) ** years and key.denominator == 1


@pytest.mark.parametrize(
    ("text", "answer", "fields", "key_of"),
    [
        (
            "A does a job in 12 days and B in 6 days. How long do both take?",
            "4 days",
            {"formula": "ab/(a+b)", "high-a": "60", "high-b": "60"},
            lambda a, b: a * b / (a + b),
        ),
        (
            "A train covers 45 km in 2 hours. Find its speed.",
            "22.5 km/h",
            {"formula": "a/b"},
            lambda a, b: a / b,
        ),
        ("Find the ratio of 12 boys to 18 girls.", "2 : 3", {"formula": "a:b"}, lambda a, b: a / b),
        (
            "Of 40 mangoes, 15 are sold. How many of the 40 are left?",
            "25",
            {"formula": "c-b", "does-c": "a", "low-b": "7", "step-b": "5"},
            lambda a, b: a - b,
        ),
        (
            "Divide 100 by 7, correct to 1 decimal place.",
            "14.3",
            {"formula": "a/b", "does-c": "keep"},
            lambda a, b: Fraction(int(10 * a / b + Fraction(1, 2)), 10),
        ),
        (
            "Divide 143 by 10, correct to two decimal places.",
            "14.30",
            {"formula": "a/b"},
            lambda a, b: Fraction(int(100 * a / b + Fraction(1, 2)), 100),
        ),
        (
            "A pen bought for ₹80 is sold for ₹60. Find the loss per cent.",
            "25% loss",
            {"formula": "loss = (a-b)/a × 100", "condition": ""},
            lambda a, b: -abs(a - b) / a * 100,
        ),
        (
            "Ravi gets 45 marks out of 60. Find his percentage.",
            "75%",
            {"formula": "a/b × 100"},
            lambda a, b: min(a / b, 1) * 100,
        ),
        ("Add {10,20}.", "30", {"formula": "a+b"}, lambda a, b: a + b),
    ],
    ids=["not linear", "decimals", "ratio", "said twice", "rounded", "places", "loss", "order", "list"],
)
def test_a_saved_template_reaches_the_class_with_right_keys(
    vary, room, database, text, answer, fields, key_of
):
    assert "Saved" in words_of(vary(text, answer, "Save", **fields))
    template = catalogue_for(database, load_catalogue(), room.pupils[0].id).templates["bank.2"]
    questions = [generate(template, 1 + seed % 3, seed) for seed in range(20)]
    assert [each.answer.value for each in questions] == [
        key_of(*numbers_in(each.text)[:2]) for each in questions
    ]
    assert len({each.text for each in questions}) > 5
    again = page_of(room.client.get("/bank/2", follow_redirects=True))
    assert again.get_element_by_id("formula").value == fields["formula"]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"formula": "abc/100"}, "gives ₹800, but your key is ₹8,820"),
        ({"formula": "a(1+c%)^2"}, "b changes, but the formula does not use it"),
        ({"formula": "a(1+"}, "cannot be worked out"),
        ({"formula": "a(1+c%)^b", "low-a": "many"}, "Give three numbers"),
        ({"formula": "a(1+c%)^b", "condition": "b > 100"}, "Too few of these numbers"),
    ],
)
def test_variations_are_not_saved_until_they_are_sound(vary, fields, cause):
    page = vary(INTEREST, "₹8,820", "Save", **fields)
    assert (page.status_code, cause in words_of(page), samples(page)) == (400, True, [])


def test_a_surd_key_stays_exact_and_a_value_for_pi_is_kept(vary, room, database):
    vary("Find the diagonal of a square of side 5 cm.", "5√2 cm", "Save", formula="a√2")
    template = catalogue_for(database, load_catalogue(), room.pupils[0].id).templates["bank.2"]
    for question in (generate(template, 2, seed) for seed in range(5)):
        assert question.answer.text == f"{numbers_in(question.text)[0]}√2 cm"
    areas = samples(
        vary("Find the area of a circle of radius 14. Take π = 22/7.", "616", formula="22/7 × a²")
    )
    assert areas and all("22/7" in text for text in areas)


def test_variations_go_on_in_toml(vary, room):
    page = vary(INTEREST, "₹8,820", "Go on in TOML", formula="a(1 + c%)^b")
    assert "{{ a }}" in page_of(page).get_element_by_id("toml").value
    assert "Saved" in words_of(press(room.client, page, "Save"))


def test_the_stricter_checks_are_advice_but_a_key_that_fails_its_check_is_refused(room, make_student):
    page = room.client.get("/bank/templates/new")
    assert len(samples(page)) == 10
    advised = press(room.client, page, "Show them", toml=NOTEBOOKS)
    assert "3 wordings are needed" in words_of(advised) and "only the steps prove the key" in words_of(
        advised
    )
    refused = press(room.client, page, "Save", toml='check = "answer == count + price"' + NOTEBOOKS)
    assert (refused.status_code, "check: it does not hold" in words_of(refused)) == (400, True)
    assert "not valid TOML" in words_of(press(room.client, page, "Save", toml="title = <b>"))
    assert "Saved" in words_of(press(room.client, advised, "Save"))
    student = make_student(room.pupils[0])
    student.start(skill="bank.skill.1")
    assert "notebooks cost" in student.question.text
    student.be_guided()
    assert student.log[0].correct


def test_one_of_ours_can_be_copied(room):
    page = room.client.get("/bank/templates/new?ours=si-find-interest")
    assert "Saved" in words_of(press(room.client, page, "Save"))


def test_every_template_of_ours_reads_the_same_as_text():
    catalogue = load_catalogue()
    for ours in catalogue.from_files():
        copy = written_template(read_toml(ours.path)[1], ours.id, catalogue.skills[ours.skill], catalogue)
        assert copy.content_hash == ours.content_hash, ours.id
