"""Letters that fall together by chance now and then spell what no teacher would print."""

import re
from collections.abc import Iterable

from quizapp.puzzles.stated import Redraw

# In English, and in Hindi as it is typed.
_RUDE = re.compile(
    "ANAL|ANUS|ARSE|ASS|BITCH|BKL|BOOB|BSDK|BUM|BUTT|CHOD|CHUT|CLIT|COCK|COON|CRAP|CUM|CUNT|DAMN|DICK|DYKE|"
    "FAG|FART|FCK|FUC|FUK|GAAND|GAND|HOMO|JIZ|KIKE|KKK|KUTT|LAUD|LODA|LUND|MILF|NAZI|NIG|NUDE|PAKI|PENIS|"
    "PISS|POO|PORN|PUSS|RANDI|RAPE|SEX|SHIT|SLUT|SUCK|TATTI|TIT|TURD|TWAT|WANK|WHORE|WTF|XXX"
)


def refuse_rude(clusters: Iterable[object]) -> None:
    if _RUDE.search(" ".join(map(str, clusters)).upper()):
        raise Redraw("the letters spell a rude word")
