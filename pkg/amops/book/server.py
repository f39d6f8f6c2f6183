"""A server for the built site, which only this machine can reach."""

import os
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from socketserver import TCPServer


class Handler(SimpleHTTPRequestHandler):
    """Serves files with the types that browsers insist on."""

    # Python asks the system for any other type, and Windows may call a script plain text.
    extensions_map = {
        ".css": "text/css",
        ".html": "text/html",
        ".js": "text/javascript",
        ".json": "application/json",
        ".mjs": "text/javascript",
        ".pdf": "application/pdf",
        ".png": "image/png",
        ".svg": "image/svg+xml",
        ".wasm": "application/wasm",
    }

    def end_headers(self) -> None:
        """Have the browser ask whether its copy is current, so that it shows a new build."""
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_message(self, format: str, *arguments: object) -> None:
        """Keep quiet, so that the address stays in view."""


class _Server(ThreadingHTTPServer):
    # On Windows this would let two servers share a port.
    allow_reuse_address = os.name != "nt"
    request_queue_size = 64

    def server_bind(self) -> None:
        TCPServer.server_bind(self)  # without the search for a host name, which can stall on macOS
        self.server_port = self.server_address[1]

    def handle_error(self, request: object, client_address: object) -> None:
        if not isinstance(error := sys.exception(), ConnectionError):  # a download was stopped
            print(f"A request failed: {error}", file=sys.stderr)


def site_server(folder: Path, port: int) -> ThreadingHTTPServer:
    """Return a server for the site in ``folder``, or in its ``_build/html``."""
    site = next(
        (f for f in (folder / "_build" / "html", folder) if (f / "index.html").is_file()), None
    )
    if site is None:
        raise ValueError(
            f"{folder} holds no built site; build one with `amops book DIR` or `make book`"
        )
    try:
        return _Server(("127.0.0.1", port), partial(Handler, directory=str(site)))
    except (OSError, OverflowError) as error:
        raise ValueError(f"can't use port {port} ({error}); choose another with --port") from None
