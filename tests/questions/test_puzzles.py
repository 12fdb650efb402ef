"""Every kind of puzzle that we ship, and the guard between a maker and a student."""

import json
from dataclasses import replace

import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate_set
from quizapp.questions.guided_steps import guided_steps
from quizapp.questions.hints import hints
from quizapp.questions.puzzles.checks import check_puzzle
from quizapp.questions.question import LEVELS, Question

each_puzzle = pytest.mark.parametrize("puzzle", load_catalogue().puzzles(), ids=lambda puzzle: puzzle.id)


@each_puzzle
def test_its_checker_finds_its_key_and_no_needless_clue(puzzle):
    assert check_puzzle(puzzle, samples=8).faults == []


@each_puzzle
def test_it_is_the_same_puzzle_with_any_number_of_options_and_after_storing(puzzle):
    for level in LEVELS:
        four, five = (generate_set(puzzle, level, 11, count) for count in (4, 5))
        for question, wider in zip(four, five, strict=True):
            assert replace(question, options=(), traps=()) == replace(wider, options=(), traps=())
            assert len(question.options) == puzzle.option_count(level, 4)
            assert [option.text for option in question.options if option.correct] == [question.answer.text]
            assert Question.from_stored(json.loads(json.dumps(question.to_stored()))) == question
            assert len(hints(question)) < len(question.steps)
            assert guided_steps(question)[-1].answer == question.answer
