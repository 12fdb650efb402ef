"""Flask, less the work that it repeats at every request for features that we do not use."""

import re
from collections.abc import Callable
from functools import cached_property, lru_cache
from inspect import CO_COROUTINE
from types import FunctionType, TracebackType
from typing import Any

from flask import Flask, Request, Response, has_request_context, request
from flask.globals import request_ctx
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface, SessionMixin
from flask.signals import appcontext_tearing_down, request_finished, request_started, request_tearing_down
from flask.typing import ResponseReturnValue
from werkzeug.routing import Map, MapAdapter, Rule
from werkzeug.sansio.utils import get_host

from quizapp.web import rendering, requests
from quizapp.web.context import this_request
from quizapp.web.responses import PlainResponse, finish_response

_NUMBER = re.compile(r"/([1-9][0-9]{0,8})(?![^/])")
_MOST_SHAPES = 500
_this_context: Callable[[], Any] = request_ctx._get_current_object  # type: ignore[attr-defined]


class _Messages(SecureCookieSessionInterface):
    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        # Nearly every request has no message waiting, and Flask would set up its signer for nothing.
        if self.get_cookie_name(app) not in request.cookies:
            return self.session_class()
        return super().open_session(app, request)

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        if session.modified:
            super().save_session(app, session, response)


class _Routes(Map):
    def __init__(self, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)
        # A method and what lies between a path's numbers; then the rule, and its names for those numbers.
        self.shapes: dict[tuple[str, ...], tuple[Rule, list[str]]] = {}


class _Router(MapAdapter):
    """Paths that differ only in their numbers go to the same view, so one search serves them all."""

    map: _Routes

    def match(self, *arguments: Any, **named: Any) -> Any:
        if arguments or named != {"return_rule": True}:
            return super().match(*arguments, **named)
        parts = _NUMBER.split(self.path_info)
        shape = (self.default_method, *parts[::2])
        if known := self.map.shapes.get(shape):
            return known[0], dict(zip(known[1], map(int, parts[1::2]), strict=True))
        rule, values = super().match(return_rule=True)
        takes_any_number = "(" not in rule.rule and list(values.values()) == list(map(int, parts[1::2]))
        if takes_any_number and len(self.map.shapes) < _MOST_SHAPES:
            self.map.shapes[shape] = rule, list(values)
        return rule, values


@lru_cache(maxsize=16)
def _checked_host(scheme: str, host: str) -> str:
    """Flask would check the name twice and encode it at every request."""
    return Map().bind(get_host(scheme, host)).server_name


class Application(Flask):
    jinja_environment = rendering.Environment
    session_interface = _Messages()
    request_class = requests.CleanRequest
    response_class = PlainResponse
    json_provider_class = requests.CleanJson
    url_map_class = _Routes

    def create_url_adapter(self, request: Request | None) -> MapAdapter | None:
        if request is None or not (host := request.environ.get("HTTP_HOST")):
            return super().create_url_adapter(request)
        name, query = _checked_host(request.scheme, host), request.query_string.decode(errors="replace")
        return _Router(
            self.url_map, name, request.root_path, "", request.scheme, request.path, request.method, query
        )

    def ensure_sync(self, func: Callable[..., Any]) -> Callable[..., Any]:
        if type(func) is FunctionType and not func.__code__.co_flags & CO_COROUTINE:
            return func
        return super().ensure_sync(func)

    def do_teardown_request(self, *error: Any, **named: Any) -> None:
        if self.teardown_request_funcs or request_tearing_down.receivers:
            super().do_teardown_request(*error, **named)

    def do_teardown_appcontext(self, *error: Any, **named: Any) -> None:
        if self.teardown_appcontext_funcs or appcontext_tearing_down.receivers:
            super().do_teardown_appcontext(*error, **named)

    def redirect(self, location: str, code: int = 302) -> Response:
        return PlainResponse.redirect(location, code)

    def make_response(self, rv: ResponseReturnValue) -> Response:
        if type(rv) is str:
            return PlainResponse.page(rv)
        return rv if type(rv) is PlainResponse else super().make_response(rv)

    def full_dispatch_request(self) -> Response:
        self._got_first_request = True
        here = _this_context()
        asked, has_listeners = here.request, request_started.receivers or request_finished.receivers
        if has_listeners or not self._has_only_our_hooks or not asked.url_rule or asked.method == "OPTIONS":
            return super().full_dispatch_request()
        try:
            requests.check_request()
            reply = self.ensure_sync(self.view_functions[asked.url_rule.endpoint])(**asked.view_args)
        except Exception as error:
            reply = self.handle_user_exception(error)
        if here._after_request_functions or here.session.modified:
            return self.finalize_request(reply)
        return finish_response(self.make_response(reply))

    def update_template_context(self, context: dict[str, Any]) -> None:
        if self._got_first_request and self._has_only_our_hooks and has_request_context():
            context.setdefault("request", this_request())
        else:
            super().update_template_context(context)

    @cached_property
    def _has_only_our_hooks(self) -> bool:
        """Flask lets none be added once a request has come."""
        return (
            self.before_request_funcs == {None: [requests.check_request]}
            and self.after_request_funcs == {None: [finish_response]}
            and not self.url_value_preprocessors
            and all(len(added) == 1 for added in self.template_context_processors.values())
        )

    def log_exception(
        self, exc_info: tuple[type, BaseException, TracebackType] | tuple[None, None, None]
    ) -> None:
        # The route's pattern and not the path, which may hold an invitation or a class code.
        self.logger.error("Exception on %s [%s]", request.url_rule, request.method, exc_info=exc_info)
