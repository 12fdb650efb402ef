from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.question import Question


def test_a_standard_value_is_offered_among_standard_values_and_stays_exact():
    template = load_catalogue().templates["trig-compound-angle"]
    questions = [generate(template, 1, seed=seed) for seed in range(20)]
    offered = {option.text for question in questions for option in question.options}
    assert offered == {"0", "1/2", "1/√3", "1/√2", "√3/2", "1"}
    assert all(Question.from_stored(question.to_stored()) == question for question in questions)
