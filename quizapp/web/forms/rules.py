"""The fields in which someone sets their own length, time and marking. macros/rules.html draws them."""

from collections.abc import Mapping
from fractions import Fraction

from quizapp.errors import QuizError
from quizapp.exams.rules import MAX_MARKS, MAX_MINUTES, MAX_QUESTIONS, OPTION_COUNTS, Rules, read_marks
from quizapp.web.forms.numbers import ask_for_whole, whole_between

SPREADS = {"easy": (60, 35, 5), "usual": (30, 50, 20), "hard": (10, 40, 50)}
_FLAGS = ("none_of_these", "calculator", "no_going_back")
_DEFAULTS = {
    "questions": "20",
    "minutes": "20",
    "options": "4",
    "right": "1",
    "penalty": "1/4",
    "typed": "0",
    "spread": "usual",
}
_LONGEST = 40


def rule_fields(form: Mapping[str, str]) -> dict[str, str]:
    """What to show in the fields: what was sent, or else the defaults."""
    defaults = {**_DEFAULTS, **dict.fromkeys(_FLAGS, "")}
    return {name: form.get(name, default)[:_LONGEST] for name, default in defaults.items()}


def read_rules(form: Mapping[str, str]) -> tuple[Rules | None, dict[str, str]]:
    """The rules, or None and a message for each field at fault."""
    fields, errors = rule_fields(form), {}

    def whole(name: str, least: int, most: int) -> int:
        if (number := whole_between(fields[name].strip() or "0", least, most)) is not None:
            return number
        errors[name] = ask_for_whole(least, most)
        return most

    def marks(name: str) -> Fraction:
        try:
            value = read_marks(fields[name].strip() or "0")
            # People write a penalty both as 0.25 and as −0.25.
            if name == "penalty":
                return Rules(1, 1, wrong=-abs(value)).wrong
            return Rules(1, 1, right=value).right
        except QuizError as error:
            errors[name] = str(error)
            return Fraction(MAX_MARKS)

    questions, minutes = whole("questions", 1, MAX_QUESTIONS), whole("minutes", 1, MAX_MINUTES)
    options, typed = whole("options", OPTION_COUNTS[0], OPTION_COUNTS[-1]), whole("typed", 0, questions)
    right, wrong = marks("right"), marks("penalty")
    if fields["spread"] not in SPREADS:
        errors["spread"] = "Choose one of these."
    if errors:
        return None, errors
    flags = {name: bool(fields[name]) for name in _FLAGS}
    return Rules(questions, minutes, options, right, wrong, typed, SPREADS[fields["spread"]], **flags), {}
