"""The bytes that a first visit costs: a page and everything it names, as sent to a browser that takes gzip.

The maths font is counted on every page, though a browser fetches it only where there is working to show.
The visit is over HTTPS, which adds the service worker, its offline page, the manifest and the icons.
"""

import argparse
import gzip
import json
import re
import sys
import tempfile
from pathlib import Path
from urllib.parse import urljoin

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from flask.testing import FlaskClient

from quizapp.store.location import Location
from quizapp.web.app import create_app
from quizapp.web.context import site
from quizapp.web.settings import Settings

LIMIT = 60_000
PAGES = ("/", "/practice", "/learn/simple-interest")
NAMED = re.compile(rb'<(?:link|script|img)\b[^>]*\b(?:href|src)="([^"]+)"|url\(([^)]+)\)')
INSTALLED = re.compile(rb'(?:data-worker=|data-offline=|"src": )"([^"]+)"')


def weigh(client: FlaskClient, page: str) -> dict[str, int]:
    sizes: dict[str, int] = {}
    waiting = [page]
    while waiting:
        address = waiting.pop()
        if address.partition("?")[0] in sizes:
            continue
        response = client.get(address, base_url="https://localhost", headers={"Accept-Encoding": "gzip"})
        if response.status_code != 200:
            raise SystemExit(f"{address} answered {response.status}.")
        sizes[address.partition("?")[0]] = len(response.data)
        if response.mimetype in ("text/html", "text/css", "application/manifest+json"):
            body = gzip.decompress(response.data) if response.content_encoding else response.data
            waiting += [urljoin(address, (tag or css).decode()) for tag, css in NAMED.findall(body)]
            waiting += [found.decode() for found in INSTALLED.findall(body)]
    return sizes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    as_json = parser.parse_args().json
    with tempfile.TemporaryDirectory() as folder:
        app = create_app(Settings(Location(Path(folder))))
        pages = {page: weigh(app.test_client(), page) for page in PAGES}
        site(app).database.close()
    totals = {page: sum(sizes.values()) for page, sizes in pages.items()}
    if as_json:
        print(json.dumps({"bytes": totals, "limit": LIMIT, "files": pages}))
    else:
        for page, sizes in pages.items():
            print(f"{page}: {totals[page]:,} bytes of {LIMIT:,}")
            print("\n".join(f"  {size:>6,}  {name}" for name, size in sizes.items()))
    return max(totals.values()) > LIMIT


if __name__ == "__main__":
    sys.exit(main())
