"""The shape of content files. Teachers' files must keep loading, so fields are added and never changed."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from quizapp.questions.direction import Direction

# Stands for the check of a template that was written in the browser without one.
NO_CHECK = "(none)"
# The key under which a step holds its call of a routine. No result can have this name.
CALL = "()"

QUANT, REASONING = "quant", "reasoning"
SUBJECTS = {QUANT: "Quantitative", REASONING: "Reasoning"}

AUDIENCES = {
    "class-7": "Class 7",
    "class-8": "Class 8",
    "icse": "ICSE 9 and 10",
    "placement": "Placements",
    "bank": "Bank exams",
    "ssc": "SSC",
    "cat": "CAT",
}


def _as_source(value: Any) -> Any:
    """Numbers and lists are expressions too."""
    if isinstance(value, list):
        return f"[{', '.join(map(str, map(_as_source, value)))}]"
    return str(value) if isinstance(value, int) else value


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _as_draw(value: Any) -> Any:
    return value if isinstance(value, dict) else {"from" if isinstance(value, list) else "is": value}


def _as_formula(value: Any) -> Any:
    return value if isinstance(value, dict) else {"is": value}


def _as_when(value: Any) -> Any:
    return value if isinstance(value, dict) else {"when": value}


def _as_call(value: Any) -> Any:
    return {"say": "", CALL: value} if isinstance(value, str) else value


def _as_conditions(value: Any) -> Any:
    return {value: "true"} if isinstance(value, str) else value


def _every_level() -> list[Literal[1, 2, 3]]:
    return [1, 2, 3]


Source = Annotated[str, BeforeValidator(_as_source)]
Sources = Annotated[list[Source], BeforeValidator(_as_list)]
Texts = Annotated[list[str], BeforeValidator(_as_list)]
Title = Annotated[str, Field(min_length=1, max_length=120)]
Sentence = Annotated[str, Field(min_length=1)]
Levels = Annotated[list[Literal[1, 2, 3]], BeforeValidator(_as_list)]


class Shape(BaseModel):
    """Empty defaults come from factories: pydantic would deep-copy a literal one at every use."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class DrawShape(Shape):
    formula: Source | None = Field(None, alias="is")
    choices: Annotated[list[Sources], Field(min_length=1)] | None = Field(None, alias="from")
    between: tuple[Source, Source] | None = None
    step: Source | None = None
    so_that_whole: Sources | None = None


class ValueShape(DrawShape):
    unit: Texts = Field(default_factory=list)
    by_level: (
        Annotated[list[Annotated[DrawShape, BeforeValidator(_as_draw)]], Field(min_length=3, max_length=3)]
        | None
    ) = None
    like: str | None = None
    where: Source | None = None
    words: dict[str, str] = Field(default_factory=dict)
    letter: Annotated[str, Field(min_length=1, max_length=30)] | None = None
    count: Source | None = None
    order: Literal["any", "kept", "consecutive"] = "any"
    repeats: bool = False
    total: Source | None = None
    named: bool = False


ValueShapes = dict[str, Annotated[ValueShape, BeforeValidator(_as_draw)]]


class StepShape(Shape):
    """Any other key names the step's result."""

    model_config = ConfigDict(extra="allow")

    say: str
    unit: str | None = None
    when: Source | None = None
    equation: Source | None = None


Steps = list[Annotated[StepShape, BeforeValidator(_as_call)]]


class MistakeFormulaShape(Shape):
    formula: Source | None = Field(None, alias="is")  # left out where choices name the mistake
    when: Source | None = None
    levels: Levels = Field(default_factory=_every_level)
    say: Sentence | None = None
    step: Sources = Field(default_factory=list)
    wrong: Source | None = None
    right: Source | None = None
    unit: str | None = None
    may_give_key: bool = False
    needs: Texts = Field(default_factory=list)


MistakeFormulaShapes = dict[str, Annotated[MistakeFormulaShape, BeforeValidator(_as_formula)]]


class ChoiceMistakeShape(Shape):
    when: Source = "true"
    say: Sentence | None = None


class ChoiceShape(Shape):
    say: str | None = None
    formula: Source | None = None
    right: Source = "false"
    check: Source | None = None
    why: str | None = None
    mistake: Annotated[
        dict[str, Annotated[ChoiceMistakeShape, BeforeValidator(_as_when)]], BeforeValidator(_as_conditions)
    ] = Field(default_factory=dict)
    when: Source | None = None


