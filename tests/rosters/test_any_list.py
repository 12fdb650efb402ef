"""What holds for every list, however it is laid out."""

import contextlib
import csv
import io

from hypothesis import given
from hypothesis import strategies as st

from quizapp.rosters.roster import Columns, RosterError
from tests.rosters.test_text_lists import pupils

NAMES = st.sampled_from(["Asha Rao", "D'Souza, Neil", "मीरा जोशी", 'Om "Bunty" Das', "K. Raj", "José"])


@given(
    names=st.lists(NAMES, min_size=1, max_size=6),
    order=st.permutations(range(5)),
    separator=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
    quoting=st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_any_order_separator_and_encoding_gives_the_same_pupils(names, order, separator, encoding, quoting):
    expected = [(f"{70 - n:03}", name) for n, name in enumerate(names)]
    rows = [["S.No", "Roll No", "Name", "Father's Name", "Address"]]
    rows += [[n, roll, name, "Ram Rao", "12, MG Road;\nPune"] for n, (roll, name) in enumerate(expected, 1)]
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator, quoting=quoting)
    writer.writerows([["Class 8, B"], [], *([row[at] for at in order] for row in rows)])
    assert pupils(out.getvalue().encode(encoding)) == expected


PIECES = [
    "Roll",
    "Name",
    "S.No",
    "Last",
    "Total",
    "Asha",
    "007",
    "1",
    "²",
    "sep=",
    *",,,;\t|\n\n\n\"' =-\x1f",
]


@given(
    st.binary() | st.text() | st.lists(st.sampled_from(PIECES), max_size=40).map("".join),
    st.none() | st.integers(0, 3),
    st.none() | st.builds(Columns, st.tuples(st.integers(0, 3)), st.none() | st.integers(0, 3)),
)
def test_any_input_gives_named_pupils_or_a_refusal(source, header_row, columns):
    with contextlib.suppress(RosterError):
        found = pupils(source, header_row=header_row, columns=columns)
        assert found
        assert all(name for _, name in found)
