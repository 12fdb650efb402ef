"""A class report as the sheets of a workbook."""

from quizapp.exports.spreadsheets import Cell, Sheet
from quizapp.questions.catalogue import Catalogue
from quizapp.services.classes.report import Report


def report_sheets(catalogue: Catalogue, report: Report) -> dict[str, Sheet]:
    return {
        "pupils": Sheet("Pupils", _pupils(report), frozen_columns=2),
        "skills": Sheet("Skills", _skills(catalogue, report)),
        "mistakes": Sheet("Mistakes", _mistakes(report), frozen_columns=1),
    }


def _pupils(report: Report) -> list[list[Cell]]:
    titles = {each.skill.id: each.skill.title for each in report.skills}
    header = ["Roll No", "Name", "Answered", "Right unaided", "Last practised", "Skills mastered", "Stuck on"]
    rows: list[list[Cell]] = [[*header, *(f"{title} (%)" for title in titles.values())]]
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
                *(cell.percent if cell and cell.is_known else None for cell in cells),
            ]
        )
    return rows


def _skills(catalogue: Catalogue, report: Report) -> list[list[Cell]]:
    topics = catalogue.topics
    rows: list[list[Cell]] = [
        ["Topic", "Skill", "Begun", "Stuck", "Mastered", "Class level (%)", "Commonest mistake"]
    ]
    for each in report.skills:
        counts = [each.begun, len(each.stuck), each.mastered, each.percent]
        mistake = each.mistake.trap.name if each.mistake else None
        rows.append([topics[each.skill.topic].title, each.skill.title, *counts, mistake])
    return rows


def _mistakes(report: Report) -> list[list[Cell]]:
    rows: list[list[Cell]] = [
        ["Mistake", "Pupils", "Times", "Example", "Answer given", "Right answer", "Remedy", "Made by"]
    ]
    for each in report.mistakes:
        question, names = each.example.question, "; ".join(pupil.name for pupil, _ in each.pupils)
        example = [question.text, each.given, question.answer.text]
        rows.append([each.trap.name, len(each.pupils), each.times, *example, each.trap.remedy, names])
    return rows
