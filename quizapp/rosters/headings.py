"""The words of a class list that are not pupils: column headings, titles and footers."""

import re
import unicodedata
from enum import Enum, auto
from functools import cache, lru_cache


class Role(Enum):
    NAME = auto()
    FIRST = auto()
    MIDDLE = auto()
    LAST = auto()
    ROLL = auto()
    OTHER_ROLL = auto()  # "University Roll No"
    IDENTIFIER = auto()  # "Enrolment No"
    SCHOOL_ID = auto()  # Canvas's "SIS User ID", which is the school's number where its "ID" is Canvas's own
    RECORD = auto()  # "Student PEN" in UDISE+ and "Identifier" in Kolibri, which few pupils know
    ADMISSION = auto()
    SERIAL = auto()
    EXTRA = auto()  # known to be neither the pupil's name nor a roll number


NAMES = frozenset({Role.NAME, Role.FIRST, Role.MIDDLE, Role.LAST})
NUMBERS = frozenset(Role) - NAMES - {Role.EXTRA}

# Headings are matched with spaces and punctuation removed, so "Roll No." and "roll_no" are one.
_PUPIL = (
    "students?|pupils?|candidates?|child(?:ren)?s?|learners?|scholars?|trainees?|participants?"
    "|छात्रों|छात्राओं|छात्रा|छात्र|विद्यार्थियों|विद्यार्थी|विधार्थी|शिक्षार्थी|परीक्षार्थी|अभ्यर्थी|बच्चे|स्टूडेंट"
    "|विद्यार्थ्याचे|vidyarthi|chhatra"
)
_FILLER = f"{_PUPIL}|of|the|your|stud?|का|की|के|ka"
_NUMBER = "number|num|nos?|संख्या|सं|नंबर|नम्बर|नं|न|क्रमांक|क्र|sankhya"
_NAME = "names?|naam|नाम|नाव|नेम|பெயர்|పేరు|ಹೆಸರು|പേര്|নাম|નામ|ਨਾਮ"
_STYLE = "full|complete|पूरा|पूर्ण|in|capitals?|block|letters?|caps"
_ROLL = "roll?|रोल|रौल|अनुक्रमांक|अनुक्रमाँक|अनुक्रमाङ्क|अनुक्रम|हजेरी|anukramank"


def _phrase(core: str, beside: str) -> re.Pattern[str]:
    return re.compile(f"(?:{beside}|{_FILLER})*(?:{core})(?:{core}|{beside}|{_FILLER})*")


@cache
def _patterns() -> tuple[tuple[Role, re.Pattern[str]], ...]:
    """Compiled on first use, so that the server does not wait for them when it starts."""
    return (
        (Role.NAME, _phrase(f"{_NAME}|{_PUPIL}|namesurname|nameandsurname|namewithinitials?", _STYLE)),
        (Role.FIRST, _phrase("first|given|forename|प्रथम|पहला", _NAME)),
        (Role.MIDDLE, _phrase("middle|मध्य", _NAME)),
        (Role.LAST, _phrase("last|surname|family|lname|initials?|उपनाम|सरनेम|कुलनाम|अंतिम|अन्तिम|आडनाव", _NAME)),
        (Role.ROLL, _phrase(f"{_ROLL}|rno", f"{_NUMBER}|class|कक्षा|id")),
        (
            Role.IDENTIFIER,
            _phrase(
                "id|regd?|regn|regno|registration|register(?=n)|enroll?(?:ment)?|usn|prn|hallticket|htno|seat"
                f"|पंजीकरण|पंजीयन|नामांकन|आईडी|(?:{_PUPIL})(?:{_NUMBER}|code)",
                f"{_NUMBER}|university|univ|exam",
            ),
        ),
        (Role.SCHOOL_ID, re.compile("sis(user)?id")),
        (Role.RECORD, _phrase("identifier|pen|permanenteducation", _NUMBER)),
        (Role.ADMISSION, _phrase("admission|admn?|grno|प्रवेश", _NUMBER)),
        (Role.SERIAL, _phrase(f"serial|s[rl]?(?=n)|s[rl]|sn|क्रम|सरल|क्रसं?|kramank|{_NUMBER}", _NUMBER)),
    )


