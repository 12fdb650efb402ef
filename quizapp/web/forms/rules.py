"""The fields in which someone sets their own sections, time and marking. macros/rules.html draws them.

The first section's fields have plain names. The second's end in "-2", and so on.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import dist

from quizapp.exams.patterns import Pattern, PatternSection, load_patterns
from quizapp.exams.rules import (
    MAX_MINUTES,
    MAX_QUESTIONS,
    MAX_SECTION_TITLE,
    MAX_SECTIONS,
    OPTION_COUNTS,
    Rules,
    Section,
    read_marks,
)
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_between

SPREADS = {"easy": (60, 35, 5), "usual": (30, 50, 20), "hard": (10, 40, 50)}
AS_IN_THE_EXAM = "exam"  # a spread, for a section that was started from a pattern
SECTION_DEFAULTS = {
    "section": "",  # its title
    "like": "",  # the section of a pattern that it was started from, as "ssc-cgl-aptitude:2"
    "questions": "20",
    "minutes": "20",
    "right": "1",
    "penalty": "1/4",
    "typed": "0",
    "spread": "usual",
}
_PAPER_DEFAULTS = {
    "sections": "1",
    "timer": "shared",
    "options": "4",
    **dict.fromkeys(("none_of_these", "calculator", "no_going_back"), ""),
}
_SOME = 0.4  # of the questions, as in the bank patterns


def suffix_of(place: int) -> str:
    """`place` counts from 0."""
    return f"-{place + 1}" if place else ""


def suffixes(values: Mapping[str, str]) -> list[str]:
    """One for each section of a form."""
    return list(map(suffix_of, range(whole_between(values.get("sections", ""), 1, MAX_SECTIONS) or 1)))


def rule_defaults(sent: Mapping[str, str], usual: Mapping[str, str] = {}) -> dict[str, str]:
    """The fields of a form with as many sections as were sent."""
    own = {**SECTION_DEFAULTS, **usual}
    return _PAPER_DEFAULTS | {name + suffix: own[name] for suffix in suffixes(sent) for name in own}


def values_of(pattern: Pattern) -> dict[str, str]:
    """The form as it starts from a pattern."""
    values = rule_values(pattern.rules)
    for place, section in enumerate(pattern.sections):
        own = {"section": section.title, "like": f"{pattern.id}:{place + 1}", "spread": AS_IN_THE_EXAM}
        values |= {name + suffix_of(place): value for name, value in own.items()}
    return values


def rule_values(rules: Rules) -> dict[str, str]:
    """The form that gives these rules, with the nearest spread of levels that it offers."""
    values = {
        "sections": str(len(rules.sections)),
        "timer": "locked" if rules.locked else "shared",
        "options": str(rules.options),
        "none_of_these": {0.0: "", 1.0: "1"}.get(rules.none_of_these, "some"),
        "calculator": "1" if rules.calculator else "",
        "no_going_back": "1" if rules.no_going_back else "",
    }
    for place, section in enumerate(rules.sections):
        own = {
            "section": section.title,
            "questions": section.questions,
            "minutes": section.minutes,
            "right": section.right,
            "penalty": -section.wrong,
            "typed": section.typed,
            "spread": min(SPREADS, key=lambda name: dist(SPREADS[name], section.levels)),
        }
        values |= {name + suffix_of(place): str(value) for name, value in own.items()}
    return values


def started_from(form: Form, suffix: str) -> tuple[Pattern, PatternSection] | None:
    pattern_id, _, number = form.values[f"like{suffix}"].partition(":")
    pattern = load_patterns().get(pattern_id)
    place = whole_between(number, 1, len(pattern.sections)) if pattern and pattern.audience else None
    return (pattern, pattern.sections[place - 1]) if pattern and place else None


def read_rules(form: Form) -> Rules | None:
    """None if the form has a fault. It must have the fields of `rule_defaults`."""
    sections = [_read_section(form, suffix) for suffix in suffixes(form.values)]
    options = form.whole("options", OPTION_COUNTS[0], OPTION_COUNTS[-1])
    locked = form.choice("timer", ("shared", "locked")) == "locked"
    if form.errors:
        return None
    with form.refusals():
        return Rules.of_sections(
            [section for section in sections if section],
            locked,
            options=options,
            none_of_these={"": 0, "some": _SOME}.get(form.values["none_of_these"], 1),
            calculator=bool(form.values["calculator"]),
            no_going_back=bool(form.values["no_going_back"]),
        )
    return None


def _read_section(form: Form, suffix: str) -> Section | None:
    title = " ".join(form.values[f"section{suffix}"].split())
    if len(suffixes(form.values)) > 1 and not 1 <= len(title) <= MAX_SECTION_TITLE:
        form.errors[f"section{suffix}"] = (
            f"Give the section a name of at most {MAX_SECTION_TITLE} characters."
        )
    questions = form.whole(f"questions{suffix}", 1, MAX_QUESTIONS)
    minutes = form.whole(f"minutes{suffix}", 1, MAX_MINUTES)
    most_typed = MAX_QUESTIONS if f"questions{suffix}" in form.errors else questions
    typed = form.whole(f"typed{suffix}", 0, most_typed, if_empty="0")
    like = started_from(form, suffix)
    spreads = SPREADS | ({AS_IN_THE_EXAM: like[1].levels} if like else {})
    levels = spreads[form.choice(f"spread{suffix}", spreads)]
    with form.refusals(f"right{suffix}"):
        right = Section(title, 1, 1, right=_marks(form, f"right{suffix}")).right
    with form.refusals(f"penalty{suffix}"):
        # People write a penalty both as 0.25 and as −0.25.
        wrong = Section(title, 1, 1, wrong=-abs(_marks(form, f"penalty{suffix}"))).wrong
    return None if form.errors else Section(title, questions, minutes, right, wrong, typed, levels)


def _marks(form: Form, name: str) -> Fraction:
    return read_marks(form.values[name].strip() or "0")
