"""Worked steps and tables: computed from the question's givens, never typed."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from quizapp.figures.figure import Figure
from quizapp.maths import tree
from quizapp.maths.ledgers import Entry
from quizapp.maths.rounding import decimal_places, round_half_up
from quizapp.maths.surds import Surd
from quizapp.maths.tree import Node, Step
from quizapp.questions.content_files import validate
from quizapp.questions.diagrams.diagram import Diagram, is_diagram
from quizapp.questions.diagrams.reading import Unknowns
from quizapp.questions.drawings import Drawing
from quizapp.questions.figure_schema import FigureShape
from quizapp.questions.language.algebra.evaluation import holds
from quizapp.questions.language.algebra.notation import Notation
from quizapp.questions.language.algebra.quoting import QuotingCall
from quizapp.questions.language.algebra.setting import numbers_shown, set_out
from quizapp.questions.language.algebra.stepwise import stepwise
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import (
    MOMENTS,
    TEXT,
    as_held,
    as_result,
    check_unit,
    in_words,
    is_printable,
)
from quizapp.questions.language.functions import BY_HAND, FOR_TABLES
from quizapp.questions.language.limits import TemplateError, Values, at
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.question import Table, Value
from quizapp.questions.schema import StepShape, TableShape
from quizapp.questions.values import check_name

MAX_TABLE_ROWS = 12


def optional(source: str | None, place: str) -> Expression | None:
    return None if source is None else Expression(source, BY_HAND, place)


def is_value(value: Any) -> bool:
    return type(value) is Fraction or type(value) is tuple or type(value) is Surd


@dataclass(frozen=True, slots=True, eq=False)
class WrittenStep:
    """A step as the template writes it."""

    place: str
    say: Phrase
    when: Expression | None
    name: str | None
    formula: Expression | None
    equation: Expression | None
    unit: str | None
    drawing: Drawing | Diagram | None


@dataclass(frozen=True, slots=True)
class Worked:
    steps: tuple[Step, ...]
    lines: tuple[WrittenStep, ...]  # one for each step
    result: Value | Surd | None  # the last step's


class Route:
    """Steps to the answer. They may use only what the question shows, and what earlier steps found."""

    def __init__(
        self,
        shapes: list[StepShape],
        field: str,
        looks: Looks,
        answer_unit: str | None,
        diagram: Diagram | None = None,
        asked: str = "",
    ) -> None:
        """`diagram` is the template's figure, which a step may show again. `asked` names its answer."""
        self._diagram, self._asked = diagram, asked
        self.looks = Looks(dict(looks.units), looks.words, looks.letters)
        self._declared = looks.units.keys()
        self._hidden = {name for name, unit in looks.units.items() if unit != TEXT}
        self.lines = [self._line(shape, f"{field}[{n}]", answer_unit) for n, shape in enumerate(shapes, 1)]
        self.results = {line.name for line in self.lines if line.name}

    def _line(self, shape: StepShape, place: str, answer_unit: str | None) -> WrittenStep:
        extra = dict(shape.model_extra or {})
        drawing: Drawing | Diagram | None = None
        # Only a table is a figure: a template may already have a result that is called "figure".
        if isinstance(extra.get("figure"), dict):
            with at(f"{place}.figure"):
                figure = validate(FigureShape, extra.pop("figure"))
            drawing = (Diagram if is_diagram(figure) else Drawing)(figure, f"{place}.figure")
        elif extra.get("figure") is True and self._diagram is not None:
            drawing = self._diagram
            del extra["figure"]
        if len(extra) > 1:
            raise TemplateError(f"{place}: a step has one result, and this has {' and '.join(extra)}")
        name = next(iter(extra), None)
        unit = shape.unit or self.looks.units.get(name or "")
        with at(place):
            check_unit(shape.unit)
            if name is not None:
                check_name(name)
                if unit == TEXT:
                    raise TemplateError("a step's result must be a number")
                self.looks.units[name] = unit = unit or (answer_unit if name == "result" else None)
        formula = None if name is None else Expression(extra[name], BY_HAND, f"{place}.{name}")
        when, equation = optional(shape.when, f"{place}.when"), optional(shape.equation, f"{place}.equation")
        return WrittenStep(
            place, Phrase(shape.say, f"{place}.say"), when, name, formula, equation, unit, drawing
        )

    def parts(self) -> list[Expression | Phrase]:
        return [p for line in self.lines for p in (line.say, line.when, line.formula, line.equation) if p]

    def diagrams(self) -> list[Diagram]:
        drawings = (self._diagram, *(line.drawing for line in self.lines))
        return [drawing for drawing in drawings if isinstance(drawing, Diagram)]

    def lines_called(self, name: str) -> list[WrittenStep]:
        """A step is called by its result's name, or by its number in the file."""
        return [line for number, line in enumerate(self.lines, 1) if name in (line.name, str(number))]

    def work(self, values: Values, shown: set[str]) -> Worked:
        """Results go into `values`."""
        # Written mathematics is hidden or not by the numbers in it.
        hidden = {name for name in self._hidden - shown if type(values.get(name)) is not Notation}
        steps, taken, result = [], [], None
        for line in self.lines:
            if line.when is not None and not line.when(values):
                continue
            said: set[str] = set()
            say = line.say.write(values, self.looks, said)
            _refuse(said & hidden, line.say.place)
            result = None if line.formula is None else self._result(line, line.formula, values, hidden)
            if line.formula is not None and (written := _to_work_through(line.formula, values)):
                *before, last = stepwise(written, say, self.looks.units, line.unit)
                steps += before
                taken += [line] * len(before)
                say, working = last.say, last.working
            elif line.equation is not None:
                working = self._equation(line, line.equation, values, hidden, result)
            elif line.formula is not None:
                working = Display(line.formula, self.looks.units).worked(values, result, line.unit)
            else:
                working = None
            if line.name is not None and result is not None:
                values[line.name] = result
                hidden.discard(line.name)
            figure = None if line.drawing is None else self._figure(line.drawing, values, hidden)
            steps.append(Step(say, working, *_to_type(result, line.unit), figure))
            taken.append(line)
        return Worked(tuple(steps), tuple(taken), result)

    def _result(self, line: WrittenStep, formula: Expression, values: Values, hidden: set[str]) -> Value:
        written = [each.names for each in map(values.get, formula.names) if type(each) is Notation]
        _refuse(formula.names.union(*written) & hidden, formula.place)
        result: Value = formula(values)
        if not is_value(result):
            raise TemplateError(f"{formula.place}: a step's result must be a number")
        if line.name in self._declared and values.get(line.name or "", result) != result:
            raise TemplateError(
                f"{formula.place}: the step gives {in_words(result, line.unit)}, "
                f"but the value of that name is {values[line.name or '']}"
            )
        return result

    def _figure(self, drawing: Drawing | Diagram, values: Values, hidden: set[str]) -> Figure:
        if isinstance(drawing, Diagram):
            return drawing.draw(values, self.looks, Unknowns(hidden, self._asked))
        figure = drawing.draw(values, self.looks)
        _refuse(drawing.names & hidden, drawing.place)
        return figure

    def _equation(
        self, line: WrittenStep, equation: Expression, values: Values, hidden: set[str], result: Value | None
    ) -> Node:
        """An equation is shown with letters for what is still unknown, and must hold."""
        values = values.copy()
        if line.name is not None:
            values[line.name] = result
        letters = {
            name: self.looks.letters[name] for name in equation.names & hidden & self.looks.letters.keys()
        }
        _refuse(
            equation.names & hidden - letters.keys() - {line.name}, equation.place, ", or give it a letter"
        )
        statement = proved(equation, values, f"“{equation.source}” does not hold")
        if statement is None:
            shown = Display(equation, self.looks.units, letters).show(values)
        else:
            _refuse(numbers_shown(statement, self.looks.letters) & hidden - {line.name}, equation.place)
            shown = set_out(statement, self.looks.units, self.looks.letters)
        if result is None:
            return shown
        if statement is not None and line.name in statement.names:
            letters = self.looks.letters
        solved = (tree.letter(letters[line.name]), tree.sign("=")) if line.name in letters else ()
        items = shown[1] if shown[0] == "row" else (shown,)
        return tree.row(*items, tree.sign("⇒"), *solved, as_result(result, line.unit))


