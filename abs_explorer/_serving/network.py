"""Addresses, ports and tokens, with errors that say what to do."""

import errno
import secrets
import socket
from urllib.parse import urlencode

LOOPBACK = "127.0.0.1"
_THIS_COMPUTER = (LOOPBACK, "localhost", "::1")
_EVERY_INTERFACE = ("0.0.0.0", "::")


def is_private(host: str) -> bool:
    """Whether ``host`` is one of the usual names for this computer alone."""
    return host.lower() in _THIS_COMPUTER


def choose_token(host: str, given: str | None) -> str:
    """The token that visitors need; empty for none."""
    if given is None:
        return "" if is_private(host) else secrets.token_hex(16)
    if not given or given != given.strip() or not (given.isascii() and given.isprintable()):
        raise ValueError(
            "the token must be printable ASCII, not empty and with no space at either end; "
            "--no-token serves without one"
        )
    return given


def listen(host: str, port: int) -> list[socket.socket]:
    """Listening sockets for every address of ``host``; port 0 picks a free one."""
    from tornado.netutil import bind_sockets

    if not 0 <= port <= 65535:
        raise ValueError(f"--port must be from 0 to 65535, not {port}")
    if not host.strip():
        raise ValueError("--host is empty; give an address, such as 0.0.0.0 for every interface")
    try:
        return bind_sockets(port, host)
    except (socket.gaierror, UnicodeError) as error:
        raise ValueError(f"--host {host!r} is not an address or a known name") from error
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise OSError(
                f"port {port} on {host} is already in use. Stop the program that uses it, "
                "or choose another with --port (0 picks a free one)."
            ) from error
        raise OSError(f"cannot listen on {host}, port {port}: {error.strerror}") from error


def free_port(port: int) -> int:
    """Check that a loopback port is free, for a server that binds its own; 0 picks one."""
    (listener,) = listen(LOOPBACK, port)
    with listener:
        return listener.getsockname()[1]


def link(host: str, port: int, token: str, *, local: bool = False) -> str:
    """The address to give to visitors, or with ``local`` the one to open on this computer.

    >>> link("::1", 8866, "a&b")
    'http://[::1]:8866/?token=a%26b'
    >>> link("0.0.0.0", 8866, "", local=True)
    'http://localhost:8866/'
    """
    if host in _EVERY_INTERFACE:
        host = "localhost" if local else socket.gethostname()
    if ":" in host:
        host = f"[{host}]"
    return f"http://{host}:{port}/" + (f"?{urlencode({'token': token})}" if token else "")
