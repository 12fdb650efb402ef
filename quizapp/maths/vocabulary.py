"""The words that people type around a number. Like a unit's own names, they have no dots or inner spaces."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache

from quizapp.maths.units import UNITS

_WEEKS = "w wk wks week weeks hafta hafte सप्ताह हफ्ता हफ्ते"
# Measures that an answer may be typed in, though no question asks for them: dimension, size, names.
_TYPED_ONLY: tuple[tuple[str, Fraction | int, str], ...] = (
    ("money", Fraction(1, 100), "p ps paise paisa पैसे पैसा"),
    ("calendar", 7, _WEEKS),
    ("calendar", Fraction(365, 4), "quarter quarters qtr qtrs तिमाही"),
    ("calendar", Fraction(365, 2), "halfyear halfyears छमाही"),
    ("calendar", 1, UNITS["days"].names),
    ("days", 7, _WEEKS),
    ("days", 365, UNITS["years"].names),
    ("angle", Fraction(1, 60), "' ′ min mins minute minutes"),
    ("volume", 1_000_000, "kl kilolitre kilolitres kiloliter kiloliters"),
    ("mass", 100_000, "quintal quintals qtl"),
    ("mass", 1_000_000, "tonne tonnes"),
)

# A dimension that is a power of another: that one, the power, and the ways to spell it round a name.
_SQUARE = "{}² sq{} sqr{} square{} {}sq {}square {}squared वर्ग{}"
_CUBE = "{}³ cu{} cub{} cubic{} cube{} {}cu {}cube {}cubed घन{}"
_POWERS = {
    "area": ("length", 2, _SQUARE),
    "volume": ("length", 3, _CUBE),
    "plain area": ("plain length", 2, _SQUARE),
    "plain volume": ("plain length", 3, _CUBE),
}

_SCALES = {
    100: "hundred hundreds hundered sau सौ",
    1000: "thousand thousands thousend thosand hazar hazaar hajar hajaar hazzar हजार हज़ार হাজার ஆயிரம்",
    100_000: "lakh lakhs lac lacs laakh lak laks lack lacks लाख লাখ லட்சம்",
    1_000_000: "million millions",
    10_000_000: "crore crores cror karod karor karore carod करोड करोड़ কোটি கோடி",
    1_000_000_000: "billion billions",
}
SCALES = {name: size for size, names in _SCALES.items() for name in names.split()}
# Elsewhere these letters begin other units, and after a plain number "L" could be litres.
SHORT_SCALES = {
    "money": {"k": 1000, "l": 100_000, "lk": 100_000, "cr": 10_000_000, "crs": 10_000_000},
    "number": {"k": 1000, "cr": 10_000_000},
}

# Regular expressions, to be matched as whole words.
UP = (
    "profits?|gain(?:s|ed)?|increas(?:e[ds]?|ing)|incr?|ris(?:es?|en)|rose|up|more|higher|greater|growth|hike"
    "|appreciat(?:e[ds]?|ion)|labh|laabh|munafa|fayda|लाभ|वृद्धि|मुनाफा"
)
DOWN = (
    "loss(?:es)?|los(?:es?|t)|decreas(?:e[ds]?|ing)|decr?|fall(?:s|en)?|fell|down|less|lower|drop(?:s|ped)?"
    "|reduc(?:e[ds]?|tion)|declin(?:e[ds]?)|depreciat(?:e[ds]?|ion)|hani|haani|nuksan|nuksaan|ghata|हानि|कमी|नुकसान|घाटा"
)
NEITHER = (
    rf"(?:no|neither) (?:an? )?(?:{UP}|{DOWN})[ ,/-]*(?:(?:and no|no|nor|or)[ -](?:an? )?)?(?:{UP}|{DOWN})"
    "|no (?:net )?change|unchanged|no effect|(?:remains (?:the )?)?same|break[ -]?even|nil|zero"
)


@cache
def measures(dimension: str) -> Mapping[str, Fraction]:
    """Every spelling of a measure in this dimension, with its size."""
    rows = [(unit.dimension, unit.size, unit.names) for unit in UNITS.values()] + list(_TYPED_ONLY)
    sizes = {
        name: Fraction(size) for kind, size, names in rows if kind == dimension for name in names.split()
    }
    if dimension in _POWERS:
        side, power, spellings = _POWERS[dimension]
        # Lengths are measured against a metre, but volumes against a millilitre.
        scale = UNITS["cu-m"].size if dimension == "volume" else 1
        for length, size in measures(side).items():
            sizes |= {spelling.format(length): size**power * scale for spelling in spellings.split()}
    if dimension == "speed":
        for length, metres in measures("length").items():
            for time, seconds in measures("clock").items():
                speed = metres / seconds
                sizes |= {length + per + time: speed for per in ("/", "per", "prati", "प्रति")}
                sizes[f"{length}{time}-1"] = speed
                if time in ("hour", "minute", "second"):
                    sizes[length + ("an" if time == "hour" else "a") + time] = speed
    return sizes
