"""The question that follows an idea in a lesson. It is an ordinary `Question`, with a computed key."""

from collections.abc import Mapping
from dataclasses import replace

from quizapp.maths.tree import Step
from quizapp.questions.direction import direction_in
from quizapp.questions.grading import grade_typed
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import as_answer, as_held, is_clean
from quizapp.questions.language.functions import BY_HAND, FOR_VALUES
from quizapp.questions.language.limits import TemplateError, Values, unknown
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.lesson_schema import LessonQuestionShape, WrongAnswerShape
from quizapp.questions.question import CHOICE, Answer, Option, Question, Trap
from quizapp.questions.template import Mistake, Skill
from quizapp.questions.working import Route, is_value


def lesson_question(
    shape: LessonQuestionShape,
    skill: Skill,
    values: Values,
    looks: Looks,
    mistakes: Mapping[str, Mistake],
    named: set[str],
) -> Question:
    """`named` are the values that stand on the page outside its text, as in a chart."""
    if not shape.ask:
        raise TemplateError("ask: it is missing, and the part has no example to ask again")
    shown = set(named)
    text = Phrase(shape.ask, "ask").write(values, looks, shown)
    route = Route(shape.steps, "steps", looks, None)
    steps = route.work(values, shown).steps
    question = Question(
        template="lesson",
        content_hash="",
        title=skill.title,
        topic=skill.topic,
        skill=skill.id,
        level=1,
        seed=0,
        text=text,
        givens={},
        answer=Answer(None, CHOICE, "") if shape.choices else _answer(steps, text),
        options=(),
        steps=steps,
    )
    if shape.choices:
        return _with_choices(question, shape, values, route.looks)
    for number, wrong in enumerate(shape.wrong, 1):
        trap = _trap(wrong, f"wrong[{number}]", question, values, route.looks, mistakes)
        question = replace(question, traps=(*question.traps, trap))
    return question


def _answer(steps: tuple[Step, ...], text: str) -> Answer:
    if not steps or steps[-1].value is None or steps[-1].unit is None:
        raise TemplateError("steps: the last one must work out the answer")
    key, unit = steps[-1].value, steps[-1].unit
    if not is_clean(key, unit):
        raise TemplateError(f"steps: the answer, {key}, is too untidy to type; choose other numbers")
    return Answer(key, unit, as_answer(key, unit, None), direction=direction_in(text, unit))


def _trap(
    shape: WrongAnswerShape,
    place: str,
    question: Question,
    values: Values,
    looks: Looks,
    mistakes: Mapping[str, Mistake],
) -> Trap:
    if shape.mistake is not None and shape.mistake not in mistakes:
        raise TemplateError(f"{place}.mistake: {unknown('mistake', shape.mistake, mistakes)}")
    named = mistakes.get(shape.mistake or "")
    if shape.say is not None:
        why = Phrase(shape.say, f"{place}.say").write(values, looks)
    elif named is not None:
        why = named.remedy
    else:
        raise TemplateError(f"{place}: give say, mistake or both")
    value, unit = Expression(shape.formula, BY_HAND, place)(values), question.answer.unit
    if not is_value(value) or (isinstance(value, tuple) and unit != "ratio"):
        raise TemplateError(f"{place}: it must give a quantity like the answer")
    grade = grade_typed(question, as_answer(value, unit, None))
    if grade.verdict == "correct" or grade.mistake:
        raise TemplateError(f"{place}: it gives the key, or the same as an earlier one")
    return Trap(place, named.name if named else "", why, "", as_held(value))


def _with_choices(question: Question, shape: LessonQuestionShape, values: Values, looks: Looks) -> Question:
    """The right choice's reason ends the steps. A wrong one's is told to whoever picks it."""
    options, traps, steps = [], [], question.steps
    for number, choice in enumerate(shape.choices, 1):
        place = f"choices[{number}]"
        right = Expression(choice.right, FOR_VALUES, f"{place}.right")(values) is True
        say, why = (Phrase(source, place).write(values, looks) for source in (choice.say, choice.why))
        options.append(Option(say, None, right, None if right else place))
        if right:
            steps += (Step(why),)
        else:
            traps.append(Trap(place, "", why, ""))
    keys = [option.text for option in options if option.correct]
    if len(keys) != 1 or not traps:
        raise TemplateError(
            f"choices: {len(keys)} of {len(options)} are right; give one right and some wrong"
        )
    answer = Answer(None, CHOICE, keys[0])
    return replace(question, answer=answer, options=tuple(options), steps=steps, traps=tuple(traps))