_EXTRA = re.compile(
    "father|mother|parent|guardian|husband|teacher|school|college|class|section|division|house|subject|user"
    "|phone|mobile|contact|whatsapp|mail|address|aadh?aa?r|birth|dob|date|gender|marks|score|total|grade|rank"
    "|percent|attendance|remark|fee|pincode|year|branch|category|^(age|sex|sec|div|std)$"
    "|timestamp|password|login|uuid|sdms|apaar|statecode|status|minority|height|weight|integrationid"
    "|पिता|माता|अभिभावक|शिक्षक|विद्यालय|कक्षा|वर्ग|मोबाइल|पता|जन्म|लिंग|अंक|आयु|आधार"
)
# Kolibri translates its headings, and ends each with a code that stays the same.
_CODES = {
    "(FULL_NAME)": Role.NAME,
    "(IDENTIFIER)": Role.RECORD,
    "(USERNAME)": Role.EXTRA,
    "(ENROLLED_IN)": Role.EXTRA,
    "(ASSIGNED_TO)": Role.EXTRA,
}
# A form's headings are its questions: "2. Please enter your full name (in capitals)".
_PROMPT = re.compile(
    r"^(q?\d+[.)] ?)?((please|kindly|pls) )?"
    r"((enter|write|type|give|mention|select|fill in|fill|what is|what['’]s) )?"
    r"|\b(here|below|please)\b|\bas (per|in|on) (the )?(school|college|class) (records?|register)"
    r"|(अपना|आपका) | (लिखें|लिखिए|लिखो|दर्ज करें|क्या है)|(?<=name)\.\d$|(?<=no)\.+\d$",
    re.IGNORECASE,
)
_RELATIVE = re.compile("father|mother|parent|guardian|husband|पिता|माता|अभिभावक", re.IGNORECASE)
_MARKS = re.compile(
    r"\b(quiz|test|exam|assignment|homework|worksheet|project|points|time|duration|q\W*\d+|maths?|mathematics"
    r"|science|english|hindi)\b|\?|/ ?\d",
    re.IGNORECASE,
)
_TITLE = re.compile(
    r"\b(school|college|institute|academy|university|vidyalaya|coaching|class|section|batch|semester|session"
    r"|register|list|roster|attendance|students|teacher|principal|signature|total|strength|department)\b"
    r"|विद्यालय|स्कूल|कक्षा|सूची|हस्ताक्षर|अध्याप|शिक्षक|प्रधानाचार्य|प्राचार्य",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    r"(grand |sub ?)?(total|count|strength|कुल( योग)?|योग)"
    r"([ .]+(no|number|of|students?|pupils?|boys|girls|strength|छात्र|छात्राएँ|विद्यार्थी|संख्या))*[\W\d]*",
    re.IGNORECASE,
)
_LABEL = re.compile(
    r"(boys|girls|छात्र|छात्राएँ|छात्राएं|बालक|बालिका|present|absent|end|end of report)[\W\d]*"
    r"|(std|grade|group|div|division)\W+(\d.*|[A-F]|[IVX]+\b.*)|(page|date|dated|दिनांक|पृष्ठ)\W+\d.*"
    r"|[A-Z]{1,2} ?[-=–] ?(present|absent|leave|late|holiday)\b.*"
    r"|(prepared|printed|generated|exported|checked|verified|updated) (by|on|at|from)\b.*"
    r"|\d+ (pupils|rows|records)|#+ .*|[^:]{2,40}:.*",
    re.IGNORECASE,
)


def _squash(text: str) -> str:
    text = re.sub(r"['’]s\b", "", unicodedata.normalize("NFKC", text).casefold())
    # "०" is the Hindi full stop of abbreviations, as in क्र०सं०.
    return "".join(c for c in text if unicodedata.category(c)[0] in "LMN" and c != "०")


@lru_cache(maxsize=4096)
def exact_role(text: str) -> Role | None:
    """The role of a heading that has no word to spare."""
    squashed = _squash(text)
    # The length also bounds the work that the repeating patterns can be made to do.
    if len(squashed) > 60 or re.search(r"(.{1,12})\1{3}", squashed):
        return None
    return next((role for role, pattern in _patterns() if pattern.fullmatch(squashed)), None)


@lru_cache(maxsize=4096)
def role_of(heading: str) -> Role | None:
    if not heading or len(heading) > 100:
        return None
    if heading == "#":
        return Role.SERIAL
    if role := _CODES.get(heading[heading.rfind("(") :]) or exact_role(heading):
        return role
    heading = _PROMPT.sub("", heading)
    if role := exact_role(heading):
        return role
    squashed = _squash(heading)
    if re.search("rollno|rollnum|अनुक्रमांक", squashed) and not re.search(_NAME, squashed):
        return Role.OTHER_ROLL
    if _EXTRA.search(squashed) and not re.search(r"\(as (per|in|on) ", heading, re.IGNORECASE):
        return Role.EXTRA
    # "Name (as per records)" and "Name in Hindi" are names still.
    plain = re.sub(r"\(.*\)|\b(in )?(english|hindi)\b|(हिंदी|हिन्दी|अंग्रेजी)( में)?", "", heading.casefold())
    return exact_role(plain)


def is_relative(heading: str) -> bool:
    return _RELATIVE.search(heading) is not None


def heads_marks(heading: str) -> bool:
    """Whether an unknown heading is that of a test or a question, as "Quiz 1" is and "Exam Code" is not."""
    return bool(_MARKS.search(heading)) and not re.search(r"\b(no|number|id|code)\b", heading, re.IGNORECASE)


def is_total(text: str) -> bool:
    return _TOTAL.fullmatch(text) is not None


def is_label(text: str) -> bool:
    """A title, a group's heading or a footer. Kul Bahadur, Anil Date and Jimmy Page are not."""
    return bool(is_total(text) or _TITLE.search(text) or _LABEL.fullmatch(text))
