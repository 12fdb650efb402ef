"""When a mastered skill comes due again, by fsrs."""

from datetime import UTC, datetime
from functools import cache
from typing import TYPE_CHECKING

from quizapp.learning.evidence import Evidence
from quizapp.learning.state import Review

if TYPE_CHECKING:
    from fsrs import Scheduler

LONGEST_GAP_DAYS = 180


def first_review(at: datetime) -> Review:
    return _scheduled(None, "Good", at)


def reviewed(review: Review, evidence: Evidence) -> Review:
    """Practice before the due date leaves the card alone."""
    if evidence.at.timestamp() < review.due or (
        evidence.correct and (evidence.too_fast or evidence.repeated)
    ):
        return review
    if evidence.earned:
        return _scheduled(review, "Hard" if review.slipped else "Good", evidence.at)
    # Questions are picked so that one in four is missed, so a single miss does not show forgetting.
    return _scheduled(review, "Again", evidence.at) if review.slipped else review._replace(slipped=True)


@cache
def _scheduler() -> "Scheduler":
    from fsrs import Scheduler

    # Steps of minutes suit flash cards; a skill returns in days.
    return Scheduler(
        learning_steps=(), relearning_steps=(), maximum_interval=LONGEST_GAP_DAYS, enable_fuzzing=False
    )


def _scheduled(review: Review | None, rating: str, at: datetime) -> Review:
    from fsrs import Card, Rating, State

    now = int(at.timestamp())
    moment = datetime.fromtimestamp(now, UTC)
    card = Card(card_id=1, due=moment)
    if review:
        last = datetime.fromtimestamp(review.last, UTC)
        card = Card(1, State.Review, None, review.stability, review.difficulty, moment, last)
    card, _ = _scheduler().review_card(card, Rating[rating], moment)
    assert card.stability is not None and card.difficulty is not None
    return Review(int(card.due.timestamp()), now, card.stability, card.difficulty)
