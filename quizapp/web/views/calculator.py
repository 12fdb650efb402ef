"""The calculator. Every form is a GET, so an answer has an address that can be shared."""

from collections.abc import Iterable, Mapping
from typing import Any

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.maths.reading import MAX_LENGTH
from quizapp.maths.solver import Solution, SolveError
from quizapp.maths.solver.notation import write_frequency
from quizapp.maths.solver.periods import FREQUENCIES
from quizapp.maths.solver.quantities import read_given
from quizapp.maths.solver.wording import is_emi, model_name
from quizapp.services.calculator import offers
from quizapp.services.calculator.calculation import Calculation, calculate
from quizapp.services.calculator.forms import FORMS, Calculator
from quizapp.services.common.errors import NotFound
from quizapp.web.context import shareable_url
from quizapp.web.display.money_chart import money_chart
from quizapp.web.forms.form import Form
from quizapp.web.http.queueing import own_queue

blueprint = Blueprint("calculator", __name__, url_prefix="/calculator")
_in_line = own_queue("calculator")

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
@_in_line
def home() -> ResponseReturnValue:
    return model(request.args.get("model", "compound"))


@blueprint.get("/<name>")
@_in_line
def model(name: str) -> ResponseReturnValue:
    if model_name(name) not in FORMS:
        raise NotFound("There is no such calculator.")
    if name not in FORMS:
        return _to_own_name(name)
    calculator = FORMS[name]
    typed = _typed([*calculator.model.takes, "broken_period"])
    every_period = request.args.get("rows") == "all"
    result = calculate(calculator.model, typed, every_period) if typed else Calculation()
    filled = {field: text for field, text in typed.items() if text}
    frequency = _frequency_shown(calculator, typed, result.solution)
    return _page(
        "model",
        typed | {"per_year": frequency},
        result.errors,
        calculator=calculator,
        filled=filled,
        frequencies=_frequency_choices(calculator, frequency),
        result=result,
        chart=money_chart(result.account) if result.account else None,
        address=shareable_url("calculator.model", name=name, **filled),
    )


@blueprint.get("/compare")
@_in_line
def compare() -> ResponseReturnValue:
    typed = _typed(offers.FIELDS)
    result = offers.compare(typed) if typed else offers.Comparison()
    kinds = {name: f"Compounded {name.replace('continuous', 'continuously')}" for name in _FREQUENCIES}
    kinds |= {offers.SIMPLE: "Simple interest", offers.FLAT: "Flat rate, with monthly EMIs"}
    for letter in offers.LETTERS:
        if kind := typed.get(f"kind_{letter}"):
            kinds.setdefault(kind, kind)
    address = shareable_url("calculator.compare", **{field: text for field, text in typed.items() if text})
    return _page("compare", typed, result.errors, kinds=kinds.items(), result=result, address=address)


def _to_own_name(name: str) -> ResponseReturnValue:
    """As from /calculator/emi."""
    calculator = FORMS[model_name(name)]
    fields: dict[str, Any] = _typed([*calculator.model.takes, "broken_period", "rows"])
    if fields and is_emi(name):
        fields.setdefault("per_year", "monthly")
    return redirect(url_for("calculator.model", name=calculator.name, **fields))


def _page(name: str, typed: dict[str, str], errors: Mapping[str, str], **context: Any) -> ResponseReturnValue:
    form = Form(typed)
    form.errors |= errors
    return form.page(f"calculator/{name}.html", calculators=FORMS.values(), longest=MAX_LENGTH, **context)


def _typed(fields: Iterable[str]) -> dict[str, str]:
    return {field: request.args[field] for field in fields if field in request.args}


def _frequency_shown(calculator: Calculator, typed: Mapping[str, str], solution: Solution | None) -> str:
    """The choice that the answer really used, which an address may have spelt as a number or left out."""
    if not typed:
        return calculator.example.get("per_year", "")
    if "per_year" not in typed:
        if solution and "per_year" in solution.values.keys() - solution.found:
            return write_frequency(solution.values["per_year"])
        return write_frequency(calculator.model.per_year) if calculator.model.per_year else ""
    try:
        per_year = read_given("per_year", typed["per_year"])
    except SolveError:
        return typed["per_year"]
    return next((name for name, value in FREQUENCIES.items() if value == per_year), typed["per_year"])


def _frequency_choices(calculator: Calculator, chosen: str) -> list[tuple[str, str]]:
    choices = {name: name.replace("continuous", "continuously").capitalize() for name in _FREQUENCIES}
    if not calculator.model.continuous:
        del choices["continuous"]
    choices[""] = "Not known"
    if calculator.model.may_compound:
        choices = {"": "Simple", "quarterly": "Quarterly"} | {
            name: choices[name] for name in ("monthly", "half-yearly", "yearly")
        }
    choices.setdefault(chosen, chosen)
    return list(choices.items())
