import mimetypes
import re
import subprocess
import sys
import threading
from http.client import HTTPConnection

import pytest

from amops.book.server import site_server
from amops.cli import main


@pytest.fixture
def book(tmp_path):
    site = tmp_path / "_build" / "html"
    site.mkdir(parents=True)
    for name in ("index.html", "a.mjs", "a.js", "a.wasm", "a.css"):
        (site / name).write_text(name)
    return tmp_path


def get(port, path):
    connection = HTTPConnection("127.0.0.1", port)
    connection.request("GET", path)
    with connection.getresponse() as reply:
        return reply.headers["Content-Type"], reply.read().decode()


def test_the_types_hold_where_the_system_calls_everything_plain_text(book, monkeypatch):
    for name in ("guess_type", "guess_file_type"):
        monkeypatch.setattr(mimetypes, name, lambda path: ("text/plain", None), raising=False)
    with site_server(book, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        types = [get(server.server_port, f"/a.{kind}")[0] for kind in ("mjs", "js", "wasm", "css")]
        server.shutdown()
    assert types == ["text/javascript", "text/javascript", "application/wasm", "text/css"]


def test_the_command_prints_the_address_that_it_serves(book):
    command = [sys.executable, "-m", "amops", "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=book, stdout=subprocess.PIPE, text=True) as process:
        try:
            port = re.search(r"127\.0\.0\.1:(\d+)", process.stdout.readline())[1]
            assert get(int(port), "/") == ("text/html", "index.html")
        finally:
            process.kill()


def test_a_missing_site_and_a_port_in_use_are_named(book, capsys):
    assert main(["serve", str(book / "_build")]) == 2
    assert "holds no built site" in capsys.readouterr().err
    with site_server(book, 0) as server:
        for port in (server.server_port, 70000):
            assert main(["serve", str(book), "--port", str(port)]) == 2
            assert "choose another with --port" in capsys.readouterr().err
