"""The application factory."""

import pkgutil
from collections.abc import Iterable
from importlib import import_module
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix

from quizapp.store.migrate import open_database
from quizapp.store.secret_key import load_secret_key
from quizapp.store.turns import Turn
from quizapp.web import rendering, requests, views
from quizapp.web.context import Site
from quizapp.web.csrf import csrf_field, csrf_token
from quizapp.web.errors import handle_errors
from quizapp.web.framework import Application
from quizapp.web.identity import current_learner
from quizapp.web.responses import finish_response
from quizapp.web.settings import Settings
from quizapp.web.static_files import serve_static_files


def create_app(settings: Settings | None = None) -> Flask:
    """Migrates the database first. With no settings, they come from the environment."""
    settings = settings or Settings.from_environment()
    database = open_database(settings.location, settings.patience)

    app = Application("quizapp.web", static_folder=None, template_folder="pages")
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
    if database.is_sqlite:
        app.wsgi_app = _practising_in_turns(app.wsgi_app, database.turn)  # type: ignore[method-assign, assignment]
    if count := settings.proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=count, x_proto=1, x_host=1)  # type: ignore[method-assign]
    return app


def _practising_in_turns(app: WSGIApplication, turn: Turn) -> WSGIApplication:
    """The requests of a round are many, and all are short."""

    def reply(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["PATH_INFO"].startswith("/practice/"):
            turn.take()
        try:
            return app(environ, start_response)
        finally:
            turn.give_up()

    return reply
