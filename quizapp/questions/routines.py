"""A template's `routines`: named runs of steps, written out wherever a step calls one."""

import re
from collections.abc import Iterator, Mapping

from quizapp.questions.language.limits import TemplateError, unknown
from quizapp.questions.schema import CALL, StepShape
from quizapp.questions.shorthands import filled, signature

_GAP = re.compile(r"\{\{.*?\}\}", re.DOTALL)
_DEEPEST = 3
_MOST_STEPS = 200

_Known = dict[str, tuple[list[str], list[StepShape]]]


def with_routines(steps: list[StepShape], routines: Mapping[str, list[StepShape]]) -> list[StepShape]:
    """A step that two calls would both give is taken once."""
    known = {name: (names, body) for head, body in routines.items() for name, names in [signature(head)]}
    written: list[StepShape] = []
    for step in steps:
        for number, each in enumerate(_written_out(step, known, 0)):
            if number > _MOST_STEPS:
                raise TemplateError(f"routines: one comes to more than {_MOST_STEPS} steps")
            if each is step or each not in written:
                written.append(each)
    return written


def _written_out(step: StepShape, known: _Known, depth: int) -> Iterator[StepShape]:
    call = (step.model_extra or {}).get(CALL)
    if call is None:
        yield step
        return
    name, arguments = signature(str(call))
    if name not in known:
        raise TemplateError(f"steps: {unknown('routine', name, known)}")
    names, body = known[name]
    if len(names) != len(arguments) or depth > _DEEPEST:
        raise TemplateError(f"routines: {name}() takes {len(names)} names, and may not call itself")
    for inner in body:
        yield from _written_out(_renamed(inner, dict(zip(names, arguments, strict=True))), known, depth + 1)


def _renamed(step: StepShape, arguments: dict[str, str]) -> StepShape:
    """`total_row` follows `row`, so that each call's results have names of their own."""
    fields = step.model_dump(exclude_unset=True)
    endings = re.findall(r"\b(\w+)_(\w+)\b", str(fields))
    swaps = arguments | {f"{a}_{b}": f"{a}_{arguments[b]}" for a, b in endings if b in arguments}

    def swapped(key: str, field: object) -> object:
        if not isinstance(field, str) or key == "unit":
            return field
        return _GAP.sub(lambda gap: filled(gap[0], swaps), field) if key == "say" else filled(field, swaps)

    own = StepShape.model_fields
    return StepShape.model_validate(
        {key if key in own else swaps.get(key, key): swapped(key, field) for key, field in fields.items()}
    )
