"""Looking through a bank, or through what the site's other teachers have shared."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sqlalchemy import select

from quizapp.services.banks.item_results import ItemResult, results_of
from quizapp.services.banks.records import BankItem, OwnSkill, find_items, load_item, own_skills
from quizapp.store.database import Database
from quizapp.store.tables.banks import bank_items, bank_skills
from quizapp.store.tables.learners import learners

IN_USE, DOUBTED, RETIRED, SHARED = "", "doubted", "retired", "shared"


@dataclass(frozen=True, slots=True)
class BankSearch:
    shelf: str = IN_USE
    words: str = ""
    skill: str = ""
    tag: str = ""


@dataclass(frozen=True, slots=True)
class BankListing:
    items: list[BankItem]  # all that match, newest first
    counts: Counter[str]  # of each shelf, whatever was searched for
    skills: Counter[str]  # on this shelf
    tags: Counter[str]
    own_skills: list[OwnSkill]
    results: dict[int, dict[int, ItemResult]]
    owners: dict[int, str]  # the names of those who share


def browse(database: Database, teacher_id: int, search: BankSearch) -> BankListing:
    item = bank_items.c
    with database.read() as connection:
        mine = find_items(connection, item.owner_id == teacher_id)
        shared = find_items(connection, item.owner_id != teacher_id, item.shared, item.retired_at.is_(None))
        results = results_of(connection, mine)
        sharers = {each.owner_id for each in shared}
        skills = own_skills(connection, bank_skills.c.owner_id.in_({teacher_id, *sharers}))
        names = select(learners.c.id, learners.c.display_name).where(learners.c.id.in_(sharers))
        owners = dict(connection.execute(names).all())
    in_use = [each for each in mine if not each.retired]
    shelves = {
        IN_USE: in_use,
        DOUBTED: [each for each in in_use if any(one.doubt for one in results.get(each.id, {}).values())],
        RETIRED: [each for each in mine if each.retired],
        SHARED: shared,
    }
    shelf = shelves.get(search.shelf, in_use)
    return BankListing(
        [each for each in reversed(shelf) if _matches(each, search)],
        Counter({name: len(items) for name, items in shelves.items()}),
        Counter(each.filing.skill for each in shelf),
        Counter(tag for each in shelf for tag in each.filing.tags),
        skills,
        results,
        owners,
    )


def open_item(database: Database, teacher_id: int, item_id: int) -> tuple[BankItem, dict[int, ItemResult]]:
    with database.read() as connection:
        item = load_item(connection, item_id, teacher_id)
        return item, results_of(connection, [item]).get(item.id, {})


def skills_of(database: Database, teacher_id: int) -> list[OwnSkill]:
    with database.read() as connection:
        return own_skills(connection, bank_skills.c.owner_id == teacher_id)


def last_filed(database: Database, teacher_id: int) -> BankItem | None:
    """The next question most likely goes where this one went."""
    newest = select(bank_items.c.id).filter_by(owner_id=teacher_id).order_by(bank_items.c.id.desc()).limit(1)
    with database.read() as connection:
        return next(iter(find_items(connection, bank_items.c.id == newest.scalar_subquery())), None)


def _matches(item: BankItem, search: BankSearch) -> bool:
    filing = item.filing
    if search.skill not in ("", filing.skill) or search.tag not in ("", *filing.tags):
        return False
    said = " ".join((*filing.tags, *_texts(item.content))).casefold() if search.words else ""
    return all(word in said for word in search.words.casefold().split())


def _texts(content: Any) -> Iterator[str]:
    if isinstance(content, str):
        yield content
    elif isinstance(content, list):
        for each in content:
            yield from _texts(each)
    elif isinstance(content, dict):
        for key, each in content.items():
            yield from () if key in ("pictures", "made_from") else _texts(each)
