"""This computer's addresses on the local network, read from its own interfaces with nothing sent."""

import socket
import struct
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from ipaddress import IPv4Address

# Containers, virtual machines and VPNs have addresses that a phone in the room cannot reach.
_VIRTUAL = ("docker", "br-", "virbr", "veth", "vbox", "vmnet", "tun", "utun", "tap", "wg", "tailscale")


def lan_addresses() -> list[str]:
    return likeliest_first(_interfaces())


def likeliest_first(interfaces: Iterable[tuple[str, str]]) -> list[str]:
    ranked = sorted(
        (name.startswith(_VIRTUAL), not address.is_private, text.startswith(("172.", "192.168.56.")), text)
        for name, text in interfaces
        if not (address := IPv4Address(text)).is_loopback and not address.is_link_local
    )
    return list(dict.fromkeys(entry[-1] for entry in ranked))


def _interfaces() -> Iterator[tuple[str, str]]:
    if sys.platform == "win32":
        # Windows answers a look-up of its own name from its list of adapters.
        with suppress(OSError):
            yield from (("", address) for address in socket.gethostbyname_ex(socket.gethostname())[2])
    else:
        import fcntl

        get_address = 0x8915 if sys.platform == "linux" else 0xC0206921  # SIOCGIFADDR
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle, suppress(OSError):
            for _, name in socket.if_nameindex():
                with suppress(OSError):
                    reply = fcntl.ioctl(handle, get_address, struct.pack("256s", name.encode()[:15]))
                    yield name, socket.inet_ntoa(reply[20:24])
