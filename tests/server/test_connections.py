import socket
import threading
import time
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest
from waitress import wasyncore

from quizapp.server import connections, queues
from quizapp.server.http_server import listen, make_server

LARGE = 20 * 1024 * 1024  # More than waitress buffers before it makes the serving thread wait.


def echo(environ, start_response):
    path = environ["PATH_INFO"].encode()
    parts = [b"x" * (LARGE // 20)] * 20 if path == b"/large" else [path + environ["wsgi.input"].read()]
    start_response("200 OK", [("Content-Length", str(sum(map(len, parts))))])
    return parts


@pytest.fixture
def server():
    made = make_server(echo, listen("127.0.0.1", 0), threads=2)
    thread = threading.Thread(target=made.run, daemon=True)
    thread.start()
    yield made
    made.task_dispatcher.shutdown()
    made.trigger.pull_trigger(lambda: wasyncore.close_all(made._map))
    thread.join(5)
    assert not thread.is_alive()


@pytest.fixture
def connect(server):
    with ExitStack() as stack:
        yield lambda: stack.enter_context(
            closing(HTTPConnection("127.0.0.1", int(server.effective_port), timeout=10))
        )


def ask(connection, path="/"):
    connection.request("GET", path)
    return connection.getresponse().read()


def test_idle_connections_cost_a_request_nothing(connect, monkeypatch):
    idle = [connect() for _ in range(50)]
    for connection in idle:
        ask(connection)
    busy, asked = connect(), set()
    ask(busy)
    monkeypatch.setattr(connections._Channel, "writable", lambda channel: asked.add(channel) or False)
    assert [ask(busy, f"/{number}") for number in range(3)] == [b"/0", b"/1", b"/2"]
    assert 1 <= len(asked) <= 2  # The last of the idle ones may still be settling.


def test_the_network_thread_sleeps_while_a_reply_is_being_sent(server, connect, monkeypatch):
    send, turn, turns = connections._Channel.send, server._turn, []

    def slow_to_return(*arguments, **named):
        sent = send(*arguments, **named)
        time.sleep(0.05)  # The next request arrives meanwhile.
        return sent

    monkeypatch.setattr(connections._Channel, "send", slow_to_return)
    monkeypatch.setattr(server, "_turn", lambda: turns.append(turn()))
    phone = connect()
    assert [ask(phone, f"/{number}") for number in range(3)] == [b"/0", b"/1", b"/2"]
    assert len(turns) < 30


def test_a_full_server_closes_the_longest_idle_but_not_one_that_is_sending(server, connect, monkeypatch):
    monkeypatch.setattr(connections, "IDLE_AFTER", 0)
    server.adj.connection_limit = 8
    sending = connect()
    sending.request("POST", "/", b"half", {"Content-Length": "8"})
    phones = [connect() for _ in range(12)]
    assert [ask(phone) for phone in phones] == [b"/"] * 12
    assert phones[0].sock.recv(1) == b""
    assert ask(phones[-1]) == b"/"
    sending.send(b" too")
    assert sending.getresponse().read() == b"/half too"


@pytest.mark.parametrize(
    ("sent", "limit"),
    [
        (b"", "IDLE_AFTER"),
        (b"GET / HT", "STALLED_AFTER"),
        (b"POST / HTTP/1.1\r\nContent-Length: 8\r\n\r\nhalf", "STALLED_AFTER"),
        (b"G", "TRICKLING_AFTER"),
    ],
)
def test_a_full_server_closes_those_that_say_nothing_or_stop_but_not_a_slow_phone(
    server, connect, monkeypatch, sent, limit
):
    for name in ("IDLE_AFTER", "STALLED_AFTER", "TRICKLING_AFTER"):
        monkeypatch.setattr(connections, name, 0.5 if name == limit else 600)
    server.adj.connection_limit = 8
    slow, saved = connect(), threading.Event()
    slow.request("POST", "/", b"", {"Content-Length": "2000"})

    def keep_sending():
        for _ in range(2000):
            slow.send(b"x")
            saved.wait(0.02)

    sender = threading.Thread(target=keep_sending)
    sender.start()
    try:
        for phone in [connect() for _ in range(6)]:
            phone.connect()
            phone.send(sent)
        assert ask(connect(), "/save") == b"/save"
    finally:
        saved.set()
        sender.join()
    assert slow.getresponse().read() == b"/" + b"x" * 2000


def test_a_connection_that_stays_silent_is_closed(server, connect):
    server.adj.channel_timeout = 0
    phone = connect()
    ask(phone)
    server.adj.cleanup_interval = server.next_channel_cleanup = 0.05
    assert phone.sock.recv(1) == b""


def test_a_reader_who_stalls_holds_up_nobody_and_gets_the_whole_reply(connect):
    slow = connect()
    slow.request("GET", "/large")
    assert ask(connect()) == b"/"
    assert len(slow.getresponse().read()) == LARGE
    assert ask(slow) == b"/"


def test_requests_sent_together_are_answered_in_order(server):
    with socket.create_connection(("127.0.0.1", server.effective_port), 10) as line:
        line.sendall(b"GET /one HTTP/1.1\r\n\r\nGET /two HTTP/1.1\r\nConnection: close\r\n\r\n")
        replies = b"".join(iter(lambda: line.recv(4096), b""))
    assert b"\r\n\r\n/oneHTTP/1.1 200" in replies
    assert replies.endswith(b"\r\n\r\n/two")


def test_a_new_connection_is_heard_when_it_takes_the_number_of_one_just_closed(connect):
    for number in range(30):
        with closing(connect()) as phone:
            assert ask(phone, f"/{number}") == f"/{number}".encode()


@pytest.mark.parametrize(
    ("one_of_several", "behind_after", "closed"), [(True, -1, True), (True, 60, False), (False, -1, False)]
)
def test_a_worker_that_is_behind_sends_a_browser_to_another(
    app, monkeypatch, one_of_several, behind_after, closed
):
    monkeypatch.setattr(queues, "BEHIND_AFTER", behind_after)
    listener = listen("127.0.0.1", 0)
    made = make_server(app, listener, one_of_several=one_of_several)
    threading.Thread(target=made.run, daemon=True).start()
    with closing(HTTPConnection(*listener.getsockname(), timeout=30)) as browser:
        browser.request("GET", "/healthz")
        reply = browser.getresponse()
        assert (reply.read(), reply.will_close) == (b"ok\n", closed)
    made.trigger.pull_trigger(lambda: wasyncore.close_all(made._map))
    made.task_dispatcher.shutdown()
