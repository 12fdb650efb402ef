"""What was typed into a form becomes a solution with its table, or a message for each field that is wrong."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from quizapp.maths.reading import MAX_LENGTH
from quizapp.maths.solver import Solution, SolveError
from quizapp.maths.solver.models import Model
from quizapp.maths.solver.solving import read_for, solve_for_display
from quizapp.services.calculator.balances import Account, account_of
from quizapp.services.calculator.schedule import Schedule, schedule_of


@dataclass(frozen=True, slots=True)
class Calculation:
    errors: dict[str, str] = field(default_factory=dict)
    solution: Solution | None = None
    account: Account | None = None  # None when no time passes
    schedule: Schedule | None = None


def calculate(model: Model, typed: Mapping[str, str], every_period: bool = False) -> Calculation:
    """An empty field is an unknown."""
    filled = {name: typed[name] for name in model.takes if typed.get(name, "").strip()}
    _, errors = read_fields(model, filled)
    if errors:
        return Calculation(errors)
    broken_period = (typed.get("broken_period") or None) if model.broken_period else None
    try:
        solution = solve_for_display(model.name, **filled, broken_period=broken_period)
    except SolveError as error:
        return Calculation({error.fields[0]: str(error)})
    account = account_of(solution)
    if account.periods == 0:
        return Calculation(solution=solution)
    return Calculation(solution=solution, account=account, schedule=schedule_of(account, every_period))


def read_fields(model: Model, typed: Mapping[str, str]) -> tuple[dict[str, Fraction], dict[str, str]]:
    """The values and the refusals. Each field is read alone, so that every slip is shown at once."""
    values, errors = {}, {}
    for name, text in typed.items():
        if len(text) > MAX_LENGTH:
            errors[name] = f"That is too long: the limit is {MAX_LENGTH} characters."
            continue
        try:
            values[name] = read_for(model, name, text)
        except SolveError as error:
            errors[name] = str(error)
    return values, errors
