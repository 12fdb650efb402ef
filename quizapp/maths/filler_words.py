"""The words that say nothing about a value, and so may be passed over. Any other word is asked about."""

import re
from functools import cache

from quizapp.maths.number_words import NUMBER_WORDS
from quizapp.maths.spelling import neighbours
from quizapp.maths.units import UNITS
from quizapp.maths.vocabulary import SCALES, measures


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# What an answer is called, and the courtesies around it. These may stand on either side, in any unit.
NAMES = _words(
    "ans answer anser answr anwer asnwer sol soln solution result final correct right required reqd req "
    "total net overall actual original new present current average avg mean value number count only "
    "about around nearly roughly approx approximately aprox appx exactly "
    "sir mam maam madam ji ok rate roi time period duration amount amt sum principal principle interest "
    "intrest simple compound effective si ci cp sp mp emi instalment installment difference diff price cost "
    "selling marked discount share salary income money loan investment tax speed distance length age "
    "area volume perimeter circumference radius diameter height breadth width depth angle slope surface "
    "weight quantity ratio fraction population work taken needed remaining "
    "uttar jawab lagbhag kul byaj byaaj mooldhan dar samay hai hain hoga honge hogi lagenge "
    "उत्तर जवाब अत लगभग कुल मात्र केवल ब्याज मूलधन मिश्रधन दर "
    "समय राशि अनुपात चाल दूरी छूट है हैं होगा होंगे होगी"
)
# Only before the value: "5 so" may be "5 sau".
BEFORE = _words("so hence thus therefore then think its it annual")
# Only after the value: "5 years old", "10% off".
AFTER = _words(
    "respectively upstream downstream "
    "old older younger long longer wide high tall deep away apart ago later earlier off extra additional "
    "left altogether passed failed present absent sold bought employed added removed used"
    " red blue green black white yellow good bad "
    "rotten different possible equal young together alone all them"
)
# Only between other words, since "130 in" may be inches and "up to 5" is no answer.
LINKS = _words(
    "the of in on at for to from by and is are was be will would my his her their ka ki ke का की के"
)

_NOUNS = _words(
    "man men woman women child children people person persons boy boys girl girls kid kids student students "
    "pupil teacher worker workers labour labourer laborer staff member player voter votes candidate adult "
    "male males female females son sons father mother daughter brother sister family ladies gents friend "
    "crows lakes locks socks cow cows hen hens goat goats sheep cattle "
    "fish deer oxen geese mice bacteria horse horses bird dogs cats "
    "animal legs heads tree trees plant apple mango orange banana lemon egg eggs toffee fruit sweets cakes "
    "book books pen pens pencil page pages toy toys ball balls coin coins note notes card cards ticket "
    "article item items piece pieces pcs nos unit units part parts pair pairs set sets box boxes bag bags "
    "chair table tiles bricks rooms seat seats row rows line lines side sides face faces cubes squares "
    "triangle pipe pipes tap taps pump tank machine machines car cars bus buses train boat stream poles "
    "mark marks run runs wicket goals points games match matches innings overs round rounds laps steps trips "
    "way ways times fold term terms digit digits letter letters word words question factors shares payment "
    "periods water milk alcohol acid oil petrol juice wine spirit mixture rice wheat sugar salt tea gold "
    "silver copper zinc tin alloy north south east west hats roads "
    "aadmi admi log ladke ladkiyan bacche bachche mazdoor majdoor chhatra guna baar pani doodh "
    "आदमी पुरुष महिला महिलाएं महिलाएँ लोग व्यक्ति लड़के "
    "लड़कियां लड़कियाँ बच्चे छात्र विद्यार्थी मजदूर मज़दूर "
    "अंक रन गुना बार भाग "
    "हिस्से वस्तुएं वस्तुएँ सिक्के किताबें पेड़ आम वोट मत पानी दूध"
)

# After a number these change its value, or put it in doubt.
_DOUBTFUL = _words(
    "halves hundredth thousandth dozen darjan score gross grand myriad couple trillion arab kharab peti "
    "khokha double triple twice thrice point plus minus negative square cube root power factorial "
    "infinity dollar buck euro pound cent anna mile feet foot inch inches ton degree fortnight"
    " decade centuries"
)


def is_noun(word: str) -> bool:
    """Whether the word is known to say only what is counted or measured."""
    return word in _NOUNS


def is_counted(word: str) -> bool:
    """A known noun, or any English plural that is not like a word for a number or a unit, even misspelt."""
    if word in _NOUNS:
        return True
    return bool(re.fullmatch(r"[a-z]{3,20}(?<![isu])(?<!th)s", word)) and not could_change_value(word)


def could_change_value(word: str) -> bool:
    stem = word.removesuffix("s")
    spellings, sounds = _value_words()
    if len(stem) > 2 and any(scale.startswith(stem) for scale in SCALES):
        return True
    return bool((neighbours(word) | neighbours(stem)) & spellings or _sound(stem) in sounds or "illi" in word)


def _sound(word: str) -> str:
    """The consonants, which a misspelling mostly keeps: "thosend" has those of "thousand"."""
    return re.sub(r"(.)\1+", r"\1", re.sub("[aeiouyhw]", "", word).translate(str.maketrans("cqzj", "kkss")))


@cache
def _value_words() -> tuple[frozenset[str], frozenset[str]]:
    units = {name for unit in UNITS.values() for name in measures(unit.dimension) if name.isalpha()}
    near = {spelling for word in SCALES for spelling in neighbours(word)}
    sounds = {sound for word in SCALES if len(sound := _sound(word)) > 1}
    return frozenset({*near, *units, *NUMBER_WORDS, *_DOUBTFUL}), frozenset(sounds)
