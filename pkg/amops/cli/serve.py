"""Serve a built site on this machine, where a browser can run its checker."""

import argparse
from contextlib import suppress
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    where = "the site, or a folder that holds it in _build/html (default: this folder)"
    parser.add_argument("folder", nargs="?", type=Path, default=Path(), metavar="DIR", help=where)
    parser.add_argument(
        "--port", type=int, default=8000, help="(default: 8000; 0 for any free one)"
    )


def run(options: argparse.Namespace) -> int:
    """Run the command."""
    from amops.book.server import site_server  # http.server is slow to import

    with site_server(options.folder, options.port) as server, suppress(KeyboardInterrupt):
        print(f"Open http://127.0.0.1:{server.server_port}/ in a browser.", flush=True)
        print("Ctrl+C stops the server.", flush=True)
        server.serve_forever()
    return 0
