import json
import os
import re
import subprocess
import sys
from http.client import HTTPConnection
from importlib.util import find_spec
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener
from zipfile import ZipFile

from tests.fixtures.process import ROOT


def test_a_wheel_built_through_the_sdist_serves_outside_the_checkout(tmp_path, start_server, new_location):
    offline = ["--no-isolation"] if find_spec("hatchling") else []
    build = [sys.executable, "-m", "build", *offline, "--outdir", tmp_path / "dist", ROOT]
    subprocess.run(build, check=True, capture_output=True, cwd=tmp_path)
    installed = tmp_path / "installed"
    with ZipFile(next((tmp_path / "dist").glob("*.whl"))) as wheel:
        wheel.extractall(installed)
        assert not [name for name in wheel.namelist() if "__pycache__" in name]

    def python(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(installed)}
        return subprocess.check_output(
            [sys.executable, *arguments], cwd=installed, env=environment, text=True
        )

    where = (
        "from quizapp.resources import shipped_folder as f; print(f('migrations'), f('question_templates'))"
    )
    assert python("-c", where).count(str(installed / "quizapp")) == 2
    assert json.loads(python("-m", "quizapp", "templates", "list", "--json"))

    served = start_server(new_location(migrated=False), folder=installed, PYTHONPATH=str(installed))
    connection = HTTPConnection("127.0.0.1", served.port, timeout=60)

    def get(path):
        connection.request("GET", path)
        response = connection.getresponse()
        assert response.status == 200, path
        return response.read()

    assets = re.findall(r'"(/static/[^"]+)"', get("/").decode())
    assert assets
    assert all(map(get, assets))
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    assert b'name="csrf_token"' in browser.open(f"{served.url}/practice").read()
