"""The HTTP server, set up for a hall full of phones."""

import errno
import gc
import logging
import socket
import sys
from contextlib import suppress
from typing import Any

from flask import Flask

from quizapp.errors import QuizError
from quizapp.server.connections import Server
from quizapp.server.queues import Dispatcher
from quizapp.web.http.limits import LARGEST_BODY_LIMIT

THREADS = 4
_WANTED_CONNECTIONS = 8000
_BACKLOG = 4096


def listen(host: str, port: int) -> socket.socket:
    """Take the port before anything slow, so that a clash is reported at once."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=_BACKLOG)
    except (OSError, TypeError, UnicodeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            other = port + 1 if port < 65535 else 8000
            problem = (
                f"Port {port} is already in use. Stop what is using it, or choose another: --port {other}"
            )
        elif code == errno.EACCES:
            problem = f"You are not allowed to use port {port}. Choose another, such as --port 8000"
        else:
            problem = f"Cannot listen on {host!r}: it is not an address of this computer."
        raise QuizError(problem) from error


def listeners_beside(first: socket.socket, count: int) -> list[socket.socket]:
    """One for each worker, all on the port of `first`.

    Linux deals connections evenly among them. From a single listener, whichever worker woke first would take
    most of a crowd, and keep those connections for the whole test.
    """
    if sys.platform != "linux":
        return [first] * count
    # Only now, so that `listen` still finds the port taken, for this server and for any other.
    first.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
    address = first.getsockname()
    more = (
        socket.create_server(address, family=first.family, backlog=_BACKLOG, reuse_port=True)
        for _ in range(count - 1)
    )
    return [first, *more]


def make_server(
    app: Any, listener: socket.socket, threads: int = THREADS, one_of_several: bool = False
) -> Any:
    """A waitress server for any WSGI app; `run()` serves until interrupted."""
    # A queue is normal when a class starts together, and waitress would log each request that waits.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    logging.getLogger("waitress").addFilter(_without_path)
    server: Any = Server(
        app,
        _sock=listener,
        bind_socket=False,
        sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
        threads=threads,
        backlog=_BACKLOG,
        connection_limit=_connection_limit(),
        max_request_body_size=LARGEST_BODY_LIMIT,
        max_request_header_size=32 * 1024,
        # The app decides whether to believe forwarded headers, so that it does under any server.
        clear_untrusted_proxy_headers=False,
        ident="quizapp",
    )
    if isinstance(app, Flask) and "quizapp" in app.extensions:
        server.task_dispatcher = Dispatcher(app, server.task_dispatcher, server.right_of_way, one_of_several)
    return server


def tune_process() -> None:
    """For a process that does nothing but serve, once its app is made."""
    # A full collection stops every thread. Let it come seldom, and pass over what start-up has loaded.
    gc.freeze()
    gc.set_threshold(10_000)
    # Beside one long page, a write waits this long at each call to the database, with everyone else waiting
    # for its lock. The usual is 5 ms.
    sys.setswitchinterval(0.001)


def _without_path(record: logging.LogRecord) -> bool:
    """Waitress names the path of a request that fails, and a path may hold a token."""
    record.msg, record.args = record.getMessage().partition(" serving /")[0], None
    return True


def _connection_limit() -> int:
    if sys.platform == "win32":
        return 500  # Windows has only select(), which Python builds for 512 sockets.
    import resource

    spare = 200  # For the database, fonts and uploads.
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _WANTED_CONNECTIONS + spare
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return _WANTED_CONNECTIONS
    with suppress(ValueError, OSError):
        raised = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))
        soft = raised
    return max(soft - spare, 50)
