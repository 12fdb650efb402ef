"""Questions built by hand, one of each shape that an export must carry."""

from dataclasses import replace
from fractions import Fraction

from quizapp.exports.worksheet import Layout, QuestionSet, Worksheet
from quizapp.figures.figure import Figure, Label, Polygon, Polyline
from quizapp.maths.prose import prose
from quizapp.maths.tree import Step, fraction, letter, number, power, root, row, sign, words
from quizapp.maths.units import write
from quizapp.questions.question import Answer, Option, Question, Table, Trap
from quizapp.questions.stimulus import Stimulus

AWKWARD = '#read("x") $a_b$ <b> ]]> {=} 5% ₹ ~ :: \\n & a/b -> *c*'
SEED = 987654321

_GROWTH = power(row(number("1"), sign("+"), fraction(number("5"), number("100"))), number("3"))
SIMPLE = Trap(
    "simple-for-compound",
    "Simple interest used",
    "Here I = P × r × t leaves out interest on interest.",
    "Add each year's interest first.",
    Fraction(1200),
    row(number("400"), sign("×"), number("3")),
)
AMOUNT = Trap(
    "amount-for-interest", "Amount given", "That is the total.", "Subtract the sum.", Fraction(9261)
)

COMPOUND = Question(
    template="ci-interest",
    content_hash="c0ffee",
    title="Compound interest",
    topic="interest",
    skill="ci",
    level=2,
    seed=SEED,
    text="Find the compound interest on ₹8,000 for 1½ years at 10% a year, compounded half-yearly.",
    givens={"principal": Fraction(8000)},
    answer=Answer(Fraction(1261), "money", "₹1,261"),
    options=(
        Option("₹1,200", Fraction(1200), False, SIMPLE.mistake),
        Option("₹1,261", Fraction(1261), True),
        Option("₹9,261", Fraction(9261), False, AMOUNT.mistake),
        Option("₹1,324", Fraction(1324), False),
    ),
    steps=(
        Step(
            "Grow the sum.",
            row(letter("A"), sign("="), number("8,000"), sign("×"), _GROWTH, sign("="), words("₹9,261")),
        ),
        Step(
            "Take away the sum.", row(number("9,261"), sign("−"), number("8,000"), sign("="), words("₹1,261"))
        ),
    ),
    shortcut=(
        Step(
            "Check ⅔ ² ⁴ √ ∛ ⇒ ≈.",
            row(
                root(number("1,00,000"), number("3")),
                sign("≈"),
                root(fraction(number("441"), number("400"))),
                sign("⇒"),
                sign("−"),
                words("11 1/9%"),
            ),
        ),
    ),
    table=Table(("Half-year", "Opening", "Interest"), (("1", "₹8,000", "₹400"), ("2", "₹8,400", "₹420"))),
    traps=(SIMPLE, AMOUNT),
)

_FORMULAS = [
    row(letter("P"), power(row(number("1"), sign(mark), fraction(letter("r"), number("100"))), letter("n")))
    for mark in "+−"
]
FORMULA = replace(
    COMPOUND,
    template="pick-formula",
    title="Pick the formula",
    text="Which gives the amount?",
    answer=Answer(None, "choice", "P(1 + r/100)ⁿ"),
    shortcut=(),
    table=None,
    traps=(),
    options=(
        Option("P(1 + r/100)ⁿ", None, True, None, _FORMULAS[0]),
        Option("P(1 − r/100)ⁿ", None, False, None, _FORMULAS[1]),
    ),
)
_CLAIMS = [f"Statement {n} alone is enough, but the other statement alone is not enough" for n in ("I", "II")]
_CLAIMS += ["Both together are needed", "Either alone is enough", "Neither is enough", "None of these"]
STATEMENTS = replace(
    FORMULA,
    template="sufficiency",
    title="Data sufficiency",
    answer=Answer(None, "choice", _CLAIMS[1]),
    text="What is the rate?\nI. The sum doubles in 9 years at 11 1/9%.\nII. The sum is ₹5,000.",
    options=tuple(Option(text, None, text == _CLAIMS[1]) for text in _CLAIMS),
)
_AWKWARD_TRAP = Trap("odd", AWKWARD, AWKWARD, AWKWARD)
AWKWARD_QUESTION = replace(
    FORMULA,
    template="awkward",
    title=AWKWARD,
    text=AWKWARD,
    answer=Answer(None, "choice", "%50% [plain]"),
    options=(Option("%50% [plain]", None, True), Option(AWKWARD, None, False, "odd")),
    steps=(Step(AWKWARD, words(AWKWARD)),),
    traps=(_AWKWARD_TRAP,),
)


