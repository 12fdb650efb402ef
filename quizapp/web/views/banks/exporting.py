"""Taking questions out of a bank: to a worksheet, a workbook or an LMS."""

from collections.abc import Sequence

from flask import redirect, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.exports.spreadsheets import XLSX_TYPE
from quizapp.exports.worksheet import Layout
from quizapp.questions.fixed import FixedSource
from quizapp.questions.source import QuestionSource
from quizapp.services.banks.exporting import bank_workbook
from quizapp.services.banks.records import FIXED, BankItem
from quizapp.services.worksheets.order import MOST_IN_A_SET, Order, Pick
from quizapp.services.worksheets.printing import start_waiting_jobs
from quizapp.services.worksheets.saved import order_worksheet
from quizapp.web.context import database, network, now, rng
from quizapp.web.http.downloads import attachment
from quizapp.web.identity import require_learner
from quizapp.web.viewer import own_catalogue
from quizapp.web.views.banks.saving import filing_context

WAYS_OUT = {
    "worksheet": "Make a worksheet of them",
    "excel": "Download them for Excel",
    "moodle": "Export them as Moodle XML",
    "gift": "Export them as GIFT",
    "qti": "Export them as QTI, for Canvas",
}
MOST_FOR_A_SHEET = 200  # Their ids must fit in an address.
_TITLE = "My questions"


class TooManyOrNone(QuizError):
    """The ticked questions do not suit the way out, so the teacher goes back to the list."""


def taken_out(items: Sequence[BankItem], way: str) -> ResponseReturnValue:
    if way == "excel":
        return _workbook(items)
    known = own_catalogue().templates
    sources = [known[item.source_id] for item in items if item.source_id in known]
    count, most = (
        sum(each.set_size for each in sources),
        MOST_FOR_A_SHEET if way == "worksheet" else MOST_IN_A_SET,
    )
    if not 1 <= count <= most:
        raise TooManyOrNone(
            f"That is {count:,} questions in use. Choose 1 to {most} at a time, such as one skill or tag."
        )
    if way == "worksheet":
        return redirect(
            url_for("worksheets.builder", template=[each.id for each in sources], count=count), 303
        )
    order = Order(Layout(title=_TITLE), tuple(pick for each in sources for pick in _picks(each)))
    made = order_worksheet(database(), require_learner().id, order, now(), network(), way)
    start_waiting_jobs(database(), now())
    return redirect(url_for("worksheets.worksheet", worksheet_id=made), 303)


def _workbook(items: Sequence[BankItem]) -> ResponseReturnValue:
    if all(item.kind != FIXED for item in items):
        raise TooManyOrNone("Excel holds fixed questions only, and these are all templates.")
    groups = filing_context()["groups"]
    names = {skill: (subject, title) for subject, skills in groups.items() for skill, title in skills.items()}
    return attachment(bank_workbook(items, names), XLSX_TYPE, _TITLE, ".xlsx", untitled="questions")


def _picks(source: QuestionSource) -> list[Pick]:
    level, seed = source.level if isinstance(source, FixedSource) else 2, rng().getrandbits(31)
    parts = range(1, source.set_size + 1)
    return [Pick(source.id, level, seed, part=part if source.set_size > 1 else None) for part in parts]
