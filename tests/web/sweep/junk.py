"""A working request, spoilt in one place at a time."""

import io
import json
import zipfile
from dataclasses import replace
from urllib.parse import quote

from quizapp.web.http import csrf
from tests.fixtures.store import POSTGRES, THOROUGH
from tests.web.sweep.crawling import family

MARKUP = "<script>alert(1)</script>"
# None leaves the field out.
TEXTS = [None, "-1", "9" * 30, "²", f"{MARKUP}'\"\r\n\0{{{{7*7}}}}%s\\ आ😀\u202e", "7" * 5000]
if POSTGRES and not THOROUGH:
    # Only what it refuses and SQLite takes.
    TEXTS = ["3000000000", "a\0"]
if THOROUGH:
    TEXTS += [
        *(
            "",
            " ",
            "0",
            "1",
            "2",
            "1.5",
            "1/0",
            "0/0",
            "1:0",
            "nan",
            "inf",
            "1e999999999",
            "1_0",
            "१२",
            "٣",
            "½",
        ),
        *("2147483647", "2147483648", "9223372036854775808", "0." + "0" * 60 + "1", "10**10**10", "999999"),
        *("0001-01-01", "9999-12-31", "2026-02-30", "0001-01-01T00:00", "9999-12-31T23:59", "24:00"),
        *(
            "2026-01-09T10:00+23:59",
            "2026-W02-5",
            "23:59+05:30",
            "../../x",
            "//other.invalid",
            "/\\other.invalid",
        ),
        *(
            "/\t/other.invalid",
            "/[",
            "/a\nb",
            "=1+1",
            "%",
            "_",
            "İß",
            "\u200b",
            "[]",
            "a" * 5000,
            "a " * 2000,
            "1," * 1500,
        ),
    ]
VALUES = [None, True, -1, 0, 2**31, 10**30, 1.5, "", "\ud800\0", "7" * 5000, [], [[]], {}]
HEADERS = (
    "Cookie",
    "Accept",
    "Accept-Encoding",
    "Range",
    "If-None-Match",
    "Origin",
    "Referer",
    "Host",
    "X-Preview",
)
BODIES = [
    ("application/json", b"[" * 20_000),
    ("application/json", b'{"changes": NaN, "position": 1' + b"0" * 5000 + b"}"),
    ("application/x-www-form-urlencoded", b"\xff=%ff%&&=\0"),
    ("multipart/form-data; boundary=x", b'--x\r\nContent-Disposition: form-data; name="a"\r\n\r\n\xff'),
    ("multipart/form-data; boundary=x", b"--x\r\nContent-Disposition: form-data\r\n\r\na\r\n--x--\r\n"),
]


def _zipped(name, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


UPLOADS = [
    ("", b""),
    ("empty.csv", b""),
    (f"../{MARKUP}.csv", f"Roll,Name\n=1+1,{MARKUP}\n".encode()),
    ("noise.csv", bytes(range(256)) * 20),
    ("long.csv", b"Roll,Name\n" + b"1,Asha Rao\n" * 200_000),
    ("wide.csv", b"," * 1_000_000),
    ("open-quote.csv", b'Name\n"' + b"a" * 500_000),
    ("cut.xlsx", _zipped("xl/workbook.xml", "<workbook/>")[:60]),
    ("swelling.xlsx", _zipped("xl/workbook.xml", " " * 30_000_000)),
]


def places_in(ask, outcome):
    """The fields that were sent, and those that the view looked for."""
    sent = {(part, name) for part in ("query", "form") for name, _ in getattr(ask, part)}
    found = {(part, name) for part, name in sent | outcome.read if part != "json"}
    names = {(part, family(name)): name for part, name in sorted(found, reverse=True)}
    return {
        place: name
        for place, name in names.items()
        if name != csrf.FIELD and (ask.method != "GET" or place[0] == "query")
    }


def with_junk_in(ask, part, name):
    others = tuple(field for field in getattr(ask, part) if field[0] != name)
    for junk in UPLOADS if part == "files" else TEXTS:
        if junk is not None or others != getattr(ask, part):
            spoilt = replace(ask, **{part: others if junk is None else ((name, junk), *others)})
            # A form that takes a file or pasted text takes only one of them.
            yield replace(spoilt, form=()) if part == "files" else spoilt


def with_junk_in_the_path(ask, values):
    segments = ask.path.split("/")
    for place, segment in enumerate(segments):
        if segment in map(str, values.values()):
            for junk in ("0", "2147483647", "9" * 19) if segment.isdigit() else ("²'<b> %", "a" * 3000):
                yield replace(ask, path="/".join([*segments[:place], quote(junk), *segments[place + 1 :]]))


def with_junk_around(ask):
    junk = '=;"\xff[,q=x bytes=9-1'
    for names in [(name,) for name in HEADERS] if THOROUGH else [set(HEADERS) - {"Cookie", "Host"}]:
        yield replace(ask, headers=tuple((name, junk) for name in names))
    for kind, body in BODIES if ask.method != "GET" else ():
        yield replace(ask, body=body, headers=(("Content-Type", kind),))


def with_junk_in_json(ask, message):
    for spoilt in _spoilt(message):
        yield replace(ask, body=json.dumps(spoilt).encode(), headers=(("Content-Type", "application/json"),))


def _spoilt(value):
    yield from VALUES
    if isinstance(value, dict):
        for key, item in value.items():
            yield {other: value[other] for other in value if other != key}
            yield from ({**value, key: junk} for junk in _spoilt(item))
    elif isinstance(value, list):
        yield from (value * 2, value * 300)
        yield from ([junk] for junk in _spoilt(value[0]))
