import pytest

from quizapp.web.narrow import labelled_lines


@pytest.mark.parametrize("label", ["I.", "III.", "Step 2.", "Quantity II:", "(b)"])
def test_a_statement_is_parted_from_its_label(label):
    assert labelled_lines(f"Read this.\n{label} It is 5.") == [("", "Read this."), (label, " It is 5.")]


@pytest.mark.parametrize("line", ["I lend ₹500.", "2.5 lakh is lent.", "In 2 years: how much?"])
def test_an_ordinary_line_has_no_label(line):
    assert labelled_lines(line) == [("", line)]