def written(value, unit, *mistakes, places=None):
    traps = tuple(replace(SIMPLE, mistake=f"m{n}", value=wrong) for n, wrong in enumerate(mistakes))
    return replace(
        COMPOUND,
        template=f"written-{unit}",
        text=f"Find the {unit} value.",
        options=(),
        traps=traps,
        answer=Answer(value, unit, write(value, unit), places),
    )


LAKH = written(Fraction(123456), "money", Fraction(120000))
RATE = written(Fraction(50, 3), "percent", Fraction(100, 7))
LOSS = written(Fraction(-4), "profit", Fraction(0))
RATIO = written(Fraction(3, 4), "ratio", Fraction(4, 3))
EVERY_SHAPE = (COMPOUND, FORMULA, STATEMENTS, AWKWARD_QUESTION, LAKH, RATE, LOSS, RATIO)


def worksheet_of(questions=EVERY_SHAPE, sets=1, **layout):
    return Worksheet(Layout(**layout), (QuestionSet(tuple(questions)),) * sets)


def bar_chart(*heights, title="Cars sold"):
    shapes, labels = [Polyline(((10, 150), (270, 150)))], [Label((140, 10), title, bold=True)]
    for place, height in enumerate(heights):
        left, top = 25 + 50 * place, 150 - height
        shapes.append(Polygon(((left, top), (left + 30, top), (left + 30, 150), (left, 150)), "dark"))
        labels += Label((left + 15, top - 9), str(height)), Label((left + 15, 162), str(2020 + place))
    described = f'Bar chart, "{title}" <from> 2020: {", ".join(map(str, heights))}.'
    return Figure(280, 172, tuple(shapes), tuple(labels), described)


def on_stimulus(blocks, stem, like=COMPOUND, **changes):
    stimulus = Stimulus(tuple(blocks))
    return replace(like, text=f"{stimulus.in_words}\n{stem}", stem=stem, stimulus=stimulus, **changes)


CHART, CROSS = bar_chart(45, 80, 62, 110, 95), bar_chart(30, 60, title="Parts")
PRICES = Table(
    ("Year", "Price of a car", "Tax"), (("2020", "₹4,50,000", "12%"), ("2021", "₹5,10,000", "18%"))
)
DATA = ("Study the chart and the table.", CHART, PRICES)


def data_set(size=5, blocks=DATA, seed=SEED):
    return [
        on_stimulus(
            blocks,
            f"What is asked in part {part}?",
            template="cars",
            seed=seed,
            part=part,
            givens={"row": Fraction(part)},
        )
        for part in range(1, size + 1)
    ]


PICTURED = on_stimulus(
    [bar_chart(70, 20, title="Sides")],
    "Find the longer side.",
    template="pictured",
    shortcut=(Step("Draw the parts.", row(number("60"), sign("÷"), number("30")), figure=CROSS),),
)
_HALF_ROOT = fraction(root(number("3")), number("2"))
INLINE = replace(
    FORMULA,
    template="inline",
    text=prose(
        "Simplify this.\n", row(_HALF_ROOT, sign("+"), power(letter("x"), number("2"))), " is <what>?"
    ),
    answer=Answer(None, "choice", prose(_HALF_ROOT, " cm")),
    options=(Option(prose(_HALF_ROOT, " cm"), None, True), Option("1 cm", None, False, "odd")),
    steps=(Step(prose("Start from ", fraction(number("17"), number("19")), "."), words("1 cm")),),
    traps=(replace(_AWKWARD_TRAP, sentence=prose("You took ", fraction(number("23"), number("29")), ".")),),
)
