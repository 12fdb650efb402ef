"""The checkers of codes, dictionary order and letter places, on puzzles whose answers are known."""

import pytest

from quizapp.puzzles.making.coding.words import families, words_of
from quizapp.puzzles.making.decency import refuse_rude
from quizapp.puzzles.proving.coding.jumbles import check_sentences
from quizapp.puzzles.proving.coding.orders import check_dictionary, check_places
from quizapp.puzzles.proving.coding.rules import check_letters, check_numbers
from quizapp.puzzles.stated import Redraw, Stated, Unsound, say


def stated(given, asked, options):
    return Stated(tuple(given), (((asked,), tuple(options)),), thorough=True)


def coded(**codes):
    return [say("coded", word=word, code=code) for word, code in codes.items()]


def sentences(*pairs):
    return [say("sentence", text=text, other=codes) for text, codes in pairs]


def ordinal(number):
    return say(f"ordinal-{number}")


@pytest.mark.parametrize(
    ("examples", "options"),
    [
        ({"ZERO": "BGTQ", "LAMP": "NCOR"}, ["HKUJ", "DGQF", "HKUK"]),  # two forwards, round the end
        ({"ZERO": "PSFA", "LAMP": "QNBM"}, ["ITJG", "GJTI", "HSIF"]),  # backwards, then one forwards
        ({"ZERO": "AVIL", "LAMP": "OZNK"}, ["URHS", "TQGR", "URHT"]),  # opposite letters
        ({"ZERO": "YFQP", "LAMP": "KBLO"}, ["EJRG", "EHRG", "GHTI"]),  # vowels forwards, consonants back
    ],
)
def test_a_letter_code_is_worked_out_from_its_examples(examples, options):
    assert check_letters(stated(coded(**examples), say("code-of", word="FISH"), options)) == [[0]]


def test_a_code_that_may_go_by_position_or_by_vowels_is_refused():
    puzzle = stated(coded(NAME="OZND", ROPE="SNQD"), say("code-of", word="IRON"), ["JQPM", "HSNO"])
    with pytest.raises(Redraw, match="another rule"):
        check_letters(puzzle)


@pytest.mark.parametrize(
    ("examples", "asked", "options"),
    [
        ({"CAT": 72, "BIRD": 132}, say("total-of", word="DOG"), [78, 26, 104]),
        ({"CAT": 57, "BIRD": 75}, say("total-of", word="DOG"), [55, 26, 52]),
        ({"CAT": "6-2-40", "HEN": "16-10-28"}, say("code-of", word="DOG"), ["8-30-14", "4-15-7"]),
        ({"ROSE": "6821", "CHAIR": "73456"}, say("digits-of", word="SEARCH"), ["214673", "214763"]),
        ({"FIVE": "3857", "VINE": "5798"}, say("digit-for", target="N"), ["9", "7", "3"]),
    ],
)
def test_a_number_code_is_worked_out_from_its_examples(examples, asked, options):
    assert check_numbers(stated(coded(**examples), asked, options)) == [[0]]


def test_a_total_that_may_add_three_or_the_number_of_letters_is_refused():
    with pytest.raises(Redraw, match="another rule"):
        check_numbers(stated(coded(CAT=27, DOG=29), say("total-of", word="BIRD"), [36, 37]))


SKY = ("sky is blue", "ka mi zo")
SEA = ("sea is blue", "zo ru ka")
GRASS = ("grass is green", "ta ka vi")


@pytest.mark.parametrize(
    ("given", "asked", "options"),
    [
        ([SKY, GRASS], say("code-for", target="is"), ["ka", "mi", "ta"]),
        ([SKY, SEA], say("word-for", target="ru"), ["sea", "is", "sky"]),
        ([SKY, SEA, GRASS], say("code-for-two", target="is blue"), ["zo ka", "ka mi"]),
    ],
)
def test_a_word_is_matched_with_its_code(given, asked, options):
    assert check_sentences(stated(sentences(*given), asked, options)) == [[0]]


@pytest.mark.parametrize(("given", "cause"), [([SKY, SEA], "2 codes"), ([SKY, SEA, GRASS], "not needed")])
def test_too_few_or_too_many_sentences_are_refused(given, cause):
    with pytest.raises(Unsound, match=cause):
        check_sentences(stated(sentences(*given), say("code-for", target="is"), ["ka", "zo"]))


@pytest.mark.parametrize(
    ("asked", "options"),
    [
        (say("which-order"), ["2, 3, 1", "3, 2, 1"]),
        (say("which-word-backwards", place=ordinal(1)), ["CARE", "CAR"]),
    ],
)
def test_a_word_comes_before_a_longer_one_that_begins_with_it(asked, options):
    given = [say("numbered", number=n, word=word) for n, word in enumerate(["CARE", "CAR", "CARD"], 1)]
    assert check_dictionary(stated(given, asked, options)) == [[0]]


@pytest.mark.parametrize(
    ("text", "steps", "asked", "key"),
    [
        ("DIARY", [say("word-up")], say("unmoved-in-word"), 2),
        ("CHAIR", [], say("how-many-pairs"), 1),  # C and A
        ("STRONG", [], say("how-many-pairs"), 2),
        ("BEST", [say("vowels-next")], say("letters-between", left=ordinal(1), right=ordinal(3)), 4),
        (
            "5283",
            [say("change-digits", added=1, taken=2), say("then-number-down")],
            say("digit-sum", left=ordinal(3), right=ordinal(1)),
            4,
        ),
    ],
)
def test_a_rearranged_row_is_counted(text, steps, asked, key):
    assert check_places(stated([say("take-word", text=text), *steps], asked, range(9))) == [[key]]


def test_equal_letters_that_may_have_changed_places_are_refused():
    with pytest.raises(Unsound, match="equal letters"):
        check_places(stated([say("take-word", text="APPLE"), say("word-up")], say("unmoved-in-word"), [0, 1]))


def test_no_word_is_listed_twice():
    for words in (words_of(*range(3, 10)), *families()):
        assert len(set(words)) == len(words)


def test_a_code_that_spells_a_rude_word_is_drawn_again():
    refuse_rude(["KSE", "XQ"])
    with pytest.raises(Redraw):
        refuse_rude(["KSEXQ"])
