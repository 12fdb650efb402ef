import socket
import sys
from contextlib import ExitStack
from http.client import HTTPConnection

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.cli.serve import _show_to_the_room
from quizapp.server.http_server import _connection_limit
from quizapp.server.lan import likeliest_first


def health(connection):
    connection.request("GET", "/healthz")
    response = connection.getresponse()
    return response.status, response.read()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no poll() and no SIGTERM")
def test_a_new_folder_is_served_on_loopback_to_more_phones_than_select_can_hold(start_server, new_location):
    if _connection_limit() < 1200:
        pytest.skip("This system allows too few open files.")
    served = start_server(new_location(migrated=False))
    assert served.url.startswith("http://127.0.0.1:")
    with ExitStack() as phones:
        for _ in range(1100):
            phones.enter_context(socket.create_connection(("127.0.0.1", served.port)))
        assert health(HTTPConnection("127.0.0.1", served.port, timeout=60)) == (200, b"ok\n")
    served.process.terminate()
    assert served.process.wait(30) == 0
    assert served.log.read_text() == ""


def test_a_port_in_use_is_named_and_another_suggested(data_environment):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = CliRunner().invoke(cli, ["serve", "--port", str(port)])
    assert result.exit_code == 1
    assert f"Port {port} is already in use" in result.stderr
    assert "--port" in result.stderr


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("QUIZAPP_DATABASE_URL", "mysql://me:hunter2@/db", "must look like postgresql://"),
        ("QUIZAPP_DATABASE_URL", "hunter2", "must look like postgresql://"),
        ("QUIZAPP_DATABASE_URL", "postgresql://me:x@hunter2@localhost/db?host=/nowhere", "as %40"),
        ("QUIZAPP_PUBLIC_URL", "quiz.example.org", "QUIZAPP_PUBLIC_URL must be"),
        ("QUIZAPP_PROXIES", "yes", "QUIZAPP_PROXIES must be"),
    ],
)
def test_a_bad_setting_gets_one_clear_message(data_environment, name, value, words):
    result = CliRunner().invoke(cli, ["serve", "--port", "0"], env={name: value})
    assert result.exit_code == 1
    assert words in result.stderr
    assert "hunter2" not in result.output


def test_the_wifi_address_comes_before_those_of_containers_and_vpns():
    interfaces = [
        ("lo", "127.0.0.1"),
        ("docker0", "172.17.0.1"),
        ("tun0", "10.8.0.2"),
        ("eth0", "169.254.3.4"),
        ("wlan0", "192.168.1.20"),
    ]
    assert likeliest_first(interfaces) == ["192.168.1.20", "10.8.0.2", "172.17.0.1"]


def test_a_classroom_gets_a_qr_code_only_for_an_address_that_phones_can_reach(capsys):
    _show_to_the_room("http://192.168.1.20:8000", [])
    assert capsys.readouterr().out.count("█") > 100
    _show_to_the_room("http://127.0.0.1:8000", [])
    assert capsys.readouterr().out.startswith("No network address was found")
