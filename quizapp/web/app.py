"""The application factory."""

import pkgutil
from functools import lru_cache
from importlib import import_module
from types import TracebackType

from flask import Flask, Request, Response, request
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface, SessionMixin
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import Map, MapAdapter
from werkzeug.sansio.utils import get_host

from quizapp.store.migrate import open_database
from quizapp.store.secret_key import load_secret_key
from quizapp.web import rendering, requests, views
from quizapp.web.context import Site
from quizapp.web.csrf import csrf_field, csrf_token
from quizapp.web.errors import handle_errors
from quizapp.web.identity import current_learner
from quizapp.web.responses import finish_response
from quizapp.web.settings import Settings
from quizapp.web.static_files import serve_static_files


class _Messages(SecureCookieSessionInterface):
    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        # Nearly every request has no message waiting, and Flask would set up its signer for nothing.
        if self.get_cookie_name(app) not in request.cookies:
            return self.session_class()
        return super().open_session(app, request)

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        if session.modified:
            super().save_session(app, session, response)


@lru_cache(maxsize=16)
def _checked_host(scheme: str, host: str) -> str:
    """Flask would check the name twice and encode it at every request."""
    return Map().bind(get_host(scheme, host)).server_name


class _Quizapp(Flask):
    jinja_environment = rendering.Environment
    session_interface = _Messages()
    request_class = requests.CleanRequest
    json_provider_class = requests.CleanJson

    def create_url_adapter(self, request: Request | None) -> MapAdapter | None:
        if request is None or not (host := request.environ.get("HTTP_HOST")):
            return super().create_url_adapter(request)
        name, query = _checked_host(request.scheme, host), request.query_string.decode(errors="replace")
        return MapAdapter(
            self.url_map, name, request.root_path, "", request.scheme, request.path, request.method, query
        )

    def log_exception(
        self, exc_info: tuple[type, BaseException, TracebackType] | tuple[None, None, None]
    ) -> None:
        # The route's pattern and not the path, which may hold an invitation or a class code.
        self.logger.error("Exception on %s [%s]", request.url_rule, request.method, exc_info=exc_info)


def create_app(settings: Settings | None = None) -> Flask:
    """Migrates the database first. With no settings, they come from the environment."""
    settings = settings or Settings.from_environment()
    database = open_database(settings.location, settings.patience)

    app = _Quizapp("quizapp.web", static_folder=None, template_folder="pages")
    app.extensions["quizapp"] = Site(settings, database)
    app.config.update(
        TESTING=settings.testing,
        SECRET_KEY=load_secret_key(database),
        MAX_CONTENT_LENGTH=requests.DEFAULT_BODY_LIMIT,
        # Flask's session carries flashed messages only.
        SESSION_COOKIE_NAME="quizapp_messages",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=settings.https,
    )
    app.url_map.converters["int"] = requests.StorableInteger
    app.jinja_options = rendering.OPTIONS
    app.jinja_env.globals.update(
        csrf_token=csrf_token, csrf_field=csrf_field, current_learner=current_learner, is_demo=settings.demo
    )
    app.before_request(requests.check_request)
    app.after_request(finish_response)
    handle_errors(app)
    serve_static_files(app)
    for module in pkgutil.iter_modules(views.__path__):
        if not module.name.startswith("_"):
            app.register_blueprint(import_module(f"{views.__name__}.{module.name}").blueprint)
    if count := settings.proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=count, x_proto=1, x_host=1)  # type: ignore[method-assign]
    return app
