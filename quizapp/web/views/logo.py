"""The logo that an administrator has given the site."""

from functools import lru_cache

from flask import Blueprint, Response, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.banks.illustrations import logo_at
from quizapp.services.administration.settings import stored_logo
from quizapp.web.context import database
from quizapp.web.this_site import site_settings

blueprint = Blueprint("logo", __name__)
_resized = lru_cache(maxsize=6)(logo_at)


@blueprint.get('/logo-<any("96", "192", "512"):side>.png')
def picture(side: str) -> ResponseReturnValue:
    """Its address changes with the picture, so a phone may keep it for good."""
    logo = stored_logo(database())
    if logo is None:
        return redirect(url_for("static", filename="icon.svg"))
    is_current = request.args.get("v") == site_settings().logo
    kept = "public, max-age=31536000, immutable" if is_current else "no-cache"
    return Response(_resized(logo, int(side)), mimetype="image/png", headers={"Cache-Control": kept})
