"""The rank list and the comparison of batches as a workbook's sheets."""

from collections.abc import Sequence
from fractions import Fraction

from quizapp.exams.sitting import TimedTest
from quizapp.exports.spreadsheets import Cell, Sheet
from quizapp.maths.rounding import round_half_up
from quizapp.services.assignments.batches import ClassBatch
from quizapp.services.assignments.comparison import BatchFigures
from quizapp.services.assignments.rank_list import RankList
from quizapp.services.classes.records import DELETED_CLASS


def batch_name(batch: ClassBatch | None) -> str:
    return "All classes" if batch is None else batch.name or DELETED_CLASS


def rank_sheets(ranks: RankList, figures: Sequence[BatchFigures]) -> list[Sheet]:
    sheets = [Sheet("Rank list", _ranked(ranks), frozen_columns=3), Sheet("Absent", _absent(ranks))]
    if not figures:
        return sheets
    names = [batch_name(each.batch) for each in figures]
    titles = [f"{name} (% right)" for name in names]
    topics: list[list[Cell]] = [["Topic", *titles]]
    topics += (
        [title, *(_per_cent(each.topic_shares.get(title)) for each in figures)]
        for title in figures[-1].topic_shares
    )
    questions: list[list[Cell]] = [["Question", *titles]]
    questions += (
        [_number(ranks.test, at), *(_per_cent(each.question_shares.get(at)) for each in figures)]
        for at in figures[-1].question_shares
    )
    return [
        *sheets,
        Sheet("Classes", _compared(ranks.test, figures), frozen_columns=1),
        Sheet("Topics", topics, frozen_columns=1),
        Sheet("Questions", questions, frozen_columns=1),
    ]


def _ranked(ranks: RankList) -> list[list[Cell]]:
    test = ranks.test
    header: list[Cell] = ["Rank", "Roll", "Name", "Class", "Rank in class"]
    header += ("Marks", "Out of", "Per cent", "Right", "Wrong")
    rows = [header + [f"Marks in {section.title}" for section in test.rules.divided_into]]
    for paper in ranks.papers:
        pupil, candidate = paper.pupil, paper.candidate
        rows.append(
            [
                paper.rank,
                pupil.roll if pupil else None,
                pupil.name if pupil else "Name not shown",
                batch_name(paper.batch),
                paper.rank_in_batch,
                *map(_rounded, (paper.marks, test.maximum, 100 * paper.marks / test.maximum)),
                candidate.right,
                candidate.wrong,
                *map(_rounded, candidate.by_section),
            ]
        )
    return rows


def _absent(ranks: RankList) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["Roll", "Name", "Class", "Make-up marks"]]
    for each in ranks.absent:
        later = each.make_up.score if each.make_up else None
        rows.append(
            [
                each.pupil.roll,
                each.pupil.name,
                batch_name(each.batch),
                None if later is None else _rounded(later),
            ]
        )
    return rows


def _compared(test: TimedTest, figures: Sequence[BatchFigures]) -> list[list[Cell]]:
    header: list[Cell] = ["Class", "Took it", "Average", "Median", "Highest", "Out of"]
    rows = [header + [f"Average in {section.title}" for section in test.rules.divided_into]]
    for each in figures:
        marks = (each.mean, each.median, each.best, test.maximum, *each.section_means)
        rows.append([batch_name(each.batch), each.sat, *map(_rounded, marks)])
    return rows


def _number(test: TimedTest, position: int) -> Cell:
    label = test.rules.label(position)
    return int(label) if label.isdecimal() else label


def _per_cent(share: Fraction | None) -> Fraction | None:
    return None if share is None else _rounded(100 * share)


def _rounded(value: Fraction) -> Fraction:
    return round_half_up(value, 2)
