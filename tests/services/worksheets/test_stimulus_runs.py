"""Questions that share a stimulus stay together, however a worksheet is drawn or edited."""

from collections import Counter
from random import Random

import pytest

from quizapp.exports.worksheet import Layout
from quizapp.questions.catalogue import read_catalogue
from quizapp.services.worksheets.assembly import assemble
from quizapp.services.worksheets.draft import Selection, draw_draft, edit_draft
from quizapp.services.worksheets.drawing import as_runs
from quizapp.services.worksheets.order import Order, Pick
from tests.fixtures.own_content import write_files
from tests.fixtures.worksheets import TABLES

ALL = ("cycles", "scooters", "length", "width")


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    return read_catalogue([write_files(tmp_path_factory.mktemp("own"), TABLES)], trial=False)


def drafted(catalogue, count, templates=ALL, keep=(), seed=1):
    selection = Selection(templates=templates)
    return draw_draft(catalogue, selection, count, 4, [Pick.of(each) for each in keep], Random(seed))


def shape(questions):
    """Fails if the questions on a stimulus have come apart."""
    found = as_runs(questions)
    keys = [run[0].set_key for run in found if run[0].part]
    assert len(keys) == len(set(keys)) and all(len({each.stimulus for each in run}) == 1 for run in found)
    return [(run[0].template, run[0].level, len(run)) for run in found]


@pytest.mark.parametrize("count", range(1, 11))
def test_the_count_asked_for_is_given_and_only_one_run_is_cut_short(catalogue, count):
    lengths = [length for *_, length in shape(drafted(catalogue, count, ("cycles",)).questions)]
    assert sorted(lengths) == [count % 3] * bool(count % 3) + [3] * (count // 3)
    assert len(drafted(catalogue, count).questions) == count


def test_runs_go_from_easy_to_hard_and_miss_no_level(catalogue):
    assert shape(drafted(catalogue, 9, ("cycles",)).questions) == [
        ("cycles", level, 3) for level in (1, 2, 3)
    ]


@pytest.mark.parametrize("seed", range(5))
def test_a_run_leaves_room_for_the_other_kinds(catalogue, seed):
    questions = drafted(catalogue, 4, ("cycles", "length", "width"), seed=seed).questions
    assert Counter(each.template for each in questions) == {"cycles": 2, "length": 1, "width": 1}


def test_a_new_count_cuts_a_run_short_and_then_makes_it_whole_again(catalogue):
    whole = drafted(catalogue, 3, ("cycles",)).questions
    short = drafted(catalogue, 2, ("cycles",), whole, seed=2).questions
    assert short == whole[:2]
    assert drafted(catalogue, 3, ("cycles",), short, seed=3).questions == whole


def test_an_edit_moves_or_replaces_the_whole_run_but_removes_one_question(catalogue):
    table, single = drafted(catalogue, 3, ("cycles",)).questions, drafted(catalogue, 1, ("length",)).questions

    def edited(edit, place):
        return edit_draft(drafted(catalogue, 4, keep=table + single, seed=2), edit, place)

    assert edited("down", 1) == (single + table, 1) and edited("up", 3) == (single + table, 0)
    assert edited("down", 3) == (table + single, 3)
    rest, _ = edited("remove", 1)
    assert rest == [table[0], table[2], *single] == drafted(catalogue, 3, keep=rest).questions
    redrawn, _ = edited("redraw", 2)
    assert shape(redrawn) == shape(table + single) and redrawn[0].stimulus != table[0].stimulus
    swapped, _ = edited("swap", 0)
    assert len(swapped) == 4 and swapped[3:] == single and "cycles" not in {each.template for each in swapped}
    assert edited("swap", 3)[0][3].template == "width"


@pytest.mark.parametrize("previewed", [True, False])
def test_parallel_sets_have_the_same_runs_each_on_its_own_stimulus(catalogue, previewed):
    first = drafted(catalogue, 6, ("cycles",)).questions
    first = first[1:3] + drafted(catalogue, 3, ("length",)).questions + first[3:]
    picks = [
        Pick(each.template, each.level, each.seed if previewed else None, part=each.part) for each in first
    ]
    order = Order.from_stored(Order(Layout(), tuple(picks), 4).to_stored())
    made = assemble(order, catalogue, Random(1))
    sets = [list(each.questions) for each in made.worksheet.sets]
    assert [shape(each) for each in sets] == [shape(first)] * 4 and (sets[0] == first) == previewed
    assert len({each[place].stimulus for each in sets for place in (0, -1)}) == 8 and not made.note


def test_a_pupils_own_picks_are_gathered_under_as_few_stimuli_as_will_hold_them(catalogue):
    picks = (Pick("cycles", 1), Pick("length", 1), *[Pick("cycles", 2)] * 3)
    (made,) = assemble(Order(Layout(), own_picks=(picks,)), catalogue, Random(1)).worksheet.sets
    assert shape(made.questions) == [("cycles", 1, 3), ("length", 1, 1), ("cycles", 2, 1)]


def test_a_run_that_its_template_has_outgrown_is_made_up_to_its_count(catalogue):
    picks = tuple(Pick("cycles", 1, 7, part=part) for part in range(1, 6))
    (made,) = assemble(Order(Layout(), picks), catalogue, Random(1)).worksheet.sets
    assert shape(made.questions) == [("cycles", 1, 3), ("cycles", 1, 2)]
