"""A paper's numbers, marks and choices, and how they are stored."""

import json
from fractions import Fraction as F

import pytest

from quizapp.exports.presets import PRESETS
from quizapp.exports.sections import PaperSection, number_paper
from quizapp.exports.worksheet import Layout, WorksheetError
from quizapp.figures.illustration import Illustration
from quizapp.services.worksheets.order import Order, Pick

SECTIONS = (
    PaperSection("A", (F(1, 2), F(1)), options=4, wrong=F(-1, 3)),
    PaperSection.alike("B", 2, 2, pairs=1, skills=("ci-si-gap",)),
    PaperSection.alike("C", 3, 3, attempt=2),
)


def test_an_or_pair_shares_a_number_and_choices_count_once_in_the_total():
    numbering = number_paper(SECTIONS)
    assert [item.label for item in numbering.items] == ["1", "2", "3", "4(a)", "4(b)", "5", "6", "7"]
    assert [item.partner for item in numbering.items[2:5]] == [None, 4, 3]
    assert [place for place in range(8) if numbering.is_optional(place)] == [3, 4, 5, 6, 7]
    assert (
        numbering.total == numbering.score({item.place: item.marks for item in numbering.items}) == F(23, 2)
    )


def test_of_extra_answers_the_best_count():
    numbering = number_paper(SECTIONS)
    earned = {0: F(-1, 3), 3: F(1), 4: F(2), 5: F(1), 6: F(1), 7: F(3)}
    assert numbering.counted(earned) == {0, 4, 5, 7}
    assert numbering.score(earned) == F(17, 3)


def test_a_plain_worksheet_counts_a_mark_a_question():
    numbering = number_paper((), 3)
    assert [item.label for item in numbering.items] == ["1", "2", "3"] and numbering.total == 3


def test_the_presets_add_up():
    assert [number_paper(each.layout.sections).total for each in PRESETS.values()] == [25, 40, 80]


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: PaperSection.alike("B", 0, 1), "B: A section needs"),
        (lambda: PaperSection.alike("B", 2, 0), "more than 0 marks"),
        (lambda: PaperSection.alike("B", 2, F(1, 1000)), "two decimals"),
        (lambda: PaperSection.alike("B", 2, 1, pairs=3), "At most 2"),
        (lambda: PaperSection.alike("B", 2, 1, attempt=3), "from 1 to 2"),
        (lambda: PaperSection("B", (F(1), F(2)), attempt=1), "the same marks"),
        (lambda: Layout(sections=(SECTIONS[0], PaperSection.alike("", 1, 1))), "a title"),
        (lambda: Layout(minutes=0), "1 to 600 minutes"),
        (lambda: Order(Layout(sections=SECTIONS), (Pick("x", 1),)), "need 8 questions, and a set has 1"),
    ],
)
def test_a_paper_that_makes_no_sense_is_refused(make, said):
    with pytest.raises(WorksheetError, match=said):
        make()


def test_an_order_is_stored_exactly_and_one_from_before_sections_still_loads():
    layout = Layout(minutes=45, sections=SECTIONS, logo=Illustration(b"\x89\x00", "png", 2, 1), columns=2)
    order = Order(layout, (Pick("x", 1),) * 8)
    assert Order.from_stored(json.loads(json.dumps(order.to_stored()))) == order
    old = {"title": "T", "school": "", "instructions": "", "space": "none", "key": "none", "two_sided": True}
    assert Layout.from_stored(old) == Layout("T", key="none", two_sided=True)
