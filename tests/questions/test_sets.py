"""Stimuli, lists and sets in templates, from the example in the manual."""

import json
import re
from pathlib import Path
from random import Random

import pytest

import quizapp
from quizapp.errors import QuizError
from quizapp.questions.catalogue import read_catalogue
from quizapp.questions.checks import check_template
from quizapp.questions.content_files import validate
from quizapp.questions.generator import generate, generate_set
from quizapp.questions.language.limits import Values
from quizapp.questions.question import Question
from quizapp.questions.schema import CaseShape
from quizapp.questions.values import ValueSet
from tests.fixtures.own_content import mistake_text, write_files

MANUAL = (Path(__file__).parents[2] / "docs/question-sets.md").read_text(encoding="utf-8")
CYCLES = re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]
HEAD, ASKS = CYCLES[: CYCLES.index("[ask_values]")], CYCLES[CYCLES.index("[ask_values]") :]
SINGLE = """
title = "Two lengths"
stimulus.figure.unit = "metres"
stimulus.figure.bars = [{ pieces = ["a", { size = "b", say = "?" }], total = "{{ both }}" }]
ask = "Find the missing length."
answer = "b"
check = "a + answer == both"
steps = [{ say = "Subtract.", result = "both - a" }]
[values]
a = { unit = "metres", between = [20, 24] }
b = { unit = "metres", between = [20, 24] }
both = { unit = "metres", is = "a + b" }
"""


def loaded(folder, text, **others):
    catalogue = read_catalogue([write_files(folder, {"t.toml": text, **others})], trial=False)
    if catalogue.problems:
        raise QuizError(catalogue.problems[0])
    return catalogue.template("t")


def drawn(shapes, seed):
    value_set, values = ValueSet(validate(CaseShape, {"values": shapes}).values, level=2), Values()
    value_set.plan(set(value_set.sources), [], set()).draw(values, Random(seed))
    return values


def test_a_figure_shows_what_it_prints_and_not_what_only_sizes_it(tmp_path):
    template = loaded(tmp_path, SINGLE)
    for seed in range(20):
        question = generate(template, 2, seed)
        assert question.givens.keys() == {"a", "both"}
        assert question.text == f"{question.stimulus.in_words}\nFind the missing length."
        assert (question.stem, question.part) == ("Find the missing length.", None)
    assert generate_set(template, 2, 19) == [question]


def test_a_stimulus_may_not_print_the_answer(tmp_path):
    with pytest.raises(QuizError, match="shows the answer"):
        generate(loaded(tmp_path, SINGLE.replace(', say = "?"', "")), 2, 1)


def test_the_check_reads_the_labels_of_a_stimulus(tmp_path):
    template = loaded(tmp_path, SINGLE.replace('"{{ both }}"', '"{{ both }}' + " long" * 20 + '"'))
    assert "leaves the frame" in check_template(template).faults[0]


def test_lists_are_drawn_as_asked():
    shapes = {
        "shares": {"count": 5, "between": [5, 40], "step": 5, "total": 100},
        "years": {"unit": "text", "count": 2, "from": ["a", "b", "c"], "order": "consecutive"},
        "i, j": {"count": 2, "between": [1, 3], "order": "kept"},
        "dice": {"count": 7, "between": [1, 6], "repeats": True},
    }
    draws = [drawn(shapes, seed) for seed in range(30)]
    assert all(sum(d["shares"]) == 100 and len(set(d["shares"])) == 5 and len(d["dice"]) == 7 for d in draws)
    assert {share for d in draws for share in d["shares"]} == set(range(5, 45, 5))
    assert {"".join(d["years"]) for d in draws} == {"ab", "bc"}
    assert {(d["i"], d["j"]) for d in draws} == {(1, 2), (1, 3), (2, 3)}


def test_a_set_has_one_stimulus_and_different_asks(tmp_path):
    template = loaded(tmp_path, CYCLES)
    assert check_template(template).faults == []
    firsts = set()
    for seed in range(30):
        first, second = generate_set(template, 2, seed)
        assert (first.stimulus, first.set_key, first.part) == (second.stimulus, second.set_key, 1)
        assert first.stem[:15] != second.stem[:15]
        assert first.answer.value != second.answer.value
        assert first.identity.isdisjoint(second.identity)
        assert [generate(template, 2, seed), generate(template, 2, seed, part=2)] == [first, second]
        assert [q.text for q in generate_set(template, 2, seed, 0)] == [first.text, second.text]
        assert [str(n) for n in second.givens.values()] == [row[1] for row in second.stimulus.blocks[1].rows]
        firsts.add(first.stem[:15])
    assert len(firsts) == 3
    assert Question.from_stored(json.loads(json.dumps(second.to_stored()))) == second
    with pytest.raises(QuizError, match="from 1 to 2"):
        generate(template, 2, 1, part=3)


