"""Importing a file of questions: it is read, looked over and mended, and then added whole."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Connection, delete, insert, select, update

from quizapp.banks.reading import ReadItem
from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSet, require_sound
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.banks.editing import MAX_NAME, MAX_TAGS, NewSkill, Submission, add_within
from quizapp.services.banks.records import BankItem, Filing, find_items
from quizapp.services.common.errors import NotFound
from quizapp.store.database import Database
from quizapp.store.tables.banks import bank_import_items, bank_imports, bank_items

MOST_WAITING = 5
KEPT_FOR = timedelta(days=7)
_USUAL_SUBJECT = "My questions"


@dataclass(frozen=True, slots=True)
class ImportRow:
    position: int
    read: ReadItem
    left_out: bool
    twin: BankItem | None = None  # in the bank already
    repeats: str = ""  # the place of an earlier one in the file that is the same

    @property
    def is_unclear(self) -> bool:
        return bool(self.read.problems) and not (self.left_out or self.twin)

    @property
    def is_new(self) -> bool:
        return not (self.left_out or self.read.problems or self.twin or self.repeats)

    @property
    def twin_has_another_key(self) -> bool:
        if self.twin is None or self.read.problems:
            return False
        return _keys(FixedSet.from_stored(self.twin.content)) != _keys(self.read.fixed)


@dataclass(frozen=True, slots=True)
class WaitingImport:
    id: int
    name: str
    created_at: datetime


def begin_import(
    database: Database, teacher_id: int, name: str, items: Sequence[ReadItem], now: datetime
) -> int:
    """The oldest of a teacher's unfinished imports makes way."""
    with database.write() as connection:
        lock_learner(connection, teacher_id)
        older = [each.id for each in _waiting(connection, teacher_id)[MOST_WAITING - 1 :]]
        connection.execute(delete(bank_imports).where(bank_imports.c.id.in_(older)))
        begun = insert(bank_imports).values(owner_id=teacher_id, name=name[:120], created_at=now)
        import_id: int = connection.execute(begun.returning(bank_imports.c.id)).scalar_one()
        rows = [{"position": place, "item": _stored(item)} for place, item in enumerate(items, 1)]
        connection.execute(insert(bank_import_items).values(import_id=import_id, left_out=False), rows)
        return import_id


def waiting_imports(database: Database, teacher_id: int) -> list[WaitingImport]:
    with database.read() as connection:
        return _waiting(connection, teacher_id)


def open_import(database: Database, teacher_id: int, import_id: int) -> tuple[WaitingImport, list[ImportRow]]:
    with database.read() as connection:
        return _own(connection, teacher_id, import_id), _rows(connection, teacher_id, import_id)


def mend(
    database: Database, teacher_id: int, import_id: int, read: ReadItem, position: int, fixed: FixedSet
) -> None:
    """The teacher has seen the problems, and this is their answer to them."""
    require_sound(fixed)
    with database.write() as connection:
        _own(connection, teacher_id, import_id)
        one = update(bank_import_items).filter_by(import_id=import_id, position=position)
        connection.execute(one.values(item=_stored(replace(read, fixed=fixed, problems=())), left_out=False))


def leave_out(
    database: Database, teacher_id: int, import_id: int, positions: Collection[int], out: bool
) -> None:
    chosen = update(bank_import_items).where(bank_import_items.c.position.in_(positions))
    with database.write() as connection:
        _own(connection, teacher_id, import_id)
        connection.execute(chosen.filter_by(import_id=import_id).values(left_out=out))


def finish_import(
    database: Database,
    catalogue: Catalogue,
    teacher_id: int,
    import_id: int,
    filed: tuple[Filing, NewSkill | None],
    follow_file: bool,
    now: datetime,
) -> int:
    """All or nothing. Returns how many questions were added. With `follow_file`, its own filing wins."""
    with database.write() as connection:
        lock_learner(connection, teacher_id)
        _own(connection, teacher_id, import_id)
        rows = _rows(connection, teacher_id, import_id)
        if unclear := [row for row in rows if row.is_unclear]:
            raise QuizError(
                f"{unclear[0].read.place} is still unclear. Mend it or leave it out. Nothing was added."
            )
        new = [row.read for row in rows if row.is_new]
        submissions = [
            Submission.of_fixed(each.fixed, *(_as_in_file(each, catalogue, *filed) if follow_file else filed))
            for each in new
        ]
        add_within(connection, catalogue, teacher_id, submissions, now)
        connection.execute(delete(bank_imports).filter_by(id=import_id))
    return sum(len(each.fixed.questions) for each in new)


