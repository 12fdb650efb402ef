"""Modules that have moved. Each still imports under its old name, with a DeprecationWarning."""

import sys
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# Old name and new, both under `quizapp.`.
MOVED = {
    "services.accounts": "services.accounts.credentials",
    "services.answer_sheets": "services.timed.save_answers",
    "services.answering": "services.practice.answering",
    "services.attempts": "services.attempt_log.write",
    "services.calculator.accounts": "services.calculator.balances",
    "services.classes.accounts": "services.classes.account_changes",
    "services.closing": "services.timed.submit",
    "services.drawing": "services.practice.next_question",
    "services.errors": "services.common.errors",
    "services.flags": "services.classes.flags",
    "services.focus": "services.practice.focus",
    "services.guessing": "services.accounts.password_throttle",
    "services.health": "services.common.health",
    "services.history": "services.attempt_log.history",
    "services.issued_accounts": "services.accounts.issued_accounts",
    "services.learners": "services.accounts.identity",
    "services.linked_tests": "services.timed.linked_tests",
    "services.mocks": "services.timed.mocks",
    "services.models": "services.attempt_log.learner_model",
    "services.passwords": "services.accounts.passwords",
    "services.practice_settings": "services.practice.settings",
    "services.profile": "services.accounts.profile",
    "services.progress": "services.practice.progress",
    "services.recording": "services.timed.log_answers",
    "services.results": "services.timed.results",
    "services.rounds": "services.practice.rounds",
    "services.shared_terms": "services.attempt_log.shared_model",
    "services.sitting_records": "services.timed.queries",
    "services.sittings": "services.timed.start",
    "services.summary": "services.practice.summary",
    "services.tally": "services.attempt_log.tally",
    "services.teachers": "services.accounts.teachers",
    "services.throttle": "services.common.throttle",
    "services.timed_tests": "services.timed.setup",
    "services.tokens": "services.common.tokens",
    "services.trends": "services.attempt_log.trends",
    "web.charts": "web.display.charts",
    "web.connections": "server.connections",
    "web.cookies": "web.http.cookies",
    "web.csrf": "web.http.csrf",
    "web.downloads": "web.http.downloads",
    "web.errors": "web.http.errors",
    "web.lan": "server.lan",
    "web.mathml": "web.display.mathml",
    "web.money_chart": "web.display.money_chart",
    "web.narrow": "web.display.narrow",
    "web.numbers": "web.forms.numbers",
    "web.queues": "server.queues",
    "web.requests": "web.http.limits",
    "web.responses": "web.http.headers",
    "web.rules_form": "web.forms.rules",
    "web.server": "server.http_server",
    "web.sitting_messages": "web.forms.sitting_messages",
    "web.static_files": "web.http.static_files",
    "web.typed": "web.forms.typed",
    "web.views._assignment_form": "web.forms.assignment",
    "web.views._class_list_form": "web.forms.class_list",
    "web.views._classes": "web.views.classes.teaching",
    "web.views._picker": "web.forms.picker",
    "web.views._register": "web.display.register",
    "web.views._signing_in": "web.views.account.entering",
    "web.views._worksheet_form": "web.forms.worksheet",
    "web.views.account": "web.views.account.sign_in",
    "web.views.account_settings": "web.views.account.settings",
    "web.views.class_lists": "web.views.classes.lists",
    "web.views.class_pupils": "web.views.classes.pupils",
    "web.views.class_reports": "web.views.classes.reports",
    "web.views.class_sheets": "web.views.assignments.sheets",
    "web.views.class_test_results": "web.views.assignments.results",
    "web.views.class_tests": "web.views.assignments.class_tests",
    "web.views.class_work": "web.views.assignments.homework",
    "web.views.classes": "web.views.classes.settings",
    "web.views.flags": "web.views.classes.flags",
    "web.views.invitations": "web.views.account.invitations",
    "web.views.joining": "web.views.classes.joining",
    "web.views.layout": "web.display.layout",
    "web.views.lessons": "web.views.practice.lessons",
    "web.views.mocks": "web.views.timed.mocks",
    "web.views.own_work": "web.views.assignments.own_work",
    "web.views.practice": "web.views.practice.rounds",
    "web.views.practice_choices": "web.views.practice.choices",
    "web.views.progress": "web.views.practice.progress",
    "web.views.results": "web.views.timed.results",
    "web.views.sittings": "web.views.timed.sittings",
    "web.views.times": "web.display.times",
    "web.views.worksheets": "web.views.worksheets.builder",
}


class OldNames(MetaPathFinder, Loader):
    """Python asks it last, so only about a name that no file has."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, name = fullname.partition(".")
        return ModuleSpec(fullname, self) if package == "quizapp" and name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        _warn(module.__name__)
        # The very same module, so that a change made through one name is seen through the other.
        sys.modules[module.__name__] = import_module(_new_name(module.__name__))


def names_of_old_module(package: str) -> Callable[[str], Any]:
    """The `__getattr__` of a package that has taken the name of a module."""

    def find(name: str) -> Any:
        if name.startswith("__") or find_spec(f"{package}.{name}"):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        found = getattr(import_module(_new_name(package)), name)
        _warn(package)
        return found

    return find


def _new_name(old: str) -> str:
    return "quizapp." + MOVED[old.removeprefix("quizapp.")]


def _warn(old: str) -> None:
    warnings.warn(f"{old} has moved to {_new_name(old)}.", DeprecationWarning, stacklevel=3)