def test_no_two_questions_of_a_set_are_about_the_same(tmp_path):
    template = loaded(
        tmp_path,
        CYCLES.replace("set_size = 2", 'set_size = 3\nabout = "rows()"').replace(
            "[values]", 'define."rows()" = "[min(i, j), max(i, j)]"\n[values]'
        ),
    )
    for seed in range(25):
        pairs = [
            frozenset(re.findall(r"in ([A-Z]\w+)|and ([A-Z]\w+)", q.stem))
            for q in generate_set(template, 2, seed)
        ]
        assert len({frozenset(map("".join, pair)) for pair in pairs}) == 3


def test_any_other_template_is_a_set_of_one():
    assert quizapp.generate_set("si-find-interest", 2, 7, 4) == [
        quizapp.generate("si-find-interest", 2, 7, 4)
    ]


def test_the_check_fails_a_set_that_must_repeat_an_ask(tmp_path):
    text = CYCLES.replace("set_size = 2", "set_size = 3") + 'require = "item(sold, 1) > 500"'
    assert "has one of them twice" in check_template(loaded(tmp_path, text)).faults[0]


def test_a_blank_cell_cannot_be_read_by_a_step(tmp_path):
    text = CYCLES.replace('"{{ sold }}"', '"{{ printed }}"').replace(
        "[ask_values]", 'printed = { unit = "number", is = "blanked(sold, 2)" }\n[ask_values]'
    )
    with pytest.raises(QuizError, match="“sold” is not in the question's text"):
        generate(loaded(tmp_path, text), 2, 1)


def test_a_shared_file_is_part_of_the_template(tmp_path):
    head = f'include = "asks"\n{HEAD}'
    whole, split = loaded(tmp_path / "a", CYCLES), loaded(tmp_path / "b", head, **{"asks.shared.toml": ASKS})
    assert [q.text for q in generate_set(split, 2, 5)] == [q.text for q in generate_set(whole, 2, 5)]
    edited = loaded(tmp_path / "c", head, **{"asks.shared.toml": ASKS.replace("sum(sold) / 4", "nothing")})
    assert edited.content_hash != split.content_hash
    assert "asks.shared.toml cases[3]: steps[1]" in check_template(edited).faults[0]


def test_each_kind_of_set_has_its_own_asks_and_mistakes(tmp_path):
    text = CYCLES.replace('answer = "mean"', 'answer = "mean"\nneeds = "means"')
    text = text.replace('answer = "both"', 'answer = "both"\ndefine."twice()" = "2 * both"')
    text += '[[sets]]\nlevels = 1\n[[sets]]\nlevels = [2, 3]\nhas = "means"\nmistakes.doubled = "twice()"'
    template = loaded(tmp_path, text, **{"mistakes.toml": mistake_text("doubled", "Doubled")})
    assert [len(template.cases(level)) for level in (1, 2)] == [2, 3]
    questions = [q for seed in range(10) for level in (1, 2) for q in generate_set(template, level, seed)]
    assert all(bool(q.traps) == (q.level == 2 and "together" in q.stem) for q in questions)


def test_a_routine_is_written_out_under_the_names_of_each_call(tmp_path):
    routine = """routines."find(x, row)" = [
      { say = "Add the rows.", all_rows = "sum(sold)" },
      { say = "Add all but the row of {{ item(towns, row) }}.", rest_row = "all_rows - cell(row)" },
      { say = "Subtract.", x = "all_rows - rest_row" },
    ]"""
    steps = '"find(a, i)", "find(b, j)", { say = "Add.", result = "a + b + rest_i - rest_i" }'
    text = re.sub(r'\{ say = "Add the two rows.*\}', steps, CYCLES).replace(
        "[values]", f"{routine}\n[values]"
    )
    questions = [q for seed in range(5) for q in generate_set(loaded(tmp_path, text), 2, seed)]
    question = next(q for q in questions if "together" in q.stem)
    towns = re.search(r"in (\w+) and (\w+)", question.stem).groups()
    of_each = [say for town in towns for say in (f"Add all but the row of {town}.", "Subtract.")]
    assert [step.say for step in question.steps] == ["Add the rows.", *of_each, "Add."]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("set_size = 2", "set_size = 4", "needs a stimulus and 4 cases"),
        ("set_size = 2", "", "set_size: it is missing"),
        ("set_size = 2", 'set_size = 2\ninclude = "lost"', "no shared file “lost”"),
        ('"Town", ', "", "a cell under each of the 1 headers"),
        ("{{ towns }}", "{{ town }}", "did you mean “towns”"),
        ('"item(sold, row)"', '"cell(row)"', "calls itself"),
        ("cell(i) + cell(j)", "cell(i, j)", r"cell\(\) takes 1"),
        ("count = 4, between", "count = 4000, between", "1 to 60"),
        ("steps = [", 'steps = ["lost()", ', "no routine “lost”"),
        ("steps = [", 'routines."r()" = ["r()"]\nsteps = ["r()", ', "may not call itself"),
        ("count = 4, from", "count = 6, from", "fewer than 6"),
    ],
)
def test_a_broken_set_names_the_cause(tmp_path, old, new, cause):
    with pytest.raises(QuizError, match=cause):
        template = loaded(tmp_path, CYCLES.replace(old, new))
        template.cases(2)
        generate(template, 2, 1)
