"""Questions answered by choosing: every outcome occurs, and nothing but the mathematics picks the key."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import count, islice, product

import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import draw
from quizapp.questions.language.phrase import Phrase
from quizapp.questions.question import LEVELS

SAMPLES = 200
FIXED = ["form-data-sufficiency", "form-quantity-comparison", "form-spot-the-error"]
POOLED = ["form-symbolic", "form-which-formula", "form-concepts", "form-statements"]


@cache
def draws(template, level):
    """Without the ordinary question among those on sufficiency, whose options are rates."""
    drawn = (draw(load_catalogue().template(template), level, seed) for seed in count())
    return list(islice((each for each in drawn if not is_ordinary(each.question)), SAMPLES))


def is_ordinary(question):
    return (
        question.template == "form-data-sufficiency" and question.options[-1].text == "Cannot be determined"
    )


def test_an_ordinary_question_cannot_be_determined_about_one_time_in_five():
    questions = (
        draw(load_catalogue().template("form-data-sufficiency"), 2, seed).question for seed in count()
    )
    ordinary = list(islice(filter(is_ordinary, questions), 100))
    assert 10 < sum(question.options[-1].correct for question in ordinary) < 32


@pytest.mark.parametrize(("template", "level"), list(product(FIXED, LEVELS)))
def test_each_of_the_five_outcomes_occurs_about_equally_often(template, level):
    questions = [drawn.question for drawn in draws(template, level)]
    [options] = {tuple(option.text for option in question.options) for question in questions}
    keys = Counter(question.answer.text for question in questions)
    assert len(options) == 5
    assert all(0.1 < keys[option] / SAMPLES < 0.3 for option in options), keys


@pytest.mark.parametrize(("template", "level"), list(product(POOLED, LEVELS)))
def test_every_pooled_choice_is_sometimes_the_key(template, level):
    for case in load_catalogue().template(template).cases(level):
        keys = {drawn.values["answer"] for drawn in draws(template, level) if drawn.case is case}
        offered = {choice.name for choice in case.choices}
        # A formula that mixes two compounding periods is a mistake in every story.
        assert keys == {name for name in offered if "-other-" not in name}


def likeness(text, texts):
    return sum(len(set(text.split()) & set(other.split())) for other in texts) / len(set(text.split()))


@pytest.mark.parametrize("template", POOLED)
def test_neither_length_nor_likeness_points_to_the_key(template):
    questions = [drawn.question for level in LEVELS for drawn in draws(template, level)]
    for measure, pick in product((lambda text, texts: len(text), likeness), (min, max)):
        score = 0
        for question in questions:
            texts = [option.text for option in question.options]
            sizes = {text: measure(text, texts) for text in texts}
            picked = [text for text in texts if sizes[text] == pick(sizes.values())]
            score += (question.answer.text in picked) / len(picked)
        assert score / len(questions) < 0.32


def figures(values, names, **changes):
    """The numbers that these texts would print for another sum, rate or term."""
    world = values.copy()
    world.update(changes)
    phrases = [values[name] for name in names if isinstance(values[name], Phrase)]
    return [gap.expression(world) for phrase in phrases for gap in phrase.gaps]


def leaves_it_open(values, names):
    """Whether some other sum, rate and term print the same statements and have another answer."""
    printed, answer = figures(values, names), figures(values, ["found"])
    for faster, longer in product((1, 2, Fraction(1, 2)), repeat=2):
        other = {"rate": values["rate"] * faster, "years": values.get("years", 0) * longer}
        moved = figures(values, names, **other)
        for larger in {2, 1, *(old / new for old, new in zip(printed, moved, strict=True))}:
            other["principal"] = values["principal"] * larger
            if figures(values, names, **other) == printed and figures(values, ["found"], **other) != answer:
                return True
    return False


@pytest.mark.parametrize("level", LEVELS)
def test_sufficiency_keys_follow_from_the_printed_figures(level):
    for drawn in draws("form-data-sufficiency", level)[:80]:
        first, second, both = (
            not leaves_it_open(drawn.values, ["detail", *names])
            for names in (["say1"], ["say2"], ["say1", "say2"])
        )
        alone = {(True, True): "either", (True, False): "first", (False, True): "second"}
        expected = alone.get((first, second), "together" if both else "neither")
        assert drawn.values["answer"] == expected, drawn.question.text
