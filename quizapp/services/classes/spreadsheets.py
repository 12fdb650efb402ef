"""A class report as the sheets of a workbook."""

from collections import defaultdict
from collections.abc import Iterable

from quizapp.exams.rules import write_marks
from quizapp.exports.spreadsheets import Cell, Sheet
from quizapp.questions.catalogue import Catalogue
from quizapp.services.classes.records import Pupil
from quizapp.services.classes.report import Report
from quizapp.services.classes.standing import BANDS, QUIET_DAYS, Standing


def report_sheets(catalogue: Catalogue, report: Report) -> dict[str, Sheet]:
    return {
        "pupils": Sheet("Pupils", _pupils(report), frozen_columns=2),
        "skills": Sheet("Skills", _skills(catalogue, report)),
        "mistakes": Sheet("Mistakes", _mistakes(report), frozen_columns=1),
        "standings": Sheet("Pupils by skill", _standings(catalogue, report), frozen_columns=2),
    }


def _pupils(report: Report) -> list[list[Cell]]:
    titles = {each.skill.id: each.skill.title for each in report.skills if each.begun}
    header = ["Roll No", "Name", "Answered", "Right unaided", "Last practised", "Skills mastered", "Stuck on"]
    header += [
        "Needs help",
        "May be guessing",
        "Answers too fast",
        "Activity",
        "Too early to tell",
        "Mistakes",
        "Low marks on the latest paper",
    ]
    rows: list[list[Cell]] = [[*header, *(f"{title} (%)" for title in titles.values())]]
    made = defaultdict(list)
    for mistake in report.mistakes:
        for pupil, times in mistake.pupils:
            made[pupil.id].append(f"{mistake.trap.name} ({times})")
    for each in report.standings:
        cells = map(each.cells.get, titles)
        rows.append(
            [
                each.pupil.roll,
                each.pupil.name,
                each.answered,
                each.earned,
                each.last_day,
                each.mastered,
                "; ".join(titles[skill] for skill in each.stuck_on),
                "Yes" if each.needs_help else None,
                "Yes" if each.is_rushing else None,
                each.rushed,
                _activity(each),
                "; ".join(titles[skill] for skill, cell in each.cells.items() if not cell.is_known),
                "; ".join(made[each.pupil.id]),
                _low_paper(each),
                *(cell.percent if cell and cell.is_known else None for cell in cells),
            ]
        )
    return rows


def _low_paper(standing: Standing) -> str | None:
    if (paper := standing.low_paper) is None:
        return None
    marks = (write_marks(each, paper.test.rules) for each in (paper.score, paper.test.maximum))
    return " out of ".join(marks) + (f", with {len(paper.blanks)} left blank" if paper.blanks else "")


def _activity(standing: Standing) -> str:
    if not standing.answered:
        return "Wrote a paper, with no answers" if standing.has_started else "Not started"
    return f"Nothing for {QUIET_DAYS} days or more" if standing.is_quiet else "Practising"


def _standings(catalogue: Catalogue, report: Report) -> list[list[Cell]]:
    """The heat map, with a row for each of its cells."""
    header = ["Roll No", "Name", "Skill", "Standing", "Level (%)", "Answered", "Right"]
    rows: list[list[Cell]] = [[*header, "Right with help", "Right but too fast", "Right but seen before"]]
    for each in report.standings:
        for skill, cell in each.cells.items():
            count, level = cell.count, cell.percent if cell.is_known else None
            counts = [count.answered, count.right, count.helped, count.hasty, count.repeated]
            title = catalogue.skills[skill].title
            rows.append([each.pupil.roll, each.pupil.name, title, BANDS[cell.band], level, *counts])
    return rows


def _skills(catalogue: Catalogue, report: Report) -> list[list[Cell]]:
    topics = catalogue.topics
    rows: list[list[Cell]] = [
        [
            "Topic",
            "Skill",
            "Begun",
            "Stuck",
            "Mastered",
            "Class level (%)",
            "Commonest mistake",
            "Who is stuck",
        ]
    ]
    for each in report.skills:
        counts = [each.begun, len(each.stuck), each.mastered, each.percent]
        mistake = each.mistake.trap.name if each.mistake else None
        stuck = _named(standing.pupil for standing in each.stuck)
        rows.append([topics[each.skill.topic].title, each.skill.title, *counts, mistake, stuck])
    return rows


def _mistakes(report: Report) -> list[list[Cell]]:
    rows: list[list[Cell]] = [
        ["Mistake", "Pupils", "Times", "Example", "Answer given", "Right answer", "Remedy", "Made by"]
    ]
    for each in report.mistakes:
        question, names = each.example.question, _named(pupil for pupil, _ in each.pupils)
        example = [question.text, each.given, question.answer.text]
        rows.append([each.trap.name, len(each.pupils), each.times, *example, each.trap.remedy, names])
    return rows


def _named(pupils: Iterable[Pupil]) -> str:
    return "; ".join(f"{each.name} ({each.roll})" if each.roll else each.name for each in pupils)
