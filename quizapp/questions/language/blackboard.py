"""A formula as it is written on a blackboard, such as a(1 + b%)^c, in the language of templates."""

import re
from collections.abc import Mapping

from quizapp.errors import QuizError

_TOKEN = re.compile(r"sqrt|hcf|lcm|\bof\b|\bpi\b|[0-9]+(?:\.[0-9]+)?|[<>!=]=|\*\*|and|\S")
_SPELLINGS = {
    "×": "*",
    "x": "*",
    "·": "*",
    "of": "*",
    "π": "pi()",
    "pi": "pi()",
    "{": "(",
    "}": ")",
    "÷": "/",
    "^": "**",
    "−": "-",
    "–": "-",
    "[": "(",
    "]": ")",
    "=": "==",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
}
_FUNCTIONS = ("sqrt", "hcf", "lcm", "ratio")


def as_expression(typed: str, names: Mapping[str, str]) -> str:
    """`names` says what stands for each letter."""
    typed = re.sub(r"(?<=\d),(?=(?:\d\d,)*\d{3}\b)", "", typed.casefold().strip().removeprefix("="))
    typed = re.sub(r"(?<!\d)\.(?=\d)", "0.", typed)
    typed = typed.replace("²", "^2").replace("³", "^3")
    typed = re.sub(r"√ *([a-z]|[0-9.]+)", r"sqrt(\1)", typed).replace("√", "sqrt")
    parts: list[str] = []
    for token in _TOKEN.findall(typed):
        token = _SPELLINGS.get(token, token)
        if len(token) == 1 and token.isalpha():
            if token not in names:
                raise QuizError(f"There is no number called {token}. Use {', '.join(names)}.")
            token = names[token]
        follows_a_value = (
            bool(parts)
            and parts[-1] not in (*_FUNCTIONS, "and")
            and (parts[-1][-1].isalnum() or parts[-1][-1] == ")")
        )
        if token == "%" and follows_a_value and parts[-1] != ")":
            parts[-1] = f"({parts[-1]} / 100)"
        elif token == "%":
            raise QuizError("Put % straight after a letter or a number, or divide by 100.")
        elif follows_a_value and token != "and" and (token[0].isalnum() or token == "("):
            if len(parts) > 1 and parts[-2] == "/":
                raise QuizError("What is under the ÷ or / sign? Put it in brackets, as in a / (b c).")
            parts += ["*", token]
        else:
            parts.append(token)
    source = " ".join(parts).replace("( ", "(").replace(" )", ")")
    source = re.sub(rf"({'|'.join(_FUNCTIONS)}) \(", r"\1(", source)
    return f"ratio({source.replace(' :', ',')})" if ":" in source else source
