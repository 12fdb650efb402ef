"""What `quizapp templates check` proves about one template."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import cycle

from quizapp.errors import QuizError
from quizapp.questions.case import Case
from quizapp.questions.choices import USUAL_COUNT
from quizapp.questions.drawings import require_legible
from quizapp.questions.generator import Draw, draw, draw_set
from quizapp.questions.grading import grade_typed
from quizapp.questions.language.algebra.notation import Notation
from quizapp.questions.language.limits import TemplateError, Values, at
from quizapp.questions.language.phrase import Phrase
from quizapp.questions.people import NAMES as PEOPLE
from quizapp.questions.presenting import figures_in
from quizapp.questions.proofreading import doubled_fault, doubled_units, grouped_numbers
from quizapp.questions.question import CHOICE, LEVELS, Question
from quizapp.questions.template import Template
from quizapp.questions.working import is_value

FEWEST_SETS = 15
FEWEST_WORDINGS = 3
# Past this, the bounded retry could run out for some seed.
MOST_DRAWS_A_QUESTION = 12
SAMPLES = 60
_SEEDS_FOR_FEW_SETS = 150

_SAYS_HOW_TO_ROUND = re.compile(r"nearest|decimal place|round", re.IGNORECASE)


@dataclass(slots=True)
class Findings:
    template: Template
    samples: int
    faults: list[str] = field(default_factory=list)
    sets: dict[int, int] = field(default_factory=dict)  # different sets of numbers seen, by level
    even_sets: dict[int, int] = field(default_factory=dict)  # as many equally likely sets repeat as often
    draws: dict[int, float] = field(default_factory=dict)  # draws a question
    refusals: Counter[str] = field(default_factory=Counter)
    questions: list[Question] = field(default_factory=list)


def try_out(template: Template) -> None:
    """A quick proof that every wording works, for a template that nobody may have checked."""
    for drawn in every_wording(template):
        verify(drawn)


def every_wording(template: Template) -> Iterator[Draw]:
    for level in LEVELS:
        for case in template.cases(level):
            for seed, wording in enumerate(case.wordings):
                yield draw(template, level, seed, forced=(case, wording))


def check_template(template: Template, samples: int = SAMPLES, text: str | None = None) -> Findings:
    """`text` is given for a template that is in no file."""
    report = Findings(template, samples)
    try:
        report.faults += grouped_numbers(template.path, text)
        if any(_is_unchecked(case) for level in LEVELS for case in template.cases(level)):
            report.faults.append(f"{template.path}: check: there is none, so only the steps prove the key")
        worded = []
        for drawn in every_wording(template):
            verify(drawn)
            worded.append(drawn.question)
        for level in LEVELS:
            _check_level(report, level)
        report.faults += _units_twice(template, worded + report.questions)
    except QuizError as error:
        report.faults.append(str(error))
    return report


def _is_unchecked(case: Case) -> bool:
    return case.check is None and not (case.choices and all(choice.check for choice in case.choices))


def _units_twice(template: Template, questions: Iterable[Question]) -> list[str]:
    """One example for each part of the file, since the same slip comes back with every set of numbers."""
    first: dict[str, list[str]] = {}
    for question in questions:
        first = doubled_units(question) | first
    return [doubled_fault(f"{template.path}: {part}", found) for part, found in first.items()]


def _check_level(report: Findings, level: int) -> None:
    template = report.template
    seeds = range(math.ceil(report.samples / template.set_size))
    whole_sets = [list(draw_set(template, level, seed, 5 if seed % 6 == 5 else 4)) for seed in seeds]
    draws = [drawn for parts in whole_sets for drawn in parts]
    for drawn in draws:
        verify(drawn)
        report.refusals.update(drawn.refusals)
    report.questions += [drawn.question for drawn in draws]
    sets = Counter(map(_identity, draws))
    repeats = sum(count * (count - 1) for count in sets.values())
    report.sets[level] = len(sets)
    report.even_sets[level] = round(len(draws) * (len(draws) - 1) / max(repeats, 2))
    report.draws[level] = 1 + sum(len(drawn.refusals) for drawn in draws) / len(draws)

    def fault(cause: str) -> None:
        report.faults.append(f"{template.path}: level {level}: {cause}")

    found = set(sets)
    # A small sample can miss some of a few sets, so look further before calling them too few.
    for seed in range(len(seeds), 0 if "few_sets" in template.shape.exceptions else _SEEDS_FOR_FEW_SETS):
        if len(found) >= FEWEST_SETS:
            break
        found.add(_identity(draw(template, level, seed)))
    if len(found) < FEWEST_SETS and "few_sets" not in template.shape.exceptions:
        fault(f"values: there are only {len(found)} different sets of numbers, and {FEWEST_SETS} are needed")
    for seed, parts in enumerate(whole_sets):
        if len({drawn.case for drawn in parts}) < len(parts):
            fault(f"cases: too few suit the stimulus of seed {seed}, so its set has one of them twice")
            break
    if sum(len(case.wordings) for case in template.cases(level)) < FEWEST_WORDINGS:
        fault(f"ask: at least {FEWEST_WORDINGS} wordings are needed")
    by_case = [[drawn for drawn in draws if drawn.case is case] for case in template.cases(level)]
    # In a set, the draws of an ask that gave way are counted with the next, so no one case is to blame.
    for own in by_case if template.set_size == 1 else [draws]:
        refusals = Counter(refusal for drawn in own for refusal in drawn.refusals)
        if len(own) >= 5 and refusals.total() > MOST_DRAWS_A_QUESTION * len(own):
            fault(f"most draws are thrown away; the commonest cause is {refusals.most_common(1)[0][0]}")
    never = template.mistakes_at(level) - {trap.mistake for drawn in draws for trap in drawn.question.traps}
    if never and report.samples >= 200 and template.set_size > 1:
        # Any one ask has only a few of the samples, so a mistake that is seldom made gets draws of its own.
        never = frozenset(name for name in never if not _arises(template, level, name, report.samples))
    if never and report.samples >= 200:
        fault(f"mistakes.{min(never)}: it never arises; give it levels, or take it out")


def _arises(template: Template, level: int, mistake: str, samples: int) -> bool:
    cases = [case for case in template.cases(level) if any(m.mistake == mistake for m in case.mistakes)]
    tried = (
        draw(template, level, seed, forced=(case, case.wordings[0]))
        for seed, case in zip(range(samples), cycle(cases), strict=False)
    )
    return any(drawn.question.trap(mistake) for drawn in tried)


def without_sentence(template: Template) -> list[str]:
    """The mistakes that some case leaves to their general explanation."""
    cases = [case for level in LEVELS for case in template.cases(level)]
    formulas = {each.mistake for case in cases for each in case.mistakes if each.say is None}
    choices = (each.mistakes.keys() - each.sentences.keys() for case in cases for each in case.choices)
    return sorted(formulas.union(*choices))


def without_shortcut(questions: list[Question]) -> float:
    """Their share of the questions whose answer is a quantity."""
    sums = [question for question in questions if question.answer.unit != CHOICE]
    return sum(not question.shortcut for question in sums) / max(len(sums), 1)


def _identity(drawn: Draw) -> tuple[object, ...]:
    """What makes two questions the same to a pupil, whatever the names and the setting."""
    question, values = drawn.question, drawn.values
    shown = [(name, values.get(name)) for name in drawn.shown]
    numbers = frozenset(pair for pair in shown if is_value(pair[1]) or type(pair[1]) is Notation)
    numbers |= frozenset(question.givens.items())
    if not drawn.case.choices:
        return numbers, question.answer.value
    statements = frozenset(
        id(values[name]) for name in drawn.shown - PEOPLE if type(values.get(name)) is Phrase
    )
    return numbers, statements, frozenset(option.text for option in question.options), question.answer.text


def verify(drawn: Draw) -> None:
    """The generator has matched the steps to the key. This adds the third route, and the grader's view."""
    question = drawn.question
    with at(f"{drawn.case.place}, seed {question.seed}"):
        if drawn.flaws:
            raise TemplateError(drawn.flaws[0])
        if question.part in (None, 1):
            for figure in figures_in(question.stimulus):
                require_legible(figure, "stimulus")
        for step in question.steps + question.shortcut:
            if step.figure is not None:
                require_legible(step.figure, "figure")
        if drawn.case.choices:
            _verify_choices(drawn)
        else:
            _verify_quantity(drawn)
        if len({option.text for option in question.options}) != len(question.options):
            raise TemplateError("options: two of them read the same")


