"""Whom the server answers, and how it starts and stops."""

import http.client
import json
import socket
import sys
import threading
from urllib.parse import parse_qs, urlsplit

import pytest

from browsers import serving
from clausework.app import routes, server
from clausework.cli import serve


class Client:
    def __init__(self, address):
        parts = urlsplit(address)
        self.host, self.port, (self.key,) = parts.hostname, parts.port, parse_qs(parts.query)["key"]

    def send(self, path, body=None, **headers):
        connection = http.client.HTTPConnection(self.host, self.port, timeout=60)
        connection.request("GET" if body is None else "POST", path, body, headers)
        return connection.getresponse()

    def ask(self, name, body="{}", **headers):
        return self.send(f"/{self.key}/{name}", body, **headers)


@pytest.fixture
def client(served):
    return Client(served[0])


def test_the_first_line_is_an_address_on_the_loopback_with_a_long_key(client):
    assert (client.host, len(client.key)) == ("127.0.0.1", 32)
    page = client.send(f"/?key={client.key}")
    assert page.status == 200
    assert page.headers["Content-Security-Policy"].startswith(
        "default-src 'none'; script-src 'self';"
    )


@pytest.mark.parametrize(
    "path", ["/", "/?key=", "/?key=wrong", "/?key=%C3%A9", "/main.js", "/jobs"]
)
def test_nothing_is_served_without_the_key(client, path):
    assert [client.send(path, body).status for body in (None, "{}")] == [403, 403]


@pytest.mark.parametrize(
    "headers",
    [{"Host": "other.example"}, {"Origin": "http://other.example"}, {"Origin": "null"}],
    ids=str,
)
def test_another_host_or_origin_is_refused_even_with_the_key(client, headers):
    assert (client.ask("jobs").status, client.ask("jobs", **headers).status) == (200, 403)


def test_another_port_of_this_machine_is_another_origin(client):
    assert client.ask("jobs", Origin=f"http://127.0.0.1:{client.port + 1}").status == 403


@pytest.mark.parametrize("name", ["..%2Fserver.py", "../server.py", "_worked", "__init__"])
def test_only_its_own_files_and_requests_are_served(client, name):
    assert {client.send(f"/{client.key}/{name}", body).status for body in (None, "{}")} == {404}


@pytest.mark.parametrize("name", ["drop?name=a.csv", "answer"])
def test_what_is_over_the_limit_is_refused_unread(client, name):
    reply = client.ask(name, "x", **{"Content-Length": str(routes.LARGEST_DROPPED + 1)})
    assert "larger than the limit" in json.load(reply)["refused"]


def test_a_request_that_cannot_be_read_is_refused(client):
    assert "cannot be read" in json.load(client.ask("answer", "[1"))["refused"]


def test_quit_stops_it(tmp_path):
    with serving(tmp_path) as (address, process):
        Client(address).ask("quit")
        assert process.wait(60) == 0


def test_a_port_that_is_taken_and_a_job_that_is_missing_are_refused(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = cli("app", tmp_path, "--port", taken.getsockname()[1], "--no-browser")
    assert (ran.code, "--port 0" in ran.err) == (2, True)
    assert "no such job or folder" in cli("app", tmp_path / "none.toml").err


def test_from_a_shortcut_it_needs_no_console_and_stops_when_left_idle(tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(serve, "_open", opened.append)
    monkeypatch.setattr(serve, "_PATIENCE", 0.2)
    monkeypatch.setattr(server, "USUAL_PORT", 0)
    monkeypatch.setattr(sys, "argv", ["clausework-app", str(tmp_path)])
    for stream in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, stream, None)
    (thread := threading.Thread(target=serve.without_console, daemon=True)).start()
    thread.join(120)
    assert (thread.is_alive(), [Client(each).host for each in opened]) == (False, ["127.0.0.1"])
