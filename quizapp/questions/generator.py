"""From a template, a level and a seed to a question."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from quizapp.errors import QuizError
from quizapp.questions.case import Case
from quizapp.questions.choices import MAX_COUNT
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, placed
from quizapp.questions.language.phrase import Phrase
from quizapp.questions.making import Making
from quizapp.questions.question import LEVELS, Question
from quizapp.questions.set_drawing import MAX_DRAWS, Make, Presented, commonest, draw_ask, draw_parts
from quizapp.questions.set_drawing import Draw as Draw
from quizapp.questions.source import QuestionSource
from quizapp.questions.template import Template

MAX_SEED = 10**30


def generate(template: QuestionSource, level: int, seed: int, options: int = 4, part: int = 1) -> Question:
    """With `options=0` the answer is to be typed. The numbers do not depend on how many options there are.

    `part` is the question's place in its set.
    """
    if type(part) is not int or not 1 <= part <= template.set_size:
        raise QuizError(f"The part must be a whole number from 1 to {template.set_size}.")
    if not isinstance(template, Template):
        return generate_set(template, level, seed, options)[part - 1]
    return next(islice(draw_set(template, level, seed, options), part - 1, None)).question


def generate_set(template: QuestionSource, level: int, seed: int, options: int = 4) -> list[Question]:
    """The questions that share one stimulus. Any other template gives a list of one."""
    if not isinstance(template, Template):
        _check_request(level, seed, options)
        return template.generate_set(level, seed, options)
    return [drawn.question for drawn in draw_set(template, level, seed, options)]


def draw_set(template: Template, level: int, seed: int, options: int = 4) -> Iterator[Draw]:
    """Each part is worked out only when it is reached."""
    if template.set_size == 1:
        return iter([draw(template, level, seed, options)])
    _check_request(level, seed, options)
    random = Random(f"{template.id}/{level}/{seed}")
    plan = random.choice(template.set_plans[level])
    return draw_parts(plan, template.set_size, random, _part_maker(template, level, seed, options))


def _part_maker(template: Template, level: int, seed: int, options: int) -> Make:
    # Options have a generator of their own, or their number would change the parts that follow.
    dealing = Random(f"{template.id}/{level}/{seed}/options")

    def make(case: Case, wording: Phrase, values: Values, presented: Presented, part: int) -> Draw:
        maker = Making(template, case, level, values, set(presented.shown), [], presented)
        # Choices are part of the question, so they must not depend on how earlier options were dealt.
        random = Random(f"{template.id}/{level}/{seed}/{part}") if case.choices else dealing
        question = maker.make(wording, seed, options, random, part)
        return Draw(question, case, values, maker.shown, [], maker.flaws)

    return make


def draw(
    template: Template, level: int, seed: int, options: int = 4, forced: tuple[Case, Phrase] | None = None
) -> Draw:
    _check_request(level, seed, options)
    random = Random(f"{template.id}/{level}/{seed}")
    if template.set_size > 1:
        if forced is None:
            return next(draw_set(template, level, seed, options))
        plan = next(plan for plan in template.set_plans[level] if forced[0] in plan.cases())
        return draw_ask(plan, *forced, random, _part_maker(template, level, seed, options))
    case = forced[0] if forced else random.choice(template.cases(level))
    wording = forced[1] if forced else random.choice(case.wordings)
    values = Values()
    refusals: list[str] = []
    try:
        while len(refusals) < MAX_DRAWS:
            try:
                case.plan.draw(values, random)
                shown: set[str] = set()
                maker = Making(template, case, level, values, shown, flaws=[])
                question = maker.make(wording, seed, options, random)
                return Draw(question, case, values, shown, refusals, maker.flaws)
            except UnusableError as refusal:
                refusals.append(str(refusal))
                values.check_time()
                values.clear()
        raise TemplateError(f"no usable numbers in {MAX_DRAWS} draws; {commonest(refusals)}")
    except QuizError as error:
        raise placed(case.place, error) from error


def _check_request(level: int, seed: int, options: int) -> None:
    if type(level) is not int or level not in LEVELS:
        raise QuizError("The level must be 1, 2 or 3.")
    if type(seed) is not int or abs(seed) >= MAX_SEED:
        raise QuizError("The seed must be a whole number of at most 30 digits.")
    if type(options) is not int or not (options == 0 or 2 <= options <= MAX_COUNT):
        raise QuizError(f"A question has 2 to {MAX_COUNT} options, or 0 for a typed answer.")
