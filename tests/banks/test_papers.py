import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quizapp.banks.reading import MAX_BYTES, MAX_QUESTIONS
from quizapp.errors import QuizError
from tests.banks.samples import brief, clear, read, unclear

TWO = ["Cost? | 10 | *20 | 30", "Time? | *5 h | 6 h | 7 h"]
BODY = "1. Cost?\n(a) 10 (b) 20 (c) 30\n2. Time?\n(a) 5 h (b) 6 h (c) 7 h\n"


@pytest.mark.parametrize(
    "text",
    [
        "Q.1 Cost?\nA) 10\nB) 20\nC) 30\nAns - B\nQ.2 Time?\nA) 5 h\nB) 6 h\nC) 7 h\nAns-A",
        "Question 1: Cost?\nA.10\nB.20\nC.30\nCorrect Answer: Option B\nQuestion 2:\nTime?\nA. 5 h\nB. 6 h\n"
        "C. 7 h\nCorrect option is (A)",
        "1) Cost?\n(1) 10 (2) 20 (3) 30\nAns. (2)\n2) Time?\n(1) 5 h\n(2) 6 h\n(3) 7 h\nAns. (1)",
        "1. Cost?\n1. 10\n2. 20\n3. 30\nAns: 2\n2. Time?\n1. 5 h\n2. 6 h\n3. 7 h\nAns: 1",
        "1. Cost?\n1. 10\n2. 20\n3. 30\n2. Time?\n1. 5 h\n2. 6 h\n3. 7 h\nKey\n1-2, 2-1",
        "(1) Cost?\n(i) 10 (ii) 20 (iii) 30\nAns (ii)\n(2) Time?\n(i) 5 h (ii) 6 h (iii) 7 h\nAns (i)",
        "१. Cost?\n(अ) 10 (ब) 20 (स) 30\nउत्तर - (ब)\n२. Time?\n(अ) 5 h (ब) 6 h (स) 7 h\nउत्तर - अ",
        "1. Cost? (a) 10 (b) 20 (c) 30 Ans: b\n2. Time? (a) 5 h, (b) 6 h, (c) 7 h [Ans: a]",
        "1.Cost?\na. 10\t\tc. 30\nb. 20\nAnswer:\nb\n2.Time?\na. 5 h  b. 6 h  c. 7 h\nAnswer a",
        "1. Cost?\na) 10\n*b) 20\nc) 30\n2. Time?\na) 5 h ✓\nb) 6 h\nc) 7 h",
        "1. Cost?\na) 10\nb) 20*\nc) 30\n2. Time?\na) 5 h (correct)\nb) 6 h\nc) 7 h",
        "**1. Cost?**\n- A) 10\n- B) **20**\n- C) 30\n---\n**2. Time?**\nA) 5 h\nB) 6 h\n"
        "C) 7 h\n**Answer:** A) 5 h",
        "1. Cost?\n(a) 10 (b) 20 (c) 30\nSol. (b) Add.\n2. Time?\n"
        "(a) 5 h (b) 6 h (c) 7 h\nSolution: Divide.\n"
        "Hence option (a) is correct.",
        "Unit Test\n\nCost?\nA. 10\nB. 20\nC. 30\nANSWER: B\nTime?\nA. 5 h\nB. 6 h\nC. 7 h\nANSWER: A",
        "Cost?\na) 10\nb) 20\nc) 30\nAns: b\nSolution: Add.\nThen check.\n\nTime?\n"
        "a) 5 h\nb) 6 h\nc) 7 h\nAns: a",
        "Cost?\na) 10\nb) 20\nc) 30\n\nTime?\na) 5 h\nb) 6 h\nc) 7 h\n\nAnswers: 1. b 2. a",
        "Q: Cost?\n• 10\n• 20\n• 30\nAns: 20\nQ: Time?\n• 5 h\n• 6 h\n• 7 h\nAns: 5h",
        "General Instructions:\n1. All questions are compulsory.\n2. Do not write here.\n"
        + BODY
        + "Key: 1-b 2-a",
        "Instructions\n1. Use a pen.\n2. Sit apart.\nSection A\n" + BODY + "Answers\n1.b\n2.a",
        BODY + "ANSWER KEY\n1\t2\nB\tA".replace("1\t2\nB", "Q\t1\t2\nAns\tB"),
        BODY + "Answers\n| Q. No. | Answer |\n|---|---|\n| 1 | b |\n| 2 | a |",
        BODY + "Answer Key:\nQ1. (b) 20\nQ2. Ans: 5 h",
        BODY + "Ans 1. (b)\nAns 2. (a)",
        BODY + "\n1. (b) 2. (a)",
        BODY + "Answers\n1. 20   2. 5 h",
        BODY + "Solutions\nS1. Ans.(b)\nSol. Add.\nS2. Ans.(a)\nSol. Divide.",
        "Section A\n1. Cost?\n(a) 10 (b) 20 (c) 30\nSection B\n1. Time?\n(a) 5 h (b) 6 h (c) 7 h\n"
        "Answers\nSection B\n1. a\nSection A\n1. b",
        "Money\n1. Cost?\n(a) 10 (b) 20 (c) 30\nAnswers\n1. b\n\nWork\n1. Time?\n(a) 5 h (b) 6 h (c) 7 h\n"
        "Answers\n1. a",
        "Q\xa01) Cost?\n（a）10 （b）20 （c）30\nAns：b\nQ\xa02) Time?\na) 5 h b) 6 h c) 7 h\nAns: a",
        "```csv\nItem,Option A,Option B,Option C,Key\nCost?,10,20,30,B\nTime?,5 h,6 h,7 h,A\n```",
        "Cost?\t10\t20\t30\tB\nTime?\t5 h\t6 h\t7 h\tA",
        "1,Cost?,10,20,30,20\n2,Time?,5 h,6 h,7 h,5 h",
        "Question;Options;Answer\nCost?;10|20|30;b\nTime?;(a) 5 h (b) 6 h (c) 7 h;a",
        "Question,Option,Correct\nCost?,10,no\n,20,yes\n,30,no\nTime?,5 h,yes\n,6 h,\n,7 h,",
        "| Question | A | B | C | Answer |\n|-|-|-|-|-|\n| Cost? | 10 | 20 | 30 | B |\n"
        "| Time? | 5 h | 6 h | 7 h | A |",
        "question_text,option_a,option_b,option_c,correct_option\n"
        "Cost?,10,20,30,option_b\nTime?,5 h,6 h,7 h,a",
    ],
)
def test_layouts(text):
    assert brief(text) == TWO


