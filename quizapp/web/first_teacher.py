"""The link that makes a site's first teacher, for whoever starts it."""

from flask import Flask

from quizapp.services.accounts.teachers import invite_first_teacher
from quizapp.web.context import site


def first_teacher_notice(app: Flask, address: str | None) -> str | None:
    """None once the site has a teacher. Without the site's address, it can give only the path."""
    here = site(app)
    token = invite_first_teacher(here.database, here.settings.clock())
    if token is None:
        return None
    path = app.url_map.bind("").build("invitations.accept", {"code": token})
    what = "this private link" if address else "this private path on the site"
    return f"To become this site's first teacher, open {what}. It works once:\n  {address or ''}{path}"
