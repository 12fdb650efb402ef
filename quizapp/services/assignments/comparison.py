"""The batches of a test side by side: in all, by section, by topic and by question."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean, median

from sqlalchemy import Connection

from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.batches import ClassBatch
from quizapp.services.assignments.paper_topics import AnswerPlaces, TopicScore, answer_places, topic_scores
from quizapp.services.assignments.rank_list import RankedPaper, RankList


@dataclass(frozen=True, slots=True)
class BatchFigures:
    """Of its finished papers. A share is of the questions asked that were answered right."""

    batch: ClassBatch | None  # None for all of them together
    sat: int
    mean: Fraction
    median: Fraction
    best: Fraction
    section_means: list[Fraction]
    topic_shares: dict[str, Fraction]  # weakest first
    question_shares: dict[int, Fraction]  # without dropped questions


def compare(connection: Connection, catalogue: Catalogue, ranks: RankList) -> list[BatchFigures]:
    """Each batch that has a paper in, and then, if there are several, all of them together."""
    everyone = [paper.candidate.sitting for paper in ranks.papers]
    places = answer_places(connection, everyone)
    topics = topic_scores(connection, catalogue, everyone, places)
    columns: list[ClassBatch | None] = [batch for batch in ranks.batches if ranks.papers_of(batch)]
    if columns[1:]:
        columns.append(None)
    return [_figures(batch, ranks.papers_of(batch), places, topics) for batch in columns]


def _figures(
    batch: ClassBatch | None,
    papers: Sequence[RankedPaper],
    places: dict[int, AnswerPlaces],
    topics: dict[int, list[TopicScore]],
) -> BatchFigures:
    asked, right = Counter[int](), Counter[int]()
    asked_in, right_in = Counter[str](), defaultdict[str, Fraction | int](int)
    partly = defaultdict[int, Fraction](Fraction)
    for sitting in (paper.candidate.sitting for paper in papers):
        asked.update(places[sitting.id].asked)
        right.update(places[sitting.id].right)
        for at, part in places[sitting.id].partly.items():
            partly[at] += part
        for topic in topics.get(sitting.learner_id, ()):
            asked_in[topic.title] += topic.asked
            right_in[topic.title] += topic.right
    marks = [paper.marks for paper in papers]
    return BatchFigures(
        batch,
        len(papers),
        mean(marks),
        median(marks),
        max(marks),
        [mean(own) for own in zip(*(paper.candidate.by_section for paper in papers), strict=True)],
        {
            title: share
            for share, title in sorted((Fraction(right_in[it], n), it) for it, n in asked_in.items())
        },
        {at: (right[at] + partly[at]) / asked[at] for at in sorted(asked)},
    )
