"""The application factory: the one place where the site is given its database and its catalogue."""

from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix

from quizapp.services.attempt_log.learner_model import upgrade_model
from quizapp.services.common.site_catalogue import open_catalogue
from quizapp.services.timed.heartbeat import Heartbeat
from quizapp.store.migrate import open_database
from quizapp.store.secret_key import load_secret_key
from quizapp.web.context import Site
from quizapp.web.http.cleaning import CleanJson, clean_fields
from quizapp.web.http.csrf import check_csrf, csrf_field, csrf_token
from quizapp.web.http.errors import handle_errors
from quizapp.web.http.headers import finish_response
from quizapp.web.http.limits import DEFAULT_BODY_LIMIT, StorableInteger, check_limits
from quizapp.web.http.outbox import answer_the_outbox, outbox_owner
from quizapp.web.http.static_files import serve_static_files
from quizapp.web.identity import current_learner
from quizapp.web.settings import Settings
from quizapp.web.this_site import logo_url, must_sign_in, send_visitors_to_sign_in, site_settings
from quizapp.web.views.blueprints import BLUEPRINTS


def create_app(settings: Settings | None = None) -> Flask:
    """Brings the database and the learner model up to date first.

    With no settings, they come from the environment.
    """
    settings = settings or Settings.from_environment()
    database = open_database(settings.location, settings.patience)
    upgrade_model(database, say=lambda line: print(line, flush=True))

    app = Flask("quizapp.web", static_folder=None, template_folder="pages")
    app.extensions["quizapp"] = Site(
        settings, database, open_catalogue(database), Heartbeat(database, settings.clock)
    )
    app.config.update(
        TESTING=settings.testing,
        SECRET_KEY=load_secret_key(database),
        MAX_CONTENT_LENGTH=DEFAULT_BODY_LIMIT,
        # Flask's session carries flashed messages only.
        SESSION_COOKIE_NAME="quizapp_messages",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=settings.https,
    )
    app.json = CleanJson(app)
    app.url_map.converters["int"] = StorableInteger
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(
        csrf_token=csrf_token, csrf_field=csrf_field, current_learner=current_learner, is_demo=settings.demo
    )

    # In this order: the limits are set before a form is read, and it is cleaned before it is looked at.
    app.before_request(check_limits)
    app.before_request(clean_fields)
    app.before_request(check_csrf)
    app.before_request(send_visitors_to_sign_in)
    app.after_request(finish_response)
    app.after_request(answer_the_outbox)
    app.add_template_global(outbox_owner)
    app.jinja_env.globals.update(site_settings=site_settings, logo_url=logo_url, must_sign_in=must_sign_in)
    handle_errors(app)
    serve_static_files(app)
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)

    if count := settings.proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=count, x_proto=1, x_host=1)  # type: ignore[method-assign]
    return app
