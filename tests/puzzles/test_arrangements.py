"""The checker of seating, floor, schedule and matching puzzles, on puzzles whose answers are known."""

import pytest

from quizapp.puzzles.proving.arrangements.search import check
from quizapp.puzzles.stated import Stated, Unsound, say
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate_set

LEFT, RIGHT, SECOND = say("left"), say("right"), say("ordinal-2")


def answers(opening, clues, asked, options, thorough=True):
    (right,) = check(Stated((tuple(opening), *clues), (((asked,), tuple(options)),), thorough))
    return [options[place] for place in right]


def seated(shape, people, way=None):
    facing = say("facing-alike", way=say(way)) if way else say("facing-mixed")
    return [say(shape, people=list(people)), facing]


def next_to(a, side, b):
    return say("seat-next", a=a, side=side, b=b)


@pytest.mark.parametrize(("way", "true"), [("north", slice(2)), ("south", slice(2, 3))])
def test_left_belongs_to_the_person_counted_from(way, true):
    """A faces north with B on the left, so the row is B A C. Only C's facing is left to decide."""
    clues = [say("seat-middle", a="A"), next_to("B", LEFT, "A"), say("seat-other-way", a="B", b="C")]
    clues += [say("seat-faces", a="A", way=say("north")), say("seat-faces", a="C", way=say(way))]
    options = [next_to("A", LEFT, "C"), next_to("A", LEFT, "B"), next_to("A", RIGHT, "C")]
    assert answers(seated("row", "ABC"), clues, say("ask-true"), options, thorough=False) == options[true]


def test_facing_in_and_facing_out_are_opposite_ways_round():
    clues = [say("seat-faces", a="B", way=say("outwards")), next_to("B", LEFT, "A")]
    clues += [say("seat-same-way", a="A", b="C")]
    assert answers(seated("round", "ABC"), clues, say("seat-ask-next", side=LEFT, b="B"), "AC") == ["A"]


def test_a_round_table_is_one_arrangement_however_it_is_turned():
    clues = [next_to("B", LEFT, "A"), say("seat-opposite", a="A", b="C")]
    asked = say("seat-ask-gap-side", a="D", b="A", side=LEFT)
    assert answers(seated("round", "ABCD", "inwards"), clues, asked, [0, 1, 2]) == [2]


def test_a_square_table_must_say_who_has_the_corners():
    people = "ABCDEFGH"
    clues = [next_to(a, LEFT, b) for a, b in zip(people[1:7], people, strict=False)]
    opening, asked = seated("square", people, "inwards"), say("seat-ask-opposite", b="A")
    assert answers(opening, [*clues, say("seat-corner", a="A")], asked, people) == ["E"]
    with pytest.raises(Unsound, match="several"):
        answers(opening, clues, asked, people)


def test_two_rows_run_opposite_ways():
    opening = [say("two-rows-named", first=list("ABC"), second=list("PQR"))]
    clues = [say("seat-nth", a="A", nth=SECOND, side=LEFT, b="C")]
    clues += [say("seat-nth", a="P", nth=SECOND, side=LEFT, b="R")]
    assert answers(opening, clues, say("seat-ask-across", b="A"), "PQR") == ["R"]


FLOORS = [say("floor", people=list("ABCD"))]
# From the bottom: A, C, D, B.
FLOOR_CLUES = [
    say("floor-gap", a="A", b="B", count=say("count-2")),
    say("floor-next-up", a="C", b="A"),
]
ABOVE_D = say("floor-ask-beyond-up", a="D")


def test_floors_count_from_the_bottom():
    floors = [say("floor-place", number=number) for number in (1, 2, 3, 4)]
    assert answers(FLOORS, FLOOR_CLUES, say("floor-ask-place", a="C"), floors) == [floors[1]]
    assert answers(FLOORS, FLOOR_CLUES, ABOVE_D, [0, 1, 2]) == [1]


@pytest.mark.parametrize(
    ("clues", "cause"),
    [
        (FLOOR_CLUES[:1], "several"),
        ([*FLOOR_CLUES, say("floor-even", a="D")], "no arrangement"),
        ([*FLOOR_CLUES, say("floor-odd", a="D")], "not needed"),
        ([*FLOOR_CLUES, say("floor-haunted", a="D")], "cannot read"),
    ],
)
def test_a_faulty_puzzle_is_refused(clues, cause):
    with pytest.raises(Unsound, match=cause):
        answers(FLOORS, clues, ABOVE_D, [0, 1, 2])


def test_a_facing_that_no_clue_settles_is_refused():
    clues = [say("seat-middle", a="A"), next_to("B", LEFT, "A"), say("seat-faces", a="A", way=say("north"))]
    with pytest.raises(Unsound, match="several"):
        answers(seated("row", "ABC"), clues, say("seat-ask-next", side=RIGHT, b="A"), "BC")


def test_dates_follow_the_calendar():
    opening = [say("dates", people=list("ABCD"), months=[say("march"), say("april")], dates=[7, 18])]
    clues = [say("day-month-length", a="A", days=30), say("day-next-down", a="A", b="B")]
    clues += [say("day-same-date", a="C", b="B")]
    asked = say("day-ask-who", place=say("date", date=7, month=say("march")))
    assert answers(opening, clues, asked, "ABCD") == ["D"]


def test_facts_are_matched_by_elimination():
    red, blue, pink, agra, pune, kota = map(say, ("red", "blue", "pink", "agra", "pune", "kota"))
    opening = [say("match", people=list("ABC")), say("colour-list", values=[red, blue, pink])]
    opening += [say("city-list", values=[agra, pune, kota])]
    clues = [say("colour-neither", a="A", b="B", value=red), say("city-nor", a="A", value=agra, other=pune)]
    clues += [say("colour-is", a=say("city-holder", value=pune), value=blue)]
    asked = say("city-ask", a=say("colour-holder", value=red))
    assert answers(opening, clues, asked, [agra, pune, kota]) == [agra]


@pytest.mark.parametrize("kind", ["seat-row", "seat-circle", "puzzle-stack", "puzzle-matching"])
def test_a_solution_quotes_every_clue_once(kind):
    question = generate_set(load_catalogue().template(kind), 3, 5, 4)[0]
    _opening, *clues = question.stimulus.in_words.split("\n")
    solution = " ".join(step.say for step in question.steps[:-1])
    assert [solution.count(f"“{clue}”") for clue in clues] == [1] * len(clues)


@pytest.mark.parametrize(
    ("kind", "level", "told"),
    [
        ("seat-two-rows", 2, "In row 2, only A is left"),
        ("seat-two-rows", 2, "E is in the same row as B. E faces north, so their right is your right."),
        ("seat-two-rows", 2, "The count runs past the end, so there is no place for R."),
        ("seat-square", 2, "Whichever way we count from E, A is at a corner. A faces away from the centre"),
        ("puzzle-stack", 3, "The only colour left is blue."),
    ],
)
def test_a_step_says_why_it_follows(kind, level, told):
    question = generate_set(load_catalogue().template(kind), level, 5, 4)[0]
    assert told in " ".join(step.say for step in question.steps)
