"""A browser for the benchmarks, light enough to run thousands beside the server that they measure."""

import asyncio
import re
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass

CONNECTIONS = 6  # As many as browsers open to one host.
FORM = "Content-Type: application/x-www-form-urlencoded\r\n"
_LENGTH = re.compile(rb"\r\nContent-Length: (\d+)")
_COOKIE = re.compile(r"\r\nSet-Cookie: ([^=]+)=([^;]*)")
_LOCATION = re.compile(r"\r\nLocation: (\S+)")
_STATIC = re.compile(r'(?:href|src)="(/static/[^"]+)"')
_TOKEN = re.compile(r'name="csrf_token" value="([^"]+)"')

# Told the kind of each request, when it was due, and how many seconds after that its reply was whole.
Note = Callable[[str, float, float], None]


class Refused(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Reply:
    head: str
    body: bytes

    @property
    def text(self) -> str:
        zipped = "\r\nContent-Encoding: gzip" in self.head
        return (zlib.decompress(self.body, wbits=31) if zipped else self.body).decode()

    @property
    def location(self) -> str:
        return str(_LOCATION.findall(self.head)[0])


class _Line(asyncio.Protocol):
    """One connection. A reply of None means that the server closed it."""

    transport: asyncio.Transport
    reply: "asyncio.Future[Reply | None] | None" = None
    received = b""

    def data_received(self, data: bytes) -> None:
        self.received += data
        head, whole, body = self.received.partition(b"\r\n\r\n")
        if whole and len(body) >= int(_LENGTH.findall(head)[0]):
            self._hand_over(Reply(head.decode(), body))

    def connection_lost(self, exc: Exception | None) -> None:
        self._hand_over(None)

    async def exchange(self, message: bytes) -> Reply | None:
        if self.transport.is_closing():
            return None
        self.received, self.reply = b"", asyncio.get_running_loop().create_future()
        self.transport.write(message)
        return await self.reply

    def _hand_over(self, reply: Reply | None) -> None:
        if self.reply and not self.reply.done():
            self.reply.set_result(reply)


class Browser:
    """Keeps cookies, connections and static files, as a real one does."""

    def __init__(self, port: int, note: Note = lambda *_: None) -> None:
        self.port, self.note = port, note
        self.token = ""  # of the last form seen
        self._cookies: dict[str, str] = {}
        self._cached: set[str] = set()
        self._idle: list[_Line] = []
        self._turns = asyncio.Semaphore(CONNECTIONS)

    async def visit(self, address: str, due: float | None = None) -> str:
        """A page, and the static files that it names. The maths font comes only with mathematics."""
        page = (await self.request("GET", address, due=due)).text
        self.token = next(iter(_TOKEN.findall(page)), self.token)
        new = {*_STATIC.findall(page), *["/static/maths.woff2"] * ("<math" in page)} - self._cached
        self._cached |= new
        due = time.monotonic()
        await asyncio.gather(*(self.request("GET", file, kind="static", due=due) for file in new))
        return page

    async def post(self, address: str, fields: str = "") -> str:
        """Sends a form, and returns where it leads."""
        form = f"csrf_token={self.token}&{fields}"
        return (await self.request("POST", address, FORM, form, expected=303)).location

    async def request(
        self,
        method: str,
        address: str,
        headers: str = "",
        body: str = "",
        *,
        kind: str = "page",
        due: float | None = None,
        expected: int = 200,
    ) -> Reply:
        due = due or time.monotonic()
        cookies = "; ".join(f"{name}={value}" for name, value in self._cookies.items())
        message = (
            f"{method} {address} HTTP/1.1\r\nHost: 127.0.0.1:{self.port}\r\nAccept-Encoding: gzip\r\n"
            f"Cookie: {cookies}\r\n{headers}Content-Length: {len(body.encode())}\r\n\r\n{body}"
        )
        async with self._turns:
            reply = await self._exchange(message.encode())
        self.note(kind, due, time.monotonic() - due)
        if (status := int(reply.head[9:12])) != expected:
            raise Refused(f"{method} {re.sub('[0-9]+', 'N', address)} answered {status}")
        self._cookies.update(_COOKIE.findall(reply.head))
        return reply

    def close(self) -> None:
        while self._idle:
            self._idle.pop().transport.close()

    async def _exchange(self, message: bytes) -> Reply:
        while True:
            line = self._idle.pop() if (reused := bool(self._idle)) else await self._connect()
            if reply := await line.exchange(message):
                if "\r\nConnection: close" in reply.head:
                    line.transport.close()
                else:
                    self._idle.append(line)
                return reply
            # A server may close an idle connection at any time, so browsers try again on another.
            if not reused:
                raise Refused("a new connection was closed without a reply")

    async def _connect(self) -> _Line:
        transport, line = await asyncio.get_running_loop().create_connection(_Line, "127.0.0.1", self.port)
        line.transport = transport
        return line
