"""The checkers of ranks, families and directions, on puzzles whose answers are known."""

from contextlib import suppress
from random import Random

import pytest

from quizapp.puzzles.making.relations import comparing
from quizapp.puzzles.proving.relations import directions, kinship, orders, places
from quizapp.puzzles.stated import Redraw, Stated, Unsound, say
from quizapp.questions.catalogue import load_catalogue


def right(check, given, asked, options):
    asked = asked if isinstance(asked, tuple) else (asked,)
    (found,) = check(Stated(tuple(given), ((asked, tuple(options)),), thorough=True))
    return [options[place] for place in found]


def at(who, place, end, key="place"):
    return say(key, who=who, place=say("nth-other", n=place), end=say(f"end-{end}"))


def kin(path):
    return say(f"kin-{path}")


def tie(who, path, of):
    return say("is-kin", who=who, kin=kin(path), of=of)


def related(given, *paths):
    options = [kin(path) for path in paths]
    found = right(kinship.check_chain, given, say("how-related", who="A", of="B"), options)
    return [line.key.removeprefix("kin-") for line in found]


def test_places_after_a_swap():
    given = [at("P", 10, "left"), at("Q", 9, "right"), say("swap", one="P", other="Q")]
    given.append(at("P", 15, "left", "place-after"))
    assert right(places.check, given, say("ask-place-after", who="Q", end=say("end-right")), [9, 14]) == [14]
    with pytest.raises(Unsound, match="place is not needed"):
        right(places.check, given, say("row-total"), [23, 24])


def test_counts_that_may_overlap_have_a_least_total_and_no_single_one():
    given = [at("P", 10, "left"), at("Q", 9, "right"), say("between", one="P", other="Q", count=3)]
    assert right(places.check, given, say("row-fewest"), [14, 16, 22]) == [14]
    with pytest.raises(Unsound, match=r"\[14, 22\]"):
        right(places.check, given, say("row-total"), [14, 22])


def test_an_order_must_be_single_and_need_every_clue():
    group, asked = say("age-group", people=list("PQRS")), say("age-who", rank=say("age-top"))
    clues = [say("age-more-only", who="P", other="Q"), say("age-less", who="R", others=["S"])]
    assert right(orders.check, [group, *clues], asked, "PQRS") == ["S"]
    with pytest.raises(Unsound, match="2 orders fit"):
        right(orders.check, [group, clues[0]], asked, "PQRS")
    with pytest.raises(Unsound, match="not needed"):
        right(orders.check, [group, *clues, say("age-is-not", who="R", rank=say("age-top"))], asked, "PQRS")


def test_the_side_of_a_family_must_be_known():
    uncles = ("father-brother", "mother-brother")
    assert related([tie("A", "brother", "C"), tie("C", "mother", "B")], *uncles) == ["mother-brother"]
    with pytest.raises(Unsound, match="do not settle"):
        related([tie("A", "brother", "C"), tie("B", "son", "C")], *uncles)


def test_a_sex_may_follow_from_the_other_parent():
    assert related([tie("B", "son", "A"), tie("C", "father", "B")], "father", "mother") == ["mother"]


@pytest.mark.parametrize(
    "given", [[tie("B", "son", "A")], [tie("A", "father", "B"), tie("C", "father", "B")]]
)
def test_an_unknown_sex_or_a_second_father_is_refused(given):
    with pytest.raises(Unsound, match="do not settle"):
        related(given, "father", "mother")


def test_a_grandfathers_son_is_the_father_only_if_he_is_the_only_son():
    def speech(son):
        nouns = {"first": kin("father"), "second": kin("father"), "third": son}
        return [say("points-male", speaker="B", who="A"), say("speech-3", speaker="B", who="A", **nouns)]

    assert related(speech(say("only-son")), "father", "father-brother") == ["father"]
    with pytest.raises(Unsound, match="do not settle"):
        related(speech(kin("son")), "father", "father-brother")


def test_an_expression_must_show_the_relation_and_not_only_allow_it():
    code = [
        say("means", left="P", sign="+", right="Q", who="P", kin=kin("father"), of="Q"),
        say("means", left="P", sign="×", right="Q", who="Q", kin=kin("son"), of="P"),
    ]
    options = [say("expression", terms=list(terms)) for terms in ("A+C×B", "A×C+B", "A+C+B")]
    asked = say("which-expression", who="A", kin=kin("father-father"), of="B")
    assert right(kinship.check_coded, code, asked, options) == options[2:]


def test_the_wording_of_a_relation_spells_out_the_path_in_its_key():
    sentences = load_catalogue().template("relation-chain").sentences
    paths = {key: "'s ".join(key.split("-")[1:]) for key in sentences if key.startswith("kin-")}
    assert len(paths) == 60
    for key, path in paths.items():
        assert all(wording == path or wording.endswith(f" ({path})") for wording in sentences[key])


def test_a_walk_with_turns():
    leg = {"who": "P", "unit": say("km")}
    given = [
        say("starts", who="P", point="A"),
        say("walks", way=say("south"), length=7, **leg),
        say("turns-and-walks", side=say("left"), length=4, **leg),
        say("turns-and-walks", side=say("left"), length=4, **leg),
        say("stops", who="P", point="B"),
    ]
    ways = [say(way) for way in ("south-west", "south-east", "south", "north-west")]
    assert right(directions.check_walk, given, say("ask-distance", who="B", of="A"), [5, 7, 15]) == [5]
    assert right(directions.check_walk, given, say("ask-direction", who="B", of="A"), ways) == [ways[1]]
    with pytest.raises(Unsound, match="nothing joins"):
        right(directions.check_walk, given, say("ask-distance", who="C", of="A"), [5])


def test_a_shadow_gives_the_first_direction():
    scene = [say("morning"), say("face-to-face", who="P", other="Q"), say("shadow-left", who="Q")]
    turn = say("first-degrees", who="P", degrees=135, sense=say("clockwise"))
    ways = [say(way) for way in ("south-east", "north-west", "north-east")]
    assert right(directions.check_facing, [*scene, turn], say("faces-now", who="P"), ways) == [ways[1]]
    with pytest.raises(Unsound, match="8 directions fit"):
        right(directions.check_facing, [turn], say("faces-now", who="P"), ways)


def test_possible_marks_have_one_option_in_each_band_of_the_known_marks():
    bands_of_keys = set()
    for seed in range(80):
        with suppress(Redraw):
            posed = comparing.pose(3, Random(seed))
            if known := [line["marks"] for line in posed.given if line.key.startswith("score-of")]:
                (ask,) = posed.asks
                shown = [ask.key, *(decoy.shown for decoy in ask.decoys[:3])]
                bands = [sum(marks < option for marks in known) for option in shown]
                assert sorted(bands) == [0, 1, 2, 3]
                bands_of_keys.add(bands[0])
    assert bands_of_keys == {0, 1, 2, 3}