def verify_key(drawn: Draw) -> None:
    """The part of `verify` whose failure means a wrong key, and not just a poor question."""
    case, question, values = drawn.case, drawn.question, _with_fresh_time(drawn.values)
    with at(f"{case.place}, seed {question.seed}"):
        if case.check is not None and not _holds_for(drawn, values["answer"]):
            raise TemplateError(
                f"check: it does not hold for the answer {question.answer.text} to “{question.text}”"
            )
        if case.figure:
            case.figure.add_points(values)
        _verify_each_choice(drawn, values)


def _verify_quantity(drawn: Draw) -> None:
    question, case, answer = drawn.question, drawn.case, drawn.question.answer
    exact = drawn.values["answer"]
    if case.check is not None and not _holds_for(drawn, exact):
        raise TemplateError(f"check: it does not hold for the answer {answer.text} to “{question.text}”")
    wrong = (exact[0] + 1, *exact[1:]) if isinstance(exact, tuple) else exact + abs(exact) / 2 + 1
    if case.check is not None and _holds_for(drawn, wrong, or_fails=True):
        raise TemplateError("check: it holds for a wrong answer too, so it proves nothing")
    if case.places is not None and not _SAYS_HOW_TO_ROUND.search(question.text):
        raise TemplateError("ask: the text must say how to round, as in “to the nearest rupee”")
    for option in question.options:
        if (grade_typed(question, option.text).verdict == "correct") != option.correct:
            raise TemplateError(
                f"options: the grader disagrees about {option.text}; the key is {answer.text}"
            )


