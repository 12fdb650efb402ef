"""Waitress's network thread, made fit for thousands of connections that are nearly all idle.

A browser holds up to six open. Waitress asks every one what it wants on every turn of its loop, so that a
request costs more the fuller the hall is. Here a connection is asked only when something has happened to it.
"""

import selectors
import socket
import threading
import time
from collections import deque
from typing import Any

from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import TcpWSGIServer

from quizapp.server.queues import A_BACKLOG, RightOfWay

IDLE_AFTER = 2.0  # seconds
STALLED_AFTER = 3.0  # seconds of silence in the middle of a request
TRICKLING_AFTER = 10.0  # seconds, at the end of which a request must be keeping up _SLOWEST_PHONE
_SLOWEST_PHONE = 10  # bytes a second, hundreds of times slower than 2G
_KEEPING_UP = 8  # connections ready at once
_BETWEEN_NEWCOMERS = 0.01  # seconds, while there is urgent work
_serving = threading.local()


class _Channel(HTTPChannel):
    used = False
    _sending = False

    def __init__(self, server: "Server", sock: Any, *rest: Any, **named: Any) -> None:
        super().__init__(server, sock, *rest, **named)
        self.descriptor: int = sock.fileno()
        self.active_at = time.monotonic()  # Waitress's own record of this follows the wall clock.
        self._request_began, self._request_bytes = self.active_at, 0
        server.changed.append(self.descriptor)

    def received(self, data: bytes) -> bool:
        self.active_at = time.monotonic()
        if self.request is None:
            self._request_began, self._request_bytes = self.active_at, 0
        self._request_bytes += len(data)
        return super().received(data)

    def cost_of_closing(self, now: float) -> int | None:
        """A rank, with the most harmless first. None if the connection is at work."""
        if self.requests or self.writable():
            return None
        if self.request is None:
            # A browser whose request meets a closed connection is sure to send it again only if that
            # connection has served it before.
            return (0 if self.used else 1) if now - self.active_at >= IDLE_AFTER else None
        if now - self.active_at >= STALLED_AFTER:
            return 2
        taken = now - self._request_began
        return 3 if taken >= TRICKLING_AFTER and self._request_bytes < taken * _SLOWEST_PHONE else None

    def has_unread_bytes(self) -> bool:
        try:
            return bool(self.socket and self.socket.recv(1, socket.MSG_PEEK))
        except OSError:
            return False

    def service(self) -> None:
        _serving.descriptor, self.used = self.descriptor, True
        super().service()

    def writable(self) -> bool:
        # Or the network thread would spin, keeping the GIL from the very thread that it waits for.
        return not self._sending and super().writable()

    def _flush_some(self, do_close: bool = True) -> bool:
        """A serving thread pulls the trigger afterwards if any is left unsent."""
        self._sending, self.active_at = True, time.monotonic()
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
            self.right_of_way.urgent > 0 and time.monotonic() < self._next_newcomer
        )

    def handle_accept(self) -> None:
        self._next_newcomer = time.monotonic() + _BETWEEN_NEWCOMERS
        super().handle_accept()

    def _make_room(self) -> None:
        """Waitress would keep newcomers waiting for minutes. Of the most harmless kind of connection that
        there is, close those that have been silent longest.
        """
        now = time.monotonic()
        by_cost: dict[int, list[_Channel]] = {}
        for each in self._map.values():
            if isinstance(each, _Channel) and (cost := each.cost_of_closing(now)) is not None:
                by_cost.setdefault(cost, []).append(each)
        closable = sorted(by_cost[min(by_cost)], key=lambda each: each.active_at) if by_cost else []
        for each in closable[: 1 + len(self._map) // 20]:
            if not each.has_unread_bytes():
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
            self.right_of_way.count(+A_BACKLOG)
        for key, events in ready:
            self._handle(key.fd, key.data, events)
        if behind:
            self.right_of_way.count(-A_BACKLOG)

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
