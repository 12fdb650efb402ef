"""Answers as students type them on a phone: with labels, in Hinglish, in words and with slips."""

from fractions import Fraction
from string import ascii_lowercase

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from quizapp.maths.filler_words import AFTER, BEFORE, LINKS, NAMES, is_noun
from quizapp.maths.number_words import NUMBER_WORDS
from quizapp.maths.reading import Unreadable, read
from quizapp.maths.units import UNITS, write
from quizapp.maths.vocabulary import SCALES, measures

READ = [
    ("money", "1261", "i think 1261 | it's 1261 | Simple Interest (SI) = 1261 | Ans:_1261 | 1261 = ans"),
    ("money", "1261", "monthly instalment = 1261 | each instalment is 1261 | 1261|-"),
    ("years", "2.5", "2 yrs n 6 months | 2.5 yaers"),
    ("money", "1261", "Ans:-1261 | Ans-1261 | ans - Rs.1261/- | Ans;- 1261 | Ans.1261"),
    ("money", "1261", "ANS=1261 | Ans => 1261 | Ans -> ₹1261 | Ans:-- 1261 | Ans) 1261"),
    ("money", "1261", "C.I. = Rs 1261 | C.I:- 1261 | CI 1261 | :- 1261 | Ans:- CI = 1261"),
    ("money", "1261", "∴ CI = ₹1,261"),
    ("money", "1261", "Compound interest is Rs 1261 | So the amount will be 1261"),
    ("money", "1261", "Required sum = 1261 | B's share = 1261 | Ravi’s share is 1261"),
    ("money", "1261", "CI - SI = 1261 | Amount in Rs = 1261 | उत्तर:- 1261 | उत्तर: ₹१२६१"),
    ("money", "1261", "uttar 1261 hai"),
    ("money", "1261", "Rs:-1261 | Rs - 1261 | Rs.- 1261 | Rs=1261 | Rs . 1261 | Rs..1261"),
    ("money", "1261", "Rs .1,261/- | Rs,1261 | INR .1261 | Rs : 1261 | 1261/ | 1261/_ | 1261\\-"),
    ("money", "1261", "1261/-- | 1261/-. | 1261 rs/- only | 1261, | 1261!! | 1261? | 1261…"),
    ("money", "1261", "1261 ✅"),
    ("money", "1261", "(1261) | *1261* | “1261” | Ans: [1261] | 1261 (ans) | 1261 Ans."),
    ("money", "1261", "1261 is the answer | 1261 sir | 1261 rupees interest | 1261 rupaiye"),
    ("money", "1261", "1261 rupess | 1261 rupies | 1261 rupee's | 1261 रुपये है"),
    ("money", "1261", "1261 (approx.) | Rs 1261 C.I."),
    ("money", "1261", "twelve hundred sixty one"),
    ("money", "1261", "Rupees One Thousand Two Hundred and Sixty-One Only | 1 hazar 2 sau 61"),
    ("money", "1261", "barah sau 61 rupaye | thousand two hundred sixtyone"),
    ("money", "150000", "dedh lakh | डेढ़ लाख | one and half lakh | one point five lakh | 1.5L"),
    ("money", "150000", "1.5l | 1l 50k | ek lakh pachas hazar | 150 hajaar | Rs 1.5 lacks"),
    ("money", "350", "sadhe teen sau | साढ़े तीन सौ रुपये | three hundred fifty"),
    ("money", "350", "Rs three hundred and fifty"),
    ("money", "125000", "sawa lakh | 1.25 laakh"),
    ("money", "175", "paune do sau"),
    ("money", "500000", "5L | 5l | 5 l | five lakhs"),
    ("money", "307.5", "Rs 307.50 paise | ₹307.50p | 307 rupaye 50 paise"),
    ("money", "307.5", "307 rupees aur 50 paisa | Rs .307.50 | 30750 paise | 30750 ps."),
    ("percent", "50/3", "50 by 3 % | 50 upon 3 | 50 divided by 3 | 50 ÷ 3 percent | (50/3) %"),
    ("percent", "50/3", "16 sahi 2 bata 3 | 16 whole 2 by 3 | sixteen and two thirds"),
    ("percent", "50/3", "sixteen two-third percent | 50\\3 | 16 (2/3)% | R:- 16⅔% p.a."),
    ("percent", "10", "ten percent | das pratishat | 10 persent | 10 precent | 10 percnt"),
    ("percent", "10", "10% off | Discount = 10% | Rate of interest is 10% | rate:- 10"),
    ("percent", "10", "Rate % = 10 | 10% simple interest | 10% per annum SI | at 10% | 10%."),
    ("percent", "10", "10% of CP | 10% salana | Ans - 10%"),
    ("percent", "16.66", "16.66...% | 16.66… | 16.66.. % | sixteen point six six"),
    ("profit", "-4", "Ans:- 4% loss | Ans:-4% loss | Ans:-loss 4% | Loss:- 4% | Loss:-4%"),
    ("profit", "-4", "Loss - 4% | loss% :- 4 | Ans: -4 | Ans = -4 | Ans:- -4 | x=-4"),
    ("profit", "-4", "answer is -4% | 4% nuksan | 4% ka ghata | four percent loss"),
    ("profit", "-4", "4% loss on CP | % loss = 4 | Net loss is 4% | percentage loss = 4"),
    ("profit", "-4", "4% loss hai | 4% loss!"),
    ("profit", "4", "Profit:- 4% | Profit - 4% | Ans:-4% profit | Ans:- +4 | gain percent = 4"),
    ("profit", "4", "4% labh | profit of 4 % ans"),
    ("profit", "0", "Ans:- no profit no loss | No profit no loss."),
    ("change", "10", "Increase in price = 10% | increased by ten percent"),
    ("money-profit", "-200", "Loss:- Rs 200 | Ans:- Rs 200 loss | loss = Rs .200"),
    ("money-profit", "-200", "Rs:- 200 loss | Rs -200"),
    ("years", "2.5", "dhai saal | two and a half years | 2 n half yrs | 2 saal aur 6 mahine"),
    ("years", "2.5", "2 year's 6 month's | 2 yeras 6 monts | T:- 2.5 yrs | Time = 30 months"),
    ("years", "2.5", "10 quarters | 5 half years | 2.5-year-old | father's age is 2.5 years"),
    ("years", "2.5", "years = 2.5 | 2.5 yrs.. | 2.5 years ago"),
    ("months", "9", "3 quarters | nau mahine | three-fourths of a year"),
    ("days", "12", "12 din | 12 dys | twelve days | No. of days = 12 | A+B = 12 days"),
    ("days", "12", "12 day's | Ans-12 days | 12 days more | 12 din lagenge | in 12 days"),
    ("days", "12", "12 more days"),
    ("hours", "2.4", "2 ghanta 24 minat | 2hr 24mint | two hours twenty four minutes"),
    ("hours", "2.4", "2 houres 24 minuts | Time taken:- 2:24 | 2 hrs. 24 mins."),
    ("minutes", "30", "aadha ghanta | half hour | 30 mnts | one half hour"),
    ("minutes", "45", "three quarters of an hour"),
    ("kmph", "54", "Speed of train = 54 km/h | 54 km\\hr | 54 km prati ghanta | speed:-54kmph"),
    ("kmph", "54", "54 km/ph | fifty four km per hour | 54 km/hr speed"),
    ("metres", "130", "130 mtr long | length = 130m | 130 meteres | 130 m away"),
    ("litres", "7.5", "7.5 ltr milk | 7.5 L of the mixture | water = 7.5 litre | 7.5l"),
    ("kg", "5", "5 kg of rice | paanch kilo"),
    ("ratio", "3/4", "3;4 | 3 ratio 4 | three is to four | in the ratio 3:4 | Ratio:- 3:4"),
    ("ratio", "3/4", "A : B = 3 : 4 | boys:girls = 3:4 | milk to water = 3:4 | (3:4) | 3 by 4"),
    ("ratio", "3/4", "Ans:-3:4 | 3:4 ans | x/y = 3/4"),
    ("fraction", "3/4", "three fourths | three-quarters | 3 out of 4 | 3/4th of the work"),
    ("fraction", "3/4", "teen bata char | 3 over 4 | 1.5/2 | 7.5/10"),
    ("number", "12", "twelve | 12 aadmi | 12 log | 12 giraffes | 12 more workers"),
    ("number", "12", "No of men = 12 | 12 nos. | 12 men in all | Ans:- 12 | Ans - 12"),
    ("number", "12", "12 students failed | 12 red balls | 12 men are required"),
    ("number", "-12", "Ans: -12 | Ans. -12 | Ans:- -12 | minus twelve | x = - 12 | answer is -12"),
    ("number", "500", "5 sau | पाँच सौ | 5 sau log | five hundred men | 5 hundered"),
]

