"""Three weeks in the life of the demo class, played through the services that real classes use."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import count
from random import Random

from sqlalchemy import select

from quizapp.exams.responses import Change, Edit
from quizapp.exams.rules import Rules
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate
from quizapp.questions.question import Question
from quizapp.services.assignments.class_tests import Plan, close_test, set_test
from quizapp.services.assignments.homework import set_homework
from quizapp.services.assignments.terms import Scope
from quizapp.services.attempt_log.learner_model import PRACTICE
from quizapp.services.attempt_log.write import GradedAnswer, record_answers
from quizapp.services.classes import flags
from quizapp.services.classes.records import SchoolClass
from quizapp.services.demo.actors import Actor
from quizapp.services.timed.log_answers import record_waiting
from quizapp.services.timed.queries import find_sittings, load_paper
from quizapp.services.timed.save_answers import save_answers
from quizapp.services.timed.start import start_sitting
from quizapp.store.database import Database
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.sittings import sittings

DAYS = 21
_ROUND, _KEPT_QUESTIONS = 10, 12
# Far above the numbers that the visitor's own rounds will take.
_FIRST_OCCASION = 1_000_000
_NOTES = ("I worked it twice and got my answer both times.", "I did not understand what is being asked here.")


class Term:
    def __init__(
        self, database: Database, catalogue: Catalogue, group: SchoolClass, actors: list[Actor], rng: Random
    ) -> None:
        self.database, self.catalogue, self.group, self.actors = database, catalogue, group, actors
        self.rng = rng
        self._questions: dict[tuple[str, int, int], Question] = {}
        self._occasions = count(_FIRST_OCCASION)

    def play(self, skills: Sequence[str], now: datetime) -> None:
        def day(number: float) -> datetime:
            return now - timedelta(days=DAYS - number)

        for number in range(DAYS - 6):
            self._practise(skills[number * len(skills) // (DAYS - 6)], number, day(number))
        past = self._set_homework(skills[2:3] or skills, _ROUND, day(DAYS - 6), day(DAYS - 3))
        self._practise((skills[2:3] or skills)[0], DAYS - 5, day(DAYS - 5), past)
        self._sit_test(skills[:4], day(DAYS - 3))
        current = self._set_homework(skills[-1:], _ROUND, day(DAYS - 2), day(DAYS + 2))
        self._practise(skills[-1], DAYS - 1, day(DAYS - 1), current, self.actors[1::2])
        self._flag(now)

    def _set_homework(self, skills: Sequence[str], questions: int, now: datetime, due: datetime) -> int:
        due = due.replace(minute=30, second=0, microsecond=0)
        return set_homework(
            self.database, self.catalogue, self.group, Scope(tuple(skills)), questions, due, now
        )

    def _present(self, day: int, actors: Sequence[Actor]) -> list[Actor]:
        return [it for it in actors if self.rng.random() < it.turns_up and day <= (it.gone_after or DAYS)]

    def _practise(
        self,
        skill: str,
        day: int,
        start: datetime,
        homework_id: int | None = None,
        actors: Sequence[Actor] = (),
    ) -> None:
        answers = []
        for actor in self._present(day, actors or self.actors):
            occasion, at = next(self._occasions), start + timedelta(minutes=self.rng.randrange(90))
            for position, kept in enumerate(self.rng.sample(range(_KEPT_QUESTIONS), _ROUND), 1):
                question = self._question(skill, actor.level_for(skill), kept)
                option, seconds = actor.answer(question, self.rng)
                at += timedelta(seconds=seconds + 20)
                template, chosen = self.catalogue.templates[question.template], question.options[option]
                answers.append(
                    GradedAnswer(
                        learner_id=actor.learner_id,
                        source=PRACTICE,
                        occasion=occasion,
                        position=position,
                        question=question,
                        correct=chosen.correct,
                        option=option,
                        mistake=chosen.mistake,
                        seconds=seconds,
                        answered_at=at,
                        difficulty=template.difficulty,
                        exam_seconds=template.seconds,
                        homework_id=homework_id,
                    )
                )
        with self.database.write() as connection:
            record_answers(connection, answers)

    def _question(self, skill: str, level: int, kept: int) -> Question:
        """The class shares a few questions in each skill: making thousands would be slow."""
        if (skill, level, kept) not in self._questions:
            templates = self.catalogue.select(skills=[skill])
            self._questions[skill, level, kept] = generate(templates[kept % len(templates)], level, kept)
        return self._questions[skill, level, kept]

    def _sit_test(self, skills: Sequence[str], start: datetime) -> None:
        database, end = self.database, start + timedelta(minutes=25)
        plan = Plan(Scope(tuple(skills)), Rules(10, 20), None, end + timedelta(hours=1), 2, "Unit test 1")
        test_id = set_test(database, self.catalogue, self.group, plan, start, self.rng)
        with database.read() as connection:
            seats = {it.learner_id: it for it in find_sittings(connection, sittings.c.test_id == test_id)}
            papers = {paper: load_paper(connection, test_id, paper) for paper in (1, 2)}
        for actor in (it for it in self.actors if it.turns_up and not it.gone_after):
            seat, changes = seats[actor.learner_id], []
            for position, question in papers[seat.paper].items():
                option, seconds = actor.answer(question, self.rng)
                edit = Edit(0, 1, "demo", option, "", False) if self.rng.random() < 0.93 else None
                changes.append(Change(position, round(1000 * seconds), edit))
            start_sitting(database, seat.id, actor.learner_id, start)
            finished = start + timedelta(minutes=self.rng.uniform(14, 19))
            save_answers(database, seat.id, actor.learner_id, changes, finished, finish="yes")
        close_test(database, self.group, test_id, end)
        record_waiting(database, end, len(self.actors))

    def _flag(self, now: datetime) -> None:
        wrong = select(attempts.c.learner_id, attempts.c.id).where(attempts.c.mistake.is_not(None))
        for source, note in zip(("test", PRACTICE), _NOTES, strict=True):
            if row := self.database.first(
                wrong.where(attempts.c.source == source).order_by(attempts.c.id.desc()).limit(1)
            ):
                served = flags.served_in_history(self.database, row.learner_id, row.id)
                flags.flag_question(self.database, served, note, now - timedelta(hours=5))
