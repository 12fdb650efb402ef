"""The recipe of docs/hosting.md: its files are run as shipped, with scratch folders and ports put in."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from configparser import ConfigParser
from contextlib import closing
from http.cookies import SimpleCookie
from string import Template
from urllib.parse import urlencode

import pytest

from quizapp.services.accounts.password_throttle import FROM_ONE_ADDRESS
from quizapp.web.http.limits import LARGEST_BODY_LIMIT
from tests.fixtures.accounts import PASSWORD
from tests.fixtures.hosting import DEPLOY, free_port, shipped
from tests.fixtures.process import ROOT
from tests.fixtures.store import sqlite_only

pytestmark = [sqlite_only, pytest.mark.skipif(sys.platform != "linux", reason="The recipe is for Linux.")]
PROGRAM = "/opt/quizapp/current/bin/quizapp"


def test_systemd_finds_nothing_wrong_with_the_units(tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("systemd is not installed.")
    for unit in DEPLOY.glob("*.service"):
        (tmp_path / unit.name).write_text(shipped(unit.name, {PROGRAM: sys.executable}))
    shutil.copy(DEPLOY / "quizapp-backup.timer", tmp_path)
    done = subprocess.run(["systemd-analyze", "verify", *tmp_path.iterdir()], capture_output=True, text=True)
    # A misspelt setting is only a warning, and the machine's own units may have some.
    assert (done.returncode, [line for line in done.stderr.splitlines() if "quizapp" in line]) == (0, [])


@pytest.fixture
def run_unit():
    processes = []

    def run(name, settings, changes):
        unit = ConfigParser(interpolation=None)
        unit.read_string(shipped(name, {PROGRAM: f"{sys.executable} -m quizapp", **changes}))
        command = shlex.split(Template(unit["Service"]["ExecStart"]).substitute(settings))
        processes.append(subprocess.Popen(command, cwd=ROOT, env=settings, stdout=subprocess.PIPE, text=True))
        return processes[-1]

    yield run
    for process in processes:
        process.kill()
        process.communicate()


class Caller:
    """A browser at an address of its own."""

    def __init__(self, proxy, address):
        self.proxy, self.address, self.cookies = proxy, address, SimpleCookie()
        self.token = re.search(r'name="csrf_token" value="(\w+)"', self.ask("/account/sign-in").text)[1]

    def ask(self, path, body=None, **headers):
        headers["Cookie"] = "; ".join(f"{name}={each.value}" for name, each in self.cookies.items())
        with closing(self.proxy.connect(self.address)) as connection:
            connection.request("GET" if body is None else "POST", path, body, headers)
            reply = connection.getresponse()
            reply.text = reply.read().decode()
        for cookie in reply.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return reply

    def post(self, path, headers=None, **fields):
        body = urlencode({"csrf_token": self.token, **fields})
        return self.ask(
            path, body, **{"Content-Type": "application/x-www-form-urlencoded", **(headers or {})}
        )


def test_the_site_behind_caddy_from_its_first_teacher_to_its_backup(location, make_proxy, run_unit, tmp_path):
    port = free_port()
    proxy = make_proxy(port)
    text = shipped(
        "quizapp.env", {"https://quiz.example.org": proxy.url, "/var/lib/quizapp": location.folder}
    )
    settings = dict(word.split("=", 1) for word in shlex.split(text, comments=True))
    site = run_unit("quizapp.service", settings, {"8000": port})
    link = next(line.strip() for line in site.stdout if "code=" in line)
    assert link.startswith(f"{proxy.url}/")

    teacher = Caller(proxy, "127.0.0.2")
    joined = teacher.post(link.removeprefix(proxy.url), username="meera", password=PASSWORD, name="Meera")
    assert "recovery-code" in joined.text and joined.headers["Strict-Transport-Security"]
    assert len(teacher.cookies) > 1
    assert all(cookie["secure"] and cookie["httponly"] for cookie in teacher.cookies.values())

    # Wrong passwords count against the real address, whatever it claims to be, and against no other.
    guesser = Caller(proxy, "127.0.0.3")
    tries = [
        guesser.post("/account/sign-in", {"X-Forwarded-For": f"127.0.1.{n}"}, username="meera", password="no")
        for n in range(FROM_ONE_ADDRESS.allowance + 1)
    ]
    assert [reply.status == 429 for reply in tries[-2:]] == [False, True]
    assert teacher.post("/account/sign-in", username="meera", password=PASSWORD).status == 303

    part = (
        '--edge\r\nContent-Disposition: form-data; name="photo"; filename="a.jpg"\r\n\r\n{}\r\n--edge--\r\n'
    )
    largest = part.format("x" * (LARGEST_BODY_LIMIT - len(part)))
    as_a_file = {"Content-Type": "multipart/form-data; boundary=edge", "X-CSRFToken": teacher.token}
    assert teacher.ask("/bank/preview", largest, **as_a_file).status == 200
    too_large = teacher.ask("/bank/preview", b"", **{"Content-Length": str(LARGEST_BODY_LIMIT)})
    assert too_large.status == 413 and "16 MB" in too_large.text
    assert "The limit is 64 KB" in teacher.post("/account/sign-in", username="x" * 70_000).text

    site.terminate()
    assert site.wait() == 0
    with ThreadPoolExecutor() as pool:
        page = pool.submit(teacher.ask, "/classes")
        form = pool.submit(teacher.post, "/classes", name="Morning batch")
        run_unit("quizapp.service", settings, {"8000": port})
    assert page.result().status == 200
    # Only a recent Caddy can hold a request that has a body. An older one says that it failed.
    if form.result().status != 303:
        assert form.result().status == 502 and "reload this page" in form.result().text
        teacher.post("/classes", name="Morning batch")
    assert teacher.ask("/classes").text.count("Morning batch") == 1

    folder = tmp_path / "backups"
    folder.mkdir()
    assert run_unit("quizapp-backup.service", settings, {"/var/backups/quizapp": folder}).wait() == 0
    assert [b"Morning batch" in file.read_bytes() for file in folder.glob("*.sqlite3")] == [True]

    proxy.stop()
    proxy.start(site_port=free_port(), patience="1ms")
    down = teacher.ask(link.removeprefix(proxy.url), Referer=link)
    assert down.status == 502 and "The site is not answering" in down.text
    assert link.partition("code=")[2] not in proxy.log.read_text()


# In place of the programs that need root or the network. They note what they are asked, in order.
STAND_INS = {
    "git": "echo new",
    "python3": 'mkdir -p "$4/bin"; cp pip "$4/bin"',
    "pip": '[ "$FAILS" != pip ]',
    "quizapp": 'echo "$1 $(readlink current)" >> steps; [ "$FAILS" != "$1" ]',
    "systemctl": 'if [ "$1" = show ]; then echo 0; else echo "$1 $(readlink current)" >> steps; fi',
    "curl": '[ "$FAILS $(readlink current)" != "start releases/new" ]',
    "sleep": "",
}


@pytest.mark.parametrize(
    ("fails", "steps", "ends_on"),
    [
        ("", "stop old, backup old, start new", "new"),
        ("pip", "", "old"),
        ("backup", "stop old, backup old, start old", "old"),
        ("start", "stop old, backup old, start new, stop new, restore old, start old", "old"),
    ],
)
def test_an_upgrade_that_fails_leaves_the_old_release_running(tmp_path, fails, steps, ends_on):
    script = shipped("install-release", {"/opt/quizapp": tmp_path})
    for name, text in STAND_INS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "releases/old").mkdir(parents=True)
    (tmp_path / "current").symlink_to("releases/old")
    (tmp_path / "steps").touch()
    done = subprocess.run(["sh", "-c", script], env={"PATH": f"{tmp_path}:{os.defpath}", "FAILS": fails})
    assert ", ".join((tmp_path / "steps").read_text().replace("releases/", "").splitlines()) == steps
    assert ((tmp_path / "current").resolve().name, done.returncode) == (ends_on, 1 if fails else 0)
    assert (tmp_path / "previous").exists() == (not fails)