@pytest.mark.parametrize("number", ["1. ", "2. ", "Q1. ", ""])
@pytest.mark.parametrize("labels", ["1. 2. 3.", "I. II. III.", "(i) (ii) (iii)", "A. B. C.", "(1) (2) (3)"])
def test_statements_are_neither_options_nor_questions(number, labels):
    text = "Consider these.\n" + "\n".join(f"{label} It rains." for label in labels.split()) + "\nWhich hold?"
    following = number.replace("2", "3").replace("1", "2")
    paper = f"{number}{text}\n(a) All\n(b) None\nAns: b\n{following}Next?\n(a) x\n(b) y\nAns: a"
    assert brief(paper) == [f"{text} | All | *None", "Next? | *x | y"]


def test_numbered_steps_and_remarks_on_options_stay_in_the_solution():
    solution = "1. Add them.\n2. Halve it.\n(a) is too small.\n(b) fits."
    first, second = clear(f"1. Mean?\n(a) 3 (b) 4\nAns: b\nSolution:\n{solution}\n2. Sum?\nAns: 12")
    assert (first.solution, first.right, second.answer) == (solution, 1, "12")


@pytest.mark.parametrize(
    "options",
    [
        ["A. P. J. Abdul Kalam", "Subhash C. Bose", "B. R. Ambedkar"],
        ["Both (b) and (c)", "Salt", "Sand"],
        ["Salt", "Sand", "Both (a) and (b)", "Neither (a) nor (b)"],
        ["* and +", "+ and *", "- and /"],
        ["and", "or", "but"],
    ],
)
@pytest.mark.parametrize(("label", "gap"), [("({}) ", "\n"), ("({}) ", " "), ("{}. ", "\n")])
def test_an_option_may_hold_what_looks_like_a_label(options, label, gap):
    names = "abcd" if "(" in label else "ABCD"
    written = gap.join(label.format(name) + text for name, text in zip(names, options, strict=False))
    [question] = clear(f"1. Who?\n{written}\nAns: ({names[1]})")
    assert ([option.text for option in question.options], question.right) == (options, 1)


