"""nginx follows the app to a new address. The app and the name server are stand-ins on loopback."""

import socket
import socketserver
import threading
from contextlib import contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import urlsplit

from tests.browser import driver
from tests.deploy.proxy import nginx_in_front_of


class Echo(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(f"{self.server.server_address[0]} {self.path}".encode())


class Names(socketserver.BaseRequestHandler):
    """Answers with one A record that, like Docker's, claims to hold for ten minutes (RFC 1035)."""

    def handle(self):
        query, channel = self.request
        head = query[:2] + bytes.fromhex("8180 0001 0001 0000 0000")
        record = bytes.fromhex("c00c 0001 0001 00000258 0004") + socket.inet_aton(self.server.app)
        channel.sendto(head + query[12:] + record, self.client_address)


@contextmanager
def serving(server):
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    with server:
        try:
            yield server
        finally:
            server.shutdown()


def test_nginx_finds_the_app_again_after_its_container_is_replaced(require, tmp_path):
    port, path = driver.free_port(), "/plan?study=a%20b"
    with serving(socketserver.UDPServer(("127.0.0.1", 0), Names)) as names:
        names.app, resolver = "127.0.0.2", "{}:{}".format(*names.server_address)
        with (
            serving(HTTPServer((names.app, port), Echo)) as first,
            nginx_in_front_of(f"peakplan:{port}", require, tmp_path, resolver) as (url, nginx),
        ):
            assert driver.wait_for(url + path, nginx).decode() == f"127.0.0.2 /peakplan{path}"
            first.shutdown()
            first.server_close()
            names.app = "127.0.0.3"
            with serving(HTTPServer((names.app, port), Echo)):
                assert driver.wait_for(url + path, nginx).decode() == f"127.0.0.3 /peakplan{path}"


class LongCookie(Echo):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Set-Cookie", "a=" + "x" * int(self.path.partition("?")[2] or 0))
        self.end_headers()


def test_the_logs_tell_a_sign_in_that_is_too_long_from_an_app_that_is_down(require, tmp_path):
    with (
        serving(HTTPServer(("127.0.0.1", 0), LongCookie)) as app,
        nginx_in_front_of("{}:{}".format(*app.server_address), require, tmp_path) as (url, _),
    ):
        for size, status in ((60_000, 200), (70_000, 502)):
            connection = HTTPConnection(urlsplit(url).netloc)
            connection.request("GET", f"/peakplan/oauth2callback?{size}")
            assert connection.getresponse().status == status
        app.shutdown()
        app.server_close()
        for _ in range(2):  # by the second answer, the first is in the log
            connection = HTTPConnection(urlsplit(url).netloc)
            connection.request("GET", "/peakplan/plan")
            assert connection.getresponse().status == 502
    assert "app_connect=- app_bytes=0" in (tmp_path / "access.log").read_text()
    assert "too big header" in (tmp_path / "error.log").read_text()
