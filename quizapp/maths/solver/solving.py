"""Reads the givens, picks a sufficient set, works the model, and checks whatever else was given."""

from collections.abc import Mapping
from fractions import Fraction

from quizapp.maths.solver.agreement import agrees
from quizapp.maths.solver.errors import SolveError, Undetermined, listed
from quizapp.maths.solver.models import MODELS, Model
from quizapp.maths.solver.notation import in_words, write_number
from quizapp.maths.solver.periods import CONTINUOUS, FREQUENCIES
from quizapp.maths.solver.quantities import QUANTITIES, Given, read_given
from quizapp.maths.solver.roots import close
from quizapp.maths.solver.solution import Solution
from quizapp.maths.solver.wording import model_name, named_givens, rate_frequency, rate_notes
from quizapp.maths.solver.working import MAX_EXACT_BITS, QUICK_EXACT_BITS, Working
from quizapp.maths.tree import Step

BROKEN_PERIODS = ("simple", "power")
_USUAL_FREQUENCIES = sorted(
    {*FREQUENCIES.values(), *map(Fraction, (*range(1, 13), 24, 360)), Fraction(3, 2), Fraction(4, 3)}
)


class _Contradiction(SolveError):
    pass


def solve(model: str, **givens: Given | None) -> Solution:
    """Finds every quantity of a model from any sufficient set of them. A given of None is not given."""
    return _solve(model, givens, MAX_EXACT_BITS)


def solve_for_display(model: str, **givens: Given | None) -> Solution:
    """As `solve`, but quick: a power far too long to be shown in full is approximated."""
    return _solve(model, givens, QUICK_EXACT_BITS)


def _solve(model: str, givens: dict[str, Given | None], exact_bits: int) -> Solution:
    chosen = find_model(model)
    broken_period = _broken_period(chosen, givens.pop("broken_period", None))
    named = named_givens(model, givens)
    known = {name: read_for(chosen, name, given) for name, given in named.items()}
    known |= _frequency_of_rate(chosen, named)
    notes = rate_notes(named, known)
    try:
        working = _work(chosen, known, broken_period, exact_bits)
    except _Contradiction:
        if chosen.per_year is None or "per_year" in known:
            raise
        if (other := _work_at_another_frequency(chosen, known, broken_period, exact_bits)) is None:
            raise
        working = other
    defaulted = {"per_year"} if working.values.get("per_year") == chosen.per_year else set()
    return Solution(
        chosen.name,
        {name: working[name] for name in chosen.quantities},
        working.exact,
        (*map(Step, notes), *working.steps),
        tuple(name for name in working.values if name not in known.keys() | defaulted),
        (*notes, *working.notes),
        broken_period,
        working.last_payment,
        known.get("per_year") if chosen.may_compound else None,
    )


def _frequency_of_rate(model: Model, named: Mapping[str, Given]) -> dict[str, Fraction]:
    """A rate of "2% per month" is worked out monthly, unless the caller or the model says otherwise."""
    quoted = rate_frequency(named.get("rate"))
    is_open = model.per_year == 1 or ("per_year" in model.counted and "effective" not in named)
    return (
        {"per_year": read_given("per_year", quoted)}
        if is_open and quoted != 1 and "per_year" not in named
        else {}
    )


def find_model(name: str) -> Model:
    if not isinstance(name, str) or model_name(name) not in MODELS:
        raise SolveError(
            f"There is no model called {str(name)[:40]!r}. Choose {listed(MODELS, 'or')}.", "model"
        )
    return MODELS[model_name(name)]


def read_for(model: Model, name: str, given: Given) -> Fraction:
    """One given, refused if it is unreadable, oversized or impossible whatever the others are."""
    if name not in model.takes:
        message = f"The {model.name} model has no {name[:40]!r}. It takes {listed(model.takes)}."
        raise SolveError(message, name)
    value, label = read_given(name, given), QUANTITIES[name].label
    if (
        QUANTITIES[name].unit == "percent"
        and rate_frequency(given) != 1
        and not (model.monthly_rates and name != "effective")
    ):
        raise SolveError(f"Give the {label} for a whole year, such as 7.5%.", name)
    if name == "per_year":
        if value == CONTINUOUS and model.may_compound:
            raise SolveError("A recurring deposit is not compounded continuously. Try quarterly.", name)
        if value == CONTINUOUS and not model.continuous:
            raise SolveError("Payments cannot be continuous. Give the number of them in a year.", name)
    elif model.signed:
        if value <= -100:
            raise SolveError(f"The {label} must be above −100%.", name)
    elif value < 0 and name in model.may_be_zero:
        raise SolveError(f"The {label} cannot be negative.", name)
    elif value <= 0 and name not in model.may_be_zero:
        raise SolveError(f"The {label} must be above zero.", name)
    return value


