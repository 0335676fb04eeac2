"""Stops, inside the server's own process, any step toward another host."""

import os

from tests.browser import driver

# Runs in the server and in its workers. It refuses, and records, any step toward another host.
WATCHER = """
import os, sys
def record(text):
    with open(os.environ["WATCH_LOG"], "a") as log:
        log.write(text + "\\n")
def watch(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in ("127.0.0.1", "localhost", "::1", None, ""):
        record(f"{event} {host}")
        raise OSError("outside host")
sys.addaudithook(watch)
record("watching")
"""


def watched(folder):
    """The environment for a server that is watched. The record goes to watch.log in `folder`."""
    (folder / "sitecustomize.py").write_text(WATCHER)
    paths = os.pathsep.join(map(str, (folder, driver.ROOT)))
    direct = {"no_proxy": "*", "NO_PROXY": "*"}  # a proxy on this host would hide a call
    return direct | {"PYTHONPATH": paths, "WATCH_LOG": str(folder / "watch.log")}
