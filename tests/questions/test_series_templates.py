"""Lists in text, options taken from a list, and the series and sufficiency templates."""

from collections import Counter

import pytest

import quizapp
from quizapp.questions.grading import grade_typed
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import TemplateError, Values
from quizapp.questions.language.phrase import Looks, Phrase


def terms_of(question):
    return [int(term) for term in question.text.splitlines()[-1].split(", ")]


def test_a_list_is_printed_without_commas_inside_its_numbers():
    phrase = Phrase("{{ blanked(chained(720, [7, 8, 9], 0), 3) }}", "ask")
    assert phrase.write(Values(), Looks()) == "720, 5040, ?, 362880"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("chained(1, 2, 3)", "one or two lists"),
        ("chained(1, [2], [3, 4])", "of one length"),
        ("fillings([1, 2, 3, 4, 5, 6])", "one blank"),
        ("wrong_terms([1, 2, 3])", "6 to 12 terms"),
        ("wrong_terms([1, 2, 3, 4, 5, 10 ** 30])", "too large"),
        ("odd_ones([0, 1, 2, 3])", "from 1 to"),
    ],
)
def test_a_bad_series_names_its_cause(source, cause):
    with pytest.raises(TemplateError, match=cause):
        Expression(source, BY_HAND, "values.x")(Values())


@pytest.mark.parametrize("count", [4, 5])
def test_the_options_are_terms_and_the_key_has_any_place_and_size(count):
    questions = [quizapp.generate("series-wrong-multiply", 1 + seed % 3, seed, count) for seed in range(150)]
    places, ranks = Counter(), Counter()
    for question in questions:
        values = [option.value for option in question.options]
        assert len(set(values) & set(terms_of(question))) == count
        places[values.index(question.answer.value)] += 1
        ranks[sorted(values).index(question.answer.value)] += 1
    for tally in (places, ranks):
        assert len(tally) == count
        assert max(tally.values()) < 1.5 * len(questions) / count


def test_a_wrong_term_can_be_typed_and_its_correction_is_recognised():
    question = quizapp.generate("series-wrong-differences", 2, 1, options=0)
    [proper] = [trap.value for trap in question.traps if trap.mistake == "series-correction-given"]
    assert question.options == ()
    assert grade_typed(question, str(question.answer.value)).verdict == "correct"
    assert grade_typed(question, str(proper)).mistake == "series-correction-given"


@pytest.mark.parametrize("template", ["ds-two-statements", "ds-two-quantities"])
def test_fixed_keys_are_spread(template):
    keys = Counter(quizapp.generate(template, 1 + seed % 3, seed).answer.text for seed in range(250))
    assert len(keys) == 5
    assert max(keys.values()) < 0.28 * keys.total()
