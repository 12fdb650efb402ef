"""Adding to a bank and changing it. History keeps each question as it was asked, and never changes."""

import hashlib
import json
import secrets
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, delete, func, insert, select, update

from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSet, require_sound
from quizapp.questions.question import LEVELS, Question
from quizapp.questions.source import ID_PREFIX
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.banks.records import (
    FIXED,
    TEMPLATE,
    Filing,
    find_items,
    item_id_of,
    load_item,
    own_skills,
)
from quizapp.services.banks.sources import as_asked
from quizapp.services.common.errors import FieldError
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.banks import bank_items, bank_skills, banks

MAX_ITEMS = 5_000
MAX_BANK_BYTES = 30 * 1024 * 1024
MAX_SKILLS = 200
MAX_NAME = 60  # of a subject, a skill or a tag
MAX_TAGS = 10


@dataclass(frozen=True, slots=True)
class NewSkill:
    subject: str
    title: str


@dataclass(frozen=True, slots=True)
class Submission:
    """An item that is ready to store."""

    kind: str
    content: dict[str, Any]
    fingerprint: str  # alike for items that a student would call the same
    filing: Filing
    new_skill: NewSkill | None = None  # takes the place of the filing's

    @classmethod
    def of_fixed(cls, fixed: FixedSet, filing: Filing, new_skill: NewSkill | None = None) -> "Submission":
        require_sound(fixed)
        return cls(FIXED, fixed.to_stored(), fixed.fingerprint, filing, new_skill)

    @classmethod
    def of_template(
        cls, toml: str, made_from: dict[str, Any] | None, filing: Filing, new_skill: NewSkill | None = None
    ) -> "Submission":
        """The caller has tried it. `made_from` is what fills in the form for variations again."""
        content = {"toml": toml} | ({"made_from": made_from} if made_from else {})
        return cls(TEMPLATE, content, hashlib.sha256(toml.encode()).hexdigest(), filing, new_skill)


def add_items(
    database: Database,
    catalogue: Catalogue,
    teacher_id: int,
    submissions: Sequence[Submission],
    now: datetime,
) -> list[tuple[int, bool]]:
    """All or none. Each one's id, and whether it is new: what the bank has already is not added again."""
    with database.write() as connection:
        lock_learner(connection, teacher_id)
        return add_within(connection, catalogue, teacher_id, submissions, now)


def change_item(
    database: Database,
    catalogue: Catalogue,
    teacher_id: int,
    item_id: int,
    revision: int,
    submission: Submission,
    now: datetime,
) -> None:
    """`revision` is the one that the teacher was looking at."""
    with database.write() as connection:
        lock_learner(connection, teacher_id)
        item = load_item(connection, item_id, teacher_id)
        filing = _filed(connection, catalogue, teacher_id, submission)
        same_content = json.dumps(item.content, sort_keys=True) == json.dumps(
            submission.content, sort_keys=True
        )
        if same_content and filing == item.filing:
            return
        if revision != item.revision:
            raise ChangedMeanwhile(item.revision)
        columns = _columns(submission, filing) | {"revision": item.revision + 1}
        changed = update(bank_items).filter_by(id=item_id)
        connection.execute(changed.values(columns | ({} if same_content else {"changed_at": now})))
        _note_change(connection, teacher_id)


def copy_key(
    database: Database, teacher_id: int, corrected: Question, keep_solution: bool, now: datetime
) -> bool:
    """Gives the bank a key that was corrected in a test. False if its question there is gone or reworded."""
    with database.write() as connection:
        lock_learner(connection, teacher_id)
        same = bank_items.c.owner_id == teacher_id, bank_items.c.id == item_id_of(corrected.template)
        for item in find_items(connection, *same):
            fixed, place = FixedSet.from_stored(item.content), (corrected.part or 1) - 1
            if [_face(each) for each in as_asked(fixed)[place : place + 1]] == [_face(corrected)]:
                questions = list(fixed.questions)
                questions[place] = replace(
                    questions[place],
                    right=next((n for n, option in enumerate(corrected.options) if option.correct), None),
                    answer="" if corrected.options else corrected.answer.text,
                    unit="" if corrected.options else corrected.answer.unit,
                    solution=questions[place].solution if keep_solution else "",
                )
                content = replace(fixed, questions=tuple(questions)).to_stored()
                changed = update(bank_items).filter_by(id=item.id)
                connection.execute(
                    changed.values(content=content, revision=item.revision + 1, changed_at=now)
                )
                _note_change(connection, teacher_id)
                return True
    return False


def _face(question: Question) -> tuple[str, ...]:
    return question.text, *(option.text for option in question.options)


class ChangedMeanwhile(QuizError):
    def __init__(self, revision: int) -> None:
        super().__init__("This question has changed since you opened it. Save again to keep what is here.")
        self.revision = revision


def set_for_items(database: Database, teacher_id: int, item_ids: Collection[int], **columns: Any) -> int:
    """Retires, shares or keeps back those of these items that are the teacher's. Returns how many."""
    theirs = update(bank_items).where(bank_items.c.owner_id == teacher_id, bank_items.c.id.in_(item_ids))
    with database.write() as connection:
        lock_learner(connection, teacher_id)
        count = connection.execute(theirs.values(**columns, revision=bank_items.c.revision + 1)).rowcount
        _note_change(connection, teacher_id)
    return count


