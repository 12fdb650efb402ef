"""What every page may use: the navigation, addresses of static files, mathematics and charts."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache, lru_cache
from typing import Any

from flask import Blueprint, current_app, get_flashed_messages, request, url_for
from jinja2 import Environment
from markupsafe import Markup, escape

from quizapp.maths.numerals import unbroken
from quizapp.web import charts, mathml, narrow, typed
from quizapp.web.context import this_request, this_session

blueprint = Blueprint("layout", __name__)

_SECTIONS = ("/learn", "/mocks", "/progress", "/calculator", "/worksheets", "/classes", "/account")
_SECTION_OF = {path: path for path in _SECTIONS} | {
    "/": "/",
    "/practice": "/",
    "/formulas": "/learn",
    "/join": "/classes",
    "/sittings": "/mocks",
}

blueprint.add_app_template_filter(mathml.working, "working")
blueprint.add_app_template_filter(mathml.inline, "maths")
blueprint.add_app_template_filter(narrow.labelled_lines)
blueprint.add_app_template_global(narrow.is_crowded)
blueprint.add_app_template_filter(unbroken)
blueprint.add_app_template_global(charts.plot, "plot")
blueprint.add_app_template_global(typed.unit_of, "unit_of")
blueprint.add_app_template_global(typed.directions, "directions")
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(longest_typed=typed.LONGEST))


@blueprint.app_template_global()
def asset(name: str) -> Markup:
    return _address(this_request().root_path, name)


@blueprint.app_template_global()
def flashed() -> Sequence[Any]:
    """Each message with its tone. There is seldom one, and Flask takes long to say so."""
    return get_flashed_messages(with_categories=True) if this_session() else ()


@blueprint.app_template_global()
def navigation() -> Markup:
    current = _SECTION_OF.get("/" + request.path.split("/")[1])
    return _navigation(current_app.jinja_env, request.script_root, current)


@blueprint.app_template_global()
@lru_cache(maxsize=1024, typed=True)
def remembered(macro: Callable[..., Markup], *arguments: Hashable, **named: Hashable) -> Markup:
    """Calls an imported macro that depends on its arguments alone. A hall sees the same questions."""
    return macro(*arguments, **named)


@blueprint.app_template_global()
def remembering(macro: Callable[[str], Markup]) -> Callable[[str], Markup]:
    """`remembered` at every call, for a macro that takes one of a few names."""
    once = cache(macro)
    return lambda name: once(name)  # Pages call a plain function fastest.


# These two are the same on page after page, and would cost more than rendering a question does.
@lru_cache(maxsize=256)
def _address(root: str, name: str) -> Markup:
    return escape(url_for("static", filename=name))


@lru_cache(maxsize=32)
def _navigation(jinja: Environment, root: str, current: str | None) -> Markup:
    return Markup(jinja.get_template("navigation.html").render(root=root, current=current))