def _holds_for(drawn: Draw, answer: object, *, or_fails: bool = False) -> bool:
    assert drawn.case.check is not None
    values = _with_fresh_time(drawn.values)
    values["answer"] = values[drawn.case.answer] = answer
    try:
        if drawn.case.figure:
            drawn.case.figure.add_points(values)
        return drawn.case.check(values) is True
    except QuizError:
        if or_fails:
            return False
        raise


def _verify_choices(drawn: Draw) -> None:
    case, question, values = drawn.case, drawn.question, _with_fresh_time(drawn.values)
    if case.figure:
        case.figure.add_points(values)
    if not case.fixed_choices and len(question.options) < USUAL_COUNT:
        raise TemplateError("choices: too few are wrong to fill the options")
    if case.check is not None:
        if not _holds_for(drawn, values["answer"]):
            key = values["answer"] if isinstance(values["answer"], str) else question.answer.text
            raise TemplateError(f"check: it does not hold for {key} in “{question.text}”")
        offered = [choice for choice in case.choices if choice.when is None or choice.when(values)]
        answers = [choice.as_answer(values) if choice in offered else choice.name for choice in case.choices]
        if all(_holds_for(drawn, answer, or_fails=True) for answer in answers):
            raise TemplateError("check: it holds for every choice, so it proves nothing")
    _verify_each_choice(drawn, values)


def _verify_each_choice(drawn: Draw, values: Values) -> None:
    for choice in drawn.case.choices:
        available = choice.when is None or choice.when(values)
        if available and choice.check and bool(choice.check(values)) != bool(choice.right(values)):
            raise TemplateError(f"{choice.check.place}: it disagrees with right in “{drawn.question.text}”")


def _with_fresh_time(values: Values) -> Values:
    fresh = Values()
    fresh.update(values)
    return fresh
