"""The manifest and the offline page."""

import re
from io import BytesIO

from PIL import Image

from quizapp.web.display import layout
from tests.fixtures.banks import drawing
from tests.fixtures.classes import page_of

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


def test_a_phone_gets_the_site_s_own_name_and_logo_even_where_guests_may_not_come(head, client):
    def addresses():
        page = page_of(client.get("/account/sign-in", base_url=HTTPS))
        offline = page.find(".//script[@data-offline]").get("data-offline")
        return page.find(".//link[@rel='manifest']").get("href"), offline

    seen = set(addresses())
    head.post("/admin/settings/name", data={"name": 'Rao & <Sons> "कक्षा"'})
    seen.update(addresses())
    head.post("/admin/settings/logo", data={"logo": (BytesIO(drawing()), "logo.png")})
    head.post("/admin/settings/rules", data={"guests_allowed": "no"})
    manifest, offline = addresses()
    assert len(seen | {manifest, offline}) == 6
    described, [brand] = client.get(manifest).json, page_of(client.get(offline)).find_class("brand")
    assert described["name"] == brand.text_content() == 'Rao & <Sons> "कक्षा"'
    pictures = [brand.find("img").get("src"), *(icon["src"] for icon in described["icons"])]
    assert all(address.startswith("/logo-") for address in pictures)
    assert [Image.open(BytesIO(client.get(address).data)).width for address in pictures] == [96, 192, 512]


def test_the_offline_page_is_the_same_for_everyone(make_client, make_learner):
    signed_in = make_client(make_learner("asha")).get("/offline")
    assert signed_in.text == make_client().get("/offline").text
    assert "Set-Cookie" not in signed_in.headers


def test_the_offline_page_has_a_new_address_when_its_files_change(client, monkeypatch):
    before = offline_address(client)
    assert offline_address(client) == before
    monkeypatch.setattr(layout, "_asset", lambda root, name: f"/static/{name}?v=next-release")
    assert offline_address(client) != before
