"""Work done early, in a copy of this process, since one interpreter can use only one core.

Nothing depends on it. An order may be dropped, and whoever finds no result does the work themselves.
"""

import gc
import logging
import os
import pickle
import signal
import socket
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, NoReturn

Work = Callable[..., tuple[Hashable, Any] | None]  # gives a result, after the key to collect it by

MOST_WAITING = 2048  # results; the oldest make way
LARGEST_RESULT = 64 * 1024
_log = logging.getLogger(__name__)


def has_second_core() -> bool:
    """Other systems cannot copy a process safely, or have no socket that keeps messages whole."""
    return sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


class SecondProcess:
    """Does nothing until it is started."""

    def __init__(self) -> None:
        self.pid = 0
        self._line: socket.socket | None = None
        self._waiting: OrderedDict[Hashable, bytes] = OrderedDict()
        self._buffer = memoryview(bytearray(LARGEST_RESULT))
        self._lock = threading.Lock()

    def start(self, work: Work) -> None:
        """Call it before there are other threads, and with no connection to the database open."""
        ours, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        gc.freeze()  # Or collecting would touch, and so copy, the memory that the two share.
        with theirs:
            try:
                self.pid = os.fork()
            except OSError as error:
                _log.warning("Going on with one process, since a second could not be started: %s", error)
                ours.close()
                return
            if not self.pid:
                _take_orders(theirs, work)
        ours.setblocking(False)
        self._line = ours

    def order(self, *arguments: Any) -> None:
        if line := self._line:
            with suppress(OSError):  # It has fallen behind, or it has gone and `collect` will find that.
                line.send(pickle.dumps(arguments))

    def collect(self, key: Hashable) -> Any:
        """Never waits: None if the result is not there. It is given only once."""
        with self._lock:
            while key not in self._waiting and self._receive():
                pass
            result = self._waiting.pop(key, None)
        return result and pickle.loads(result)

    def stop(self) -> None:
        if line := self._line:
            self._line = None
            line.close()
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)

    def _receive(self) -> bool:
        if not (line := self._line):
            return False
        try:
            size = line.recv_into(self._buffer)
        except BlockingIOError:
            return False
        except OSError:
            size = 0
        if not size:
            _log.warning("The second process has ended. Practice goes on without it, a little more slowly.")
            self.stop()
            return False
        key, result = pickle.loads(self._buffer[:size])
        self._waiting[key] = result
        if len(self._waiting) > MOST_WAITING:
            self._waiting.popitem(last=False)
        return True


def _take_orders(line: socket.socket, work: Work) -> NoReturn:
    """Until the first process ends, however it does."""
    try:
        # The port, above all, must be free again the moment that the first process is killed.
        os.closerange(3, line.fileno())
        os.closerange(line.fileno() + 1, os.sysconf("SC_OPEN_MAX"))
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        gc.set_threshold(10_000)
        with suppress(OSError):  # So that an order does not cost the request that sent it its core.
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))
        while order := line.recv(4096):
            try:
                done = work(*pickle.loads(order))
                reply = pickle.dumps((done[0], pickle.dumps(done[1]))) if done else b""
            except Exception:
                continue  # The first process meets the same fault when it does the work, and reports it.
            if 0 < len(reply) <= LARGEST_RESULT:
                line.send(reply)
    finally:
        os._exit(0)
