"""Adding and removing the sections of a form of rules, and starting it from a pattern."""

from werkzeug.datastructures import MultiDict

from quizapp.exams.patterns import find_pattern, offered_patterns
from quizapp.exams.rules import MAX_SECTIONS
from quizapp.questions.catalogue import Catalogue
from quizapp.web.forms.draft_paper import without_section
from quizapp.web.forms.numbers import whole_between
from quizapp.web.forms.rules import SECTION_DEFAULTS, SPREADS, suffix_of, suffixes, values_of

SHOW_AGAIN = "settings"  # as `do`, once the form has been rearranged
_OF_A_SECTION = (*SECTION_DEFAULTS, "topic", "skill", "drawn_for")


def rearranged(sent: MultiDict[str, str], catalogue: Catalogue) -> MultiDict[str, str]:
    """What was sent, as it is after `from=PATTERN`, `do=add-section` or `do=drop-section-N`."""
    fields, action, count = MultiDict(sent), sent.get("do", ""), len(suffixes(sent))
    if pattern_id := fields.pop("from", ""):
        pattern = find_pattern(pattern_id, catalogue)
        for name, value in (values_of(pattern) | {"audience": pattern.audience or ""}).items():
            fields[name] = value
    elif action == "add-section":
        _add(fields, count)
    elif action.startswith("drop-section-"):
        _drop(fields, count, whole_between(action.removeprefix("drop-section-"), 1, count))
    else:
        return fields
    fields["do"] = SHOW_AGAIN
    return fields


def starting_patterns(catalogue: Catalogue) -> dict[str, str]:
    """Titles by id, of the patterns that copy an exam."""
    return {pattern.id: pattern.full_title for pattern in offered_patterns(catalogue) if pattern.audience}


def _add(fields: MultiDict[str, str], count: int) -> None:
    """It starts with the length and marks of the one before."""
    if count == MAX_SECTIONS:
        return
    last, new = suffix_of(count - 1), suffix_of(count)
    for name in ("questions", "minutes", "right", "penalty"):
        fields.setlist(name + new, fields.getlist(name + last))
    if fields.get(f"spread{last}") in SPREADS:
        fields[f"spread{new}"] = fields[f"spread{last}"]
    fields["sections"] = str(count + 1)


def _drop(fields: MultiDict[str, str], count: int, number: int | None) -> None:
    if number is None or count == 1:
        return
    for place in range(number - 1, count):
        for name in _OF_A_SECTION:
            fields.setlist(name + suffix_of(place), fields.poplist(name + suffix_of(place + 1)))
    fields.setlist("slot", without_section(fields.getlist("slot"), number - 1))
    fields["sections"] = str(count - 1)
