"""The units that answers come in, one row each, and how a quantity is written in them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

from quizapp.errors import QuizError
from quizapp.maths.numerals import (
    MINUS,
    write_days,
    write_decimal,
    write_fraction,
    write_number,
    write_rate,
    write_rupees,
    write_whole,
)
from quizapp.maths.rounding import round_half_up

# A ratio of three or more parts is a tuple in its lowest terms; every other quantity is a Fraction.
Value = Fraction | tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Unit:
    label: str  # a hint to show beside the answer box
    example: str  # a form that reads
    dimension: str  # an answer may be typed in any unit of the same dimension
    size: Fraction | int = 1  # against the other units of the dimension
    names: str = ""  # its typed spellings, in lower case and without dots or inner spaces
    suffix: str = ""
    singular: str = ""  # replaces the suffix for one, or a fraction of one
    prefix: str = ""
    numeral: Callable[[Fraction], str] = write_number
    sixtieth: str = ""  # the unit that takes the remainder, as in "2 hours 24 minutes"
    directions: tuple[str, str, str] | None = None  # the words for above zero, below zero, and zero

    @property
    def may_be_negative(self) -> bool:
        """Whether a dash before an answer could well be meant as a minus sign."""
        return self.signed or self.dimension in ("percent", "fraction") or self is UNITS["number"]

    @property
    def signed(self) -> bool:
        """Whether an answer must say which way it goes."""
        return self.directions is not None


_PROFIT = ("profit", "loss", "No profit, no loss")
_CHANGE = ("increase", "decrease", "No change")

# fmt: off
UNITS: Mapping[str, Unit] = {
    "money": Unit(
        "rupees", "₹1,250.50", "money", prefix="₹", numeral=write_rupees,
        names="₹ rs re inr rupee rupees rupes rupaye rupaya rupay rupiya rupiye rupaiya rupya rupye rps "
        "रु रू रुपये रुपए रुपया रुपय रूपये रूपए रूपया "
        "ரூ ரூபாய் రూ రూపాయలు ರೂ ರೂಪಾಯಿ രൂപ টাকা રૂ રૂપિયા ਰੁਪਏ ଟଙ୍କା"),
    "percent": Unit(
        "per cent", "7.5%", "percent", suffix="%", numeral=write_rate,
        names="% ٪ percent percents percentage pc pct prcnt precent persent parsent "
        "pratishat partishat fisadi feesadi प्रतिशत फीसदी"),
    "number": Unit("a number", "1,250", "number"),
    "parts": Unit("a number of parts", "7 parts", "number", suffix=" parts", singular=" part"),
    "fraction": Unit("a fraction", "7/11", "fraction", numeral=write_fraction),
    "ratio": Unit("a ratio", "7 : 11", "ratio"),
    "years": Unit(
        "years", "2 years 3 months", "calendar", 365,
        "y yr yrs year years yers yeas yaers saal sal varsh साल वर्ष",
        " years", " year", numeral=write_rate),
    "months": Unit(
        "months", "7 months", "calendar", Fraction(365, 12),
        "m mo mos mon mons mth mths mnth mnths month months mahina mahine maheene maah माह महीना महीने",
        " months", " month", numeral=write_rate),
    # A day's work is not 24 hours, so days stand apart from the clock.
    "days": Unit(
        "days", "7.5 days", "days", 1, "d dy dys day days din dino दिन दिनों",
        " days", " day", numeral=write_days),
    "hours": Unit(
        "hours", "3 hours 10 minutes", "clock", 3600,
        "h hr hrs hour hours hors ghanta ghante घंटा घंटे घण्टा घण्टे",
        " hours", " hour", numeral=write_rate, sixtieth="minutes"),
    "minutes": Unit(
        "minutes", "3 minutes 10 seconds", "clock", 60,
        "m mn min mins minute minutes mint mints mnt mnts minat मिनट",
        " minutes", " minute", numeral=write_rate, sixtieth="seconds"),
    "seconds": Unit(
        "seconds", "7.5 seconds", "clock", 1, "s sec secs second seconds सेकंड सेकेंड", " seconds", " second"),
    "kmph": Unit("km/h", "47 km/h", "speed", Fraction(5, 18), "kmph kph kmh kmhr kmphr km/ph kmp/h", " km/h"),
    "mps": Unit("m/s", "13 m/s", "speed", 1, "mps", " m/s"),
    "km": Unit(
        "kilometres", "7.5 km", "length", 1000,
        "km kms kilometre kilometres kilometer kilometers किमी किलोमीटर", " km"),
    "metres": Unit(
        "metres", "130 m", "length", 1, "m mt mts mtr mtrs metre metres meter meters मी मीटर", " m"),
    "cm": Unit(
        "centimetres", "7.5 cm", "length", Fraction(1, 100),
        "cm cms centimetre centimetres centimeter centimeters सेमी सेंटीमीटर", " cm"),
    "mm": Unit(
        "millimetres", "7.5 mm", "length", Fraction(1, 1000),
        "mm millimetre millimetres millimeter millimeters मिमी मिलीमीटर", " mm"),
    # The vocabulary spells a square or a cube from each name of its length.
    "sq-mm": Unit("square millimetres", "130 mm²", "area", Fraction(1, 10**6), "mm²", " mm²"),
    "sq-cm": Unit("square centimetres", "130 cm²", "area", Fraction(1, 10**4), "cm²", " cm²"),
    "sq-m": Unit("square metres", "130 m²", "area", 1, "m²", " m²"),
    "sq-km": Unit("square kilometres", "7.5 km²", "area", 10**6, "km²", " km²"),
    "hectares": Unit(
        "hectares", "7.5 hectares", "area", 10**4, "ha hectare hectares हेक्टेयर", " hectares", " hectare"),
    "cu-mm": Unit("cubic millimetres", "130 mm³", "volume", Fraction(1, 1000), "mm³", " mm³"),
    "cu-cm": Unit("cubic centimetres", "130 cm³", "volume", 1, "cm³", " cm³"),
    "cu-m": Unit("cubic metres", "130 m³", "volume", 10**6, "m³", " m³"),
    "units": Unit("units", "7.5 units", "plain length", 1, "unit units इकाई मात्रक", " units", " unit"),
    "sq-units": Unit(
        "square units", "130 square units", "plain area", 1, "sq square वर्ग",
        " square units", " square unit"),
    "cu-units": Unit(
        "cubic units", "130 cubic units", "plain volume", 1, "cu cubic घन", " cubic units", " cubic unit"),
    "degrees": Unit(
        "degrees", "37°", "angle", 1, "° deg degs degree degrees digri डिग्री अंश", "°", numeral=write_rate),
    # Their size in degrees is not a fraction, so radians stand apart.
    "radians": Unit(
        "radians", "1.3 radians", "arc", 1, "rad rads radian radians रेडियन", " radians", " radian"),
    "litres": Unit(
        "litres", "7.5 litres", "volume", 1000, "l lt lts ltr ltrs lit litre litres liter liters ली लीटर",
        " litres", " litre"),
    "ml": Unit(
        "millilitres", "130 ml", "volume", 1,
        "ml mls cc millilitre millilitres milliliter milliliters मिली", " ml"),
    "kg": Unit(
        "kilograms", "7.5 kg", "mass", 1000,
        "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes किग्रा किलो किलोग्राम", " kg"),
    "grams": Unit("grams", "130 g", "mass", 1, "g gm gms gram grams gramme grammes ग्राम", " g"),
    "profit": Unit(
        "% profit or loss", "7% profit", "percent", suffix="%", numeral=write_rate, directions=_PROFIT),
    "change": Unit(
        "% increase or decrease", "7% increase", "percent", suffix="%", numeral=write_rate,
        directions=_CHANGE),
    "money-profit": Unit(
        "rupees, profit or loss", "₹130 profit", "money", prefix="₹", numeral=write_rupees,
        directions=_PROFIT),
}
# fmt: on


def unit_named(name: str) -> Unit:
    try:
        return UNITS[name]
    except (KeyError, TypeError):
        raise QuizError(f"There is no unit {name!r}. The units are: {', '.join(UNITS)}.") from None


def ratio_of(parts: Sequence[Fraction | int]) -> Value:
    """A Fraction for two parts; whole numbers in their lowest terms for more."""
    if len(parts) < 2 or not any(parts) or (len(parts) == 2 and not parts[1]):
        raise QuizError(f"{' : '.join(map(str, parts))} is not a ratio.")
    if len(parts) == 2:
        return Fraction(parts[0], parts[1])
    scale = lcm(*(part.denominator for part in parts))
    wholes = [part.numerator * scale // part.denominator for part in parts]
    common = gcd(*wholes)
    return tuple(whole // common for whole in wholes)


def write(value: Value | int, unit: str) -> str:
    """Exact: `reading.read` gives the same value back."""
    row = unit_named(unit)
    if row.dimension == "ratio":
        parts = value if isinstance(value, tuple) else (value.numerator, value.denominator)
        return " : ".join(map(str, parts)).replace("-", MINUS)
    if isinstance(value, tuple):
        raise QuizError(f"{':'.join(map(str, value))} is a ratio, and cannot be written as {unit}.")
    if isinstance(value, int) or value.denominator == 1:
        return _with_unit(write_whole(value.numerator), row)
    if row.sixtieth and 60 % value.denominator == 0:
        whole, rest = divmod(abs(value.numerator) * 60 // value.denominator, 60)
        text = f"{write(whole, unit)} {write(rest, row.sixtieth)}" if whole else write(rest, row.sixtieth)
        return MINUS + text if value.numerator < 0 else text
    return _with_unit(row.numeral(value), row)


def write_rounded(value: Fraction, unit: str, places: int = 2) -> str:
    """Always in decimals, since 12½% would claim to be exact. Only paise keep a trailing zero."""
    row = unit_named(unit)
    rounded = round_half_up(value, places)
    numeral = write_rupees(rounded) if row.dimension == "money" else write_decimal(rounded)
    return f"{numeral} : 1" if row.dimension == "ratio" else _with_unit(numeral, row)


def _with_unit(numeral: str, row: Unit) -> str:
    negative = numeral[0] == MINUS
    if negative:
        numeral = numeral[1:]
    text = row.prefix + numeral + (row.singular if row.singular and _is_singular(numeral) else row.suffix)
    if row.directions:
        return row.directions[2] if numeral == "0" else f"{text} {row.directions[negative]}"
    return MINUS + text if negative else text


def _is_singular(numeral: str) -> bool:
    """1 year, ½ year and 1/9 year, but 0.2 years."""
    return numeral in ("1", "½", "⅓", "⅔", "¼", "¾") or ("/" in numeral and " " not in numeral)
