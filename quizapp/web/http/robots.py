"""Requests that no person is looking at: crawlers, link previews and a browser's guesses."""

import re

from flask import request

# Only those that name themselves. An unknown program may be a student's, and Cubot makes phones.
_ROBOT = re.compile(
    r"(?<!cu)bot\b|crawl|spider|slurp|preview|https?://|facebookexternalhit|embedly|iframely"
    r"|^whatsapp|googleother|google-|-google",
    re.IGNORECASE,
)


def is_robot() -> bool:
    """A guess, so a page that acts on it must leave a person some way to go on."""
    return bool(_ROBOT.search(request.user_agent.string))


def is_prefetch() -> bool:
    """The browser is fetching a page in case it is wanted. If refused, it asks again when it is."""
    purposes = (request.headers.get(name, "") for name in ("Sec-Purpose", "Purpose", "X-Purpose", "X-Moz"))
    return any(purpose.startswith(("prefetch", "preview")) for purpose in purposes)