class TableShape(Shape):
    ledger: Source
    period: str = "Year"
    change: str = "Interest"
    fall: str | None = None
    payment: str = "Paid"
    unit: str = "money"
    when: Source | None = None


class BoundsShape(Shape):
    above: Source | None = None
    below: Source | None = None
    apart: Source | None = None
    among: Source | None = None
    out_of: Source | None = None
    products: bool = False


class GridShape(Shape):
    headers: Texts
    rows: list[Texts] = Field(default_factory=list)
    columns: list[Texts] = Field(default_factory=list)


class BlockShape(Shape):
    say: Texts = Field(default_factory=list)
    table: GridShape | None = None
    figure: dict[str, Any] | None = None  # a FigureShape, which is checked when it is compiled
    when: Source | None = None


Blocks = Annotated[list[BlockShape], BeforeValidator(_as_list), Field(max_length=12)]


class CaseShape(Shape):
    levels: Levels = Field(default_factory=_every_level)
    needs: Texts = Field(default_factory=list)
    about: Source | None = None
    origin: str | None = None  # its place in a shared file, for messages
    define: dict[str, Source] = Field(default_factory=dict)
    routines: dict[str, Steps] = Field(default_factory=dict)
    stimulus: Blocks = Field(default_factory=list)
    figure: dict[str, Any] | None = None  # a CaseFigureShape, which is checked when it is compiled
    ask: Texts = Field(default_factory=list)
    answer: str | None = None
    direction: Annotated[dict[Direction, Source], BeforeValidator(_as_conditions)] = Field(
        default_factory=dict
    )
    round: Annotated[int, Field(ge=0, le=4)] | None = None
    any_sign: bool = False
    check: Source | None = None
    require: Sources = Field(default_factory=list)
    values: ValueShapes = Field(default_factory=dict)
    steps: Steps = Field(default_factory=list)
    shortcut: Annotated[Steps, BeforeValidator(_as_list)] = Field(default_factory=list)
    table: TableShape | None = None
    mistakes: MistakeFormulaShapes = Field(default_factory=dict)
    options: BoundsShape = BoundsShape()
    choices: dict[str, ChoiceShape] = Field(default_factory=dict)
    fixed_choices: bool = False


class SetShape(Shape):
    levels: Levels = Field(default_factory=_every_level)
    has: Texts = Field(default_factory=list)
    define: dict[str, Source] = Field(default_factory=dict)
    routines: dict[str, Steps] = Field(default_factory=dict)
    stimulus: Blocks = Field(default_factory=list)
    require: Sources = Field(default_factory=list)
    values: ValueShapes = Field(default_factory=dict)
    mistakes: MistakeFormulaShapes = Field(default_factory=dict)


class SharedShape(Shape):
    define: dict[str, Source] = Field(default_factory=dict)
    routines: dict[str, Steps] = Field(default_factory=dict)
    values: ValueShapes = Field(default_factory=dict)
    ask_values: ValueShapes = Field(default_factory=dict)
    mistakes: MistakeFormulaShapes = Field(default_factory=dict)
    cases: Annotated[list[CaseShape], Field(max_length=40)] = Field(default_factory=list)


class TemplateShape(CaseShape):
    title: Title
    skill: str | None = None
    difficulty: Annotated[float, Field(ge=-6, le=6)] = 0
    audiences: Texts = list(AUDIENCES)
    also_if_named: Texts = Field(default_factory=list)
    weight: Annotated[float, Field(gt=0, le=1000)] = 2
    seconds: Annotated[int, Field(ge=5, le=1800)] = 60
    exceptions: dict[Literal["not_whole", "few_sets"], Annotated[str, Field(min_length=1)]] = Field(
        default_factory=dict
    )
    cases: Annotated[list[CaseShape], Field(max_length=40)] = Field(default_factory=list)
    include: Annotated[Texts, Field(max_length=6)] = Field(default_factory=list)
    set_size: Annotated[int, Field(ge=1, le=10)] = 1
    sets: Annotated[list[SetShape], Field(max_length=12)] = Field(default_factory=list)
    ask_values: ValueShapes = Field(default_factory=dict)


class TopicShape(Shape):
    title: Title
    order: int = 100
    weight: Annotated[float, Field(gt=0, le=1000)] = 1
    subject: Literal["quant", "reasoning"] = "quant"


class SkillShape(Shape):
    title: Title
    summary: str = ""
    order: int = 100
    prerequisites: Texts = Field(default_factory=list)
    foundation: bool = False


class MistakeShape(Shape):
    name: Title
    explanation: str
    remedy: str
