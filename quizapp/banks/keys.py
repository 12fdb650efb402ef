"""Settles which option is right, or says why that cannot be told. A key is never guessed."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from quizapp.banks.drafts import OptionDraft, QuestionDraft, WrittenKey
from quizapp.banks.labels import NAME, place_named
from quizapp.banks.styled import joined, styled

_HABIT = 3  # keys that must show a file's way of writing them, with none against
_OPTION = r"(?i:(?:option|opt|choice|answer|विकल्प)[ ._-]*(?:no\.? ?)?)"
_BARE = re.compile(rf"({NAME})\.?")
_LABELLED = re.compile(
    rf"(?:{_OPTION}?[(\[] ?({NAME}) ?[)\]]|{_OPTION}({NAME})(?!\w)|({NAME})\)"
    rf"|({NAME})(?:[.:;,]| ?[-–—]| (?=[(\[]))(?=[\s(\[]))[\s.:;,]*(?:[-–—]\s)?(.*)",
    re.DOTALL,
)
_ONE = rf"{_OPTION}?[(\[]?{NAME}[)\]]?"
_SEVERAL = re.compile(rf"(?i:both )?{_ONE}(?:(?: ?(?:[,;&/+|]|and|or|और|या) ?| ){_ONE})+\.?|[A-F]{{2,4}}")
_TICK = re.compile(
    r"^(?:[*✓✔☑✅]\ufe0f?\s*)(?=\S)|\s{0,9}(?:(?<=[^*\s])\s?\*|[✓✔☑✅]\ufe0f?|\s√"
    r"|[(\[](?:correct(?: answer| option)?|right answer|ans(?:wer)?\.?|सही(?: उत्तर)?|[✓✔])[)\]])$",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[^\d-]*?(-?\d{1,15}(?:\.\d{1,15})?(?:/[1-9]\d{0,9})?)(%?)\D*")
_TRUTHS = (("True", "False"), ("Yes", "No"), ("सत्य", "असत्य"), ("सही", "गलत"))


@dataclass(frozen=True)
class _Reading:
    """What a key may mean. With neither meaning, `fault` says why."""

    place: int | None = None
    value: int | None = None
    habit: str = ""  # "digit" or "letter", for a bare key that only the file's habit can tell
    fault: str = ""
    remark: str = ""  # words after the key, which explain it


def settle_keys(drafts: list[QuestionDraft]) -> None:
    """Sets `right` or `answer` of each. The drafts come from one sheet or one document."""
    for draft in drafts:
        draft.keys = [key for key in draft.keys if key.text.strip(" -–—?.")]
        _offer_true_and_false(draft)
        if not draft.is_exact:
            _take_ticks(draft.options)
    _doubt_dashes(drafts)
    chosen = [draft for draft in drafts if draft.options and not draft.key_in_doubt]
    readings = {draft: [_read(key, draft.options) for key in draft.keys] for draft in chosen}
    lettered = sum(bool(re.fullmatch(r"\(?[a-fA-F]\)?", key.text)) for draft in chosen for key in draft.keys)
    habits = _habits([reading for each in readings.values() for reading in each], lettered)
    marks = {draft: _marked(draft.options) for draft in chosen}
    marking_is_usual = sum(map(bool, marks.values())) * 2 >= len(chosen)
    from_zero = any(
        key.text == "0" and reading.fault
        for draft in chosen
        for key, reading in zip(draft.keys, readings[draft], strict=True)
    )
    for draft in chosen:
        said: dict[int, str] = {}
        for key, reading in zip(draft.keys, readings[draft], strict=True):
            if from_zero and key.text.isdigit() and reading.place is not None:
                draft.doubt("Some keys are 0, so the options may be counted from 0. Write keys as letters.")
            elif (place := _meant(draft, key, reading, habits)) is not None:
                said.setdefault(place, f"the key “{_short(key.text)}”")
                if reading.remark:
                    draft.solution = joined([styled(reading.remark), draft.solution], "\n")
        _weigh(draft, said, marks[draft], marking_is_usual)
    for draft in drafts:
        if not draft.options and not draft.key_in_doubt:
            _settle_typed(draft)


def _doubt_dashes(drafts: list[QuestionDraft]) -> None:
    keys = [(draft, key) for draft in drafts for key in draft.keys]
    if len(keys) >= _HABIT and all(key.after_dash for _, key in keys):
        return
    for draft, key in keys:
        texts = [option.text.words for option in draft.options]
        may_be_negative = _matching(f"-{key.text}", texts) is not None if texts else key.text[0].isdigit()
        if key.after_dash and may_be_negative:
            draft.doubt(f"The dash before the key “{_short(key.text)}” may be a minus sign. Check the key.")


def _weigh(draft: QuestionDraft, said: dict[int, str], marks: dict[int, str], marking_is_usual: bool) -> None:
    if draft.key_in_doubt:
        return None
    ticked = [place for place, option in enumerate(draft.options) if option.ticked]
    if ticked[1:]:
        letters = " and ".join(map(_letter, ticked))
        return draft.doubt(f"Options {letters} are marked as right. A question here has one right option.")
    stated = dict.fromkeys(ticked, "the mark beside it") | said
    every = marks | stated
    if len(every) > 1:
        sides = ", but ".join(f"option {_letter(place)} by {how}" for place, how in sorted(every.items()))
        draft.doubt(f"The keys do not agree. The right one is {sides}.")
    elif stated or (marks and marking_is_usual):
        draft.right = next(iter(every))
    elif marks:
        [(place, how)] = marks.items()
        draft.doubt(f"No key is given. Option {_letter(place)} stands out by {how}, which may be a slip.")
    else:
        draft.doubt("No key is given. Say which option is right.")
    return None


def _meant(draft: QuestionDraft, key: WrittenKey, reading: _Reading, habits: dict[str, str]) -> int | None:
    place, value, habit = reading.place, reading.value, habits.get(reading.habit)
    written = f"The key “{_short(key.text)}”"
    if reading.fault:
        draft.doubt(f"{written} {reading.fault}")
    elif place == value or not reading.habit:
        return value if place is None else place
    elif place is not None and value is not None:
        if habit in ("place", "value"):
            return place if habit == "place" else value
        draft.doubt(
            f"{written} may be a place (option {_letter(place)}) or a value (option {_letter(value)}). "
            "Say which option is right."
        )
    elif place is None:
        return value
    elif reading.habit == "digit" and habit in ("value", "seldom a place"):
        draft.doubt(f"{written} is not one of the options, and other keys here do not count places.")
    else:
        return place
    return None


def _habits(readings: list[_Reading], lettered: int) -> dict[str, str]:
    """Whether bare keys are places or values, going by the keys that can only be one of the two."""
    values = sum(each.place is None and each.value is not None for each in readings)
    places = Counter(each.habit for each in readings if each.place is not None and each.value is None)
    habits = {}
    for kind in ("digit", "letter"):
        if places[kind] >= _HABIT and not values:
            habits[kind] = "place"
        elif values >= _HABIT and not places.total():
            habits[kind] = "value"
        elif values + lettered > places[kind]:
            habits[kind] = "seldom a place"
    return habits


def _read(key: WrittenKey, options: list[OptionDraft]) -> _Reading:
    text, texts = " ".join(key.text.split()), [option.text.words for option in options]
    text = re.sub(r"^([1-8])\.0+$", r"\1", text) if text not in texts else text
    bare, labelled = _BARE.fullmatch(text), _LABELLED.fullmatch(text)
    value = _matching(text, texts)
    if key.kind == "value" and value is not None:
        return _Reading(value=value)
    if bare:
        place = place_named(bare[1])
        value = None if key.kind == "place" else value
        if place is not None and place < len(texts):
            habit = "" if key.kind == "place" else "digit" if bare[1].isdigit() else "letter"
            return _Reading(place, value, habit)
    elif labelled and not (labelled[5] and value is not None):
        return _read_labelled(labelled, texts, value)
    if value is not None:
        return _Reading(value=value)
    if bare and not (bare[1].isdigit() and any(map(_numbers, texts)) and key.kind != "place"):
        return _Reading(fault=f"names an option that is missing: there are only {len(texts)}.")
    if _SEVERAL.fullmatch(text):
        return _Reading(fault="names more than one option. A question here has one right option.")
    # "B 1,10,000"
    name, _, rest = text.partition(" ")
    if (place := place_named(name)) is not None and _matching(rest, texts) == place:
        return _Reading(place)
    return _Reading(fault="does not match any one of the options.")


def _read_labelled(found: re.Match[str], texts: list[str], value: int | None) -> _Reading:
    place, rest = place_named(found[1] or found[2] or found[3] or found[4]), found[5]
    assert place is not None
    if place >= len(texts):
        missing = _Reading(fault=f"names an option that is missing: there are only {len(texts)}.")
        return missing if value is None else _Reading(value=value)
    if not rest:
        # Options such as "(b)" and "Option 2" are rare, and then the key could be either.
        return _Reading(place, value, "" if value is None else "either")
    other = _matching(rest, texts)
    other = _matching(rest[1:-1], texts) if other is None and rest[0] in "([" else other
    if other == place:
        return _Reading(place)
    if agrees := re.match(r"(?i)is (the )?(correct|right)( answer| option)?\b[.,]? ?", rest):
        return _Reading(place, remark=rest[agrees.end() :])
    if other is not None:
        return _Reading(fault=f"has the label of option {_letter(place)} but the words of {_letter(other)}.")
    if re.match(rf"(?:[&/]|and|or) ?{_ONE}(?!\w)|\({NAME}\)|[a-hA-H]\W*$", rest):
        return _Reading(fault="names more than one option. A question here has one right option.")
    if re.search(r"(?i)\b(not|in)\s?correct|\bis (wrong|not)\b", rest[:20]) or (
        len(rest.split()) < 4 and "=" not in rest
    ):
        return _Reading(fault=f"does not match option {_letter(place)}, which is “{_short(texts[place])}”.")
    return _Reading(place, remark=rest)


def _matching(key: str, texts: list[str]) -> int | None:
    """The one option that says what the key says."""
    # The key b is not the option "B".
    places = [at for at, text in enumerate(texts) if text == key]
    if not places and not re.fullmatch(r"[A-Ha-h]\.?", key):
        places = [at for at, text in enumerate(texts) if _essence(text) == _essence(key)]
    if places:
        return None if places[1:] else places[0]
    if re.fullmatch(r"-?[\d.]+", _essence(key)) and (wanted := _numbers(key)):
        places = [at for at, text in enumerate(texts) if wanted & _numbers(text)]
        return places[0] if len(places) == 1 else None
    if key.upper() in ("T", "F") and sorted(map(str.casefold, texts)) == ["false", "true"]:
        return [text[0].upper() for text in texts].index(key.upper())
    return None


def _essence(text: str) -> str:
    text = unicodedata.normalize("NFC", text).casefold().replace("−", "-").replace("’", "'")
    text = re.sub(r"₹|\b(?:rs\.?|inr)(?= ?\d)|/-$|(?<=\d),(?=\d\d)", "", text)
    # The space in 1 1/2 stays.
    return re.sub(r"(?<!\d)\s|\s(?!\d)", "", text).rstrip(".।")


def _numbers(text: str) -> set[Fraction]:
    """The one number in it, as a cell might store it: 25% is 25 or 0.25."""
    found = _NUMBER.fullmatch(_essence(text))
    if (
        not found
        or ("." in found[1] and "/" in found[1])
        or re.search(r"[√π^²³]|sqrt|\.\d", found[0].replace(found[1], "0"))
    ):
        return set()
    return {Fraction(found[1]), Fraction(found[1]) / (100 if found[2] else 1)}


def _take_ticks(options: list[OptionDraft]) -> None:
    found = [(option, tick) for option in options if (tick := _TICK.search(option.text.text[:2000]))]
    # Among options such as "* and +", a star is a sign and no mark.
    signs = sum("*" in option.text.text for option in options) > 1 or not any(
        letter.isalnum() for option in options for letter in option.text.text.replace("and", "")
    )
    for option, tick in found:
        rest = option.text[tick.end() :] if tick.start() == 0 else option.text[: tick.start()]
        if rest and not (signs and "*" in tick[0]):
            option.text = rest[:-1] if "*" in tick[0] and rest.text.endswith("*") else rest
            option.ticked = True


def _marked(options: list[OptionDraft]) -> dict[int, str]:
    """The options that have a look which no other has."""
    looks = [each.text.looks | {f"{look} label" for look in each.label_looks} for each in options]
    counts = Counter(look for each in looks for look in each)
    return {
        place: "its " + {"bold": "bold type"}.get(name := min(own).split()[0], name)
        for place, each in enumerate(looks)
        if (own := [look for look in each if counts[look] == 1])
    }


def _offer_true_and_false(draft: QuestionDraft) -> None:
    if draft.options or not draft.keys:
        return
    said = draft.keys[0].text.strip(" .।()").casefold()
    said = {"t": "true", "f": "false"}.get(said, said) if "true" in draft.text.text.casefold() else said
    for pair in _TRUTHS:
        if said in map(str.casefold, pair):
            draft.options = [OptionDraft(styled(word)) for word in pair]
            draft.keys[0] = WrittenKey(said, "value")


def _settle_typed(draft: QuestionDraft) -> None:
    answers = list({_essence(key.text): key.text.strip().removesuffix(".") for key in draft.keys}.values())
    if not answers:
        draft.doubt("No options and no answer were found.")
    elif answers[1:]:
        draft.doubt(f"Two answers are given: “{_short(answers[0])}” and “{_short(answers[1])}”.")
    elif re.fullmatch(rf"{_OPTION}?(?:[(\[]{NAME}[)\]].*|(?!\d){NAME}\)?)|{_OPTION}\d", answers[0]):
        draft.doubt(f"The key “{_short(answers[0])}” names an option, but no options were found.")
    else:
        draft.answer = answers[0]


def _letter(place: int) -> str:
    return chr(ord("A") + place) if place < 26 else str(place + 1)


def _short(text: str) -> str:
    return text if len(text) <= 40 else text[:39] + "…"
