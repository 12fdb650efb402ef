"""The fields in which someone sets their own length, time and marking. macros/rules.html draws them."""

from fractions import Fraction

from quizapp.exams.rules import MAX_MINUTES, MAX_QUESTIONS, OPTION_COUNTS, Rules, read_marks
from quizapp.web.forms.form import Form

SPREADS = {"easy": (60, 35, 5), "usual": (30, 50, 20), "hard": (10, 40, 50)}
_FLAGS = ("none_of_these", "calculator", "no_going_back")
RULE_DEFAULTS = {
    "questions": "20",
    "minutes": "20",
    "options": "4",
    "right": "1",
    "penalty": "1/4",
    "typed": "0",
    "spread": "usual",
    **dict.fromkeys(_FLAGS, ""),
}


def rule_values(form: Form) -> dict[str, str]:
    return {name: form.values[name] for name in RULE_DEFAULTS}


def read_rules(form: Form) -> Rules | None:
    """None if the form has a fault. It must have the fields of RULE_DEFAULTS."""
    questions, minutes = form.whole("questions", 1, MAX_QUESTIONS), form.whole("minutes", 1, MAX_MINUTES)
    options = form.whole("options", OPTION_COUNTS[0], OPTION_COUNTS[-1])
    typed = form.whole("typed", 0, MAX_QUESTIONS if "questions" in form.errors else questions, if_empty="0")
    spread = SPREADS[form.choice("spread", SPREADS)]
    with form.refusals("right"):
        right = Rules(1, 1, right=_marks(form, "right")).right
    with form.refusals("penalty"):
        # People write a penalty both as 0.25 and as −0.25.
        wrong = Rules(1, 1, wrong=-abs(_marks(form, "penalty"))).wrong
    if form.errors:
        return None
    none_of_these, calculator, no_going_back = (bool(form.values[name]) for name in _FLAGS)
    return Rules(
        questions, minutes, options, right, wrong, typed, spread, none_of_these, calculator, no_going_back
    )


def _marks(form: Form, name: str) -> Fraction:
    return read_marks(form.values[name].strip() or "0")
