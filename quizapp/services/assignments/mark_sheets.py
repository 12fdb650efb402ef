"""A test's results as spreadsheet rows."""

from datetime import datetime
from fractions import Fraction
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, select

from quizapp.exams.rules import write_marks
from quizapp.exports.spreadsheets import Cell, Sheet
from quizapp.maths.rounding import round_half_up
from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.marks import MarkList, MarkRow, Outcome, also_accepted, mark_list, outcomes
from quizapp.services.assignments.skill_marks import SkillMarks, marks_by_skill
from quizapp.services.classes.records import SchoolClass
from quizapp.services.timed.queries import seats_of
from quizapp.store.database import Database
from quizapp.store.tables.sittings import sitting_answers, sittings


def result_sheets(
    database: Database, catalogue: Catalogue, group: SchoolClass, test_id: int, zone: ZoneInfo, now: datetime
) -> dict[str, Sheet]:
    with database.read() as connection:
        marks = mark_list(connection, group, test_id, now)
        by_question = _by_question(
            catalogue, marks, outcomes(connection, marks.test), also_accepted(connection, marks.test)
        )
        if marks.test.own_questions:
            by_question = _by_skill(catalogue, marks_by_skill(connection, group, marks.test))
        return {
            "pupils": Sheet("Pupils", _by_pupil(connection, marks, zone), frozen_columns=2),
            "questions": Sheet("Questions", by_question, frozen_columns=1),
        }


def _by_pupil(connection: Connection, marks: MarkList, zone: ZoneInfo) -> list[list[Cell]]:
    test, answers = marks.test, sitting_answers.c
    given = select(answers.sitting_id, answers.position, answers.points).join(sittings)
    given = given.where(seats_of(test.id), answers.correct.is_not(None), ~answers.left_out)
    points = {(sitting, position): points for sitting, position, points in connection.execute(given)}
    worth = {each: _rounded(Fraction(each, test.rules.points_per_mark)) for each in set(points.values())}
    positions = range(1, test.rules.questions + 1)
    rows: list[list[Cell]] = [
        [
            *("Roll", "Name", "Status", "Set", "Marks", "Out of", "Per cent", "Right", "Wrong", "Blank"),
            *(
                f"Marks in {section.title} (of {write_marks(test.maximum_of(section))})"
                for section in test.rules.divided_into
            ),
            *("Started", "Finished", "Extra minutes"),
            *(f"Q{test.rules.label(at)}" + " (void)" * (at in test.voided) for at in positions),
        ]
    ]
    for entry in marks.entries:
        pupil, candidate = entry.pupil, entry.candidate
        status = entry.status + _about_the_paper(entry) + (", left the class" if pupil.ended_at else "")
        if candidate is None:
            rows.append([pupil.roll, pupil.name, status, *[None] * (len(rows[0]) - 3)])
            continue
        sitting = candidate.sitting
        figures: list[Cell] = [None] * (6 + len(test.rules.divided_into))
        each: list[Cell] = [None] * len(positions)
        if (score := sitting.score) is not None:
            figures = [_rounded(figure) for figure in (score, test.maximum, 100 * score / test.maximum)]
            figures += (
                candidate.right,
                candidate.wrong,
                candidate.blank,
                *map(_rounded, candidate.by_section),
            )
            each = [
                worth[points[sitting.id, at]]
                if (sitting.id, at) in points and at not in test.voided
                else None
                for at in positions
            ]
        moments = (None, None) if sitting.on_paper else (sitting.started_at, sitting.finished_at)
        times = [moment and moment.astimezone(zone) for moment in moments]
        rows.append(
            [pupil.roll, pupil.name, status, sitting.paper, *figures, *times, sitting.extra_minutes, *each]
        )
    if any(entry.make_up for entry in marks.entries):
        rows[0] += ("Make-up marks", "Make-up out of")
        for row, entry in zip(rows[1:], marks.entries, strict=True):
            later = entry.make_up
            row += (
                (_rounded(later.score or Fraction()), _rounded(later.test.maximum)) if later else (None, None)
            )
    return rows


def _about_the_paper(entry: MarkRow) -> str:
    if entry.paper_too:
        return " online, with a written paper that does not count"
    if not (entry.candidate and entry.candidate.sitting.on_paper):
        return ""
    missing = entry.candidate.not_entered
    return f" on paper, {missing} not entered" if missing else " on paper"


def _by_question(
    catalogue: Catalogue, marks: MarkList, found: list[Outcome], accepted: dict[int, list[tuple[int, str]]]
) -> list[list[Cell]]:
    rows: list[list[Cell]] = [
        [
            *("Question", "Skill", "Kind", "Voided", "Right", "Wrong", "Blank", "Per cent right"),
            *("Mean seconds", "Named mistakes", "Text in set 1", "Answer in set 1"),
        ]
    ]
    for each in found:
        question, skill = each.question, catalogue.skills.get(each.question.skill)
        rows.append(
            [
                *(
                    int(label) if (label := marks.test.rules.label(each.position)).isdigit() else label,
                    skill.title if skill else "" if question.fixed else question.skill,
                    question.title,
                ),
                "Yes" if each.position in marks.test.voided else None,
                *(each.right, each.wrong, each.blank, each.percent_right, each.mean_seconds),
                "; ".join(f"{trap.name} ({count})" for trap, count in each.mistakes),
                *(question.text, question.answer.text),
            ]
        )
    if marks.test.rules.divided_into:
        rows[0].insert(1, "Section")
        for row, each in zip(rows[1:], found, strict=True):
            row.insert(1, marks.test.rules.section_of(each.position).title)
    if accepted:
        rows[0].append("Also accepted")
        for row, each in zip(rows[1:], found, strict=True):
            row.append("; ".join(f"Set {paper}: {text}" for paper, text in accepted.get(each.position, ())))
    return rows


def _by_skill(catalogue: Catalogue, found: list[SkillMarks]) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["Skill", "Right", "Wrong", "Blank", "Per cent right", "Named mistakes"]]
    for each in found:
        skill = catalogue.skills.get(each.skill)
        counts = (each.outcomes[outcome] for outcome in ("right", "wrong", "skipped"))
        mistakes = "; ".join(f"{name} ({times})" for name, times in each.mistakes.most_common())
        rows.append([skill.title if skill else each.skill, *counts, each.percent_right, mistakes])
    return rows


def _rounded(value: Fraction) -> Fraction:
    return round_half_up(value, 2)
