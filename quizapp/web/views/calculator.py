"""The calculator. Every form is a GET, so an answer has an address that can be shared."""

from collections.abc import Iterable, Mapping
from typing import Any

from flask import Blueprint, render_template, request

from quizapp.maths.reading import MAX_LENGTH
from quizapp.maths.solver import SolveError
from quizapp.maths.solver.notation import write_frequency
from quizapp.maths.solver.quantities import FREQUENCIES, read_given
from quizapp.services.calculator import offers
from quizapp.services.calculator.calculation import Calculation, calculate
from quizapp.services.calculator.forms import FORMS, Form
from quizapp.services.common.errors import NotFound
from quizapp.web.context import shareable_url
from quizapp.web.display.money_chart import money_chart

blueprint = Blueprint("calculator", __name__, url_prefix="/calculator")

_FREQUENCIES = (
    "yearly",
    "half-yearly",
    "quarterly",
    "monthly",
    "fortnightly",
    "weekly",
    "daily",
    "continuous",
    "every 4 months",
    "every 8 months",
    "every 2 years",
)


@blueprint.get("", strict_slashes=False)
def home() -> tuple[str, int]:
    return model(request.args.get("model", "compound"))


@blueprint.get("/<name>")
def model(name: str) -> tuple[str, int]:
    if name not in FORMS:
        raise NotFound("There is no such calculator.")
    form = FORMS[name]
    typed = _typed([*form.model.quantities, "broken_period"])
    every_period = request.args.get("rows") == "all"
    result = calculate(form.model, typed, every_period) if typed else Calculation()
    filled = {field: text for field, text in typed.items() if text}
    frequency = _frequency_shown(form, typed)
    page = _page(
        "model",
        form=form,
        typed=typed | {"per_year": frequency},
        filled=filled,
        frequencies=_frequency_choices(form, frequency),
        result=result,
        chart=money_chart(result.account) if result.account else None,
        address=shareable_url("calculator.model", name=name, **filled),
    )
    return page, 400 if result.errors else 200


@blueprint.get("/compare")
def compare() -> tuple[str, int]:
    typed = _typed(offers.FIELDS)
    result = offers.compare(typed) if typed else offers.Comparison()
    kinds = {name: f"Compounded {name.replace('continuous', 'continuously')}" for name in _FREQUENCIES}
    kinds |= {offers.SIMPLE: "Simple interest", offers.FLAT: "Flat rate, with monthly EMIs"}
    for letter in offers.LETTERS:
        if kind := typed.get(f"kind_{letter}"):
            kinds.setdefault(kind, kind)
    address = shareable_url("calculator.compare", **{field: text for field, text in typed.items() if text})
    page = _page("compare", typed=typed, kinds=kinds.items(), result=result, address=address)
    return page, 400 if result.errors else 200


def _page(name: str, **context: Any) -> str:
    return render_template(f"calculator/{name}.html", forms=FORMS.values(), longest=MAX_LENGTH, **context)


def _typed(fields: Iterable[str]) -> dict[str, str]:
    return {field: request.args[field] for field in fields if field in request.args}


def _frequency_shown(form: Form, typed: Mapping[str, str]) -> str:
    """The choice that the answer really used, which an address may have spelt as a number or left out."""
    if not typed:
        return form.example.get("per_year", "")
    if "per_year" not in typed:
        return write_frequency(form.model.per_year) if form.model.per_year else ""
    try:
        per_year = read_given("per_year", typed["per_year"])
    except SolveError:
        return typed["per_year"]
    return next((name for name, value in FREQUENCIES.items() if value == per_year), typed["per_year"])


def _frequency_choices(form: Form, chosen: str) -> list[tuple[str, str]]:
    choices = {name: name.replace("continuous", "continuously").capitalize() for name in _FREQUENCIES}
    if not form.model.continuous:
        del choices["continuous"]
    choices[""] = "Not known"
    choices.setdefault(chosen, chosen)
    return list(choices.items())
