import pytest

from quizapp.maths import tree
from quizapp.maths.prose import prose
from quizapp.web.display.narrow import labelled_lines, whole_formulas, with_maths


@pytest.mark.parametrize("label", ["I.", "III.", "Step 2.", "Quantity II:", "(b)"])
def test_a_statement_is_parted_from_its_label(label):
    assert labelled_lines(f"Read this.\n{label} It is 5.") == [("", "Read this."), (label, " It is 5.")]


@pytest.mark.parametrize("line", ["I lend ₹500.", "2.5 lakh is lent.", "In 2 years: how much?"])
def test_an_ordinary_line_has_no_label(line):
    assert labelled_lines(line) == [("", line)]


@pytest.mark.parametrize("formula", ["(a + b + ab/100)%.", "rate × time", "a : b = c : d,"])
def test_a_formula_in_a_sentence_is_marked_and_the_text_stays_text(formula):
    marked = f'&lt;b&gt;Use <span class="inline-formula">{formula}</span> half-yearly: twice'
    assert whole_formulas(f"<b>Use {formula} half-yearly: twice") == marked


def test_mathematics_stays_set_in_each_line_of_a_question_and_the_words_stay_text():
    square = tree.power(tree.letter("x"), tree.number("2"))
    lines = labelled_lines(prose("Is <b> real?\nI. ", square, " is 4.\n", square))
    assert lines == [("", "Is <b> real?"), ("I.", " x² is 4."), ("", "x²")]
    set_square = '<math displaystyle="true"><msup><mi>x</mi><mn>2</mn></msup></math>'
    assert [with_maths(words) for _, words in lines] == [
        "Is &lt;b&gt; real?",
        f" {set_square} is 4.",
        set_square,
    ]


def test_a_long_formula_in_a_sentence_can_wrap_between_its_terms():
    terms = [part for number in range(1000, 1008) for part in (tree.sign("+"), tree.number(str(number)))]
    assert with_maths(prose("Find ", tree.row(*terms[1:]))).count("<math") == 8