ASKED_ABOUT = [
    ("number", "5 so | 5 hunds"),
    ("money", "amount (L) = 5 | amount (lakhs) = 5 | 126|"),
    ("years", "time (m) = 18 | time (months) = 18"),
    ("money", "824.50 paise | 824.50p | Rs 824.5 paise | 126l | 1,26l | 12l0 | 824.5l | 12o"),
    ("money", "1ooo | l261 | Rs .50 | Rs .5 lakh | Ans .1261 | Rs-500 | amount in lakhs = 5"),
    ("money", "half of the sum = 500 | 2x = 500 | 1/2 of the sum | more than 500 | up to 500"),
    ("money", "not 500 | 500 men | 5 thousnd | twelve sixty one | one by two hundred"),
    ("money", "two hundred thousand | 2 times the sum | 5 lakh pounds | x 5 | 500 or so"),
    ("percent", "33.1/3% | 16.2/3 | 16.6...% | Ans:-4 | monthly rate = 2% | 10% of 500"),
    ("percent", "10% compounded monthly | twenty two thirds | 10 percentile"),
    ("profit", "Ans:-4 | Ans-4 | Ans -4 | Profit:-4% | Ans: - 4 | Ans:--4"),
    ("money-profit", "Rs:-200 | Ans:-Rs 200"),
    ("number", "Ans:-4 | 5 darjan | 5 thousnds | 5 hundreads | 5 karodon | 5 arab | 5 grand"),
    ("number", "5 scores | 5 tens | 5 zillions | 5! | 5 వేలు | 5 double | 1ooo | 5 saal"),
    ("number", "5 pratishat | rate.5 | 5five | five5 | 2 half"),
    ("years", "months = 18 | time in months = 18 | 2 decades | 1 quarter 5 days"),
    ("days", "12 men"),
    ("metres", "130 in | 130 yards | 130 mmeter | 130 miles | 130 nanometer"),
    ("grams", "5 mgrams | 5 kgrams"),
    ("minutes", "5 minus"),
    ("km", "distance in m = 500"),
    ("kmph", "speed m/s = 15"),
    ("days", "Ans:.5"),
]