@pytest.mark.parametrize(
    ("ending", "cause"),
    [
        ("(a) 3 (b) 1 (c) 2\nAns: 2", "may be a place"),
        ("A. C\nB. A\nC. B\nAns: B", "may be a place"),
        ("(a) 10 (b) 20 (c) 30\nAns: (b) 30", "label of option B but the words of C"),
        ("(a) 10 (b) 20 (c) 30\nAns: (b) 25", "does not match option B"),
        ("(a) 10 (b) 20 (c) 30\nAns: 25", "does not match any"),
        ("(a) 10 (b) 20 (c) 30\nAns: a, c", "more than one"),
        ("(a) 10 (b) 20 (c) 30\nAns: (a) and (c)", "more than one"),
        ("(a) 10 (b) 20 (c) 30\nAns: (a) or (c), as you round it", "more than one"),
        ("(a) 10 (b) 20* (c) 30\nAns: c", "do not agree"),
        ("(a) 10 (b) **20** (c) 30\nAns: c", "do not agree"),
        ("(a) 10 (b) 20 (c) 30\nAns: c\nAns: a", "do not agree"),
        ("(a) 10 (b) 20 (c) 30\nAns: c\nSol. Hence option (a) is correct.", "do not agree"),
        ("(a) 10 (b) 20 (c) 30\nAns: c\nAnswers\n1. b", "do not agree"),
        ("(a) 10✓ (b) 20✓ (c) 30", "marked as right"),
        ("(a) 10 ✓ (b) 20 (c) 30", "halfway between"),
        ("(a) 10\n(b) 20\n(d) 30\nAns: b", "One is missing"),
        ("(a) 10\n(b) 20\n(b) 30\nAns: b", "used twice"),
        ("(a) 10 (b) 20 (c) 30", "No key"),
        ("Ans: (b)", "no options were found"),
        ("(a) -5 (b) 5\nAns:-5", "minus sign"),
        ("Ans -25", "minus sign"),
        ("Ans: Delhi", "give options"),
        ("", "No options and no answer"),
    ],
)
def test_a_key_is_never_guessed(ending, cause):
    [item] = read(f"1. Which?\n{ending}")
    assert cause in " ".join(item.problems)
    assert item.fixed.questions[0].right is None


@pytest.mark.parametrize(("keys", "right"), [("1 2 3", 1), ("10 20 30", 2), ("1 20 3", None)])
def test_the_other_keys_tell_a_place_from_a_value_only_if_they_all_agree(keys, right):
    rows = "".join(f"Sum {key}?,10,20,30,{key}\n" for key in keys.split())
    assert read(f"Question,A,B,C,Answer\n{rows}Left?,3,1,2,2")[-1].fixed.questions[0].right == right


def test_keys_counted_from_zero_are_all_doubted():
    assert unclear("Question,A,B,C,Answer\nX?,p,q,r,0\nY?,p,q,r,1").keys() == {"Row 2", "Row 3"}


