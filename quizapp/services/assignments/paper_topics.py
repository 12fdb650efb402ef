"""What each question of a test is about, and how its candidates did in each topic."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction

from sqlalchemy import ColumnElement, Connection, String, case, cast, func, select

from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.source import ID_PREFIX
from quizapp.services.banks.records import own_skills
from quizapp.store.tables.banks import bank_skills
from quizapp.store.tables.sittings import paper_questions, sitting_answers, sittings

# Tests with fewer topics than this are divided by skill, which says more.
_FEWEST_TOPICS = 3


@dataclass(frozen=True, slots=True)
class TopicScore:
    title: str
    right: Fraction | int  # part marks count in part
    asked: int

    @property
    def share(self) -> Fraction:
        return Fraction(self.right, self.asked)


@dataclass(frozen=True, slots=True)
class AnswerPlaces:
    """The positions of one finished paper that count, and how much of each was right."""

    asked: frozenset[int]
    right: frozenset[int]
    partly: Mapping[int, Fraction]  # the share of its marks that a teacher gave
    complete: bool  # False for a written paper with cells still to enter, which are not among those asked

    def right_in(self, positions: Set[int]) -> Fraction | int:
        return len(self.right & positions) + sum(part for at, part in self.partly.items() if at in positions)


def answer_places(connection: Connection, papers: Sequence[Sitting]) -> dict[int, AnswerPlaces]:
    """By sitting. It reads a row for each paper, as a term of a large class has very many answers."""
    answers = sitting_answers.c
    position = cast(answers.position, String)

    def listed(which: ColumnElement[bool], what: ColumnElement[str] = position) -> ColumnElement[str]:
        return func.coalesce(func.aggregate_strings(case((which, what)), " "), "")

    partly = listed(~answers.correct & (answers.points > 0), position + ":" + cast(answers.points, String))
    rows = connection.execute(
        select(answers.sitting_id, *map(listed, (answers.correct, answers.left_out, sittings.c.on_paper)))
        .add_columns(partly)
        .join(sittings)
        .where(sittings.c.test_id.in_({paper.test.id for paper in papers}))
        .where(sittings.c.learner_id.in_({paper.learner_id for paper in papers}))
        .group_by(answers.sitting_id)
    )
    found = {sitting_id: lists for sitting_id, *lists in rows}
    return {paper.id: _places(paper, *found.get(paper.id, [""] * 4)) for paper in papers}


def _places(paper: Sitting, right: str, left_out: str, entered: str, partly: str) -> AnswerPlaces:
    def positions(listed: str) -> frozenset[int]:
        return frozenset(map(int, listed.split()))

    rules = paper.test.rules
    every = frozenset(range(1, rules.questions + 1)) - paper.test.voided
    known = every & positions(entered) if paper.on_paper else every
    asked = known - positions(left_out)
    given = (map(int, each.split(":")) for each in partly.split())
    parts = {
        at: Fraction(points, rules.points_per_mark) / rules.section_of(at).right
        for at, points in given
        if at in asked
    }
    return AnswerPlaces(asked, asked & positions(right), parts, known == every)


def topic_scores(
    connection: Connection, catalogue: Catalogue, papers: Sequence[Sitting], places: dict[int, AnswerPlaces]
) -> dict[int, list[TopicScore]]:
    """By learner, over these finished papers. A question that was left blank is asked, and not right."""
    titles = _titles(connection, catalogue, {paper.test.id: paper.test for paper in papers}.values())
    asked = defaultdict[int, Counter[str]](Counter)
    right = defaultdict[tuple[int, str], Fraction | int](int)
    for paper in papers:
        own = titles[paper.test.id, paper.paper if paper.test.paper_only else 1]
        for title, positions in own.items():
            asked[paper.learner_id][title] += len(positions & places[paper.id].asked)
            right[paper.learner_id, title] += places[paper.id].right_in(positions)
    return {
        who: [TopicScore(title, right[who, title], count) for title, count in own.items() if count]
        for who, own in asked.items()
    }


def _titles(
    connection: Connection, catalogue: Catalogue, tests: Collection[TimedTest]
) -> dict[tuple[int, int], dict[str, set[int]]]:
    """By test and set, the positions under each title. Only a worksheet's sets can differ in that."""
    asked = paper_questions.c
    printed = asked.test_id.in_([test.id for test in tests if test.paper_only])
    rows = connection.execute(
        select(
            asked.test_id, asked.paper, asked.position, asked.question["skill"].as_string().label("skill")
        ).where(asked.test_id.in_([test.id for test in tests]), (asked.paper == 1) | printed)
    ).all()
    filed = _topic_and_title(connection, catalogue, {row.skill for row in rows})
    by_topic = len({topic for topic, _ in filed.values()}) >= _FEWEST_TOPICS
    titles = defaultdict[tuple[int, int], dict[str, set[int]]](dict)
    for row in rows:
        if row.skill in filed:
            topic, skill = filed[row.skill]
            titles[row.test_id, row.paper].setdefault(topic if by_topic else skill, set()).add(row.position)
    return titles


def _topic_and_title(
    connection: Connection, catalogue: Catalogue, skill_ids: set[str]
) -> dict[str, tuple[str, str]]:
    """A teacher's own skill is found whoever the teacher is. One that is gone is left out."""
    known = (catalogue.skills[each] for each in skill_ids if each in catalogue.skills)
    filed = {skill.id: (catalogue.topics[skill.topic].title, skill.title) for skill in known}
    numbers = (each.removeprefix(f"{ID_PREFIX}skill.") for each in skill_ids - filed.keys())
    if rows := [int(number) for number in numbers if number.isdecimal()]:
        filed |= {
            own.id: (own.subject, own.title) for own in own_skills(connection, bank_skills.c.id.in_(rows))
        }
    return filed
