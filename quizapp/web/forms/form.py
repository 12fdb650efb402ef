"""The one way in which a view reads a form, and shows it again with its faults.

    form = Form({"name": group.name})
    if form.posted:
        with form.refusals():
            rename(form.values["name"])
            return redirect(...)
    return form.page("settings.html")

A fault is noted and reading goes on, so that all of them show at once. macros/forms.html draws the fields.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from flask import render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from quizapp.errors import QuizError
from quizapp.services.common.errors import FieldError, Forbidden, NotFound, Throttled
from quizapp.store.errors import StoreError
from quizapp.web.forms.numbers import whole_between

WHOLE_FORM = "form"  # The key in `errors` of a fault that is no one field's.


class Form:
    def __init__(self, defaults: Mapping[str, str] = {}, sent: MultiDict[str, str] | None = None) -> None:
        """`defaults` names the fields that are shown again. Read others, such as a password, with `text`."""
        self.posted = request.method == "POST"
        self.sent = request.form if sent is None else sent
        self.values = {name: self.sent.get(name, default) for name, default in defaults.items()}
        self.errors: dict[str, str] = {}
        self._refused_with = 400
        self._headers: dict[str, str] = {}

    def text(self, name: str) -> str:
        return self.sent.get(name, "")

    def whole(self, name: str, least: int, most: int, if_empty: str = "") -> int:
        if (number := whole_between(self.values[name].strip() or if_empty, least, most)) is not None:
            return number
        self.errors[name] = f"Give a whole number from {least} to {most}."
        return least

    def choice(self, name: str, choices: Collection[str]) -> str:
        if self.values[name] not in choices:
            self.values[name], self.errors[name] = next(iter(choices)), "Choose one of these."
        return self.values[name]

    @contextmanager
    def refusals(self, field: str = WHOLE_FORM) -> Iterator[None]:
        """Keeps a service's refusal, to show beside the field that it names or else beside this one."""
        try:
            yield
        except (NotFound, Forbidden):
            raise
        except (Throttled, StoreError) as error:
            if can_be_resent():
                raise  # The error page offers to send it again.
            self._note_a_passing_fault(error)
        except QuizError as error:
            self.errors.setdefault(error.field if isinstance(error, FieldError) else field, str(error))

    def page(self, template: str, **context: Any) -> ResponseReturnValue:
        status = self._refused_with if self.errors else 200
        return render_template(template, form=self, **context), status, self._headers

    def _note_a_passing_fault(self, error: Throttled | StoreError) -> None:
        if isinstance(error, Throttled):
            self.errors[WHOLE_FORM], self._refused_with = str(error), 429
            self._headers["Retry-After"] = str(error.wait_seconds)
        else:
            self.errors[WHOLE_FORM] = f"Not saved. {error} Wait a moment, then try again."
            self._refused_with = 503


def can_be_resent() -> bool:
    """Whether a page could send this form again. It cannot hold a file, and must not hold a password."""
    has_password = any("password" in name for name in request.form)
    return not has_password and not any(upload.filename for upload in request.files.values())
