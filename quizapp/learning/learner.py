"""Learning from one answer."""

from dataclasses import replace

from quizapp.learning import model
from quizapp.learning.evidence import Evidence
from quizapp.learning.floor import STUCK, ceiling_after, footing_after
from quizapp.learning.influence import has_a_say
from quizapp.learning.model import SharedUpdate, Terms
from quizapp.learning.progress import holds_mastery, proof_after
from quizapp.learning.reviews import first_review, reviewed
from quizapp.learning.state import RECENT_TEMPLATES, LearnerState, Review, SkillRecord
from quizapp.learning.traps import traps_after

USUAL_OVER_LAST = 20
STUCK_MISS = 0.25


def learn(state: LearnerState, shared: Terms, evidence: Evidence) -> tuple[LearnerState, SharedUpdate | None]:
    """The learner's new state, and the update to `fold` into the shared terms if the answer was unaided."""
    record = state.skills.get(evidence.skill, SkillRecord())
    item = model.template_inputs(evidence.template, evidence.level)
    terms, run, update = state.terms, record.run, None
    if weight := _weight(evidence, record):
        difficulty = model.difficulty_at(evidence.difficulty, evidence.level)
        history = record.history(state.practised)
        predicted, changed, update = model.observe(
            terms, shared, evidence.skill, history, item, evidence.earned, evidence.guess, difficulty, weight
        )
        terms, run = {**terms, **changed}, model.run_after(run, evidence.earned, predicted)

    if update and (evidence.private or not has_a_say(state, record, evidence)):
        update = replace(update, weight=0.0)

    asked = state.asked + (not evidence.mock)
    hardness = evidence.difficulty - model.add_up(shared, item[:1], model.SITE.caution)[0]
    record = SkillRecord(
        answered=record.answered + 1,
        practised=record.practised + (not (evidence.too_fast or evidence.repeated)),
        earned=record.earned + evidence.earned,
        last_asked=record.last_asked if evidence.mock else asked,
        proof=proof_after(record.proof, evidence),
        usual=record.usual + (hardness - record.usual) / min(record.answered + 1, USUAL_OVER_LAST),
        run=run,
        footing=footing_after(record.footing, evidence),
        was_not_learnt=record.was_not_learnt or evidence.not_learnt,
    )
    learnt = LearnerState(
        asked=asked,
        terms=terms,
        skills={**state.skills, evidence.skill: record},
        reviews=_reviews_after(state, terms, shared, record, evidence),
        traps=traps_after(state.traps, evidence, asked),
        recent=state.recent if evidence.mock else (*state.recent, evidence.template)[-RECENT_TEMPLATES:],
        footing=footing_after(state.footing, evidence),
        ceiling=ceiling_after(state.ceiling, evidence),
    )
    return learnt, update if evidence.unaided else None


def _weight(evidence: Evidence, record: SkillRecord) -> float:
    """Anything but an unaided right answer counts as a miss; this says how much of one."""
    if evidence.repeated and evidence.correct:
        return 0.0
    if evidence.missed and record.footing <= STUCK:
        # It is the same gap showing again, and counting each in full would dig a hole too deep to climb.
        return STUCK_MISS
    if evidence.shown:
        # Never having been taught one thing says less about the rest than failing at it does.
        return 0.5 if evidence.not_learnt else 1.0
    if evidence.too_fast and not evidence.hints:
        return 0.0 if evidence.correct else 0.5
    return 0.5 if evidence.hints and evidence.correct else 1.0


def _reviews_after(
    state: LearnerState, terms: Terms, shared: Terms, record: SkillRecord, evidence: Evidence
) -> dict[str, Review]:
    reviews = dict(state.reviews)
    review = reviews.get(evidence.skill)
    if review:
        if evidence.earned or holds_mastery(terms, shared, evidence.skill, record, already=True):
            reviews[evidence.skill] = reviewed(review, evidence)
        else:
            del reviews[evidence.skill]
    elif evidence.earned and holds_mastery(terms, shared, evidence.skill, record, already=False):
        reviews[evidence.skill] = first_review(evidence.at)
    return reviews
