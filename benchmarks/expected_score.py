"""How often the 80% range of the expected score holds a simulated learner's true expected score.

The learners are those of selector.py, who do not share the model's assumptions. They come one after another
to a new site. Each takes the diagnostic, and then follows the daily plan. The method is in docs/goal.md.
"""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from math import inf
from pathlib import Path
from random import Random
from statistics import fmean, pstdev
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from benchmarks.selector import FIRST_DAY, OPTIONS, Items, Learner, new_learner, true_items
from quizapp.exams.mix import choose_kinds
from quizapp.exams.patterns import find_pattern
from quizapp.learning import Evidence, LearnerState, Pool, Term, build_pool, choose, fold, learn
from quizapp.learning.diagnostic import Probe, diagnostic_length, next_probe
from quizapp.learning.expected_score import ScoreRange, outlooks, score_range
from quizapp.learning.plan import Planning, plan_day
from quizapp.questions.catalogue import Catalogue, load_catalogue
from quizapp.services.goals.exam import Exam, exam_for, level_shares

MINUTES_A_DAY = 45


class Finding(NamedTuple):
    truth: float
    shown: ScoreRange
    from_skills_alone: ScoreRange  # as if the errors in different skills had nothing in common
    answers: int


@dataclass
class SimulatedSite:
    catalogue: Catalogue
    exam: Exam
    audience: str
    items: Items
    rng: Random
    shared: dict[str, Term] = field(default_factory=dict)
    pools: dict[tuple[str, ...], Pool] = field(default_factory=dict)

    def ask(self, learner: Learner, state: LearnerState, kind: str, level: int, at: datetime) -> LearnerState:
        item = self.items[kind, level]
        template, correct = item.template, self.rng.random() < learner.chance(item)
        learner.met[template.skill] += 1
        options = template.option_count(level, OPTIONS)
        evidence = Evidence(kind, template.skill, level, template.difficulty, correct, at, options)
        state, update = learn(state, self.shared, evidence)
        self.shared.update(fold(self.shared, update) if update else {})
        return state

    def diagnose(self, learner: Learner) -> LearnerState:
        if () not in self.pools:
            self.pools[()] = build_pool(self.exam.templates, self.catalogue.skills)
        state, pool = LearnerState(), self.pools[()]
        asked: list[Probe] = []
        while len(asked) < diagnostic_length(pool) and (
            pick := next_probe(self.exam.stakes, pool, asked, state, self.shared, self.rng)
        ):
            state = self.ask(learner, state, pick.template, pick.level.level, FIRST_DAY)
            asked.append(Probe(pick.template, pick.skill, self.catalogue.skills[pick.skill].topic, False))
        return state

    def follow_plan(self, learner: Learner, state: LearnerState, day: int) -> LearnerState:
        """With no mocks: they would be evidence on the very paper, and make the task easier."""
        now, seen = FIRST_DAY + timedelta(days=day), outlooks(self.exam.stakes, state, self.shared)
        planning = Planning(
            self.exam.skills, seen, state, self.shared, now, None, MINUTES_A_DAY, (None, 10), 0
        )
        for task in plan_day(planning, MINUTES_A_DAY):
            for _ in range(task.questions):
                choice = choose(self.pool_of(task.skills), state, self.shared, now, self.rng)
                state = self.ask(learner, state, choice.template, choice.level, now)
        return state

    def pool_of(self, skills: tuple[str, ...]) -> Pool:
        if skills not in self.pools:
            catalogue = self.catalogue
            own = catalogue.select(skills=skills, audience=self.audience) or catalogue.select(skills=skills)
            self.pools[skills] = build_pool(own, catalogue.skills, OPTIONS, catalogue.templates.values())
        return self.pools[skills]


def kinds_in_papers(
    catalogue: Catalogue, exam: Exam, rng: Random, papers: int = 300
) -> list[Mapping[str, float]]:
    """For each section, how many of each kind a paper asks: counted from papers drawn as mocks are."""
    counts = [Counter[str]() for _ in exam.parts]
    for part, count in zip(exam.parts, counts, strict=True):
        for _ in range(papers):
            pool, total = part.pool, part.section.questions
            for template, questions in choose_kinds(catalogue, pool.templates, total, pool.mix, rng):
                count[template.id] += questions
    return [{kind: times / papers for kind, times in count.items()} for count in counts]


