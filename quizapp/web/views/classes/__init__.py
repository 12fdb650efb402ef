"""Classes, their pupils and their reports."""

from typing import TYPE_CHECKING

from quizapp.moved import names_of_old_module

if not TYPE_CHECKING:
    __getattr__ = names_of_old_module(__name__)
