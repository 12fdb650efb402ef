"""A class's report, on the page and as files."""

from flask import Blueprint, Response, render_template, request

from quizapp.exports.spreadsheets import CSV_TYPE, XLSX_TYPE, to_csv, to_xlsx
from quizapp.services.assignments.overview import usual_audience
from quizapp.services.classes.report import Report, class_report
from quizapp.services.classes.spreadsheets import report_sheets
from quizapp.services.classes.standing import BANDS, QUIET_DAYS, Standing
from quizapp.web.context import database, now
from quizapp.web.forms.numbers import page_number
from quizapp.web.http.downloads import attachment
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.viewer import current_catalogue

blueprint = Blueprint("class_reports", __name__, url_prefix="/classes/<int:class_id>")

PERIODS = {"week": ("7 days", 7), "month": ("30 days", 30), "all": ("All time", None)}
_ROWS_ON_A_PAGE = 75


@blueprint.get("")
@own_queue("class reports")
@teacher_required
def show(class_id: int) -> str:
    report, catalogue = _report(class_id), current_catalogue()
    topic, sort = request.args.get("topic"), request.args.get("sort")
    topic, sort = topic if topic in catalogue.topics else None, sort if sort in catalogue.skills else None
    rows = sorted(report.standings, key=lambda each: _weakest_first(each, sort)) if sort else report.standings
    pages = -(-len(rows) // _ROWS_ON_A_PAGE)
    page = min(page_number(), pages)
    with database().read() as connection:
        audience = usual_audience(connection, report.group)
    return render_template(
        "classes/report.html",
        group=report.group,
        report=report,
        catalogue=catalogue,
        audience=audience,
        columns=[each for each in report.skills if (each.skill.topic == topic if topic else each.begun)],
        rows=rows[(page - 1) * _ROWS_ON_A_PAGE : page * _ROWS_ON_A_PAGE],
        view={"topic": topic, "sort": sort, "period": period_asked()},
        page_number=page,
        pages=pages,
        periods=PERIODS,
        bands=BANDS,
        quiet_days=QUIET_DAYS,
    )


@blueprint.get("/report.xlsx")
@own_queue("class reports")
@teacher_required
def workbook(class_id: int) -> Response:
    report = _report(class_id)
    content = to_xlsx(list(report_sheets(current_catalogue(), report).values()))
    return attachment(content, XLSX_TYPE, report.group.name, "-report.xlsx")


@blueprint.get("/<any(pupils, skills, mistakes, standings):sheet>.csv")
@own_queue("class reports")
@teacher_required
def table(class_id: int, sheet: str) -> Response:
    report = _report(class_id)
    return attachment(
        to_csv(report_sheets(current_catalogue(), report)[sheet].rows),
        CSV_TYPE,
        report.group.name,
        f"-{sheet}.csv",
    )


def period_asked() -> str:
    period = request.args.get("period", "")
    return period if period in PERIODS else "month"


def _report(class_id: int) -> Report:
    return class_report(
        database(), current_catalogue(), class_id, require_learner(), now(), PERIODS[period_asked()][1]
    )


def _weakest_first(standing: Standing, skill: str) -> tuple[int, int]:
    cell = standing.cells.get(skill)
    return (2, 0) if cell is None else (0, cell.percent) if cell.is_known else (1, 0)
