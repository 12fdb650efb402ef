"""The people in questions. Any wording may use these names without declaring them."""

from random import Random

from quizapp.questions.language.limits import Values

_WOMEN = """Aditi Anjali Ayesha Deepa Divya Farah Gurpreet Ishita Kavya Lakshmi
Maria Meena Neha Pooja Priya Rekha Sana Shreya Sunita Tara"""
_MEN = """Aman Arjun Bharat Dinesh Farhan Gopal Harish Imran Joseph Karthik
Manoj Naveen Rahul Ravi Rohit Sameer Suresh Tenzin Varun Vikram"""
_PEOPLE = [
    (name, pronouns)
    for names, pronouns in ((_WOMEN, ("she", "her", "her")), (_MEN, ("he", "his", "him")))
    for name in names.split()
]

NAMES = frozenset(("person", "person2", "person3", "he", "his", "him", "He", "His"))


def cast(values: Values, random: Random) -> None:
    """The pronouns are those of `person`."""
    (first, (he, his, him)), (second, _), (third, _) = random.sample(_PEOPLE, 3)
    values.update(person=first, person2=second, person3=third, he=he, his=his, him=him)
    values.update(He=he.capitalize(), His=his.capitalize())