def _to_work_through(formula: Expression, values: Values) -> Notation | None:
    """What stands inside step_by_step(), if the formula is that and there is anything to do."""
    if not formula.source.startswith("step_by_step("):
        return None
    call = formula.parts[formula.tree]
    written = call.arguments(values)[0] if isinstance(call, QuotingCall) else None
    return written if written and written.parts else None


def proved(equation: Expression, values: Values, fault: str) -> Notation | None:
    """Refuses an equation that does not hold. One that is inside maths() is given back, to be set out."""
    statement = equation(values)
    with at(equation.place):
        if not (holds(statement) if type(statement) is Notation else statement is True):
            raise TemplateError(fault)
    return statement if type(statement) is Notation else None


def _to_type(result: Value | Surd | None, unit: str | None) -> tuple[Value | None, str | None]:
    """A step's result, and a unit that reads it as it is shown. A date or a time of day cannot be typed."""
    if result is None or unit in MOMENTS:
        return None, None
    if isinstance(result, tuple):
        return result, "ratio"
    if isinstance(result, Surd):
        return as_held(result), unit or "fraction"
    if unit is None:
        unit = "fraction" if result.denominator > 1 and is_printable(result, None) else "number"
    return result, unit


def _refuse(names: set[str] | frozenset[str], place: str, remedy: str = "") -> None:
    if names:
        raise TemplateError(
            f"{place}: “{min(names)}” is not in the question's text; show it, or find it in a step{remedy}"
        )


