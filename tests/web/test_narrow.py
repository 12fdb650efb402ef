import pytest

from quizapp.web.display.narrow import labelled_lines, whole_formulas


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