def _broken_period(model: Model, given: Given | None) -> str:
    if given is None:
        return BROKEN_PERIODS[0]
    if not isinstance(given, str) or given not in BROKEN_PERIODS:
        raise SolveError('The broken period must be "simple" or "power".', "broken_period")
    if not model.broken_period:
        raise SolveError(f"The {model.name} model has no choice of broken period.", "broken_period")
    return given


def _work(model: Model, known: Mapping[str, Fraction], broken_period: str, exact_bits: int) -> Working:
    frequency = {} if model.per_year is None else {"per_year": known.get("per_year", model.per_year)}
    if model.may_compound and "per_year" in known:
        frequency = {"per_year": known["per_year"]}
    undetermined = None
    for names in model.sufficient_sets(known):
        working = Working(
            {name: known[name] for name in names} | frequency, broken_period == "power", exact_bits=exact_bits
        )
        try:
            model.work(working)
        except Undetermined as error:
            undetermined = undetermined or error
            continue
        except SolveError as error:
            error.fields = _among_givens(error.fields, names, known)
            raise
        _check(model, working, names, known)
        return working
    raise undetermined or _too_few(model, known)


def _among_givens(
    fields: tuple[str, ...], used: tuple[str, ...], known: Mapping[str, Fraction]
) -> tuple[str, ...]:
    # A model may blame a quantity that it worked out itself, which the caller cannot change.
    return tuple(name for name in fields if name in known) or used[::-1]


def _check(model: Model, working: Working, used: tuple[str, ...], known: Mapping[str, Fraction]) -> None:
    sources = listed(QUANTITIES[name].label for name in used)
    for name in ("principal", "instalment"):
        if name in working and working[name] <= 0:
            raise SolveError(f"No {name} above zero fits the {sources}.", *used[::-1])
    for name in model.counted:
        if name in used or name not in known:
            continue
        label = QUANTITIES[name].label
        if not agrees(known[name], working[name]):
            found, given = in_words(name, working[name]), in_words(name, known[name])
            if found == given:
                found, given = write_number(working[name])[0], write_number(known[name])[0]
            raise _Contradiction(
                f"These values contradict each other: from the {sources}, the {label} is {found}, "
                f"not {given}. Correct one, or leave one out.",
                name,
                *used,
            )
        working.step(f"The {label} that was given agrees with this.")


def _work_at_another_frequency(
    model: Model, known: Mapping[str, Fraction], broken_period: str, exact_bits: int
) -> Working | None:
    """With a given to spare, a frequency left out can be told: it is the only usual one that fits."""
    fits = []
    for per_year in _USUAL_FREQUENCIES:
        if per_year != CONTINUOUS or model.continuous:
            try:
                fits.append(_work(model, {**known, "per_year": per_year}, broken_period, exact_bits))
            except SolveError:
                continue
    perfect = [working for working in fits if all(close(known[name], working[name]) for name in known)]
    fits = perfect or fits
    if not fits:
        return None
    if len(fits) > 1:
        names = listed((working.frequency for working in fits), "or")
        raise SolveError(f"These values fit interest worked out {names}. Say which.", "per_year")
    working = fits[0]
    working.step(
        f"So interest is worked out {working.frequency}: no other usual frequency fits these values."
    )
    return working


def _too_few(model: Model, known: Mapping[str, Fraction]) -> SolveError:
    missing = [name for name in model.counted if name not in known]
    enough = [name for name in missing if any(model.sufficient_sets([*known, name]))]
    if enough:
        labels = listed((f"the {QUANTITIES[name].label}" for name in enough), "or")
        return SolveError(f"Too few values: one more is needed. Give {labels}.", *enough)
    labels = listed(QUANTITIES[name].label for name in model.counted)
    return SolveError(f"Too few values: give at least {model.needs} of the {labels}.", *missing)
