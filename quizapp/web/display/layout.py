"""What every page may use: addresses of static files, mathematics and charts."""

from collections.abc import Callable, Hashable
from functools import lru_cache

from flask import Blueprint, current_app, request, url_for
from jinja2 import Environment
from markupsafe import Markup

from quizapp.figures.figure import Figure
from quizapp.figures.svg import to_svg
from quizapp.maths.typed_surds import invites_surds
from quizapp.web.display import charts, mathml, narrow
from quizapp.web.display.titles import title_in
from quizapp.web.forms import typed

blueprint = Blueprint("layout", __name__)


blueprint.add_app_template_filter(mathml.working, "working")
blueprint.add_app_template_filter(mathml.inline, "maths")
blueprint.add_app_template_filter(narrow.labelled_lines)
blueprint.add_app_template_global(narrow.is_crowded)
blueprint.add_app_template_global(title_in)
blueprint.add_app_template_filter(narrow.whole_numbers, "unbroken")
blueprint.add_app_template_filter(narrow.with_maths, "prose")
blueprint.add_app_template_global(charts.plot, "plot")
blueprint.add_app_template_global(invites_surds)
blueprint.add_app_template_global(typed.unit_of, "unit_of")
blueprint.add_app_template_global(typed.directions, "directions")
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(longest_typed=typed.LONGEST))


@blueprint.app_template_filter()
def svg(figure: Figure) -> Markup:
    return Markup(to_svg(figure))


@blueprint.app_template_global()
def asset(name: str) -> str:
    return _asset(request.script_root, name)


@blueprint.app_template_global()
def navigation() -> Markup:
    return _navigation(current_app.jinja_env, request.script_root, request.path.split("/")[1])


# These two are the same on page after page, and are a third of the work of a small one.
@lru_cache(maxsize=256)
def _asset(root: str, name: str) -> str:
    return url_for("static", filename=name)


@lru_cache(maxsize=64)
def _navigation(jinja: Environment, root: str, section: str) -> Markup:
    return Markup(jinja.get_template("navigation.html").render(here=section))


@blueprint.app_template_global()
@lru_cache(maxsize=1024, typed=True)
def remembered(macro: Callable[..., Markup], *arguments: Hashable, **named: Hashable) -> Markup:
    """Calls an imported macro that depends on its arguments alone. A hall sees the same questions."""
    return macro(*arguments, **named)
