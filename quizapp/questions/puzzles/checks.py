"""What `quizapp templates check` proves about one kind of puzzle."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from quizapp.errors import QuizError
from quizapp.figures.figure import Figure
from quizapp.figures.spacing import label_faults
from quizapp.questions.checks import FEWEST_SETS, SAMPLES
from quizapp.questions.choices import USUAL_COUNT
from quizapp.questions.presenting import figures_in
from quizapp.questions.puzzles.puzzle import MOST_DRAWS, MOST_OPTIONS, Puzzle
from quizapp.questions.question import CHOICE, LEVELS, Question

# Past this, the bounded retry could run out for some seed.
MOST_DRAWS_A_PUZZLE = MOST_DRAWS // 25


@dataclass(slots=True)
class PuzzleFindings:
    faults: list[str] = field(default_factory=list)
    redraws: Counter[str] = field(default_factory=Counter)
    questions: list[Question] = field(default_factory=list)


def check_puzzle(puzzle: Puzzle, samples: int = SAMPLES) -> PuzzleFindings:
    report = PuzzleFindings()
    try:
        for level in LEVELS:
            found = dict.fromkeys(_level_faults(puzzle, level, samples, report))
            report.faults += [f"{puzzle.path}: level {level}: {fault}" for fault in list(found)[:5]]
    except QuizError as error:
        report.faults.append(str(error))
    if samples >= SAMPLES and not report.faults:
        offered = {trap.mistake for question in report.questions for trap in question.traps}
        unused = sorted({each.id for each in puzzle.mistakes.values()} - offered)
        report.faults += [f"{puzzle.path}: mistakes: {name} was never offered" for name in unused]
    return report


def figures_of(question: Question) -> list[Figure]:
    in_options = [option.figure for option in question.options if option.figure]
    in_steps = [step.figure for step in question.steps + question.shortcut if step.figure]
    return figures_in(question.stimulus) + in_options + in_steps


def _level_faults(puzzle: Puzzle, level: int, samples: int, report: PuzzleFindings) -> Iterator[str]:
    different, draws = set(), 0
    named: set[str] = set()
    for seed in range(samples):
        proved = puzzle.prove(level, seed, thorough=True)
        report.redraws.update(proved.redraws)
        draws += len(proved.redraws) + 1
        yield from (f"seed {seed}: {fault}" for fault in proved.faults)
        questions = puzzle.questions(proved, level, seed, MOST_OPTIONS if seed % 4 == 0 else USUAL_COUNT)
        report.questions += questions
        different.add(questions[0].identity)
        named |= {trap.mistake for question in questions for trap in question.traps}
        if len({question.wording for question in questions}) < len(questions):
            yield f"seed {seed}: two questions of the set are the same"
        for question in questions:
            yield from (f"seed {seed}: {fault}" for fault in _question_faults(puzzle, question))
    if len(different) < min(FEWEST_SETS, samples // 2):
        yield f"only {len(different)} different puzzles in {samples} draws"
    if draws > MOST_DRAWS_A_PUZZLE * samples:
        yield f"{draws / samples:.0f} draws a puzzle, mostly for {report.redraws.most_common(1)[0][0]}"
    for mistake in sorted(named - puzzle.mistakes_at(level)):
        yield f"mistakes: {mistake} is offered, and is not listed for this level"


def _question_faults(puzzle: Puzzle, question: Question) -> Iterator[str]:
    if len({option.text for option in question.options}) < len(question.options):
        yield "two options read the same"
    if any(option.mistake and not option.sentence for option in question.options):
        yield "a mistake has no sentence"
    if puzzle.can_be_typed(question.level) and question.answer.unit == CHOICE:
        yield "typed: its key is not a number"
    if len(question.steps) < 2:
        yield "a solution needs at least two steps"
    said = [question.text, *map(str, question.steps + question.shortcut)]
    said += [text for option in question.options for text in (option.text, option.sentence) if text]
    yield from (f"a gap is not filled in “{text}”" for text in said if "{{" in text)
    for figure in figures_of(question):
        yield from label_faults(figure)
        if not figure.description:
            yield "a picture has no words"
