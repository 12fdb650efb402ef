from dataclasses import replace
from fractions import Fraction

import pytest

from quizapp.maths.tree import Step, fraction, letter, number, power, row, sign, to_text, words
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.guidance import Guidance, StepWork
from quizapp.questions.guided_steps import grade_try, guided_steps, mistake_in_words, picks
from quizapp.questions.question import CHOICE, LEVELS, Answer
from quizapp.questions.withholding import numbers_in, with_gap
from tests.fixtures.answers import QUESTION, STEPPED

FIRST, LAST = STEPPED.steps
TWO_TO_THE_N = (power(number("2"), letter("n")), sign("="), number("8"), sign("⇒"))
TWO_CUBED = (number("8"), sign("="), power(number("2"), number("3")), sign("⇒"))


def lines(step):
    return [str(each) for each in (*step.lead, step.asked)]


def test_every_question_can_be_finished_with_the_results_that_its_steps_show():
    for template in load_catalogue().templates.values():
        for level in LEVELS:
            question = generate(template, level, seed=level, options=4 * (level % 2))
            steps = guided_steps(question)
            assert [step.final for step in steps] == [False] * (len(steps) - 1) + [True]
            for step in steps:
                where = (template.id, level, str(step.solved))
                options = picks(question, step, missed=True)
                verdicts = [grade_try(question, step, True, at, "").verdict for at in range(len(options))]
                assert verdicts.count("correct") == 1 and "wrong" in verdicts, where
                assert options[verdicts.index("correct")].text == step.answer.text, where
                assert len({option.text for option in options}) == len(options), where
                if not picks(question, step, missed=False):
                    assert grade_try(question, step, False, None, step.answer.text).verdict == "correct", (
                        where
                    )
                assert step.asked.working is None or to_text(step.asked.working).count("?") == 1, where


@pytest.mark.parametrize(
    ("items", "asked"),
    [
        ((number("7"), sign("×"), number("3"), sign("="), words("₹21")), "7 × 3 = ?"),
        ((fraction(number("7"), number("8")), sign("="), words("0.875"), sign("≈"), words("1")), "7/8 ≈ ?"),
        ((*TWO_TO_THE_N, letter("n"), sign("="), number("3")), "2ⁿ = 8 ⇒ n = ?"),
        ((*TWO_CUBED, words("3 years")), "8 = 2^?"),
        ((number("4"), sign("="), power(number("2"), number("2")), sign("⇒"), words("2 years")), None),
        ((fraction(number("7"), number("12")),), None),
    ],
)  # fmt: skip
def test_a_working_is_asked_without_its_result(items, asked):
    gap = with_gap(Step("", row(*items)))
    assert (gap and to_text(gap)) == asked


@pytest.mark.parametrize("say", ["This is ₹20.", "You will reach ₹240.", "That makes 240.00 in all."])
def test_a_sentence_that_states_a_result_still_to_come_is_withheld(say):
    first, _ = guided_steps(replace(STEPPED, steps=(replace(FIRST, say=say), LAST)))
    assert lines(first) == ["Work this out. 2,000/100 = ?"]


def test_a_sentence_may_repeat_what_is_in_view():
    _, last = guided_steps(replace(STEPPED, steps=(FIRST, replace(LAST, say="Take ₹20 12 times."))))
    assert lines(last) == ["Take ₹20 12 times. 20 × 12 = ?"]


def test_an_old_question_with_no_step_values_is_read_up_to_its_answer():
    early = Step("Multiply.", row(number("20"), sign("×"), number("12"), sign("="), number("240")))
    old = tuple(Step(step.say, step.working) for step in (FIRST, early, LAST))
    [only] = guided_steps(replace(STEPPED, steps=old, options=()))
    assert lines(only) == [str(FIRST), "Multiply.", f"{LAST.say} 20 × 12 = ?"]


@pytest.mark.parametrize("steps", [(), (Step("It is ₹240, because that is 12% of it."),)])
def test_a_question_with_no_working_is_asked_whole(steps):
    question = replace(QUESTION, steps=steps, options=())
    [only] = guided_steps(question)
    assert lines(only) == ["Now find the answer."]
    assert grade_try(question, only, False, None, "240").verdict == "correct"


def test_a_choice_asks_its_sums_and_keeps_back_its_judgements():
    steps = (Step("Try each."), FIRST, Step("The first is false."), Step("So the second is true."))
    found = guided_steps(replace(STEPPED, answer=Answer(None, CHOICE, "Both"), steps=steps))
    assert [*map(lines, found)] == [["Try each.", f"{FIRST.say} 2,000/100 = ?"], ["Now choose the answer."]]


@pytest.mark.parametrize(
    ("value", "unit", "typed"),
    [("1250.5", "money", True), ("11/10", "fraction", True), ("3/4", "ratio", True),
     ("9261/8000", "fraction", False), ("250/3", "percent", False), ("-78", "money", False),
     ("4", "profit", False)],
)  # fmt: skip
def test_a_result_that_is_awkward_to_type_is_picked(value, unit, typed):
    question = replace(STEPPED, steps=(replace(FIRST, value=Fraction(value), unit=unit), LAST))
    assert len(picks(question, guided_steps(question)[0], missed=False)) == (0 if typed else 4)


def test_a_mistake_is_told_without_the_answer():
    [trap] = QUESTION.traps
    for sentence, told in (("You added the ₹2,000.", None), ("It is ₹240, not ₹2,240.", trap.explanation)):
        question = replace(QUESTION, traps=(replace(trap, sentence=sentence),))
        assert mistake_in_words(question, trap.mistake, 1) == (told or sentence)


def test_no_mistake_in_the_catalogue_is_told_with_the_answer():
    for template in load_catalogue().templates.values():
        question = generate(template, 2, seed=1)
        for trap in question.traps:
            if (told := mistake_in_words(question, trap.mistake, None)) != trap.explanation:
                assert not {*numbers_in(question.answer.text)} <= {*numbers_in(told)}, (template.id, told)


def test_guidance_is_stored_whole():
    step = guided_steps(STEPPED)[0]
    work = StepWork().after(grade_try(STEPPED, step, False, None, "2 1/3"), "2 1/3", None)
    guidance = Guidance("twin", True, (work,), QUESTION)
    assert Guidance.from_stored(guidance.to_stored()) == guidance
    assert Guidance().to_stored() is None
