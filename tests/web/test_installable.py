"""The manifest and the offline page."""

import re
from io import BytesIO

from PIL import Image

from quizapp.web.display import layout

HTTPS = "https://localhost"


def offline_address(client):
    return re.search(r'data-offline="([^"]+)"', client.get("/", base_url=HTTPS).text)[1]


def test_only_a_page_sent_over_https_names_the_worker_and_the_manifest(client):
    for name in ("worker.js", "secure.js", "manifest"):
        assert name in client.get("/", base_url=HTTPS).text
        assert name not in client.get("/").text


def test_the_icons_are_the_sizes_that_the_manifest_says(client):
    icons = client.get("/manifest.webmanifest").json["icons"]
    assert {icon["sizes"] for icon in icons} == {"192x192", "512x512"}
    for icon in icons:
        assert "{}x{}".format(*Image.open(BytesIO(client.get(icon["src"]).data)).size) == icon["sizes"]


def test_the_offline_page_is_the_same_for_everyone(make_client, make_learner):
    signed_in = make_client(make_learner("asha")).get("/offline")
    assert signed_in.text == make_client().get("/offline").text
    assert "Set-Cookie" not in signed_in.headers


def test_the_offline_page_has_a_new_address_when_its_files_change(client, monkeypatch):
    before = offline_address(client)
    assert offline_address(client) == before
    monkeypatch.setattr(layout, "_asset", lambda root, name: f"/static/{name}?v=next-release")
    assert offline_address(client) != before