@pytest.mark.parametrize(
    ("heading", "right"), [("Correct option no.", 1), ("Answer (A/B/C)", None), ("Answer index", None)]
)
def test_a_heading_settles_only_the_keys_that_it_describes(heading, right):
    assert read(f"Question,A,B,C,{heading}\nLeft?,3,1,2,2")[0].fixed.questions[0].right == right


def test_one_stray_bold_option_is_not_a_key():
    paper = "1. A?\na) x\nb) y\nAns: a\n2. B?\na) x\nb) y\nAns: a\n3. C?\na) x\nb) **y**"
    assert "may be a slip" in unclear(paper)["Question 3"]


def test_a_list_of_answers_must_fit_the_questions():
    assert unclear(BODY + "Answers\n1. b 3. a").keys() == {"Question 2", "Question 3"}
    twice = unclear(BODY + BODY + "Answers\n1. b 2. a 3. b 4. a")
    assert len(twice) == 4 and "used twice" in twice["Question 1 of “Part 2”"]
    assert [q.right for q in clear(BODY + BODY + "Answers\n1. b 2. a\n1. c 2. b")] == [1, 0, 2, 1]


def test_keys_and_then_solutions_at_the_end():
    ending = (
        "Answer Key\n1. b 2. a\nHints and Solutions\n1. (b) Add 5 and 15 to get 20.\nCheck it.\n2. 10 ÷ 2 = 5"
    )
    assert [(q.right, q.solution) for q in clear(BODY + ending)] == [
        (1, "Add 5 and 15 to get 20.\nCheck it."),
        (0, "10 ÷ 2 = 5"),
    ]


@pytest.mark.parametrize(
    "cue",
    ["Directions (2–3): ", "Directions (Q. 2-3) ", "Direction for questions 2 to 3:\n", "निर्देश (2-3): "],
)
def test_directions_are_shared_by_the_questions_that_they_name(cue):
    passage = "Five sit in a row.\n1. P is first.\n2. Q is last.\nYear | Sales\n2020 | 40"
    asked = [f"{number}. Who is {number}?\n(a) P (b) Q\nAns: a\nSol. Count.\n" for number in range(1, 5)]
    items = read(f"{asked[0]}{cue}{passage}\n{''.join(asked[1:])}")
    assert [(item.place, item.fixed.passage, item.problems) for item in items] == [
        ("Question 1", "", ()),
        ("Questions 2 to 3", passage, ()),
        ("Question 4", "", ()),
    ]


def test_a_problem_in_a_set_names_its_question():
    assert unclear(f"Directions (1-2): Read on.\n{BODY}Ans: a") == {
        "Questions 1 to 2": "Question 1: No key is given. Say which option is right."
    }


def test_true_or_false_and_typed_answers():
    paper = "1. 7 is prime.\nAns: True\n2. Half of 5? [2 marks]\nAns: 2.5\n"
    paper += "3. Find \\(\\frac{3}{4}\\) of 8 km.\nAns: 6 km"
    assert brief(paper) == ["7 is prime. | *True | False", "Half of 5? = 2.5", "Find 3/4 of 8 km. = 6 km"]


