"""A test over all its classes: the rank list, the comparison, and what the solutions are waiting for."""

from typing import Any

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from quizapp.exams.sitting import TimedTest
from quizapp.exports.spreadsheets import XLSX_TYPE, to_xlsx
from quizapp.services.administration.record import note_look
from quizapp.services.assignments.comparison import compare
from quizapp.services.assignments.marks import settled_test
from quizapp.services.assignments.rank_list import RankList, rank_list
from quizapp.services.assignments.rank_sheets import batch_name, rank_sheets
from quizapp.services.classes.records import SchoolClass, classes_taught
from quizapp.services.timed import last_batch
from quizapp.web.context import database, now, site
from quizapp.web.forms.numbers import page_number, whole_number
from quizapp.web.http.downloads import attachment
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("batches", __name__, url_prefix="/classes/<int:class_id>/tests/<int:test_id>")
blueprint.add_app_template_filter(batch_name)
RANKS_ON_A_PAGE = 1000  # so that a whole centre's list prints at once


@blueprint.app_template_global()
def solutions_wait(test: TimedTest) -> last_batch.SolutionsWait | None:
    """It costs no query unless the test is a joint one whose result is not out."""
    if test.joint_id is None or test.released:
        return None
    with database().read() as connection:
        return last_batch.solutions_wait(connection, test, now())


@blueprint.get("/ranks")
@own_queue("live views")
@teacher_required
def ranks(class_id: int, test_id: int) -> ResponseReturnValue:
    group, found = _ranked(class_id, test_id)
    asked = whole_number(request.args.get("only"))
    only = next((batch for batch in found.batches if batch.test_id == asked), None)
    papers = found.papers_of(only)
    pages = max(1, -(-len(papers) // RANKS_ON_A_PAGE))
    page = min(page_number(), pages)
    return _page(
        "test_ranks",
        group,
        found,
        only=only,
        papers=papers[(page - 1) * RANKS_ON_A_PAGE : page * RANKS_ON_A_PAGE],
        absent=[each for each in found.absent if only in (None, each.batch)] if page == pages else [],
        page=page,
        pages=pages,
    )


@blueprint.get("/comparison")
@own_queue("live views")
@teacher_required
def comparison(class_id: int, test_id: int) -> ResponseReturnValue:
    group, found = _ranked(class_id, test_id)
    with database().read() as connection:
        figures = compare(connection, site().catalogue, found)
    return _page("test_comparison", group, found, figures=figures)


@blueprint.get("/ranks.xlsx")
@own_queue("class papers")
@teacher_required
def workbook(class_id: int, test_id: int) -> ResponseReturnValue:
    _, found = _ranked(class_id, test_id)
    with database().read() as connection:
        figures = compare(connection, site().catalogue, found)
    return attachment(to_xlsx(rank_sheets(found, figures)), XLSX_TYPE, found.test.title, "-ranks.xlsx")


def _ranked(class_id: int, test_id: int) -> tuple[SchoolClass, RankList]:
    group = taught_class(class_id)
    test, _ = settled_test(database(), group, test_id, now())
    with database().read() as connection:
        found = rank_list(connection, test, require_learner().id, now())
    if require_learner().is_administrator:
        # They are shown the names of every batch, and so look into each.
        taught = {each.id for each, _ in classes_taught(database(), group.teacher_id)}
        for batch in found.batches:
            if batch.class_id is not None and batch.class_id not in taught:
                note_look(database(), group.teacher_id, batch.class_id, now())
    return group, found


def _page(name: str, group: SchoolClass, found: RankList, **more: Any) -> str:
    return render_template(
        f"assignments/{name}.html", group=group, test=found.test, ranks=found, now=now(), **more
    )
