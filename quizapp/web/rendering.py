"""Jinja, less the work that it repeats at every page for features that ours do not use."""

import re
from collections.abc import Callable, Iterator, MutableMapping
from functools import lru_cache
from types import FunctionType
from typing import Any

from flask import templating
from jinja2 import Template, Undefined
from jinja2.runtime import Context, Macro
from markupsafe import Markup, escape

OPTIONS = {"trim_blocks": True, "lstrip_blocks": True, "cache_size": -1}

_has_special = re.compile("[&<>\"']").search


def as_html(value: object) -> str:
    """What `escape` gives, for a caller who joins it to other HTML at once and so needs no Markup made."""
    if type(value) is Markup or (type(value) is str and not _has_special(value)):
        return value
    return str(value) if type(value) is int or type(value) is Undefined else escape(value)


class _Context(Context):
    def call(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Any:
        # Jinja probes whatever is called, twice, to learn whether it wants the context.
        kind: type = type(function)
        if kind is not Macro and (kind is not FunctionType or function.__dict__):
            return super().call(function, *arguments, **named)
        named.pop("_block_vars", None)
        named.pop("_loop_vars", None)
        if kind is FunctionType:
            return function(*arguments, **named)
        body = function._func  # type: ignore[attr-defined]
        takes_all = len(arguments) == body.__code__.co_argcount == function._argument_count  # type: ignore[attr-defined]
        if takes_all and not named and self.eval_ctx.autoescape:
            return str.__new__(Markup, body(*arguments))
        return function(self.eval_ctx, *arguments, **named)


class _Template(Template):
    @classmethod
    def from_code(cls, *arguments: Any, **named: Any) -> Template:
        template = super().from_code(*arguments, **named)
        # The compiled code calls this on each {{ value }}, and only as it writes the value out.
        names = template.root_render_func.__globals__
        names["escape"] = as_html
        for name, block in template.blocks.items():
            names[f"block_{name}"] = template.blocks[name] = _in_one_piece(block)
        return template


def _in_one_piece(block: Callable[[Context], Iterator[str]]) -> Callable[[Context], Iterator[str]]:
    """Or each scrap of a block would be handed up through every template that the page extends."""

    def render(context: Context) -> Iterator[str]:
        yield "".join(block(context))

    return render


class Environment(templating.Environment):
    context_class = _Context
    template_class = _Template

    def __init__(self, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)
        if not self.auto_reload:
            self.get_template = lru_cache(maxsize=1024)(self.get_template)  # type: ignore[method-assign]

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        # Jinja's ChainMap is walked, key by key, at every render and every import of a macro.
        return super().make_globals(d) if d else self.globals
