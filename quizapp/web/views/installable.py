"""What a phone needs to put the site on its home screen, and to show something when there is no network."""

import hashlib
import json
from contextlib import suppress
from functools import lru_cache

from flask import Blueprint, Response, current_app, request
from jinja2 import Environment

from quizapp.store.errors import StoreError
from quizapp.web.context import site
from quizapp.web.display.layout import asset
from quizapp.web.identity import current_sign_in
from quizapp.web.this_site import logo_url, site_settings

blueprint = Blueprint("installable", __name__)


@blueprint.app_template_global()
def over_https() -> bool:
    return site().settings.https or request.is_secure


@blueprint.app_template_global()
def sign_in_ends_with_browser() -> bool:
    with suppress(StoreError):
        sign_in = current_sign_in()
        return bool(sign_in and not sign_in.remembered)
    return True


@blueprint.app_template_global()
def installed_version() -> str:
    """It changes with the name, the logo and the offline page's files, so a device fetches them again."""
    return hashlib.sha256(_offline_page().encode()).hexdigest()[:10]


@blueprint.app_template_global()
def home_screen_icon(side: int) -> str:
    return logo_url(side) or asset(f"icon-{side}.png")


@blueprint.get("/offline")
def offline() -> str:
    return _offline_page()


@blueprint.get("/manifest.webmanifest")
def manifest() -> Response:
    # A phone cuts the corners off a maskable icon. Ours leaves room for that, and a school's logo may not.
    purposes = ("any",) if site_settings().logo else ("any", "maskable")
    icons = [
        {"src": home_screen_icon(side), "sizes": f"{side}x{side}", "type": "image/png", "purpose": purpose}
        for side in (192, 512)
        for purpose in purposes
    ]
    described = {
        "id": "/",
        "name": site_settings().name,
        "lang": "en-IN",
        "start_url": "/",
        "scope": "/",
        "display": "standalone",
        "background_color": "#f7f6f2",
        "theme_color": "#ffffff",
        "icons": icons,
    }
    # Android asks for it after every page, unless it may keep it.
    headers = {"Cache-Control": "max-age=86400"}
    return Response(json.dumps(described), mimetype="application/manifest+json", headers=headers)


def _offline_page() -> str:
    icon = logo_url(96) or asset("icon.svg")
    return _rendered(
        current_app.jinja_env, site_settings().name, icon, asset("base.css"), asset("offline.js")
    )


@lru_cache(maxsize=8)
def _rendered(jinja: Environment, name: str, icon: str, styles: str, script: str) -> str:
    return jinja.get_template("offline.html").render(name=name, icon=icon, styles=styles, script=script)