def true_score(learner: Learner, site: SimulatedSite, asked: list[Mapping[str, float]]) -> float:
    """On an ordinary day, answering every question, with their own slips and luck."""
    learner.mood, score = 0.0, 0.0
    catalogue, exam, items = site.catalogue, site.exam, site.items
    options = exam.pattern.rules.options if exam.pattern else OPTIONS
    for part, kinds in zip(exam.parts, asked, strict=True):
        rules = part.section
        right, wrong, typed = float(rules.right), float(rules.wrong), rules.typed / rules.questions
        for kind, times in kinds.items():
            template = catalogue.templates[kind]
            for level, share in level_shares(part, template).items():
                item = items[kind, level]
                fewer = template.option_count(level, OPTIONS) / template.option_count(level, options)
                picked = learner.chance(item._replace(guess=item.guess * fewer))
                marks = (1 - typed) * (picked * right + (1 - picked) * wrong)
                marks += typed and typed * right * learner.chance(item._replace(guess=0.0))
                score += times * share * marks
    return score


def simulate(
    pattern_id: str, learners: int, days: int, seed: int, without: Collection[str] = ()
) -> dict[str, list[Finding]]:
    catalogue = load_catalogue()
    pattern = find_pattern(pattern_id, catalogue)
    if pattern.audience is None:
        raise SystemExit(f"{pattern_id} copies no exam, so it cannot be a goal.")
    exam, templates = exam_for(catalogue, pattern.audience, pattern_id), list(catalogue.templates.values())
    items, people = true_items(templates, Random(f"items {seed}")), Random(f"learners {seed}")
    if "harder" in without:
        stray = fmean(item.difficulty - item.stated for item in items.values())
        items = {key: item._replace(difficulty=item.difficulty - stray) for key, item in items.items()}
    if "stray" in without:
        items = {key: item._replace(difficulty=item.stated) for key, item in items.items()}
    site = SimulatedSite(catalogue, exam, pattern.audience, items, Random(f"answers {seed}"))
    asked = kinds_in_papers(catalogue, exam, Random(f"papers {seed}"))

    def finding(learner: Learner, state: LearnerState) -> Finding:
        seen = outlooks(exam.stakes, state, site.shared)
        certain = replace(state, terms={**state.terms, "ability": (0.0, 0.0), "form": (0.0, 0.0)})
        truth = true_score(learner, site, asked)
        return Finding(truth, score_range(seen, state), score_range(seen, certain), state.asked)

    found: dict[str, list[Finding]] = {"diagnostic": [], "practice": []}
    for _ in range(learners):
        learner = new_learner(templates, people)
        learner.slip = 0.0 if "slips" in without else learner.slip
        learner.pace = inf if "learning" in without else learner.pace
        learner.mood = people.gauss(0, 0.25)
        state = site.diagnose(learner)
        found["diagnostic"].append(finding(learner, state))
        for day in range(1, days + 1):
            learner.mood = people.gauss(0, 0.25)
            state = site.follow_plan(learner, state, day)
        found["practice"].append(finding(learner, state))
    return found


def summed_up(findings: list[Finding]) -> dict[str, float]:
    errors = [each.shown.middle - each.truth for each in findings]
    weakest = sorted(findings, key=lambda each: each.truth)[: max(len(findings) // 5, 1)]
    figures = {
        "answers": fmean(each.answers for each in findings),
        "held": fmean(each.shown.low <= each.truth <= each.shown.high for each in findings),
        "held_weak": fmean(each.shown.low <= each.truth <= each.shown.high for each in weakest),
        "truth_below": fmean(each.truth < each.shown.low for each in findings),
        "truth_above": fmean(each.truth > each.shown.high for each in findings),
        "width": fmean(each.shown.high - each.shown.low for each in findings),
        "mean_error": fmean(errors),
        "error_sd": pstdev(errors),
        "skills_alone": fmean(
            low <= each.truth <= high for each in findings for low, _, high in [each.from_skills_alone]
        ),
    }
    return {name: round(value, 3) for name, value in figures.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--pattern", default="ssc-cgl-aptitude")
    parser.add_argument("--learners", type=int, default=500)
    parser.add_argument("--days", type=int, default=7, help="of practice, after the diagnostic")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--without",
        nargs="+",
        default=(),
        choices=("learning", "slips", "harder", "stray"),
        help="to trace an error: learners who do not improve, or never slip; "
        "questions as hard as their authors say on average, or every one exactly so",
    )
    arguments = parser.parse_args()
    if min(arguments.learners, arguments.days) < 1:
        parser.error("--learners and --days must be at least 1")
    found = simulate(arguments.pattern, arguments.learners, arguments.days, arguments.seed, arguments.without)
    results = {f"after_{stage}": summed_up(findings) for stage, findings in found.items()}
    if arguments.json:
        print(json.dumps(results))
        return
    print(f"{'':18}" + "".join(f"{name:>13}" for name in results["after_diagnostic"]))
    for stage, figures in results.items():
        print(f"{stage:18}" + "".join(f"{value:>13.3g}" for value in figures.values()))
    print("Widths and errors are in marks. An error is the middle of the range less the truth.")


if __name__ == "__main__":
    main()