@pytest.mark.parametrize(
    ("text", "questions"),
    [
        (
            "Directions (1-2): Give answer\n(a) if I follows\n(b) if II follows\n1. P > Q\n"
            "Ans: a\n2. P < Q\nAns: b",
            ["P > Q | *if I follows | if II follows", "P < Q | if I follows | *if II follows"],
        ),
        (
            "Directions (1-2): Find the odd one.\n1. (a) x (b) 2\nAns: a\n2. (a) 3 (b) y\nAns: b",
            ["Find the odd one. | *x | 2", "Find the odd one. | 3 | *y"],
        ),
        (
            "Directions (1-2): It (1) hot (2) May.\n1. (a) is (b) am\n2. (a) on (b) in\nKey: 1-a, 2-b",
            ["Which option fits at (1)? | *is | am", "Which option fits at (2)? | on | *in"],
        ),
        (
            "1. He go (a)/ home. (b)/ No error (c)\nAns: a",
            ["He go (a)/ home. (b)/ No error (c) | *He go | home. | No error"],
        ),
        ("1. Who? (b)\na) x b) y\n2. Why? [ a ]\na) p b) q", ["Who? | x | *y", "Why? | *p | q"]),
        ("1. Low?\n2. High?\nAnswers\n1. -2\n2. 3", ["Low? = -2", "High? = 3"]),
        ("1. A?\nAns:-5\n2. B?\nAns:--6\n3. C?\nAns:-7", ["A? = 5", "B? = -6", "C? = 7"]),
        ("Sum?\n3\n4\n5\n6\nAnswer: 4", ["Sum? | 3 | *4 | 5 | 6"]),
        ("1. It was in\n1947. Who led?\n(a) x (b) y\nAns: a", ["It was in\n1947. Who led? | *x | y"]),
        ("1. Add 2 and 2.\n2. Halve 5.\nAnswers:\n1. 4\n2. 2.5", ["Add 2 and 2. = 4", "Halve 5. = 2.5"]),
        ("1. Rate?\n[A] 5%\n[B] 9%\nAnswer: B [9%]\nSol.\nKey: halve the 18 first", ["Rate? | 5% | *9%"]),
    ],
)
def test_other_habits(text, questions):
    assert brief(text) == questions


def test_a_question_that_lost_its_number_is_not_swallowed():
    paper = "1. Sum?\n(a) 1 (b) 2\nAns: a\nSol. Add.\n2.25% of 400 is\n(a) 100 (b) 9\nAns: a"
    assert "has no number" in read(paper)[1].problems[0]


def test_a_lone_number_among_letter_keys_is_not_taken_for_a_place():
    assert unclear("Question,A,B,Answer\nX?,10,20,A\nY?,10,20,B\nZ?,10,20,2").keys() == {"Row 4"}


def test_a_passage_with_no_numbers_ends_at_a_heading():
    paper = "Read the passage.\nRam ran.\n1. How far?\nAns: 2\n\nPercentage\n\n2. 10% of 50?\nAns: 5"
    assert [bool(item.fixed.passage) for item in read(paper)] == [True, False]


def test_a_paper_on_sets_is_not_gift():
    assert brief("1. If A = {T}, find the rest.\n(a) {H} (b) {T}\nAns: a")[0].endswith("| *{H} | {T}")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (b"", "No questions"),
        (b"Dear parent,\nSchool is closed.", "No questions"),
        (b"%PDF-1.7", "a PDF"),
        (b"\xd0\xcf\x11\xe0", "old or password"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"{\\rtf1 1. Cost?}", "RTF"),
        (b'Question,A,B,Answer\n"Open,1,2,A\nNext,1,2,A\n', "Row 2 has a quotation mark"),
        (b" " * (MAX_BYTES + 1), "12 MB"),
        (b"Question,Answer\n" + b"Sum?,1\n" * (MAX_QUESTIONS + 1), "2,000 questions"),
        (b"Q1. Why\n" + b"and so on\n" * 5_000, "begins “Why” runs on"),
        (b"\n" * 60_000, "50,000 lines"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(source, cause):
    with pytest.raises(QuizError, match=cause):
        read(source)


PIECES = (
    "1. |2. |Q1 |(a) |(b) |A. |B. |Ans: |Answers|Sol. |Directions (1-2)|Section A|Question|Answer|b|2|Why?"
)
PIECES += '|\n|\n|\n|\t|,|"|*|{|}|=|~|#|::|\\(|\\)|\\frac|^|<p>|<sup>|²|1/0| '


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES.split("|")), max_size=40).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        items = read(text)
    except QuizError:
        return
    for item in items:
        assert item.problems or all(q.right is not None or q.answer for q in item.fixed.questions)