def reading(text, unit):
    try:
        return read(text, unit)
    except Unreadable as refusal:
        assert str(refusal).endswith(UNITS[unit].example)
        return None


def test_every_spelling_reads_as_its_value():
    wanted = {(unit, text): Fraction(value) for unit, value, texts in READ for text in texts.split(" | ")}
    assert {(unit, text): reading(text, unit) for unit, text in wanted} == wanted


def test_a_form_with_two_readings_is_asked_about():
    asked = [(text, unit) for unit, texts in ASKED_ABOUT for text in texts.split(" | ")]
    assert [each for each in asked if reading(*each) is not None] == []


def test_no_word_that_is_passed_over_is_a_number_or_a_unit():
    meaningful = NUMBER_WORDS.union(SCALES, *(measures(unit.dimension) for unit in UNITS.values()))
    meaningful -= {"unit", "units"}  # passed over only where something is counted, or after another unit
    assert [word for word in meaningful if word in NAMES | BEFORE | AFTER | LINKS or is_noun(word)] == []


def places_for(word, unit):
    answer = write(5, unit)
    return [f"5 {word}", f"{answer} {word}", f"{word} {answer}", f"{word} = {answer}", f"5 {word} men only"]


# No word that we know has a q without a u after it.
unknown_words = st.from_regex(r"[a-z]{0,3}q[a-pr-tv-z][a-z]{0,3}[a-rt-z]{2}", fullmatch=True)


@settings(max_examples=150)
@given(unknown_words, st.sampled_from(list(UNITS)))
def test_an_unknown_word_is_never_dropped(word, unit):
    assert [text for text in places_for(word, unit) if reading(text, unit) is not None] == []


@settings(max_examples=400)
@given(st.sampled_from([word for word in SCALES if word.isascii() and len(word) > 3]), st.data())
def test_a_misspelt_scale_is_never_taken_for_a_noun(scale, data):
    at = data.draw(st.integers(0, len(scale) - 1))
    letters = data.draw(st.text(ascii_lowercase, max_size=1))
    word = (
        scale[:at]
        + letters
        + scale[at + data.draw(st.integers(0, 1)) :]
        + data.draw(st.sampled_from(["", "s"]))
    )
    assume(not is_noun(word))
    for unit in ("number", "money"):
        assert reading(f"5 {word}", unit) != 5
