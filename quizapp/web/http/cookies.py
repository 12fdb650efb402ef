"""Cookies that scripts cannot read and other sites cannot send."""

from datetime import timedelta

from flask import Response, after_this_request, request

from quizapp.web.context import site


def read_cookie(name: str) -> str | None:
    return request.cookies.get(_own(name)) or None


def write_cookie(name: str, value: str, lifetime: timedelta | None) -> None:
    """With no lifetime, it lasts until the browser closes."""
    secure = site().settings.https or request.is_secure
    name = _own(name)

    @after_this_request
    def attach(response: Response) -> Response:
        response.set_cookie(name, value, max_age=lifetime, secure=secure, httponly=True, samesite="Lax")
        return response


def forget_cookie(name: str) -> None:
    write_cookie(name, "", timedelta(0))


def _own(name: str) -> str:
    """Browsers share cookies between ports, and a demo must not sign a guest out of the real site."""
    return f"{name}_demo" if site().settings.demo else name
