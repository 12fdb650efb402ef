"""Filling a paper's sections with questions, in parallel sets."""

from random import Random
from statistics import mean

import pytest

from quizapp.exports.presets import PRESETS
from quizapp.exports.sections import PaperSection
from quizapp.exports.worksheet import WorksheetError
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.sets import runs
from quizapp.services.worksheets.assembly import assemble
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.first_paper import first_paper
from quizapp.services.worksheets.order import Order, Pick


def filled(sections, kept=None, avoid=(), **selection):
    catalogue = load_catalogue()
    return first_paper(
        Drawer(catalogue, 4, Random(1)), catalogue.select(**selection), sections, None, kept, avoid
    )


@pytest.fixture(scope="module")
def exam():
    layout = PRESETS["term-exam"].layout
    first = filled(layout.sections, audience="class-8")
    worksheet = assemble(Order(layout, tuple(map(Pick.of, first)), 3), load_catalogue(), Random(2)).worksheet
    assert list(worksheet.sets[0].questions) == first
    return [each.questions for each in worksheet.sets], worksheet.numbering()


def test_every_set_has_the_same_kinds_with_its_sections_sort_of_answer_and_no_repeat(exam):
    sets, numbering = exam
    for questions in sets:
        assert [(q.template, q.level) for q in questions] == [(q.template, q.level) for q in sets[0]]
        assert [bool(q.options) for q in questions] == [item.section == 0 for item in numbering.items]
        assert len({q.text for q in questions}) == len(questions)


def test_more_marks_bring_harder_kinds_with_longer_working(exam):
    [questions, *_], numbering = exam
    worth = [[questions[i.place] for i in numbering.items if i.marks == marks] for marks in (1, 3, 5)]
    for measure in (
        lambda q: len(q.steps),
        lambda q: q.level,
        lambda q: load_catalogue().template(q.template).difficulty,
    ):
        one, three, five = (mean(map(measure, each)) for each in worth)
        assert one < three < five


def test_four_marks_bring_a_kind_again_sooner_than_one_of_two_steps():
    sections = PRESETS["term-exam"].sections[3:]
    assert min(len(question.steps) for question in filled(sections, audience="class-7")) >= 3


def test_an_alternative_is_another_kind_of_its_partners_topic_and_level(exam):
    [questions, *_], numbering = exam
    pairs = [(questions[i.place], questions[i.partner]) for i in numbering.items if i.branch == "a"]
    assert len(pairs) == 6
    assert all((a.topic, a.level) == (b.topic, b.level) and a.template != b.template for a, b in pairs)


def test_questions_on_one_stimulus_stay_clear_of_choices_and_of_other_sections():
    sections = (PaperSection.alike("A", 4, 2, pairs=1), PaperSection.alike("B", 3, 3, attempt=2))
    questions = filled(sections, topics=["data-interpretation"])
    assert [len(run) for run in runs(questions)] == [3, 1, 1, 1, 1, 1]


def test_a_section_can_have_its_own_skills_and_levels_and_one_question_can_be_swapped():
    sections = (
        PaperSection.alike("A", 3, 1, skills=("simple-interest",), mix="hard"),
        PaperSection.alike("B", 2, 2),
    )
    old = filled(sections, topics=["ratio"])
    assert {(q.skill, q.level) for q in old[:3]} == {("simple-interest", 3)}
    assert {q.topic for q in old[3:]} == {"ratio"}
    new = filled(sections, dict(enumerate(old[:4])), [old[4].template], topics=["ratio"])
    assert new[:4] == old[:4] and new[4].template != old[4].template


def test_a_section_that_cannot_be_filled_is_named():
    with pytest.raises(WorksheetError, match="too few different questions to fill Part 1"):
        filled(
            (PaperSection.alike("Part 1", 1, 1),),
            avoid=["diff-principal-2y"],
            templates=["diff-principal-2y"],
        )