def ending_in(steps: tuple[Step, ...], text: str) -> tuple[Step, ...]:
    """Carries the last step on to the rounded key."""
    last, key = steps[-1], tree.words(text)
    if last.working is None or last.working == key:
        return steps
    items = last.working[1] if last.working[0] == "row" else (last.working,)
    if items[-1] == key:
        return steps
    # On the way to 9.22%, nobody stops at 9 23/103%. An exact surd is still shown.
    endless = type(last.value) is Fraction and decimal_places(last.value) is None
    if endless and items[-2:-1] == (tree.sign("="),):
        items = items[:-2]
    return (*steps[:-1], replace(last, working=tree.row(*items, tree.sign("≈"), key)))


class LedgerTable:
    def __init__(self, shape: TableShape, place: str = "table") -> None:
        with at(f"{place}.unit"):
            check_unit(shape.unit)
        self.unit = shape.unit
        self.ledger = Expression(shape.ledger, FOR_TABLES, f"{place}.ledger")
        self.when = optional(shape.when, f"{place}.when")
        self.headers = [Phrase(header, place) for header in (shape.period, shape.change, shape.payment)]
        self.fall = None if shape.fall is None else Phrase(shape.fall, place)

    def parts(self) -> list[Expression | Phrase]:
        return [self.ledger, *self.headers, *(part for part in (self.fall, self.when) if part)]

    def fill(self, values: Values, looks: Looks) -> Table | None:
        if self.when is not None and not self.when(values):
            return None
        entries = self.ledger(values)
        if not isinstance(entries, list) or not all(isinstance(entry, Entry) for entry in entries):
            raise TemplateError(f"{self.ledger.place}: it must be a ledger, such as compound_ledger(…)")
        if not 1 < len(entries) <= MAX_TABLE_ROWS:
            return None
        period, change, payment = (header.write(values, looks) for header in self.headers)
        # A minus sign may go only where the heading says it instead.
        falls = False
        if self.fall is not None and all(entry.interest <= 0 for entry in entries):
            falls, change = True, self.fall.write(values, looks)
        pays = any(entry.payment for entry in entries)
        # A deposit earns in its own period, so it is shown before the interest. A repayment follows it.
        deposits = all(entry.closing == entry.opening + entry.payment + entry.interest for entry in entries)
        order = -1 if deposits else 1
        rows = []
        for entry in entries:
            middle = [-entry.interest if falls else entry.interest, *([entry.payment] if pays else [])]
            cells = (entry.opening, *middle[::order], entry.closing)
            rows.append((str(entry.period), *map(self._cell, cells)))
        headings = [change, *([payment] if pays else [])]
        return Table((period, "At the start", *headings[::order], "At the end"), tuple(rows))

    def _cell(self, value: Fraction) -> str:
        short = 100 % value.denominator == 0 or (value.denominator <= 12 and is_printable(value, self.unit))
        return in_words(value if short else round_half_up(value, 2), self.unit)
