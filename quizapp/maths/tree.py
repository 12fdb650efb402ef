"""Mathematics as it is displayed: one tree, which each output format walks.

Nodes are tuples whose first item names the kind, so a tree is cheap to build and is stored as JSON unchanged.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from quizapp.figures.figure import Figure
from quizapp.maths.units import Value

# mypy 2.5 crashes on map() over this recursive type, so code that walks a tree uses comprehensions.
Node: TypeAlias = (
    tuple[Literal["number"], str]  # already written: "1,00,000", "12.5"
    | tuple[Literal["letter"], str]  # a variable, in italics
    | tuple[Literal["words"], str]  # upright text, such as a result with its unit: "₹1,261", "2½ years"
    | tuple[Literal["sign"], str]  # + − × ÷ = ≈ : < > ⇒, the comma and "of"
    | tuple[Literal["row"], tuple["Node", ...]]
    | tuple[Literal["brackets"], "Node"]
    | tuple[Literal["fraction"], "Node", "Node"]  # top, bottom
    | tuple[Literal["power"], "Node", "Node"]  # base (bracketed already if it needs it), exponent
    | tuple[Literal["root"], "Node", "Node | None"]  # radicand, index (None for a square root)
    | tuple[Literal["subscript"], "Node", "Node"]  # base, index
    | tuple[Literal["fenced"], "Node", str]  # inside, and its two marks: "[]", "{}", "||", "[)" or "(]"
    | tuple[Literal["mixed"], str, str, str]  # whole part, top, bottom
    | tuple[Literal["recurring"], str, str]  # "0.1", and the digits that repeat under a bar: "6"
    | tuple[Literal["applied"], "Node", "Node"]  # sin² or log₂, then a thin space and its argument
)

BLANK: Node = ("words", "?")
# These would have two readings beside a power or a fraction's stroke.
_COMPOUND = ("row", "fraction", "mixed", "applied")


def number(text: str) -> Node:
    return ("number", text)


def letter(text: str) -> Node:
    return ("letter", text)


def words(text: str) -> Node:
    return ("words", text)


def sign(text: str) -> Node:
    return ("sign", text)


def row(*items: Node) -> Node:
    return ("row", items)


def brackets(inner: Node) -> Node:
    return ("brackets", inner)


def fraction(top: Node, bottom: Node) -> Node:
    return ("fraction", top, bottom)


def power(base: Node, exponent: Node) -> Node:
    return ("power", brackets(base) if base[0] in (*_COMPOUND, "power", "root") else base, exponent)


def root(radicand: Node, index: Node | None = None) -> Node:
    return ("root", radicand, index)


def subscript(base: Node, index: Node) -> Node:
    return ("subscript", base, index)


def fenced(inner: Node, marks: str) -> Node:
    return brackets(inner) if marks == "()" else ("fenced", inner, marks)


def mixed(whole: str, top: str, bottom: str) -> Node:
    return ("mixed", whole, top, bottom)


def recurring(fixed: str, repeating: str) -> Node:
    return ("recurring", fixed, repeating)


def applied(function: Node, argument: Node) -> Node:
    """The argument is bracketed already if it needs it."""
    return ("applied", function, argument)


def from_json(stored: Sequence[Any]) -> Node:
    """Turns the lists that JSON gives back into tuples again."""
    node: Any = tuple([from_json(part) if type(part) is list else part for part in stored])
    return node  # type: ignore[no-any-return]


_RAISED = str.maketrans("0123456789n", "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RADICALS = {"2": "√", "3": "∛", "4": "∜"}


def to_text(node: Node) -> str:
    """One line of plain text, bracketed so that it has a single reading."""
    if node[0] == "row":
        return _row_text(node[1])
    if node[0] == "brackets":
        return f"({to_text(node[1])})"
    if node[0] == "fraction":
        top = to_text(node[1]) if _is_surd(node[1]) else _grouped(node[1])
        return f"{top}/{_grouped(node[2])}"
    if node[0] == "power":
        exponent = _grouped(node[2], also="power")
        raised = exponent.translate(_RAISED) if exponent.isdecimal() or exponent == "n" else f"^{exponent}"
        return to_text(node[1]) + raised
    if node[0] == "root":
        index = "2" if node[2] is None else _grouped(node[2])
        if index in _RADICALS:
            return _RADICALS[index] + _grouped(node[1])
        return f"{_grouped(node[1], also='power')}^(1/{index})"
    if node[0] == "subscript":
        index = _grouped(node[2], also="power")
        return to_text(node[1]) + (index.translate(_LOWERED) if index.isdecimal() else f"_{index}")
    if node[0] == "fenced":
        return node[2][0] + to_text(node[1]) + node[2][1]
    if node[0] == "mixed":
        return f"{node[1]} {node[2]}/{node[3]}"
    if node[0] == "recurring":
        return f"{node[1]}{node[2] * 3}…"
    if node[0] == "applied":
        argument = _grouped(node[2]) if node[2][0] in ("fraction", "mixed") else to_text(node[2])
        return to_text(node[1]) + " " * (node[2][0] != "brackets") + argument
    return node[1]


def _is_surd(node: Node) -> bool:
    """7√3/2, 5π/6 and 5(√3 + 1)/2 have one reading, with no brackets round the top."""
    if node[0] != "row" or any(item[0] in ("sign", "applied", "fraction") for item in node[1]):
        return False
    return any(mark in to_text(node) for mark in "√π")


def _grouped(node: Node, also: str = "") -> str:
    return f"({to_text(node)})" if node[0] in (*_COMPOUND, also) else to_text(node)


def _row_text(items: tuple[Node, ...]) -> str:
    parts: list[str] = []
    after_sign = True
    for place, item in enumerate(items, 1):
        following = items[place] if place < len(items) else None
        if item[0] == "sign":
            # A sign with nothing before it is a negative sign, and hugs its number.
            parts.append(item[1] if after_sign else ", " if item[1] == "," else f" {item[1]} ")
        elif item[0] in ("fraction", "mixed") and parts and parts[-1] in (" ÷ ", " × "):
            parts.append(_grouped(item))
        elif following and _runs_into(item, following):
            parts.append(f"({to_text(item)})")
        else:
            spaced = not after_sign and (item[0] == "applied" or items[place - 2][0] == "applied")
            parts.append(" " * spaced + to_text(item))
        after_sign = item[0] == "sign"
    return "".join(parts)


def _runs_into(item: Node, following: Node) -> bool:
    """On one line, 1/2x and √3x do not show where the fraction or the root ends."""
    if following[0] in ("sign", "words"):
        return item[0] == "mixed" and following[1] in ("×", "÷", "of", "%")
    return item[0] in ("fraction", "mixed", "root") or (item[0] == "power" and "^" in to_text(item))


@dataclass(frozen=True, slots=True)
class Step:
    """One line of a worked solution: what to do, then the doing of it."""

    say: str
    working: Node | None = None
    value: Value | None = None  # the exact result, if there is one that a student could type
    unit: str | None = None  # the unit to type it in; set whenever `value` is
    figure: Figure | None = None  # stands between `say` and `working`
    figure_is_given: bool = False  # it holds only what the question gives, so a hint may show it

    def asking(self, say: str, working: Node | None = None) -> "Step":
        """The step before its result is known."""
        figure = self.figure if self.figure_is_given else None
        return Step(say, working, figure=figure, figure_is_given=self.figure_is_given)

    @property
    def in_words(self) -> str:
        """What to say where pictures are not shown."""
        return self.say if self.figure is None else f"{self.say} {self.figure.description}"

    def __str__(self) -> str:
        return self.in_words if self.working is None else f"{self.in_words} {to_text(self.working)}"
