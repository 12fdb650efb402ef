"""Waitress's network thread, made fit for thousands of connections that are nearly all idle.

A browser holds up to six open. Waitress asks every one what it wants on every turn of its loop, so that a
request costs more the fuller the hall is. Here a connection is asked only when something has happened to it.
"""

import selectors
import threading
import time
from collections import deque
from typing import Any

from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import TcpWSGIServer

from quizapp.server.queues import RightOfWay

IDLE_AFTER = 2.0  # seconds
_KEEPING_UP = 8  # connections ready at once
_BETWEEN_NEWCOMERS = 0.01  # seconds, while there is urgent work
_serving = threading.local()


class _Channel(HTTPChannel):
    used = False
    _sending = False

    def __init__(self, server: "Server", sock: Any, *rest: Any, **named: Any) -> None:
        super().__init__(server, sock, *rest, **named)
        self.descriptor: int = sock.fileno()
        server.changed.append(self.descriptor)

    def service(self) -> None:
        _serving.descriptor, self.used = self.descriptor, True
        super().service()

    def writable(self) -> bool:
        # Or the network thread would spin, keeping the GIL from the very thread that it waits for.
        return not self._sending and super().writable()

    def _flush_some(self, do_close: bool = True) -> bool:
        """A serving thread pulls the trigger afterwards if any is left unsent."""
        self._sending = True
        try:
            return super()._flush_some(do_close)  # type: ignore[misc, no-any-return]
        finally:
            self._sending = False


class Server(TcpWSGIServer):
    channel_class = _Channel
    _map: dict[int, Any]
    socket: Any

    def __init__(self, *arguments: Any, **named: Any) -> None:
        self.changed: deque[int] = deque()
        self.right_of_way = RightOfWay()
        self._next_newcomer = 0.0
        self._selector = selectors.DefaultSelector()
        super().__init__(*arguments, **named)
        self._listening = self.socket.fileno()
        self.changed.extend(self._map)

    def run(self) -> None:
        try:
            while self._map:
                self._turn()
        except (SystemExit, KeyboardInterrupt):
            self.task_dispatcher.shutdown()
        finally:
            self._selector.close()

    def pull_trigger(self) -> None:
        """How a thread that is serving a request says that its connection needs looking at."""
        self.changed.append(_serving.descriptor)
        super().pull_trigger()

    def maintenance(self, now: Any) -> None:
        super().maintenance(now)
        self.changed.extend(self._map)

    def readable(self) -> bool:
        if len(self._map) >= self.adj.connection_limit:
            self._make_room()
        # Taking connections as fast as a crowd makes them would leave no time for saving answers.
        return super().readable() and not (
            self.right_of_way.urgent and time.monotonic() < self._next_newcomer
        )

    def handle_accept(self) -> None:
        self._next_newcomer = time.monotonic() + _BETWEEN_NEWCOMERS
        super().handle_accept()

    def _make_room(self) -> None:
        """Waitress would keep newcomers waiting for minutes. A browser whose request meets a closed
        connection sends it again, but only if that connection has served it before.
        """
        lately = time.time() - IDLE_AFTER
        idle = [
            each
            for each in self._map.values()
            if isinstance(each, _Channel) and each.used and each.last_activity < lately
            if not (each.request or each.requests or each.writable())
        ]
        idle.sort(key=lambda each: each.last_activity)
        for each in idle[: 1 + len(self._map) // 20]:
            each.handle_close()
            self.changed.append(each.descriptor)

    def _turn(self) -> None:
        self._watch(self._listening)
        for _ in range(len(self.changed)):
            self._watch(self.changed.popleft())
        accepting = self._listening in self._selector.get_map()
        patience = self.adj.asyncore_loop_timeout if accepting else _BETWEEN_NEWCOMERS
        ready = self._selector.select(0 if self.changed else patience)
        # At each system call this thread loses the GIL to the busy ones. Once it falls behind they
        # must let it catch up, or an answer would lie unread among a crowd's requests.
        behind = len(ready) > _KEEPING_UP
        if behind:
            self.right_of_way.count(+1)
        for key, events in ready:
            self._handle(key.fd, key.data, events)
        if behind:
            self.right_of_way.count(-1)

    def _handle(self, descriptor: int, channel: Any, events: int) -> None:
        if events & selectors.EVENT_READ and channel.socket and channel.readable():
            wasyncore.read(channel)
            if channel.socket and getattr(channel, "requests", None):
                return  # The thread that serves it will pull the trigger.
        if events & selectors.EVENT_WRITE and channel.socket:
            wasyncore.write(channel)
        self.changed.append(descriptor)

    def _watch(self, descriptor: int) -> None:
        """Tells the selector what this connection is waiting for. Its number may have passed to another."""
        channel, wanted = self._map.get(descriptor), 0
        if channel is not None:
            wanted |= selectors.EVENT_READ if channel.readable() else 0
            wanted |= selectors.EVENT_WRITE if channel.writable() else 0
        if key := self._selector.get_map().get(descriptor):
            if key.data is channel and key.events == wanted:
                return
            self._selector.unregister(descriptor)
        if wanted:
            self._selector.register(descriptor, wanted, channel)
