"""A worksheet becomes a paper-only class test, whose papers are its sets, so that its marks have a home."""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from sqlalchemy import Connection, insert, select, update

from quizapp.errors import QuizError
from quizapp.exams.paper_cells import MARK_PARTS
from quizapp.exams.rules import MAX_SECTION_TITLE, MAX_SECTIONS, Rules, Section
from quizapp.exams.scheme import AnyOf, PaperScheme
from quizapp.exports.sections import Numbering, section_places
from quizapp.exports.worksheet import Worksheet
from quizapp.questions.catalogue import Catalogue
from quizapp.rosters.roster import ListedPupil
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.classes.matching import match_pupils
from quizapp.services.classes.records import Pupil, SchoolClass, pupils_of
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.setup import PaperSet, add_test
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests, class_worksheets, named_sets
from quizapp.store.tables.paper_marks import marked_worksheets
from quizapp.store.tables.sittings import sittings, timed_tests
from quizapp.store.tables.worksheets import worksheets

# Rules need a length, and questions a pace. Neither is shown or used for what was written on paper.
_UNUSED_MINUTES, _UNUSED_SECONDS = 1, 60


@dataclass(frozen=True, slots=True)
class _Printed:
    sheet: Worksheet
    remedial: bool


def grid_of(connection: Connection, class_id: int, worksheet_id: int) -> int | None:
    """The test that holds this class's marks for the worksheet, once its grid has been opened."""
    ours = class_tests.c.test_id == marked_worksheets.c.test_id
    found = select(marked_worksheets.c.test_id).filter_by(worksheet_id=worksheet_id).join(class_tests, ours)
    test_id: int | None = connection.scalar(found.where(class_tests.c.class_id == class_id))
    return test_id


def open_grid(
    database: Database,
    catalogue: Catalogue,
    group: SchoolClass,
    teacher_id: int,
    worksheet_id: int,
    now: datetime,
) -> int:
    """The id of the test, which is the same each time. The worksheet is the class's, or this teacher's own.

    A set with a name on it goes to that pupil. Sets with none are dealt in the order of the register.
    """
    with database.write() as connection:
        lock_open_class(connection, group)
        if found := grid_of(connection, group.id, worksheet_id):
            return found
        printed = _printed(connection, group, teacher_id, worksheet_id)
        sheet = printed.sheet
        test_id = add_test(connection, sheet.layout.title, _papers(catalogue, sheet), now)
        flags = {"paper_only": True, "own_questions": printed.remedial, "closes_at": now}
        connection.execute(update(timed_tests).filter_by(id=test_id).values(flags))
        asked = {question.skill for each in sheet.sets for question in each.questions}
        skills = [skill for skill in catalogue.skills if skill in asked]
        connection.execute(insert(class_tests).values(test_id=test_id, class_id=group.id, skills=skills))
        connection.execute(insert(marked_worksheets).values(test_id=test_id, worksheet_id=worksheet_id))
        pupils = pupils_of(connection, group.id)
        if dealt := _printed_for(connection, worksheet_id, pupils) or _deal(sheet, pupils):
            seats = [{"learner_id": pupil, "paper": paper} for pupil, paper in dealt.items()]
            connection.execute(insert(sittings).values(test_id=test_id, position=1, extra_minutes=0), seats)
        return test_id


def _printed(connection: Connection, group: SchoolClass, teacher_id: int, worksheet_id: int) -> _Printed:
    query = select(*worksheets.c["owner_id", "content"], *class_worksheets.c["class_id", "remedial"])
    query = query.outerjoin_from(worksheets, class_worksheets).where(worksheets.c.id == worksheet_id)
    row = connection.execute(query).first()
    if row is None or (row.class_id != group.id and row.owner_id != teacher_id):
        raise NotFound("There is no such worksheet among yours.")
    if row.content is None:
        raise QuizError("This worksheet has no questions yet. Make its PDF first, and then enter the marks.")
    return _Printed(Worksheet.from_stored(json.loads(zlib.decompress(row.content))), bool(row.remedial))


def _papers(catalogue: Catalogue, sheet: Worksheet) -> PaperSet:
    lengths = {len(each.questions) for each in sheet.sets}
    if len(lengths) > 1:
        raise QuizError("Marks can be entered only if every set has the same number of questions.")
    rows = []
    for paper, each in enumerate(sheet.sets, 1):
        for position, question in enumerate(each.questions, 1):
            template = catalogue.templates.get(question.template)
            rows.append(
                {
                    "paper": paper,
                    "position": position,
                    "question": question.to_stored(),
                    "difficulty": float(template.difficulty) if template else 0.0,
                    "exam_seconds": template.seconds if template else _UNUSED_SECONDS,
                }
            )
    covered = {question.topic for each in sheet.sets for question in each.questions}
    topics = tuple(topic for topic in catalogue.topics if topic in covered)
    return PaperSet(rules_of_paper(sheet.numbering(0)), topics, len(sheet.sets), tuple(rows))


def rules_of_paper(numbering: Numbering) -> Rules:
    """Marks are totalled by section too, where the sections are as few and as plainly named as a test's."""
    items, titles = numbering.items, [section.title for section in numbering.sections]
    choices: list[AnyOf] = []
    for section, places in zip(numbering.sections, section_places(numbering.sections), strict=True):
        numbered = groupby(places, key=lambda place: items[place].number)
        questions = [tuple(place + 1 for place in sides) for _, sides in numbered]
        if section.attempt:
            choices.append(AnyOf(section.attempt, tuple(questions)))
        else:
            choices += (AnyOf(1, (sides,)) for sides in questions if len(sides) > 1)
    scheme = PaperScheme(
        tuple(item.label for item in items),
        tuple(item.marks for item in items),
        tuple(item.wrong for item in items),
        tuple(choices),
    )
    sections = [
        Section(each.title, each.size, _UNUSED_MINUTES, wrong=each.wrong) for each in numbering.sections
    ]
    named = {title.casefold() for title in titles if 1 <= len(title) <= MAX_SECTION_TITLE}
    if not len(titles) == len(named) <= MAX_SECTIONS:
        sections = [Section("", len(items), _UNUSED_MINUTES, wrong=min(scheme.wrong))]
    return Rules.of_sections(sections, scheme=scheme, mark_parts=MARK_PARTS)


def _printed_for(connection: Connection, worksheet_id: int, pupils: Sequence[Pupil]) -> dict[int, int]:
    """Each pupil's set, for a class's own sheets. It holds for namesakes, and after a name is corrected."""
    owners = select(*named_sets.c["learner_id", "place"]).filter_by(worksheet_id=worksheet_id)
    present = {pupil.id for pupil in pupils}
    return {pupil: place + 1 for pupil, place in connection.execute(owners) if pupil in present}


def _deal(sheet: Worksheet, pupils: Sequence[Pupil]) -> dict[int, int]:
    """Each pupil's set. A name that is not surely one pupil's is left for the teacher to place."""
    plates = [
        (paper, each.pupil) for paper, each in enumerate(sheet.sets, 1) if each.pupil.name or each.pupil.roll
    ]
    if not plates:
        return {pupil.id: place % len(sheet.sets) + 1 for place, pupil in enumerate(pupils)}
    matches = match_pupils([ListedPupil(plate.roll, plate.name, paper) for paper, plate in plates], pupils)
    return {each.pupil.id: each.listed.row for each in matches if each.pupil and each.verdict == "known"}
