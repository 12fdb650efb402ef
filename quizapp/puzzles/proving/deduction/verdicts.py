"""From the ways in which two conclusions can turn out, to the option that says so."""

from collections.abc import Collection

from quizapp.puzzles.stated import Line, Redraw, Stated


def right_options(
    stated: Stated, outcomes: Collection[tuple[bool, bool]], *, same_subjects: bool
) -> list[list[int]]:
    first, second = (all(outcome[place] for outcome in outcomes) for place in (0, 1))
    one_must_hold = not first and not second and (False, False) not in outcomes
    if one_must_hold and ((True, True) in outcomes or not same_subjects):
        raise Redraw("one of them must hold, but they are not an either-or pair")
    truth = {
        "only-first": first and not second,
        "only-second": second and not first,
        "both": first and second,
        "either": one_must_hold,
        "neither": not (first or second or one_must_hold),
    }
    return [
        [place for place, option in enumerate(options) if isinstance(option, Line) and truth[option.key]]
        for _, options in stated.questions
    ]


def conclusions_in(stated: Stated) -> list[Line]:
    return [line["claim"] for line in stated.lines if line.key == "conclusion"]