def delete_items(database: Database, teacher_id: int, item_ids: Collection[int]) -> int:
    """Only retired ones go, so that one slip of the finger loses nothing."""
    item = bank_items.c
    retired = delete(bank_items).where(item.owner_id == teacher_id, item.retired_at.is_not(None))
    with database.write() as connection:
        return connection.execute(retired.where(item.id.in_(item_ids))).rowcount


def copy_shared(
    database: Database, catalogue: Catalogue, teacher_id: int, item_ids: Collection[int], now: datetime
) -> int:
    """A copy is the teacher's own, and stays if the original is changed or withdrawn. Returns how many."""
    item = bank_items.c
    wanted = item.id.in_(item_ids), item.shared, item.retired_at.is_(None)
    with database.write() as connection:
        lock_learner(connection, teacher_id)
        items = find_items(connection, *wanted)
        prints = dict(connection.execute(select(item.id, item.fingerprint).where(*wanted)).all())
        theirs = own_skills(connection, bank_skills.c.owner_id.in_({each.owner_id for each in items}))
        names = {skill.id: NewSkill(skill.subject, skill.title) for skill in theirs}
        copies = [
            Submission(
                each.kind,
                each.content,
                prints[each.id],
                replace(each.filing, shared=False),
                names.get(each.filing.skill),
            )
            for each in items
        ]
        return sum(is_new for _, is_new in add_within(connection, catalogue, teacher_id, copies, now))


def add_within(
    connection: Connection,
    catalogue: Catalogue,
    teacher_id: int,
    submissions: Sequence[Submission],
    now: datetime,
) -> list[tuple[int, bool]]:
    """`add_items`, inside a write that has locked the teacher."""
    held = select(bank_items.c.fingerprint, bank_items.c.id).filter_by(owner_id=teacher_id)
    ids: dict[str, int] = dict(connection.execute(held).all())
    filings: dict[tuple[Filing, NewSkill | None], Filing] = {}
    results = []
    for each in submissions:
        if is_new := each.fingerprint not in ids:
            if (place := (each.filing, each.new_skill)) not in filings:
                filings[place] = _filed(connection, catalogue, teacher_id, each)
            row = _columns(each, filings[place])
            row |= {"owner_id": teacher_id, "revision": 1, "created_at": now, "changed_at": now}
            ids[each.fingerprint] = connection.execute(
                insert(bank_items).returning(bank_items.c.id), row
            ).scalar_one()
        results.append((ids[each.fingerprint], is_new))
    if filings:
        _note_change(connection, teacher_id)
    return results


def _columns(submission: Submission, filing: Filing) -> dict[str, Any]:
    return asdict(filing) | {
        "kind": submission.kind,
        "content": submission.content,
        "fingerprint": submission.fingerprint,
        "size": len(json.dumps(submission.content)),
    }


def _filed(connection: Connection, catalogue: Catalogue, teacher_id: int, submission: Submission) -> Filing:
    filing = submission.filing
    tags = tuple(
        {_name(tag, "tags").casefold(): _name(tag, "tags") for tag in filing.tags if tag.strip()}.values()
    )
    if len(tags) > MAX_TAGS:
        raise FieldError("tags", f"Give at most {MAX_TAGS} tags.")
    if filing.level not in LEVELS:
        raise FieldError("level", "Choose easy, medium or hard.")
    skills = own_skills(connection, bank_skills.c.owner_id == teacher_id)
    if new := submission.new_skill:
        subject, title = _name(new.subject, "subject"), _name(new.title, "own_skill")
        subject = next((s.subject for s in skills if s.subject.casefold() == subject.casefold()), subject)
        found = [s for s in skills if s.subject == subject and s.title.casefold() == title.casefold()]
        if not found:
            if len(skills) >= MAX_SKILLS:
                raise FieldError(
                    "own_skill", f"You have {MAX_SKILLS} skills of your own. Choose one of those."
                )
            connection.execute(insert(bank_skills).values(owner_id=teacher_id, subject=subject, title=title))
            found = own_skills(connection, bank_skills.c.owner_id == teacher_id)
        return replace(filing, skill=found[-1].id, tags=tags)
    is_ours = filing.skill in catalogue.skills and not filing.skill.startswith(ID_PREFIX)
    if not is_ours and all(skill.id != filing.skill for skill in skills):
        raise FieldError("skill", "Choose a skill from the list.")
    return replace(filing, tags=tags)


def _name(typed: str, field: str) -> str:
    name = " ".join(typed.split())
    if not 1 <= len(name) <= MAX_NAME:
        raise FieldError(field, f"Give a name of 1 to {MAX_NAME} characters.")
    return name


def _note_change(connection: Connection, teacher_id: int) -> None:
    """Refuses the whole write if it has taken the bank past a limit."""
    totals = select(func.count(), func.sum(bank_items.c.size)).filter_by(owner_id=teacher_id)
    count, size = connection.execute(totals).one()
    if count > MAX_ITEMS or (size or 0) > MAX_BANK_BYTES:
        raise QuizError(
            f"A bank holds at most {MAX_ITEMS:,} questions and {MAX_BANK_BYTES // 2**20} MB, and this would "
            "be more. Nothing was saved. Retire some questions and delete them to make room."
        )
    upsert(connection, banks, {"owner_id": teacher_id, "version": secrets.token_hex(8)})
