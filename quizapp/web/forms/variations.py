"""The form that turns a fixed question into a template."""

import re

from quizapp.maths.numerals import write_decimal
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.variations import CHANGE, KEEP, Original, Variable, Variation, VariationFault, as_toml
from quizapp.questions.written import Tryout, try_text
from quizapp.web.forms.form import Form

_RANGE = ("low", "high", "step")


def variation_defaults(original: Original, title: str) -> dict[str, str]:
    # Students read the name beside other numbers than these.
    title = re.sub(r"[0-9]+(?:[.,/][0-9]+)*", "…", title)
    defaults = {"title": title, "formula": "", "condition": original.suggested_condition, "method": ""}
    for spot in original.spots:
        defaults[f"does-{spot.letter}"] = KEEP if spot.is_constant else CHANGE
        for name, number in zip(_RANGE, spot.suggested, strict=True):
            defaults[f"{name}-{spot.letter}"] = write_decimal(number).replace(",", "")
    return defaults


def choices_for(original: Original, letter: str) -> dict[str, str]:
    spot = next(each for each in original.spots if each.letter == letter)
    twins = [each.letter for each in original.spots if each.value == spot.value and each.start < spot.start]
    return {CHANGE: "Change it", KEEP: "Keep it"} | {twin: f"Always the same as {twin}" for twin in twins}


def tried_variations(form: Form, original: Original, catalogue: Catalogue, seed: int) -> tuple[str, Tryout]:
    """The template and its questions. A fault goes into the form's errors."""
    values = form.values
    variables = (
        Variable(*(values[f"{name}-{spot.letter}"] for name in ("does", *_RANGE))) for spot in original.spots
    )
    variation = Variation(tuple(variables), values["formula"], values["condition"], values["method"])
    title = " ".join(values["title"].split())[:120] or "Variations"
    largest = max(
        (spot for spot in original.spots if values[f"does-{spot.letter}"] == CHANGE),
        key=lambda spot: spot.value,
        default=original.spots[0],
    )
    try:
        # Where the formula allows it, whole keys are made on purpose and not found by luck.
        drafts = [as_toml(original, variation, title, whole_by) for whole_by in (largest.letter, "")]
    except VariationFault as fault:
        form.errors[fault.field] = str(fault)
        return "", Tryout()
    # With one seed, so that what is saved is what was shown.
    toml = max(drafts, key=lambda draft: _variety(try_text(draft, catalogue, 0, advise=False)))
    tryout = try_text(toml, catalogue, seed, advise=False)
    if not tryout.fault:
        return toml, tryout
    is_bare = "no usable numbers" in tryout.fault
    form.errors["formula"] = (
        "Too few of these numbers give a clean answer. Try rounder steps, or keep a number."
        + " Look at “Only when” too." * bool(variation.condition.strip())
        if is_bare
        else f"No questions could be made. {tryout.fault}"
    )
    return "", Tryout()


def _variety(tryout: Tryout) -> int:
    return 0 if tryout.fault else len(tryout.samples)