def cancel_import(database: Database, teacher_id: int, import_id: int) -> None:
    with database.write() as connection:
        connection.execute(delete(bank_imports).filter_by(id=_own(connection, teacher_id, import_id).id))


def forget_old_imports(database: Database, now: datetime) -> None:
    with database.write() as connection:
        connection.execute(delete(bank_imports).where(bank_imports.c.created_at < now - KEPT_FOR))


def _waiting(connection: Connection, teacher_id: int) -> list[WaitingImport]:
    """Newest first."""
    theirs = select(*bank_imports.c["id", "name", "created_at"]).filter_by(owner_id=teacher_id)
    return [WaitingImport(*row) for row in connection.execute(theirs.order_by(bank_imports.c.id.desc()))]


def _own(connection: Connection, teacher_id: int, import_id: int) -> WaitingImport:
    for each in _waiting(connection, teacher_id):
        if each.id == import_id:
            return each
    raise NotFound("That import is finished or cancelled. Look in your questions, or import the file again.")


def _rows(connection: Connection, teacher_id: int, import_id: int) -> list[ImportRow]:
    stored = select(bank_import_items).filter_by(import_id=import_id).order_by(bank_import_items.c.position)
    rows = [ImportRow(row.position, _loaded(row.item), row.left_out) for row in connection.execute(stored)]
    prints = [row.read.fixed.fingerprint for row in rows]
    alike = bank_items.c.owner_id == teacher_id, bank_items.c.fingerprint.in_(prints)
    twins = {FixedSet.from_stored(item.content).fingerprint: item for item in find_items(connection, *alike)}
    first: dict[str, ReadItem] = {}
    for place, (row, mark) in enumerate(zip(rows, prints, strict=True)):
        if row.left_out or row.read.problems:
            # One that was given its key in an earlier import is not asked about again.
            rows[place] = replace(row, twin=twins.get(mark))
            continue
        earlier = first.setdefault(mark, row.read)
        if _keys(earlier.fixed) != _keys(row.read.fixed):
            problem = f"{earlier.place} is the same question, with another key."
            rows[place] = replace(row, read=replace(row.read, problems=(problem,)))
        else:
            rows[place] = replace(
                row, twin=twins.get(mark), repeats="" if earlier is row.read else earlier.place
            )
    return rows


def _keys(fixed: FixedSet) -> list[tuple[int | None, str]]:
    return [(question.right, "".join(question.answer.split())) for question in fixed.questions]


def _as_in_file(
    read: ReadItem, catalogue: Catalogue, filing: Filing, new_skill: NewSkill | None
) -> tuple[Filing, NewSkill | None]:
    tags = [tag[:MAX_NAME] for tag in (*filing.tags, *read.tags) if tag.strip()][:MAX_TAGS]
    filing = replace(filing, level=read.level or filing.level, tags=tuple(tags))
    if not read.category:
        return filing, new_skill
    *above, title = (part[:MAX_NAME] for part in read.category)
    for skill in catalogue.skills.values():
        if skill.title[:MAX_NAME].casefold() == title.casefold():
            return replace(filing, skill=skill.id), None
    return filing, NewSkill(above[-1] if above else new_skill.subject if new_skill else _USUAL_SUBJECT, title)


def _stored(item: ReadItem) -> dict[str, Any]:
    plain = {name: getattr(item, name) for name in ("place", "problems", "tags", "category", "level")}
    return plain | {"fixed": item.fixed.to_stored()}


def _loaded(stored: dict[str, Any]) -> ReadItem:
    listed = (tuple(stored[name]) for name in ("problems", "tags", "category"))
    problems, tags, category = listed
    return ReadItem(
        stored["place"], FixedSet.from_stored(stored["fixed"]), problems, tags, category, stored["level"]
    )
