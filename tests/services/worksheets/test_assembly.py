from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random
from types import SimpleNamespace

import pytest

from quizapp.errors import QuizError
from quizapp.exports.worksheet import Layout, NamePlate, WorksheetError
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.worksheets import drawing
from quizapp.services.worksheets.assembly import assemble
from quizapp.services.worksheets.draft import Selection, selected_templates
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.first_set import MIXES, first_set, level_counts
from quizapp.services.worksheets.order import Order, Pick
from tests.exports.samples import COMPOUND


def made(catalogue, count, sets, mix="mixed", options=4):
    rng = Random(1)
    first = first_set(Drawer(catalogue, options, rng), list(catalogue.templates.values()), count, MIXES[mix])
    result = assemble(Order(Layout(), tuple(map(Pick.of, first)), sets, options), catalogue, rng)
    return first, [each.questions for each in result.worksheet.sets], result.note


def numbers(question):
    return question.template, question.part, frozenset(question.givens.items()) or question.text


@pytest.fixture
def stock(monkeypatch):
    """A catalogue whose templates have a known number of variants, each in many wordings and two unknowns."""

    def generate(template, level, seed, options):
        if not template.variants:
            raise QuizError(f"{template.id} is broken.")
        rng = Random(seed)
        given = Fraction(rng.randrange(template.variants))
        return replace(
            COMPOUND,
            template=template.id,
            skill=template.skill,
            level=level,
            seed=seed,
            givens={"n": given},
            text=f"{template.id} {given} in wording {seed}",
            answer=replace(COMPOUND.answer, unit=rng.choice(["money", "years"])),
            options=COMPOUND.options[1:] if seed % 5 else COMPOUND.options,
        )

    def make(**variants):
        templates = {
            name: SimpleNamespace(
                id=name,
                title=name,
                topic="interest",
                skill=name[0],
                variants=n,
                weight=1,
                set_size=1,
                difficulty=-place,
            )
            for place, (name, n) in enumerate(variants.items())
        }
        return SimpleNamespace(templates=templates, template=templates.__getitem__)

    monkeypatch.setattr(drawing, "generate_set", lambda *request: [generate(*request)])
    return make


@pytest.mark.parametrize("options", [0, 4])
def test_real_sets_are_parallel_easy_to_hard_and_free_of_repeats(options):
    first, sets, _ = made(load_catalogue(), 12, 5, options=options)
    assert list(sets[0]) == first
    assert [question.level for question in first] == sorted(question.level for question in first)
    for questions in sets:
        assert [(q.template, q.level) for q in questions] == [(q.template, q.level) for q in first]
        assert len(set(map(numbers, questions))) == 12
    assert len({questions[0].seed for questions in sets}) == 5


def test_each_place_has_other_numbers_and_the_same_unknown_in_every_set(stock):
    _, sets, note = made(stock(a=5000, b=5000), 6, 40)
    assert len({numbers(question) for questions in sets for question in questions}) == 240
    assert all(len({question.answer.unit for question in place}) == 1 for place in zip(*sets, strict=True))
    assert note == ""


def test_the_same_numbers_in_other_words_or_at_another_level_are_a_repeat(stock):
    with pytest.raises(WorksheetError, match="only about 5 different questions, not enough for 6"):
        made(stock(a=5), 6, 1)


def test_a_scarce_kind_is_shared_only_by_distant_sets_and_the_teacher_is_told(stock):
    _, sets, note = made(stock(a=7, b=5000), 2, 20, "easy")
    scarce = [numbers(questions[1]) for questions in sets]
    assert all(len(set(scarce[start : start + 7])) == 7 for start in range(14))
    assert "20 sets in question 2," in note and "at least 7 apart" in note


@pytest.mark.parametrize("count", [2, 3, 6, 12])
def test_sharing_never_puts_a_question_twice_in_a_set(stock, count):
    _, sets, _ = made(stock(a=12), count, 30)
    assert {len(set(map(numbers, questions))) for questions in sets} == {count}


def test_kinds_take_turns_from_the_easiest(stock):
    first, *_ = made(stock(a=99, b=99, c=99), 6, 1, "easy")
    assert [question.template for question in first] == list("cbacba")


def test_a_broken_template_is_passed_over_unless_it_is_all_there_is(stock):
    assert {question.template for question in made(stock(a=0, b=99), 4, 1)[0]} == {"b"}
    with pytest.raises(WorksheetError, match="a is broken"):
        made(stock(a=0), 4, 1)


def test_levels_follow_the_mix():
    assert level_counts(MIXES["mixed"], 20) == Counter({1: 6, 2: 8, 3: 6})
    assert level_counts(MIXES["tough"], 1) == Counter({2: 1})


def test_each_pupil_can_have_questions_of_their_own_that_hold_their_mistake(stock):
    own = ((Pick("a", 1, trap="simple-for-compound"),) * 6, (Pick("b", 3),))
    order = Order(Layout(), own_picks=own, pupils=(NamePlate("Asha", "1"), NamePlate("Imran", "2")))
    asha, imran = assemble(Order.from_stored(order.to_stored()), stock(a=99, b=99), Random(1)).worksheet.sets
    assert (asha.pupil.name, imran.pupil.name) == ("Asha", "Imran")
    assert [question.options[0].mistake for question in asha.questions] == ["simple-for-compound"] * 6
    assert [(question.template, question.level) for question in imran.questions] == [("b", 3)]


@pytest.mark.parametrize(("count", "sets"), [(0, 1), (501, 1), (1, 0), (1, 101), (101, 100)])
def test_an_order_past_the_limits_is_refused(count, sets):
    with pytest.raises(WorksheetError):
        Order(Layout(), (Pick("a", 1),) * count, sets)


def test_the_narrower_tick_wins():
    catalogue = load_catalogue()
    one = next(iter(catalogue.templates.values()))
    by_skill = Selection(topics=(one.topic,), skills=(one.skill,))
    assert {each.skill for each in selected_templates(catalogue, by_skill)} == {one.skill}
    assert selected_templates(catalogue, replace(by_skill, templates=(one.id,))) == [one]
