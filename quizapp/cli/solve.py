"""`quizapp solve`: the solver, with its steps."""

import json
from collections.abc import Callable
from typing import Any

import click

from quizapp.maths.solver import MODELS, solve
from quizapp.maths.solver.quantities import QUANTITIES
from quizapp.maths.solver.solving import BROKEN_PERIODS
from quizapp.maths.solver.wording import OTHER_NAMES

_EXAMPLES = {
    "money": "8000 or '2.5 lakh'",
    "percent": "7.5 or '12 1/2%'",
    "years": "3 or '18 months'",
    "number": "4, quarterly, 8-monthly or continuous",
}
_MODEL_TABLE = "\b\nModels, and the quantities of each:\n" + "\n".join(
    f"  {name:<18} {', '.join(model.takes).replace('_', '-')}" for name, model in MODELS.items()
)


def _quantity_options(function: Callable[..., Any]) -> Callable[..., Any]:
    for name, quantity in reversed(QUANTITIES.items()):
        others = [other for other, meant in OTHER_NAMES.items() if meant == name]
        flags = dict.fromkeys(f"--{flag}" for flag in (name.replace("_", "-"), name, *others))
        described = f"The {quantity.label}, such as {_EXAMPLES[quantity.unit]}."
        function = click.option(*flags, name, metavar="VALUE", help=described)(function)
    return function


@click.command("solve", epilog=_MODEL_TABLE)
@click.argument("model")
@_quantity_options
@click.option(
    "--broken-period",
    type=click.Choice(BROKEN_PERIODS),
    help="A part of a period earns simple interest (the default), or is a fractional power.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(model: str, as_json: bool, **givens: str | None) -> None:
    """Solve an interest problem, with steps.

    Give what you know and the rest is found. Rates are percent a year.
    SI, CI, EMI and RD name their models too.
    """
    solution = solve(model, **givens)
    if as_json:
        click.echo(json.dumps(solution.to_dict(), ensure_ascii=False))
        return
    for number, step in enumerate(solution.steps, 1):
        click.echo(f"{number}. {step}")
    click.echo()
    for name in solution.found or solution.values:
        click.echo(f"{QUANTITIES[name].label.capitalize()}: {solution.text(name)}")
    for note in solution.notes:
        click.echo(note)
